"""The entries of a catalog as one style should see them: expanded, translated, inherited and repaired."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from bibplug.bib.forgiving import namesakes
from bibplug.bib.forgiving.abbreviations import Abbreviations
from bibplug.bib.forgiving.catalog import Catalog
from bibplug.bib.forgiving.raw_entry import RawEntry, bare
from bibplug.bib.forgiving.repairs import dates, dialects, notes, pages, venues
from bibplug.bib.forgiving.repairs.addresses import split_addresses
from bibplug.bib.forgiving.repairs.identifiers import only_a_link
from bibplug.bib.forgiving.repairs.names.initials import space_initials
from bibplug.bib.forgiving.standard import LINK_FIELDS, MONTHS
from bibplug.bib.grammar import LimitError
from bibplug.bib.model import Entry, Schema
from bibplug.diagnostics import Code, Diagnostic, Severity

#: How many entries one entry can inherit from, through crossref or through xdata.
_MOST_ANCESTORS = 20
#: How many later entries under its key one entry can take links from.
_MOST_NAMESAKES = 20
_NAME_LISTS = ("author", "editor")
_SOURCES = LINK_FIELDS | dialects.SOURCES | venues.SOURCES | notes.SOURCES | {"crossref", "xdata"}

#: ``repairs.repair`` with a memo, which the views of one catalog share.
Repair = Callable[[str, str], tuple[str, str]]


class _Own(NamedTuple):
    """What an entry says itself, in the style's types and fields."""

    type: str
    fields: dict[str, str]
    parent: RawEntry | None
    problems: list[Diagnostic]


