"""Choosing a built-in style for a site that names a CSL file."""

import re

from bibplug.citing.sources import is_url, source_path
from bibplug.diagnostics import BibplugError, Code
from bibplug.files import read_file

#: Words in the names of CSL styles, for a file that cannot be read. The first match counts.
_BY_NAME = {
    "alpha": "alpha|alphanumeric|label",
    "plain": "alphabetical|acm|computing machinery|mathematical",
    "unsrt": "numeric|brackets|superscript|vancouver",
    "authoryear": "apa|harvard|chicago|author|mla|modern language|asa|apsa|agu|geophysical|sociological|political",
}


def nearest_style(csl_file: str, base: str, encoding: str | None) -> str:
    """By the citation format that the file declares, or else by its name. A URL is judged by its name alone."""
    name = " ".join(re.findall("[a-z]+", csl_file.lower().rstrip("/").rpartition("/")[2]))
    text = _read(csl_file, base, encoding)
    if re.search(r"\bieee\b", name) or re.search(r"<title>\s*IEEE", text):
        return "ieee"
    declared = re.search(r"""citation-format=["']([\w-]+)""", text)
    match declared and declared[1]:
        case "author-date" | "author":
            return "authoryear"
        case "label":
            return "alpha"
        case "numeric":
            return "plain" if _sorts_by_author(text) else "unsrt"
        case "note":
            return "unsrt"
    return next((style for style, words in _BY_NAME.items() if re.search(rf"\b(?:{words})\b", name)), "unsrt")


def _sorts_by_author(text: str) -> bool:
    first_key = re.search(r"<key\b[^<>]*", text.partition("<bibliography")[2])
    return first_key is not None and "citation-number" not in first_key[0]


def _read(csl_file: str, base: str, encoding: str | None) -> str:
    if is_url(csl_file):
        return ""
    try:
        return read_file(source_path(csl_file, base), Code.BAD_SETTING).decode(encoding or "utf-8", "replace")
    except (BibplugError, LookupError, UnicodeError):
        return ""
