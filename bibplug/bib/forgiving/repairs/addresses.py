"""DOIs, URLs and identifiers, without the TeX escapes that exporters put in them."""

import re

from bibplug.bib.forgiving.scanner import balance
from bibplug.patterns import lazy
from bibplug.urls import bare_doi

_SPELLED = {
    "textunderscore": "_",
    "textasciitilde": "~",
    "texttildelow": "~",
    "sim": "~",
    "textasciicircum": "^",
    "textless": "<",
    "less": "<",
    "textgreater": ">",
    "greater": ">",
    "textbackslash": "",
    "mathsemicolon": ";",
    "textendash": "-",
    "textquotesingle": "'",
    "textdollar": "$",
    "url": "",
    "doi": "",
    "path": "",
    "nolinkurl": "",
    "allowbreak": "",
    "string": "",
}
_ESCAPE = lazy(rf"(\$)?\\(?:([_%&#$~^])|({'|'.join(_SPELLED)}) ?|-)(?(1)\$)|\$([<>])\$")
_HREF = lazy(r"\\href *\{([^{}]*)\}")
_ANOTHER = lazy(r"[;,]? (?=(?:https?|ftp)://|www\.)")


def repair_address(name: str, text: str) -> str:
    """The address itself."""
    if "\\" in text or "$" in text:
        href = _HREF.match(text)
        text = href[1] if href else re.sub(r"\\{2,}", r"\\", text)
        text = _ESCAPE.sub(_unescape, text)
    text = text.replace("{", "").replace("}", "").replace("&amp;", "&").strip()
    if name == "doi":
        return _repair_doi(text)
    return text[1:-1] if text.startswith("<") and text.endswith(">") else text


def _repair_doi(text: str) -> str:
    text = text.replace("&lt;", "<").replace("&gt;", ">")
    if len(text) >= 1000:
        return text
    # One that was copied from a reference list brings the mark that followed it.
    doi = bare_doi(text.rstrip(".,; "))
    # A resolver's URL may spell a brace as %7B.
    return balance(doi or text)


def split_addresses(urls: str) -> list[str]:
    """Mendeley and others put several URLs in one field, which a style would make into one broken link."""
    return _ANOTHER.split(urls) if " " in urls else [urls]


def _unescape(found: re.Match[str]) -> str:
    return found[2] or found[4] or _SPELLED.get(found[3], "")
