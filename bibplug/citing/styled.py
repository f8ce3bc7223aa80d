"""Running a style over chosen entries: the .bbl, and its items."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from bibplug.bib.encoding import decode
from bibplug.bib.forgiving.database import Database
from bibplug.bib.model import Entry, Reading, Schema
from bibplug.bst import Alphabet, Style
from bibplug.citing.people import cut_names
from bibplug.citing.works import Works
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity
from bibplug.settings import ReferenceStyle, Settings
from bibplug.styles import StyleFile
from bibplug.tex.model import Item

#: Gives the fields of an entry that the style should see differently.
Adjust = Callable[[Entry], Mapping[str, str]]

# As natbib does when it cites by number: the a of 2002a would tell nothing apart.
_NO_YEAR_LETTERS = "\\def\\natexlab#1{}\n"


def names_authors(items: Sequence[Item]) -> bool:
    """Whether these come from an author-year style. Even such a style may fail to name a work or two."""
    return 2 * sum(item.author_year is not None for item in items) > len(items)


class StyledDatabase:
    """One compiled style and one database, for any number of lists."""

    def __init__(self, file: StyleFile, database: Database, works: Works, settings: Settings, report: Report) -> None:
        self._name = file.name
        self._style = Style(decode(file.data), file.name, Alphabet.UNICODE)
        self._database, self._works, self._settings, self._report = database, works, settings, report

    def bbl(self, keys: Sequence[str], min_crossrefs: int, adjust: Adjust | None = None, *, wrap: bool = False) -> str:
        """What the style writes, with long lines broken if ``wrap``."""

        def read(schema: Schema) -> Reading:
            reading = self._database.read(schema, keys, self._report, min_crossrefs)
            if adjust is None:
                return reading
            entries = [entry._replace(fields={**entry.fields, **adjust(entry)}) for entry in reading.entries]
            return reading._replace(entries=entries)

        arrange = self._newest_first if self._settings.newest_first else None
        return self._style.run(read, self._report, arrange=arrange, wrap=wrap)

    def items(self, keys: Sequence[str], min_crossrefs: int, years: Mapping[str, str] | None = None) -> list[Item]:
        """The items in the style's order, with long name lists cut, and with ``years`` in place of those keys' own."""
        items = self._read(keys, min_crossrefs)
        most = self._settings.max_authors
        if not (most or years):
            return items

        def adjust(entry: Entry) -> Mapping[str, str]:
            year = {"year": years[entry.key]} if years and entry.key in years else {}
            return year | (cut_names(entry, most) if most else {})

        adjusted = self._read(keys, min_crossrefs, adjust)
        if names_authors(items):
            # Such a style's letters, as in 2002a, are in its text too, so they must come from the same run.
            return adjusted
        # Labels and order stay those of the whole entries.
        bodies = {item.key: item.body for item in adjusted}
        return [replace(item, body=bodies.get(item.key, item.body)) for item in items]

    def _read(self, keys: Sequence[str], min_crossrefs: int, adjust: Adjust | None = None) -> list[Item]:
        bbl = self.bbl(keys, min_crossrefs, adjust)
        by_label = self._settings.reference_style in (ReferenceStyle.LABEL, ReferenceStyle.SUPER)
        items: dict[str, Item] = {}
        for item in self._works.read_bbl(_NO_YEAR_LETTERS + bbl if by_label else bbl):
            if key := self._database.find(item.key):
                items.setdefault(key, item if key == item.key else replace(item, key=key))
        if not items and "thebibliography" not in bbl:
            message = "this style writes no list of \\bibitem items, so it cannot format a reference list"
            raise BibplugError(Code.NO_LIST, message, self._name)
        for key in keys:
            if key not in items:
                entry = self._database.written(key)
                message = f'the style {self._name} wrote no item for "{key}"'
                self._report(Diagnostic(Code.NO_LIST, message, entry.file, entry.line, Severity.WARNING, key))
        return list(items.values())

    def _newest_first(self, entries: Sequence[Entry]) -> Sequence[Entry]:
        return sorted(entries, key=lambda entry: self._works.date(entry.key), reverse=True)
