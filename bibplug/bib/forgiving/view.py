"""The entries of a catalog as one style should see them: expanded, translated, inherited and repaired."""

from collections.abc import Iterator
from typing import NamedTuple

from bibplug.bib.forgiving.abbreviations import Abbreviations
from bibplug.bib.forgiving.catalog import Catalog
from bibplug.bib.forgiving.raw_entry import RawEntry
from bibplug.bib.forgiving.repairs import dates, dialects, repair
from bibplug.bib.forgiving.repairs.addresses import first_address
from bibplug.bib.forgiving.standard import LINK_FIELDS, MONTHS
from bibplug.bib.grammar import LimitError
from bibplug.bib.model import Entry, Schema
from bibplug.diagnostics import Code, Diagnostic

#: How many entries one entry can inherit from, through crossref or through xdata.
_MOST_ANCESTORS = 20


class _Own(NamedTuple):
    """What an entry says itself, in the style's types and fields."""

    type: str
    fields: dict[str, str]
    parent: RawEntry | None
    problems: list[Diagnostic]


class View:
    """Works out each entry once, and only the fields that the schema declares unless `everything` is set."""

    def __init__(self, catalog: Catalog, schema: Schema, *, everything: bool = False) -> None:
        self.abbreviations = Abbreviations(catalog.definitions, {**MONTHS, **schema.macros})
        self._catalog = catalog
        self._schema = schema
        self._everything = everything
        self._needed = schema.fields | LINK_FIELDS | dialects.SOURCES | {"crossref", "xdata"}
        self._known: dict[str, str] = {}  # The text of values as typed, where that is the same in every entry
        self._owns: dict[RawEntry, _Own] = {}
        self._entries: dict[RawEntry, Entry] = {}
        self._problems: dict[RawEntry, list[Diagnostic]] = {}
        self._repaired: dict[tuple[str, str], tuple[str, str]] = {}
        self.preamble_problems: list[Diagnostic] = []
        self.preamble = "".join(self.text(raw, "preamble", self.preamble_problems) for raw in catalog.preambles)

    def entry(self, raw: RawEntry) -> Entry:
        if raw not in self._entries:
            fields = {
                name: self._repair(name, text)[0]
                for name, text in self.inherited(raw).items()
                if self._everything or name in self._schema.fields
            }
            if "url" in fields and not self._everything:
                fields["url"] = first_address(fields["url"])
            self._entries[raw] = Entry(self._own(raw).type, raw.key, fields, raw.block.file, raw.block.line)
        return self._entries[raw]

    def field(self, raw: RawEntry, name: str) -> str | None:
        typed = raw.typed
        if "crossref" in typed or "xdata" in typed or dialects.may_change(name, typed):
            text = self.inherited(raw).get(name)
        elif name in typed:
            text = self._known.get(typed[name]) or self._field_text(raw, name, [])
        else:
            return None
        return text and self._repair(name, text)[0]

    def inherited(self, raw: RawEntry) -> dict[str, str]:
        """An entry's fields with those of its ancestors, not yet repaired."""
        own = self._own(raw)
        fields = own.fields
        for ancestor in self.ancestors(raw) if own.parent else ():
            fields = dialects.inherit(own.type, fields, self._own(ancestor).fields)
        return fields

    def ancestors(self, raw: RawEntry) -> list[RawEntry]:
        """The parent that an entry's crossref names, that one's parent, and so on."""
        line = [raw]
        while (parent := self._own(line[-1]).parent) and parent not in line and len(line) <= _MOST_ANCESTORS:
            line.append(parent)
        return line[1:]

    def problems(self, raw: RawEntry) -> list[Diagnostic]:
        """What is wrong with an entry, leaving out the fields that nothing shows."""
        if raw not in self._problems:
            found = [*raw.slips(), *self._own(raw).problems, *self._repeats(raw), *self._bad_names(raw)]
            self._problems[raw] = sorted(found, key=lambda problem: problem.line or 0)
        return self._problems[raw]

    def text(self, raw: RawEntry, name: str, problems: list[Diagnostic]) -> str:
        """One field as typed, with its abbreviations expanded."""
        try:
            text, undefined = self.abbreviations.expand(raw.typed[name], raw.order)
        except LimitError as error:
            problems.append(raw.problem(Code.LIMIT, f"{name} is left out: {error.args[0]}", raw.line_of(name)))
            return ""
        for word in undefined:
            if name != "month" or not dates.is_month(word):
                message = f'no @string defines "{word}", so {name} shows it as typed'
                problems.append(raw.problem(Code.UNDEFINED_STRING, message, raw.line_of(name)))
        return text

    def expanded(self, raw: RawEntry, problems: list[Diagnostic]) -> dict[str, str]:
        """An entry's fields, with those of the @xdata entries that it names."""
        fields = self._texts(raw, problems)
        waiting = [(raw, fields.pop("xdata"))] if "xdata" in fields else []
        seen = {raw}
        while waiting:
            user, keys = waiting.pop(0)
            for key in filter(None, map(str.strip, keys.split(",")[:_MOST_ANCESTORS])):
                source = self._related(user, "xdata", key, problems)
                if source and source not in seen and len(seen) <= _MOST_ANCESTORS:
                    seen.add(source)
                    problems += source.slips()
                    shared = self._texts(source, problems)
                    waiting.append((source, shared.pop("xdata", "")))
                    fields = shared | fields
        return fields

    def _texts(self, raw: RawEntry, problems: list[Diagnostic]) -> dict[str, str]:
        known, everything, needed = self._known, self._everything, self._needed
        return {
            name: known.get(typed) or self._field_text(raw, name, problems)
            for name, typed in raw.typed.items()
            if everything or name in needed
        }

    def _field_text(self, raw: RawEntry, name: str, problems: list[Diagnostic]) -> str:
        typed, count = raw.typed[name], len(problems)
        text = self.text(raw, name, problems).strip(" ")
        # An undefined "June" is no problem as a month, but it is one in any other field.
        if len(problems) == count and self.abbreviations.constant and (name != "month" or typed in MONTHS):
            self._known[typed] = text
        return text

    def _own(self, raw: RawEntry) -> _Own:
        if raw in self._owns:
            return self._owns[raw]
        problems: list[Diagnostic] = []
        fields = self.expanded(raw, problems)
        self._settle_dates(raw, fields)
        kind = dialects.translate(raw.block.type, fields, self._schema)
        parent = None
        if key := fields.pop("crossref", ""):
            parent = self._related(raw, "crossref", key, problems)
        if parent:
            fields["crossref"] = parent.key
        own = self._owns[raw] = _Own(kind, fields, parent, problems)
        return own

    def _settle_dates(self, raw: RawEntry, fields: dict[str, str]) -> None:
        def month_name(macro: str) -> str:
            try:
                return self.abbreviations.expand(macro, raw.order).text
            except LimitError:
                return MONTHS[macro]

        # A month that is typed as a macro is already what the style or a @string wants it to be.
        if fields.get("month") and not self.abbreviations.defines_all(raw.typed.get("month", "{}"), raw.order):
            fields["month"] = dates.respell_month(fields["month"], month_name)
        dates.split_date(fields, self._schema, month_name)

    def _related(self, raw: RawEntry, name: str, key: str, problems: list[Diagnostic]) -> RawEntry | None:
        other = self._catalog.find(key)
        if other is None or other is raw:
            message = f'{name} names "{key}", which is {"the entry itself" if other else "in no .bib file"}'
            problems.append(raw.problem(Code.BAD_CROSSREF, message, raw.line_of(name)))
            return None
        return other

    def _repair(self, name: str, text: str) -> tuple[str, str]:
        repaired = self._repaired.get((name, text))
        if repaired is None:
            repaired = self._repaired[name, text] = repair(name, text)
        return repaired

    def _repeats(self, raw: RawEntry) -> Iterator[Diagnostic]:
        for field in raw.repeats:
            if self._everything or field.name in self._needed:
                yield raw.problem(Code.REPEATED_FIELD, f"{field.name} is repeated; the first is used", field.line)
        for other in self._catalog.namesakes.get(raw, ()):
            if other.key != raw.key:
                message = f'the key differs only in letter case from "{other.key}", at {other.place}; both are kept'
                yield raw.problem(Code.REPEATED_KEY, message, raw.block.line)
            elif not other.says_the_same(raw):
                message = f"the key is repeated; the entry at {raw.place} is used"
                yield other.problem(Code.REPEATED_KEY, message, other.block.line)

    def _bad_names(self, raw: RawEntry) -> Iterator[Diagnostic]:
        fields = self._own(raw).fields
        for name in ("author", "editor"):
            if name in fields and (slip := self._repair(name, fields[name])[1]):
                yield raw.problem(Code.BAD_NAME, f"{name} {slip}", raw.line_of(name))
