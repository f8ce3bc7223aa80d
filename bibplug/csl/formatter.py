"""Reference lists in a CSL style, many in one run of Pandoc."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from bibplug.bib.forgiving.database import Database
from bibplug.bib.model import Entry
from bibplug.csl import groups, traits, variants, vocabulary
from bibplug.csl.form import CitationForm, CitationKind, citation_form
from bibplug.csl.groups import NAME_MARKS, Group
from bibplug.csl.inlines import PandocInlines, tidied
from bibplug.csl.items import CslItem, make_item
from bibplug.csl.locales import choose_locale
from bibplug.csl.pandoc import Json, Pandoc, citation
from bibplug.csl.references import NO_PARTICLE, Reference, ReferenceMaker
from bibplug.csl.style import CslStyle
from bibplug.diagnostics import Code, Diagnostic, Report, Severity, once
from bibplug.richtext import RichText
from bibplug.tex import TexReader

#: Works in a run that looks for namesakes. Pandoc 3.12 takes 0.6 s over 200, and 47 s over 1,300.
_BATCH = 200
_INVISIBLE = NAME_MARKS + NO_PARTICLE


class _Formatted(NamedTuple):
    """What Pandoc made of one work in one group."""

    #: Its place in the bibliography of the whole run.
    rank: int
    body: RichText
    citation: RichText


_Run: TypeAlias = dict[Group, dict[str, _Formatted]]


class CslFormatter:
    """One style and one database, for any number of lists. Raises BibplugError, here or later, if Pandoc fails.

    ``language`` is the site's. ``adjust`` gives the fields of an entry that the style should see differently.
    """

    def __init__(
        self,
        style: CslStyle,
        database: Database,
        report: Report,
        *,
        macros: Mapping[str, str] | None = None,
        language: str | None = None,
        adjust: Callable[[Entry], Mapping[str, str]] | None = None,
    ) -> None:
        self.locale = choose_locale(language, style.default_locale)
        self._style = style
        self._database = database
        self._report = once(report)
        self._adjust = adjust
        self._pandoc = Pandoc(style.name)
        self._tex = TexReader(macros)
        self._inlines = PandocInlines()
        self._name_rule = traits.name_rule(style.root)
        self._citation_order = traits.citation_order(style.root)
        self._has_dashes = traits.has_dashes(style.root)
        self._knows_software = traits.knows_software(style.root)
        self._unshown = vocabulary.PROSE - traits.variables(style.root)
        self._references: dict[str, Reference] = {}
        self._runs: list[_Run] = []
        self._with_dashes: _Run = {}

    @cached_property
    def form(self) -> CitationForm:
        """How the style cites."""
        return citation_form(self._style, self.locale, self._pandoc)

    def format_lists(self, lists: Sequence[Sequence[str]]) -> list[list[CslItem]]:
        """For each list of resolved keys in citation order, its items in the style's order.

        Each list is as if it were the only one. Lists that have been asked for before start no run.
        """
        lists = [list(dict.fromkeys(keys)) for keys in lists]
        self._make_references(key for keys in lists for key in keys)
        grouped = [self._groups(keys) for keys in lists]
        wanted = {group for each in grouped if self._run_with(each) is None for group in each}
        if wanted:
            self._format(sorted(wanted))
        return [self._list(keys, each) for keys, each in zip(lists, grouped, strict=True)]

    # What Pandoc is given

    def _make_references(self, keys: Iterable[str]) -> None:
        new = [key for key in dict.fromkeys(keys) if key not in self._references]
        reading = self._database.read(vocabulary.SCHEMA, new, self._report, sys.maxsize)
        for entry in reading.entries:
            if self._adjust:
                entry = entry._replace(fields={**entry.fields, **self._adjust(entry)})
            read = partial(self._read_tex, entry, reading.preamble)
            reference = ReferenceMaker(entry, read, self._inlines, self.locale).make(self._unshown)
            if reference["type"] == "software" and not self._knows_software:
                reference["type"] = "book"
            self._references[entry.key] = reference

    def _read_tex(self, entry: Entry, preamble: str, tex: str) -> RichText:
        def report_at_entry(diagnostic: Diagnostic) -> None:
            self._report(diagnostic._replace(file=entry.file, line=entry.line))

        return self._tex.read_text(tex, report_at_entry, preamble=preamble, key=entry.key)

    def _groups(self, keys: Sequence[str]) -> list[Group]:
        if self.form.kind is CitationKind.LABEL:
            return [tuple(keys)] if keys else []  # Any two works may have one label.
        if self.form.kind is CitationKind.NUMERIC and self._citation_order and not self._has_dashes:
            return [(key,) for key in keys]
        return groups.split_list(keys, self._references, all_names=self._name_rule == "all")

    def _run_with(self, wanted: Sequence[Group]) -> _Run | None:
        """A run that had all these groups, and so has put them in order."""
        return next((run for run in [{}, *self._runs] if all(group in run for group in wanted)), None)

    def _format(self, wanted: Sequence[Group]) -> None:
        """One run puts all the groups in order. The few that need more of the style are then done again."""
        run = self._run(wanted)
        namesakes = [group for group in wanted if self._has_namesakes(group)]
        for batch in _batches(namesakes):
            for group, works in self._run(batch, with_name_rule=True).items():
                run[group] = {key: work._replace(rank=run[group][key].rank) for key, work in works.items()}
        if self._has_dashes:
            repeating = {group for group in wanted if len(group) > 1}
            self._with_dashes |= self._run(sorted(repeating.difference(namesakes)), with_dashes=True)
            for batch in _batches(sorted(repeating.intersection(namesakes))):
                self._with_dashes |= self._run(batch, with_dashes=True, with_name_rule=True)
        self._runs.append(run)

    def _has_namesakes(self, group: Group) -> bool:
        if not (self._name_rule and self.form.by_author):
            return False
        return groups.has_namesakes(group, self._references, all_names=self._name_rule == "all")

    def _run(self, wanted: Sequence[Group], *, with_dashes: bool = False, with_name_rule: bool = False) -> _Run:
        if not wanted:
            return {}
        works: list[tuple[Group, str]] = []
        references = []
        for number, group in enumerate(wanted):
            for key in group:
                id = _id(len(works))
                references.append(groups.marked(self._references[key], id, number, mark_names=with_name_rule))
                works.append((group, key))
        # In a sentence the names come first, and the group's mark then shows where they end.
        mode = "AuthorInText" if self.form.by_author else "NormalCitation"
        citations = [citation(reference["id"], mode=mode) for reference in references]
        is_note = self.form.kind is CitationKind.NOTE
        style = variants.for_lists(
            self._style.root, is_note=is_note, with_dashes=with_dashes, with_name_rule=with_name_rule
        )
        blocks = self._pandoc.cite(style, self.locale, references, citations)
        return self._read_run(works, blocks)

    # What it gives back

    def _read_run(self, works: Sequence[tuple[Group, str]], blocks: Sequence[Json]) -> _Run:
        entries = {}
        for bibliography in blocks[len(works) :]:
            for rank, entry in enumerate(bibliography["c"][1]):
                entries[entry["c"][0][0]] = rank, self._body(entry["c"][1])
        run: _Run = {}
        for number, (group, key) in enumerate(works):
            rank, body = entries.get(f"ref-{_id(number)}", (len(works), ()))
            cited = tidied(self._inlines.read([blocks[number]]), _INVISIBLE)
            run.setdefault(group, {})[key] = _Formatted(rank, body, cited)
        return run

    def _body(self, paragraphs: Sequence[Json]) -> RichText:
        inlines = [inline for paragraph in paragraphs for inline in paragraph["c"]]
        if self.form.kind is CitationKind.LABEL:
            inlines = [inline for inline in inlines if not _is_margin(inline)]
        return tidied(self._inlines.read(inlines), _INVISIBLE)

    def _list(self, keys: Sequence[str], grouped: Sequence[Group]) -> list[CslItem]:
        run = self._run_with(grouped) or {}
        formatted = {key: run[group][key] for group in grouped for key in group}
        if self._citation_order:
            order = keys[:: self._citation_order]
        else:
            order = sorted(keys, key=lambda key: formatted[key].rank)
        items = {key: self._item(key, formatted[key]) for key in order}
        neighbours = set(pairwise(order))
        for group in self._with_dashes.keys() & grouped:
            dashed = self._with_dashes[group]
            for before, key in pairwise(sorted(group, key=lambda key: dashed[key].rank)):
                if (before, key) in neighbours and dashed[key].body:
                    items[key] = replace(items[key], body=dashed[key].body)
        return list(items.values())

    def _item(self, key: str, formatted: _Formatted) -> CslItem:
        item = make_item(key, formatted.body, formatted.citation, self._references[key], self.form)
        if item.body:
            return item
        entry = self._database.written(key)
        message = f'the style {self._style.name} wrote no item for "{key}"'
        self._report(Diagnostic(Code.NO_LIST, message, entry.file, entry.line, Severity.WARNING, key))
        title = self._inlines.read(self._references[key].get("title", ())) or (key,)
        return replace(item, body=title, full_body=title)


def _id(number: int) -> str:
    """Not the key, which may be in several groups. Padded, in case Pandoc settles a tie by it."""
    return f"{number:07}"


def _batches(wanted: Sequence[Group]) -> Iterator[list[Group]]:
    batch: list[Group] = []
    for group in wanted:
        batch.append(group)
        if sum(map(len, batch)) >= _BATCH:
            yield batch
            batch = []
    yield batch


def _is_margin(inline: Json) -> bool:
    return inline["t"] == "Span" and "csl-left-margin" in inline["c"][0][1]
