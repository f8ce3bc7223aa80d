"""Problems as values. The core returns them; each host reports them in its own way."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from typing import NamedTuple


class Severity(StrEnum):
    """A note is for information, and fails no strict build."""

    NOTE = "note"
    WARNING = "warning"
    ERROR = "error"


class Code(StrEnum):
    """The kinds of problem. Users filter by these names, so a name never changes. The manual's table is made here."""

    meaning: str

    def __new__(cls, name: str, meaning: str = "") -> "Code":
        code = str.__new__(cls, name)
        code._value_ = name
        code.meaning = meaning
        return code

    BAD_SETTING = "bad_setting", "An option is unknown, or has a value that cannot be used."
    BIBFILE_ERROR = "bibfile_error", "A .bib file cannot be found, read or downloaded."
    STALE_DOWNLOAD = "stale_download", "A URL could not be downloaded, so its last good copy was used."
    ENCODING = "encoding", "A file is not valid in its encoding, so some characters were guessed."
    BIB_SYNTAX = "bib_syntax", "A .bib file has a slip, such as a missing comma or an unclosed entry."
    UNDEFINED_STRING = "undefined_string", "A field uses an abbreviation that no @string or style defines."
    REPEATED_KEY = "repeated_key", "Two entries that are not identical have one key. The first is used."
    REPEATED_FIELD = "repeated_field", "An entry gives a field two different values. The first is used."
    REPEATED_DOI = "repeated_doi", "Two keys have one DOI."
    FILE_NOT_FOUND = "file_not_found", "A link field names a file that is not among the site's sources."
    BAD_CROSSREF = "bad_crossref", "A crossref names no entry, or one that has a crossref itself."
    BAD_NAME = "bad_name", "A name in an author or editor list is malformed, or has two readings."
    UNKNOWN_TYPE = "unknown_type", "The style has no format for an entry's type."
    MISSING_FIELD = "missing_field", "An entry lacks a field that the style requires."
    STYLE_NOT_FOUND = "style_not_found", "No style has that name or path."
    STYLE_WARNING = "style_warning", "The style has some other complaint about an entry."
    STYLE_ERROR = "style_error", "The style has a fault of its own, or a Python style raised an exception."
    NO_LIST = "no_list", "The style wrote no list of items, or left out a cited entry."
    UNKNOWN_MACRO = "unknown_macro", "A TeX command is not defined. The text of its arguments is kept."
    TEX_SYNTAX = "tex_syntax", "The TeX in an entry is malformed."
    AUX_ERROR = "aux_error", "An .aux file is missing or malformed."
    KEY_NOT_FOUND = "key_not_found", "A cited key is in no .bib file, or in no list."
    KEY_CASE = "key_case", "A key is cited in another letter case than the .bib file has."
    UNCITED = "uncited", "No page cites an entry."
    CITATION_SYNTAX = "citation_syntax", "A citation on a page is malformed."
    DUPLICATE_CITATION = "duplicate_citation", "An entry is in two lists, and a citation could mean either."
    DUPLICATE_LOCAL_CITATION = "duplicate_local_citation", "An entry is in two lists on one page."
    DUPLICATE_LABEL = "duplicate_label", "Two different works show one label where a reader would confuse them."
    FILTER_SYNTAX_ERROR = "filter_syntax_error", "A filter expression is malformed."
    FILTER_OVERRIDES = "filter_overrides", "A list has a filter and also an option that the filter overrides."
    LIST_TYPE_ERROR = "list_type_error", "A list asks for an unknown kind of list or numbering."
    LIMIT = "limit", "The input is past one of the limits."


class Diagnostic(NamedTuple):
    """One problem and where it is."""

    code: Code
    message: str
    file: str | None = None
    line: int | None = None
    severity: Severity = Severity.WARNING
    #: The key of the entry that it is about, if any.
    key: str | None = None
    #: What BibTeX prints for it, word for word, with line ends. Only the exact reading fills this in.
    transcript: str = ""

    @property
    def location(self) -> str:
        """``refs.bib:12``, or as much of that as is known."""
        return f"{self.file}:{self.line}" if self.file and self.line else self.file or ""

    def __str__(self) -> str:
        return f"{self.location or 'bibplug'}: {self.severity}: {self.message} [{self.code}]"


class Harmless(Diagnostic):
    """A slip that was mended with nothing lost. Only its class tells it from any other diagnostic."""

    __slots__ = ()


Report = Callable[[Diagnostic], None]


class BibplugError(Exception):
    """A problem that leaves nothing to go on with, such as a missing file."""

    def __init__(self, code: Code, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(code, message, file, line)
        self.diagnostic = Diagnostic(code, message, file, line, Severity.ERROR)

    def __str__(self) -> str:
        return str(self.diagnostic)


def once(report: Report) -> Report:
    """Pass each problem on the first time only. An unknown macro is one problem, however many entries use it."""
    seen: set[object] = set()

    def report_once(diagnostic: Diagnostic) -> None:
        identity = diagnostic.message if diagnostic.code is Code.UNKNOWN_MACRO else diagnostic
        if identity not in seen:
            seen.add(identity)
            report(diagnostic)

    return report_once


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """The end of a message that names the nearest choice, or "" if none is near."""
    from difflib import get_close_matches

    spellings = {choice.casefold(): choice for choice in choices}
    nearest = get_close_matches(word[:200].casefold(), spellings, n=1)
    return f'; did you mean "{spellings[nearest[0]]}"?' if nearest else ""
