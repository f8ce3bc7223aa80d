"""Faults of a whole database, cited or not, and what a check needs to know of a site in order to find them."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field

from bibplug.citing.library import Library
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.settings import Settings
from bibplug.urls import bare_doi


@dataclass(frozen=True)
class Survey:
    """What ``bibplug check`` learns of a site from its host."""

    #: The .bib files and URLs, as configured. A URL can hold a secret.
    sources: Sequence[str] = field(repr=False)
    #: The folder that they are relative to.
    base: str
    settings: Settings
    #: The keys that pages cite or list, as the .bib files spell them.
    used_keys: frozenset[str]


def audit(library: Library, report: Report) -> None:
    """Put every entry through the reader, the style and TeX. The last two report to the library's own listener."""
    library.database.check(report)
    _report_repeated_dois(library, report)
    try:
        library.make_list(library.database.keys)
    except BibplugError as error:
        report(error.diagnostic)


def _report_repeated_dois(library: Library, report: Report) -> None:
    database = library.database
    first_keys: dict[str, str] = {}
    for key in database.keys:
        entry = database.written(key)
        # A chapter may inherit the DOI of its book.
        if "doi" not in entry.fields or not (doi := bare_doi(database.field(key, "doi") or "")):
            continue
        first = first_keys.setdefault(doi.lower(), key)
        if first != key:
            other = database.written(first)
            message = f'"{key}" has the same DOI as "{first}" ({other.file}:{other.line}): {doi}'
            report(Diagnostic(Code.REPEATED_DOI, message, entry.file, database.field_line(key, "doi"), key=key))


def report_uncited(library: Library, used_keys: Set[str], report: Report) -> None:
    """Report the entries that a site could do without. One that a used entry takes its fields from is needed."""
    database = library.database
    needed = set(used_keys)
    pending = list(needed)
    while pending:
        fields = database.written(pending.pop()).fields
        names = [fields.get("crossref", ""), *fields.get("xdata", "").split(",")]
        parents = {parent for name in names if (parent := database.find(name.strip()))} - needed
        needed |= parents
        pending += parents
    for key in database.keys:
        if key not in needed:
            entry = database.written(key)
            report(Diagnostic(Code.UNCITED, f'no page cites "{key}"', entry.file, entry.line, key=key))