class View:
    """Works out each entry once, and only the fields that the schema declares unless `everything` is set."""

    def __init__(self, catalog: Catalog, schema: Schema, repair: Repair, *, everything: bool = False) -> None:
        self.abbreviations = Abbreviations(catalog.definitions, {**MONTHS, **schema.macros})
        self._catalog = catalog
        self._schema = schema
        self._repair = repair
        self._everything = everything
        self._needed = schema.fields | _SOURCES
        self._known: dict[str, str] = {}  # The text of values as typed, where that is the same in every entry
        self._owns: dict[RawEntry, _Own] = {}
        self._completions: dict[RawEntry, tuple[str, dict[str, str]]] = {}
        self._entries: dict[RawEntry, Entry] = {}
        self._problems: dict[RawEntry, list[Diagnostic]] = {}
        self.preamble_problems: list[Diagnostic] = []
        self.preamble = "".join(self.text(raw, "preamble", self.preamble_problems) for raw in catalog.preambles)

    def entry(self, raw: RawEntry) -> Entry:
        if raw not in self._entries:
            kind, texts = self._completed(raw)
            wanted = texts if self._everything else self._schema.fields
            fields = {name: self._repair(name, text)[0] for name, text in texts.items() if name in wanted}
            if not self._everything:
                _fit_for_printing(fields)
            self._entries[raw] = Entry(kind, raw.key, fields, raw.block.file, raw.block.line)
        return self._entries[raw]

    def field(self, raw: RawEntry, name: str) -> str | None:
        """One field of `entry`, in a view of `everything`."""
        typed = raw.typed
        has_relatives = "crossref" in typed or "xdata" in typed or raw in self._catalog.namesakes
        if has_relatives or dialects.may_change(name, typed) or (name == "url" and raw.repeats):
            text = self._completed(raw)[1].get(name)
        elif name in typed:
            text = self._known.get(typed[name]) or self._field_text(raw, name, [])
        else:
            return None
        return text and self._repair(name, text)[0]

    def _completed(self, raw: RawEntry) -> tuple[str, dict[str, str]]:
        """An entry's type, and its fields with those of its ancestors. Their text is not yet repaired."""
        if raw in self._completions:
            return self._completions[raw]
        own, schema = self._own(raw), self._schema
        fields = own.fields.copy()
        if own.parent:
            for ancestor in self.ancestors(raw):
                fields = dialects.inherit(own.type, fields, self._own(ancestor).fields)
        kind = dialects.settle_inbook(own.type, fields, schema)
        if self._everything:
            dialects.fill_synonyms(kind, fields)
        else:
            notes.mend_note(kind, fields, schema)
            pages.show_article_number(kind, fields, schema)
            kind = venues.show_venue(raw.block.type, kind, fields, schema)
        self._completions[raw] = kind, fields
        return kind, fields

    def ancestors(self, raw: RawEntry) -> list[RawEntry]:
        """The parent that an entry's crossref names, that one's parent, and so on."""
        line = [raw]
        while (parent := self._own(line[-1]).parent) and parent not in line and len(line) <= _MOST_ANCESTORS:
            line.append(parent)
        return line[1:]

    def problems(self, raw: RawEntry) -> list[Diagnostic]:
        """What is wrong with an entry, leaving out the fields that nothing shows."""
        if raw not in self._problems:
            found = [*raw.slips(), *self._own(raw).problems]
            if raw.repeats or raw in self._catalog.namesakes:
                found += self._repeats(raw)
            found += self._bad_names(raw)
            if raw.block.type != "xdata" and (advice := only_a_link(self._own(raw).fields)):
                found.append(raw.problem(Code.MISSING_FIELD, advice, raw.block.line))
            self._problems[raw] = sorted(found, key=lambda problem: problem.line or 0)
        return self._problems[raw]

    def text(self, raw: RawEntry, name: str, problems: list[Diagnostic]) -> str:
        """One field as typed, with its abbreviations expanded."""
        try:
            expansion = self.abbreviations.expand(raw.typed[name], raw.order)
        except LimitError as error:
            problems.append(raw.problem(Code.LIMIT, f"{name} is left out: {error.args[0]}", raw.line_of(name)))
            return ""
        for word in expansion.undefined:
            if name != "month" or not dates.is_month(word):
                message = f'no @string defines "{word}", so {name} shows it as typed'
                problems.append(raw.problem(Code.UNDEFINED_STRING, message, raw.line_of(name)))
        return expansion.text

    def expanded(self, raw: RawEntry, problems: list[Diagnostic]) -> dict[str, str]:
        """An entry's fields, with those of the @xdata entries that it names, and of other entries of the same work."""
        fields = self._texts(raw, problems)
        for twin in self._twins(raw):
            fields |= namesakes.additions(fields, twin)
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

    def _twins(self, raw: RawEntry) -> list[Mapping[str, str]]:
        """The fields of the later entries that have this one's key, and are of the same work."""
        others = self._catalog.namesakes.get(raw)
        if not others:
            return []
        mine = WrittenFields(self, raw)
        theirs = [WrittenFields(self, other) for other in others[:_MOST_NAMESAKES] if other.key == raw.key]
        return [fields for fields in theirs if namesakes.is_same_work(mine, fields)]

    def _add_addresses(self, raw: RawEntry, fields: dict[str, str]) -> None:
        """Where only one ``url`` or ``doi`` can be kept, the others follow the first in ``url``."""
        repeats = [{"url": bare(field.typed)} for field in raw.repeats if field.name == "url"]
        for other in (*repeats[:_MOST_NAMESAKES], *self._twins(raw)):
            if addresses := namesakes.with_addresses(fields, other):
                fields["url"] = addresses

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
        if raw.repeats or raw in self._catalog.namesakes:
            self._add_addresses(raw, fields)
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
            where = "the entry itself" if other else "in no .bib file"
            message = f'{name} names "{key}", which is {where}'
            harmless = name == "crossref" and _stands_alone(raw.typed)
            problems.append(raw.problem(Code.BAD_CROSSREF, message, raw.line_of(name), harmless=harmless))
            return None
        return other

    def _repeats(self, raw: RawEntry) -> Iterator[Diagnostic]:
        from bibplug.bib.forgiving.repeats import repeated_field, repeated_key

        for repeat in raw.repeats:
            if self._everything or repeat.name in self._needed:
                yield repeated_field(raw, repeat)
        mine = WrittenFields(self, raw)
        for index, other in enumerate(self._catalog.namesakes.get(raw, ())):
            if not other.says_the_same(raw):
                is_same_work = index < _MOST_NAMESAKES and namesakes.is_same_work(mine, WrittenFields(self, other))
                yield repeated_key(raw, other, is_same_work)

    def _bad_names(self, raw: RawEntry) -> Iterator[Diagnostic]:
        fields = self._own(raw).fields
        for name in _NAME_LISTS:
            if name in fields and (slip := self._repair(name, fields[name])[1]):
                yield raw.problem(Code.BAD_NAME, f"{name} {slip}", raw.line_of(name), harmless=True)

    def doubts(self, raw: RawEntry) -> Iterator[Diagnostic]:
        """Notes on the names that were left as BibTeX reads them, but may have been meant otherwise."""
        from bibplug.bib.forgiving.repairs.names.doubts import doubts

        fields = self._own(raw).fields
        for name in _NAME_LISTS:
            typed = fields.get(name, "")
            for doubt in doubts(typed, self._repair(name, typed)[0]):
                yield raw.problem(Code.BAD_NAME, f"{name} {doubt}", raw.line_of(name))._replace(severity=Severity.NOTE)


class WrittenFields(Mapping[str, str]):
    """An entry's own fields, with abbreviations expanded. Filters want one or two, so each is read when asked for."""

    def __init__(self, view: View, raw: RawEntry) -> None:
        self._view = view
        self._raw = raw

    def __getitem__(self, name: str) -> str:
        return self._view.text(self._raw, name, []).strip(" ")

    def __contains__(self, name: object) -> bool:
        return name in self._raw.typed

    def __iter__(self) -> Iterator[str]:
        return iter(self._raw.typed)

    def __len__(self) -> int:
        return len(self._raw.typed)


def _fit_for_printing(fields: dict[str, str]) -> None:
    """Make the changes that only a style needs. Filters and links get the fields without them."""
    if "url" in fields:
        fields["url"] = split_addresses(fields["url"])[0]
    for name in _NAME_LISTS:
        if name in fields:
            fields[name] = space_initials(fields[name])


def _stands_alone(typed: Mapping[str, str]) -> bool:
    """Whether an entry says itself where and when it appeared, as DBLP's do beside their crossref."""
    return ("booktitle" in typed or "journal" in typed) and ("year" in typed or "date" in typed)
