"""The forgiving reading: Unicode text, slips mended, and other programs' exports put in a style's own terms."""

from collections.abc import Hashable, Sequence
from functools import cache, cached_property
from heapq import heapify, heappop, heappush

from bibplug.bib.citelist import CiteList
from bibplug.bib.forgiving.catalog import Catalog
from bibplug.bib.forgiving.raw_entry import RawEntry, problem
from bibplug.bib.forgiving.repairs import repair
from bibplug.bib.forgiving.standard import STANDARD
from bibplug.bib.forgiving.view import View, WrittenFields
from bibplug.bib.model import BibFile, Entry, Reading, Schema
from bibplug.diagnostics import Code, Diagnostic, Report


class Database:
    """Some .bib files. Nothing is worked out until it is asked for, and nothing twice.

    Every `key` is one that `find` returned.
    """

    def __init__(self, files: Sequence[BibFile]) -> None:
        self.catalog = Catalog(files)
        self._raw_entries = self.catalog.raw_entries
        self._views: dict[Hashable, View] = {}
        self._repair = cache(repair)

    @cached_property
    def standard(self) -> View:
        """Every field of each entry, for a style that knows the standard types and fields."""
        return View(self.catalog, STANDARD, self._repair, everything=True)

    @cached_property
    def diagnostics(self) -> Sequence[Diagnostic]:
        """Problems with the files, and with no one entry."""
        refused = [
            problem(Code.LIMIT, f'@string "{definition.name}" is left out: {message}', definition.file, definition.line)
            for definition, message in self.standard.abbreviations.refused
        ]
        return [*self.catalog.diagnostics, *refused, *self.standard.preamble_problems]

    @cached_property
    def keys(self) -> Sequence[str]:
        """The keys of the works, in file order. An @xdata entry is no work."""
        return [key for key, raw in self._raw_entries.items() if raw.block.type != "xdata"]

    @property
    def preamble(self) -> str:
        return self.standard.preamble

    def find(self, key: str) -> str | None:
        """The key as the file spells it. Letter case is ignored, but an exact match wins; aliases are followed."""
        raw = self.catalog.find(key)
        return raw.key if raw and raw.block.type != "xdata" else None

    def written(self, key: str) -> Entry:
        """Every field as typed: abbreviations expanded, no repairs, nothing inherited."""
        raw = self._raw_entries[key]
        return Entry(raw.block.type, key, WrittenFields(self.standard, raw), raw.block.file, raw.block.line)

    def entry(self, key: str) -> Entry:
        """Every field, inherited and repaired as for a standard style that also knows the fields of links."""
        return self.standard.entry(self._raw_entries[key])

    def field(self, key: str, name: str) -> str | None:
        """One field of `entry`, without repairing the others."""
        return self.standard.field(self._raw_entries[key], name)

    def field_line(self, key: str, name: str) -> int:
        """The line of a field, or of the entry if it does not have that field itself."""
        return self._raw_entries[key].line_of(name)

    def read(self, schema: Schema, keys: Sequence[str], report: Report, min_crossrefs: int = 2) -> Reading:
        """Do what a style's READ asks. Reports the problems of these entries and of those they inherit from."""
        view = self._view(schema)
        cited = [self._raw_entries[key] for key in dict.fromkeys(keys)]
        listed = CiteList([raw.key for raw in cited], fold=str)
        for raw in self._with_parents(view, cited):
            entry = view.entry(raw)
            listed.add(entry.type, entry.key, entry.fields, entry.file, entry.line)
            if "crossref" in entry.fields:
                listed.refer(entry.fields["crossref"])
            for diagnostic in view.problems(raw):
                report(diagnostic)
        # What BibTeX would complain of here, a missing or nested parent, the view has already dealt with.
        entries = listed.settle(min_crossrefs, lambda _: None, inherit=False)
        for entry in entries:
            if entry.type not in schema.types:
                message = f"the style has no format for @{entry.type}"
                report(self._raw_entries[entry.key].problem(Code.UNKNOWN_TYPE, message, entry.line))
        return Reading(entries, view.preamble)

    def check(self, report: Report) -> None:
        """Report the problems in every field of every entry, and note the names that may be misread.

        The problems of the files are in `diagnostics`.
        """
        found: list[Diagnostic] = []
        for raw in self._raw_entries.values():
            found += self.standard.problems(raw)
            found += self.standard.doubts(raw)
        for diagnostic in dict.fromkeys(found):
            report(diagnostic)

    def _view(self, schema: Schema) -> View:
        identity = (schema.fields, schema.types, frozenset(schema.macros.items()))
        if identity not in self._views:
            self._views[identity] = View(self.catalog, schema, self._repair)
        return self._views[identity]

    @staticmethod
    def _with_parents(view: View, cited: list[RawEntry]) -> list[RawEntry]:
        """The entries in the order that BibTeX meets them, except that a parent always comes after a child."""
        seen = set(cited)
        waiting = [(raw.order, raw) for raw in cited]
        heapify(waiting)
        met = []
        while waiting:
            met.append(heappop(waiting)[1])
            for parent in view.ancestors(met[-1])[:1]:
                if parent not in seen:
                    seen.add(parent)
                    heappush(waiting, (parent.order, parent))
        return met
