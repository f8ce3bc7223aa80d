"""What every list and citation of a site comes to."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from bibplug.citing.library import Library
from bibplug.citing.model import Citation, Reference
from bibplug.citing.text.punctuation import Punctuation
from bibplug.diagnostics import Code, Diagnostic, Report, Severity
from bibplug.planning.anchors import Anchors
from bibplug.planning.checks import Checker
from bibplug.planning.choosing import Chooser
from bibplug.planning.conventions import Conventions, Scope, Unlisted
from bibplug.planning.formatting import Formatter, OnBrokenStyle
from bibplug.planning.keys import KeyReader
from bibplug.planning.list_options import apply_options
from bibplug.planning.page_order import PageOrder
from bibplug.planning.records import CitationRecord, ListRecord, PageRecord
from bibplug.planning.results import Bibliography, ListedEntry, ListGroup, PageAnchor, Shown
from bibplug.planning.targets import Targets
from bibplug.richtext import Ref, walk
from bibplug.settings import ReferenceStyle, Settings

_Chosen = Mapping[Bibliography, Sequence[str]]


class _Nowhere:
    """The place of a list that no page asked for."""

    def locate(self, diagnostic: Diagnostic, typed: str = "") -> Diagnostic:
        return diagnostic


class Plan:
    """Depends only on its arguments, never on what an earlier build did.

    ``report`` hears of the faults in the pages. With ``only``, the other pages just count as citing.
    """

    def __init__(
        self,
        library: Library,
        records: Mapping[str, PageRecord],
        order: PageOrder,
        conventions: Conventions,
        report: Report,
        on_broken_style: OnBrokenStyle,
        only: Collection[str] | None = None,
    ) -> None:
        self.library, self.order, self.conventions = library, order, conventions
        self._report = library.sifted(report)
        in_order = {page: records[page] for page in order.pages if page in records}
        #: The pages that are planned, in reading order.
        self.records = {page: record for page, record in in_order.items() if only is None or page in only}
        #: The lists that each page asks for, then the one that is added at its end, if any.
        self.lists: dict[str, list[Bibliography]] = {}
        #: What each of a page's citations shows. None stands for one that leads to no list.
        self.citations: dict[str, list[Shown | None]] = {}
        self.anchors = Anchors(conventions.anchors, self.records, root=next(iter(order.pages), ""))
        self.formatter = Formatter(library, on_broken_style)

        self._reader = KeyReader(library.database.find, _key_prefixes(self.records.values()))
        self._chooser = Chooser(library, self._reader, in_order, conventions.scope, self._report)
        self._targets = Targets(self._reader, self._chooser, order, conventions)
        self._next_numbers: dict[tuple[str, str], int] = {}
        checker = Checker(library, self._reader, self._targets, conventions, self._report)

        chosen = {page: self._choose(page) for page in self.records}
        self.formatter.prepare(self._wanted(chosen))
        for page in self.records:
            self._make_lists(page, chosen[page])
        if conventions.unlisted is Unlisted.APPENDED:
            self._append_lists()
        elif conventions.unlisted is Unlisted.BY_AUTHOR:
            self._report_unlisted()
        for page, record in self.records.items():
            self.citations[page] = [self._make_citation(page, each) for each in record.citations]
            checker.check_page(page, record, self.lists[page], self.citations[page])

    def cite(self, page: str, citation: Citation, lists_before: int = 0) -> Shown:
        """What a citation would show on a page. It brings no work into a list, and no back-link leads to it."""
        entries: dict[str, ListedEntry] = {}
        unlisted: dict[str, Reference] = {}
        works = []
        for work in citation.works:
            key = work.key
            if target := self._targets.find(key, page, lists_before):
                key = target.entry.prefixed_key
                entries[key] = target.entry
            elif self.conventions.unlisted is not Unlisted.MISSING and (found := self.library.database.find(key)):
                key = found
                unlisted[key] = self._by_author(page, key)
            works.append(work if key == work.key else work._replace(key=key))
        references = unlisted | {key: entry.reference for key, entry in entries.items()}
        respelled = Citation(tuple(works), citation.form)
        text = self.library.cite(respelled, references.get, sorts_numbers=self.conventions.sorts_numbers)
        return Shown(text, entries, unlisted)

    def used_keys(self) -> frozenset[str]:
        """The works that are cited, or that a list shows."""
        used: set[str | None] = set()
        for page, record in self.records.items():
            used.update(record.added_keys)
            for each in record.citations:
                used.update(self.library.database.find(work.key) for work in each.citation.works)
            for bibliography in self.lists[page]:
                used.update(bibliography.entries)
        return frozenset(filter(None, used))

    def _choose(self, page: str) -> _Chosen:
        chosen = self._chooser.choose(page, self.records[page])
        for bibliography in chosen:
            apply_options(bibliography, self._report)
        return chosen

    def _wanted(self, chosen: Mapping[str, _Chosen]) -> Iterator[tuple[str, Settings, Sequence[str]]]:
        """The style, settings and keys of each list, and of each entry that will be shown by itself."""
        for page, record in self.records.items():
            for bibliography, keys in chosen[page].items():
                yield bibliography.record.style or record.style, bibliography.settings, keys
            typed = [work.key for each in record.citations if not each.leads_to_list for work in each.citation.works]
            if self.conventions.unlisted is Unlisted.IGNORED:
                typed += record.added_keys
            for key in filter(None, map(self.library.database.find, typed)):
                yield record.style, self.library.settings, [key]

    def _make_lists(self, page: str, chosen: _Chosen) -> None:
        record = self.records[page]
        for bibliography, keys in chosen.items():
            bibliography.start = self._first_number(page, bibliography.record)
            self._fill(bibliography, self.formatter.references(bibliography, keys, record.style), keys)
        self.lists[page] = list(chosen)
        if self.conventions.prefers_cited_lists:
            self.anchors.name_lists(sorted(chosen, key=lambda each: not each.holds_cited_works))
        else:
            self.anchors.name_lists(chosen)

    def _first_number(self, page: str, record: ListRecord) -> int:
        if record.start is not None:
            return record.start
        return self._next_numbers.get((page, record.series), 1)

    def _fill(self, bibliography: Bibliography, references: Sequence[Reference], keys: Iterable[str]) -> None:
        chosen = set(keys)
        for reference in references:
            bibliography.entries[reference.key] = ListedEntry(reference, bibliography, reference.key in chosen)
        for heading, entries in groupby(bibliography.entries.values(), lambda entry: entry.reference.group):
            bibliography.groups.append(ListGroup(heading, list(entries)))
        self._next_numbers[bibliography.page, bibliography.record.series] = bibliography.start + len(references)
        self._targets.add(bibliography)

    def _unlisted_keys(self) -> dict[str, list[str]]:
        """For each page that has any, the works that it cites and no list holds for it."""
        unlisted = {}
        for page in self.records:
            cited = self._chooser.cited[""].on_page(page)
            if keys := [key for key in cited if not self._targets.find(key, page)]:
                unlisted[page] = keys
        return unlisted

    def _append_lists(self) -> None:
        unlisted = self._unlisted_keys()
        shared = self._shared_numbering(unlisted) if unlisted and self.conventions.scope is Scope.SITE else None
        if shared is None:
            settings = self.library.settings
            self.formatter.prepare((self.records[page].style, settings, keys) for page, keys in unlisted.items())
        for page, keys in unlisted.items():
            record = ListRecord(_Nowhere(), start=None)
            bibliography = Bibliography(page, len(self.lists[page]), record, self.library.settings, is_appended=True)
            bibliography.start = self._first_number(page, record)
            if shared is None:
                references = self.formatter.references(bibliography, keys, self.records[page].style)
            else:
                references = _part_of(shared, keys)
            self._fill(bibliography, references, keys)
            self.lists[page].append(bibliography)
            self.anchors.name_lists([bibliography])

    def _shared_numbering(self, unlisted: Mapping[str, Sequence[str]]) -> dict[str, Reference]:
        """One list for the site, numbered on from the entries that citations already lead to."""
        page = next(iter(unlisted))
        targets = [self._targets.find(key, page) for key in self._chooser.cited[""].in_site()]
        highest = max((target.entry.reference.number for target in targets if target), default=0)
        whole = Bibliography(page, 0, ListRecord(_Nowhere()), self.library.settings, start=highest + 1)
        keys = [key for keys in unlisted.values() for key in keys]
        return {reference.key: reference for reference in self.formatter.references(whole, keys, "")}

    def _report_unlisted(self) -> None:
        # mkdocs-bibtex accepts a page with no list, so in its scope a strict build must too.
        severity = Severity.NOTE if self.conventions.scope is Scope.PAGE else Severity.WARNING
        advice = self.conventions.unlisted_advice
        unlisted, settings = self._unlisted_keys(), self.library.settings
        self.formatter.prepare(
            (self.records[page].style, settings, [key]) for page in unlisted for key in unlisted[page]
        )
        for page, keys in unlisted.items():
            message = f'"{keys[0]}" is in no list, so it is cited by author and year; {advice}'
            self._report(Diagnostic(Code.KEY_NOT_FOUND, message, self.records[page].file, None, severity))

    def _by_author(self, page: str, key: str) -> Reference:
        """With no list, a label would mean nothing."""
        reference = self.formatter.alone(key, self.records[page].style)
        if reference.reference_style.by_author:
            return reference
        return reference._replace(reference_style=ReferenceStyle.AUTHOR_YEAR_ROUND, punctuation=Punctuation())

    def _make_citation(self, page: str, record: CitationRecord) -> Shown | None:
        if not record.leads_to_list:
            return None
        shown = self.cite(page, record.citation, record.lists_before)
        if shown.text and record.is_visible and self.conventions.has_backlinks:
            return shown._replace(anchors=self._link_back(page, shown))
        return shown

    def _link_back(self, page: str, shown: Shown) -> dict[str, str]:
        marks_all = self.conventions.anchors.marks_every_citation
        anchors = {}
        if marks_all and self.library.settings.backlinks:
            anchors = {key: self.anchors.citation(page, key) for key in shown.unlisted}
        for key, entry in shown.entries.items():
            if not entry.bibliography.settings.backlinks:
                continue
            is_page_linked = bool(entry.cited_at) and entry.cited_at[-1].page == page
            needs_backlink = page == entry.bibliography.page or not is_page_linked
            if needs_backlink or marks_all:
                anchors[key] = self.anchors.citation(page, key)
            if needs_backlink:
                entry.cited_at.append(PageAnchor(page, anchors[key]))
        return anchors


def _key_prefixes(records: Iterable[PageRecord]) -> set[str]:
    return {each.key_prefix for record in records for each in record.lists}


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
