"""Which problems leave an entry that reads well. A build warns only of the others."""

from bibplug.bib.forgiving.database import Database
from bibplug.diagnostics import Code, Diagnostic, Harmless, Severity

_TITLES = ("title", "booktitle", "journal", "howpublished", "note", "doi", "url", "eprint")


def is_untidy(diagnostic: Diagnostic, database: Database) -> bool:
    """Whether the reader loses nothing by this problem, and is not misled."""
    if diagnostic.severity is Severity.ERROR:
        return False
    if isinstance(diagnostic, Harmless) or diagnostic.code is Code.KEY_CASE:
        return True
    key = database.find(diagnostic.key) if diagnostic.key else None
    if key is None or diagnostic.code is not Code.MISSING_FIELD:
        return False
    return any(database.field(key, name) for name in _TITLES)
