"""What every list, citation and footnote of a site comes to."""

from collections.abc import Collection, Mapping
from functools import partial

from bibplug.citing.library import Library
from bibplug.citing.model import Citation
from bibplug.diagnostics import Code, Diagnostic, Report, Severity
from bibplug.planning.anchors import Anchors
from bibplug.planning.checks import Checker
from bibplug.planning.choosing import Chooser
from bibplug.planning.citations import CitationMaker
from bibplug.planning.conventions import Conventions, Scope, Unlisted
from bibplug.planning.formatting import Formatter, OnBrokenStyle
from bibplug.planning.keys import KeyReader
from bibplug.planning.list_options import apply_options
from bibplug.planning.listing import Listing
from bibplug.planning.page_order import PageOrder
from bibplug.planning.records import PageRecord
from bibplug.planning.results import Bibliography, PageAnchor, PageNotes, Shown
from bibplug.planning.targets import Targets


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
        self.formatter = Formatter(library, on_broken_style, follows_note_styles=conventions.follows_note_styles)
        in_order = {page: self._for_its_style(records[page]) for page in order.pages if page in records}
        #: The pages that are planned, in reading order.
        self.records = {page: record for page, record in in_order.items() if only is None or page in only}
        self.anchors = Anchors(conventions.anchors, self.records, root=next(iter(order.pages), ""))

        prefixes = {each.key_prefix for record in self.records.values() for each in record.lists}
        reader = KeyReader(library.database.find, prefixes)
        self._chooser = Chooser(library, reader, in_order, conventions.scope, self._report)
        new_targets = partial(Targets, reader, self._chooser, order, conventions)
        self._listing = Listing(self.records, self.formatter, self.anchors, new_targets)
        self._targets = self._listing.targets
        #: The lists that each page asks for, then the one that is added at its end, if any.
        self.lists = self._listing.lists
        self._make_lists()

        #: What each of a page's citations shows. None stands for one that this output leaves out.
        self.citations: dict[str, list[Shown | None]] = {}
        self.notes: dict[str, PageNotes] = {}
        self._citer = CitationMaker(self.records, library, reader, self.formatter, self._listing, conventions)
        started = {page: self._citer.start(page) for page in self.records}
        for page, finish_notes in started.items():
            self.notes[page] = finish_notes()
            self._make_citations(page, self.notes[page])

        is_complete = library.is_complete and not self.formatter.has_failed
        checker = Checker(library, reader, self._targets, conventions, self._report, is_complete=is_complete)
        for page, record in self.records.items():
            needs_lists = not self.formatter.gives_notes(record.style)
            checker.check_page(page, record, self.lists[page], self.citations[page], needs_lists)

    def cite(self, page: str, citation: Citation, lists_before: int = 0) -> Shown:
        """What our own code writes for a citation on a page. No back-link leads to it, and it has no footnote."""
        return self._citer.own(page, citation, lists_before)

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

    def _for_its_style(self, record: PageRecord) -> PageRecord:
        """A note style may have only short notes, so there a footnote citation brings its works into the list."""
        if not (record.notes_added_keys or any(each.is_footnote for each in record.citations)):
            return record
        if not self.formatter.cites_in_notes(record.style):
            return record
        citations = [
            each._replace(leads_to_list=True, is_counted=True) if each.is_footnote and each.is_visible else each
            for each in record.citations
        ]
        return record._replace(citations=citations, notes_added_keys=False)

    # Lists

    def _make_lists(self) -> None:
        chosen: dict[Bibliography, list[str]] = {}
        for page, record in self.records.items():
            chosen |= self._chooser.choose(page, record)
        for bibliography in chosen:
            apply_options(bibliography, self._report)
        self._listing.make_chosen(chosen, names_cited_lists_first=self.conventions.prefers_cited_lists)
        if self.conventions.unlisted is Unlisted.MISSING:
            return
        unlisted = {page: keys for page in self.records if (keys := self._unlisted_keys(page))}
        if self.conventions.unlisted is Unlisted.APPENDED:
            start = (
                self._number_after_targets(next(iter(unlisted), "")) if self.conventions.scope is Scope.SITE else None
            )
            self._listing.append(unlisted, self.library.settings, self.library.database.find, start)
            return
        for page, keys in unlisted.items():
            if not self.formatter.gives_notes(self.records[page].style):
                self._report_unlisted(page, keys)

    def _unlisted_keys(self, page: str) -> list[str]:
        """The works that a page cites, that should be in a list, and that none holds for it."""
        record = self.records[page]
        style = self.formatter.style(record.style)
        if style and not style.has_list and self.formatter.gives_notes(record.style):
            return []
        typed = [work.key for each in record.citations if each.leads_to_list for work in each.citation.works]
        keys = list(filter(None, map(self.library.database.find, typed)))
        if not record.notes_added_keys:
            keys += record.added_keys
        return [key for key in dict.fromkeys(keys) if not self._targets.find(key, page)]

    def _number_after_targets(self, page: str) -> int:
        """The lists that are added to a site's pages number on from the entries that citations already lead to."""
        targets = [self._targets.find(key, page) for key in self._chooser.cited[""].in_site()] if page else []
        return 1 + max((target.entry.reference.number for target in targets if target), default=0)

    def _report_unlisted(self, page: str, keys: list[str]) -> None:
        record = self.records[page]
        for key in keys:
            self.formatter.start_alone(key, record.style)
        # Where each page stands by itself, a page with no list is no mistake, and must not fail a strict build.
        severity = Severity.NOTE if self.conventions.scope is Scope.PAGE else Severity.WARNING
        message = f'"{keys[0]}" is in no list, so it is cited by author and year; {self.conventions.unlisted_advice}'
        self._report(Diagnostic(Code.KEY_NOT_FOUND, message, record.file, None, severity))

    # Citations

    def _make_citations(self, page: str, notes: PageNotes) -> None:
        self.citations[page] = []
        for index, record in enumerate(self.records[page].citations):
            shown = self._citer.finish(page, index, notes.shown.get(index))
            if shown and shown.text and record.is_visible and self.conventions.has_backlinks:
                shown = self._with_anchors(page, shown, notes.number_of(shown, record.own_note))
            self.citations[page].append(shown)

    def _with_anchors(self, page: str, shown: Shown, note_number: int | None) -> Shown:
        """Give a citation the ids that back-links need, and tell its entries of them."""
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
                entry.cited_at.append(PageAnchor(page, anchors[key], note_number))
        return shown._replace(anchors=anchors)
