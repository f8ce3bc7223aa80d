"""mkdocs-bibtex's ``csl_file``, and the built-in style that stands in for one that cannot be run."""

import os
import re
from dataclasses import replace

from bibplug.citing.formatters.finder import StyleFinder
from bibplug.citing.works.sources import source_path
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity
from bibplug.files import read_file
from bibplug.markdown.settings import MarkdownSettings
from bibplug.settings import ReferenceStyle
from bibplug.url_names import is_url, shown_source

#: Words in the names of CSL styles, for a file that cannot be read. The first match counts.
_BY_NAME = {
    "alpha": "alpha|alphanumeric|label",
    "plain": "alphabetical|acm|computing machinery|mathematical",
    "unsrt": "numeric|brackets|superscript|vancouver",
    "authoryear": "apa|harvard|chicago|author|mla|modern language|asa|apsa|agu|geophysical|sociological|political",
}


def with_csl_file(settings: MarkdownSettings, styles: StyleFinder, base: str, report: Report) -> MarkdownSettings:
    """The settings with ``csl_file`` for their style, or with the nearest built-in one."""
    csl_file = settings.csl_file or ""
    try:
        styles.find_csl(csl_file, settings.csl_file_encoding)
    except BibplugError as error:
        problem = error.diagnostic
        nearest = _nearest_style(csl_file, base, settings.csl_file_encoding)
        outcome = f'The built-in style nearest to {shown_source(csl_file)} is "{nearest}", and is used instead'
        # A site that lacks only Pandoc or the network, and has just renamed the plugin, still builds with --strict.
        is_missing = not (is_url(csl_file) or os.path.isfile(source_path(csl_file, base)))
        is_malformed = problem.file is not None and not is_url(problem.file)
        severity = Severity.WARNING if is_missing or is_malformed else Severity.NOTE
        message = f"csl_file: {problem.message}. {outcome}"
        report(problem._replace(code=Code.BAD_SETTING, message=message, severity=severity))
        return replace(settings, style=nearest)
    return replace(settings, style=csl_file)


def without_csl_file(settings: MarkdownSettings, base: str, report: Report) -> MarkdownSettings:
    """The settings for a site that has set ``style`` as well."""
    csl_file = settings.csl_file or ""
    message = f"csl_file: {shown_source(csl_file)} is not used, since `style` is set"
    report(Diagnostic(Code.BAD_SETTING, message, severity=Severity.NOTE))
    is_author_date = _nearest_style(csl_file, base, settings.csl_file_encoding) == "authoryear"
    if is_author_date and settings.footnotes and settings.reference_style is ReferenceStyle.AUTO:
        # As in mkdocs-bibtex, the names stand before the mark.
        return replace(settings, reference_style=ReferenceStyle.AUTHOR_YEAR_ROUND)
    return settings


def _nearest_style(csl_file: str, base: str, encoding: str | None) -> str:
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
    except BibplugError:
        return ""
