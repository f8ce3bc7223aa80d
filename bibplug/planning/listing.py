"""Making a site's lists: those that its pages ask for, and then those that are added for the remaining works."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import TypeAlias

from bibplug.citing.lists.maker import Draft, ListRequest
from bibplug.citing.lists.numbering import numbered, styled_citations
from bibplug.citing.model import Citation, Cited, PlacedCitation, Reference
from bibplug.diagnostics import Diagnostic
from bibplug.planning.anchors import Anchors
from bibplug.planning.formatting import Formatter
from bibplug.planning.records import ListRecord, PageRecord
from bibplug.planning.results import Bibliography, CitationId, ListedEntry, ListGroup
from bibplug.planning.targets import Targets
from bibplug.richtext import Ref, RichText, walk
from bibplug.settings import Settings

#: Lists that are still empty, each with its keys.
Chosen: TypeAlias = Mapping[Bibliography, Sequence[str]]
#: From a key as typed, its page and the number of lists before it, to the list that will hold it and its key there.
_Destination: TypeAlias = Callable[[str, str, int], tuple[Bibliography, str] | None]


class _Nowhere:
    """The place of a list that no page asked for."""

    def locate(self, diagnostic: Diagnostic, typed: str = "") -> Diagnostic:
        return diagnostic


class Listing:
    """The lists of some pages. ``new_targets`` makes an empty ``Targets``."""

    def __init__(
        self,
        records: Mapping[str, PageRecord],
        formatter: Formatter,
        anchors: Anchors,
        new_targets: Callable[[], Targets],
    ) -> None:
        self._records, self._formatter, self._anchors, self._new_targets = records, formatter, anchors, new_targets
        self._next_numbers: dict[tuple[str, str], int] = {}
        #: The lists that each page asks for, then the one that is added at its end, if any.
        self.lists: dict[str, list[Bibliography]] = {page: [] for page in records}
        self.targets = new_targets()
        self.has_styled_citations = False

    def make_chosen(self, chosen: Chosen, *, names_cited_lists_first: bool) -> None:
        """Fill the lists that pages ask for, which come in reading order."""
        citations = self._citations_by_list(self._foresee(chosen)) if self._writes_citations(chosen) else {}
        started = {each: self._start(each, keys, citations.get(each, {})) for each, keys in chosen.items()}
        for bibliography, finish in started.items():
            bibliography.start = self._first_number(bibliography)
            self._fill(bibliography, *finish(), chosen[bibliography])
        for lists in self.lists.values():
            cited_first = sorted(lists, key=lambda each: not each.holds_cited_works)
            self._anchors.name_lists(cited_first if names_cited_lists_first else lists)

    def append(
        self,
        unlisted: Mapping[str, Sequence[str]],
        settings: Settings,
        find: Callable[[str], str | None],
        start: int | None,
    ) -> None:
        """End each of these pages with a list of these works.

        With a ``start``, the pages share one numbering from there, and each shows its part of one list.
        """
        appended = {page: self._new_appended(page, settings) for page in unlisted}
        holders = appended
        if start is not None and unlisted:
            holders = dict.fromkeys(unlisted, Bibliography("", 0, ListRecord(_Nowhere()), settings, start=start))
        chosen: defaultdict[Bibliography, list[str]] = defaultdict(list)
        for page, keys in unlisted.items():
            chosen[holders[page]] += keys
        wanted = {page: set(keys) for page, keys in unlisted.items()}

        def destination(typed: str, page: str, _: int) -> tuple[Bibliography, str] | None:
            key = find(typed)
            return (holders[page], key) if key and key in wanted.get(page, ()) else None

        citations = self._citations_by_list(destination) if self._writes_citations(chosen) else {}
        started = {each: self._start(each, keys, citations.get(each, {})) for each, keys in chosen.items()}
        made = {holder: finish() for holder, finish in started.items()}
        by_key = {holder: {each.key: each for each in references} for holder, (references, _) in made.items()}
        for page, bibliography in appended.items():
            references, styled = made[holders[page]]
            if start is not None:
                references = _part_of(by_key[holders[page]], unlisted[page])
            self._fill(bibliography, references, styled, unlisted[page])
            self._anchors.name_lists([bibliography])

    def style_of(self, bibliography: Bibliography) -> str:
        """The style that a list asks for, or "" for the site's."""
        record = self._records.get(bibliography.page)
        return bibliography.record.style or (record.style if record else "")

    def _new_appended(self, page: str, settings: Settings) -> Bibliography:
        record = ListRecord(_Nowhere(), start=None)
        bibliography = Bibliography(page, len(self.lists[page]), record, settings, is_appended=True)
        bibliography.start = self._first_number(bibliography)
        return bibliography

    def _first_number(self, bibliography: Bibliography) -> int:
        record = bibliography.record
        if record.start is not None:
            return record.start
        return self._next_numbers.get((bibliography.page, record.series), 1)

    def _start(
        self, bibliography: Bibliography, keys: Sequence[str], citations: Mapping[CitationId, PlacedCitation]
    ) -> Callable[[], tuple[list[Reference], dict[CitationId, RichText]]]:
        """Begin a list. The result has its references, and the citations that its style has written."""
        record, style = bibliography.record, self.style_of(bibliography)
        # Only a plain list of the cited works takes in, as LaTeX's does, the works that these cite or crossref.
        is_plain = record.is_citable and bibliography.filter is None and not record.files
        request = ListRequest(
            keys,
            style,
            bibliography.settings,
            closed=not is_plain,
            group_by=bibliography.group_by,
            descending=bibliography.counts_down,
            label_prefix=record.label_prefix,
            # Under a note style, each page asks for its own citations.
            citations=() if self._formatter.cites_in_notes(style) else list(citations.values()),
        )
        return partial(_numbered, self._formatter.start_list(request, record.place), bibliography, list(citations))

    def _fill(
        self,
        bibliography: Bibliography,
        references: Sequence[Reference],
        styled: Mapping[CitationId, RichText],
        keys: Iterable[str],
    ) -> None:
        chosen = set(keys)
        for reference in references:
            bibliography.entries[reference.key] = ListedEntry(reference, bibliography, reference.key in chosen)
        for heading, entries in groupby(bibliography.entries.values(), lambda entry: entry.reference.group):
            bibliography.groups.append(ListGroup(heading, list(entries)))
        bibliography.styled_citations = styled
        self.has_styled_citations |= bool(styled)
        self._next_numbers[bibliography.page, bibliography.record.series] = bibliography.start + len(references)
        self.lists[bibliography.page].append(bibliography)
        self.targets.add(bibliography, bibliography.entries.values())

    # A style that writes citations gets them with its list, so they are matched with the lists before those are made.

    def _writes_citations(self, lists: Iterable[Bibliography]) -> bool:
        styles = map(self._formatter.style, set(map(self.style_of, lists)))
        return any(style and style.writes_citations for style in styles)

    def _foresee(self, chosen: Chosen) -> _Destination:
        targets = self._new_targets()
        for bibliography, keys in chosen.items():
            targets.add(bibliography, [ListedEntry(Reference(key, (), ()), bibliography, True) for key in keys])

        def destination(typed: str, page: str, lists_before: int) -> tuple[Bibliography, str] | None:
            target = targets.find(typed, page, lists_before)
            return (target.entry.bibliography, target.entry.reference.key) if target else None

        return destination

    def _citations_by_list(self, destination: _Destination) -> dict[Bibliography, dict[CitationId, PlacedCitation]]:
        """The citations that lead to each list, in reading order.

        Our own code writes one that has an unknown key, or works of several lists. It needs the style's labels and
        names for that, so the style is asked for these in the form "label". The same goes for a page's linked keys.
        """
        by_list: defaultdict[Bibliography, dict[CitationId, PlacedCitation]] = defaultdict(dict)
        number = 0
        for page, record in self._records.items():
            number += 1  # The gap keeps "ibid." from pointing to the page before.
            for index, each in enumerate(record.citations):
                if not (each.leads_to_list and each.is_visible):
                    continue
                number += 1
                works = each.citation.works
                found = list(filter(None, [destination(work.key, page, each.lists_before) for work in works]))
                holders = dict.fromkeys(holder for holder, _ in found)
                if len(found) == len(works) and len(holders) == 1:
                    resolved = tuple(work._replace(key=key) for work, (_, key) in zip(works, found, strict=True))
                    by_list[found[0][0]][page, index] = PlacedCitation(Citation(resolved, each.citation.form), number)
                    continue
                for holder in holders:
                    its_works = tuple(Cited(key) for other, key in found if other is holder)
                    by_list[holder][page, index] = PlacedCitation(Citation(its_works, "label"), number)
            linked = filter(None, [destination(typed, page, 0) for typed in record.linked_keys])
            for index, (holder, key) in enumerate(linked, len(record.citations)):
                by_list[holder][page, index] = PlacedCitation(Citation((Cited(key),), "label"), number)
        return by_list


def _numbered(
    finish: Callable[[], Draft | None], bibliography: Bibliography, citations: Sequence[CitationId]
) -> tuple[list[Reference], dict[CitationId, RichText]]:
    draft = finish()
    if draft is None:
        return [], {}
    styled = zip(citations, styled_citations(draft, bibliography.start), strict=False)
    return numbered(draft, bibliography.start), {place: citation.text for place, citation in styled if citation}


def _part_of(references: Mapping[str, Reference], keys: Iterable[str]) -> list[Reference]:
    """The entries with these keys, and those that they refer to."""
    chosen: dict[str, Reference] = {}
    waiting = list(keys)
    while waiting:
        key = waiting.pop()
        if key in references and key not in chosen:
            chosen[key] = references[key]
            waiting += [node.key for node in walk(chosen[key].body) if isinstance(node, Ref)]
    return sorted(chosen.values(), key=lambda reference: reference.number)
