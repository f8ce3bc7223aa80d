"""Which problems leave an entry that reads well. A build warns only of the others."""

from collections.abc import Mapping

from bibplug.bib.forgiving.database import Database
from bibplug.bib.forgiving.repairs.identifiers import only_a_link
from bibplug.diagnostics import Code, Diagnostic, Harmless, Severity

_ESSENTIAL = ("author", "title", "journal", "booktitle", "publisher", "school", "institution", "year")
# Real fields that are spelled almost like an essential one.
_LOOKALIKES = frozenset({"subtitle", "maintitle", "stitle", "fjournal", "shortjournal", "journalid", "authorid"})
# With no title, one of these still leads a reader to the work, as in a physicist's references.
_LEADS = ("journal", "booktitle", "howpublished", "note", "doi", "url", "eprint")
# How BibTeX tells a fault that it met from a style's own remark.
_FAULT_IN_TRANSCRIPT = "\nwhile executing"


def is_untidy(diagnostic: Diagnostic, database: Database) -> bool:
    """Whether the reader loses nothing by this problem, and is not misled."""
    if diagnostic.severity is Severity.ERROR:
        return False
    if isinstance(diagnostic, Harmless) or diagnostic.code is Code.KEY_CASE:
        return True
    key = database.find(diagnostic.key) if diagnostic.key else None
    if key is None:
        return False
    if diagnostic.code is Code.STYLE_WARNING:
        return _FAULT_IN_TRANSCRIPT not in diagnostic.transcript
    if diagnostic.code in (Code.MISSING_FIELD, Code.UNKNOWN_TYPE):
        fields = database.entry(key).fields
        return _names_a_work(fields) and not _has_misspelled_field(fields)
    return False


def _names_a_work(fields: Mapping[str, str]) -> bool:
    return any(fields.get(name) for name in ("title", *_LEADS)) and not only_a_link(fields)


def _has_misspelled_field(fields: Mapping[str, str]) -> bool:
    """Whether what seems to be missing is there, as ``jounral`` or ``authors``, and so is lost."""
    from difflib import get_close_matches

    names = [name[:40] for name, text in fields.items() if text and name not in _ESSENTIAL and name not in _LOOKALIKES]
    lacking = [name for name in _ESSENTIAL if not fields.get(name)]
    for essential in lacking:
        is_jumbled = any(sorted(name) == sorted(essential) for name in names)
        if is_jumbled or get_close_matches(essential, names, n=1, cutoff=0.8):
            return True
    return False
