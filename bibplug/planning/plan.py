"""What every list, citation and footnote of a site comes to."""

from collections.abc import Collection, Iterable, Mapping
from functools import partial

from bibplug.citing.library import Library
from bibplug.citing.model import Citation, Reference
from bibplug.citing.text.citations import FORMS_WITH_NOTES, WHOLE_ENTRY, missing
from bibplug.citing.text.footnotes import located_note
from bibplug.citing.text.punctuation import Punctuation
from bibplug.diagnostics import Code, Diagnostic, Report, Severity
from bibplug.planning.anchors import Anchors
from bibplug.planning.checks import Checker
from bibplug.planning.choosing import Chooser
from bibplug.planning.conventions import Conventions, Scope, Unlisted
from bibplug.planning.formatting import Formatter, OnBrokenStyle
from bibplug.planning.keys import KeyReader
from bibplug.planning.list_options import apply_options
from bibplug.planning.listing import Listing
from bibplug.planning.notes import NoteMaker
from bibplug.planning.page_order import PageOrder
from bibplug.planning.records import CitationRecord, PageRecord
from bibplug.planning.results import Bibliography, ListedEntry, PageAnchor, PageNotes, Shown
from bibplug.planning.targets import Targets
from bibplug.richtext import Ref, RichText, plain_text
from bibplug.richtext.operations import joined, substituted
from bibplug.settings import ReferenceStyle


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
        self.formatter = Formatter(library, on_broken_style)
        in_order = {page: self._for_its_style(records[page]) for page in order.pages if page in records}
        #: The pages that are planned, in reading order.
        self.records = {page: record for page, record in in_order.items() if only is None or page in only}
        self.anchors = Anchors(conventions.anchors, self.records, root=next(iter(order.pages), ""))

        reader = KeyReader(library.database.find, _key_prefixes(self.records.values()))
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
        note_makers = {page: self._start_notes(page, record) for page, record in self.records.items()}
        for page, record in self.records.items():
            self._make_citations(page, record, note_makers[page])

        is_complete = library.is_complete and not self.formatter.has_failed
        checker = Checker(library, reader, self._targets, conventions, self._report, is_complete=is_complete)
        for page, record in self.records.items():
            checker.check_page(page, record, self.lists[page], self.citations[page], self._needs_lists(record))

    def cite(self, page: str, citation: Citation, lists_before: int = 0) -> Shown:
        """What our own code writes for a citation on a page. No back-link leads to it, and it has no footnote."""
        if citation.form == WHOLE_ENTRY:
            return self._whole_entries(page, citation)
        citation, entries, unlisted = self._resolve(page, citation, lists_before)
        references = unlisted | {key: entry.reference for key, entry in entries.items()}
        text = self.library.cite(citation, references.get, sorts_numbers=self.conventions.sorts_numbers)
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

    # Note styles

    def _cites_in_notes(self, style: str) -> bool:
        found = self.formatter.style(style)
        return found is not None and found.cites_in_notes

    def _follows_note_style(self, style: str) -> bool:
        """Whether a plain citation becomes a footnote under this style."""
        is_wanted = (
            self.conventions.follows_note_styles and self.library.settings.reference_style is ReferenceStyle.AUTO
        )
        return is_wanted and self._cites_in_notes(style)

    def _for_its_style(self, record: PageRecord) -> PageRecord:
        """A note style may have only short notes, so there a footnote citation brings its works into the list."""
        if not (record.notes_added_keys or any(each.is_footnote for each in record.citations)):
            return record
        if not self._cites_in_notes(record.style):
            return record
        citations = [
            each._replace(leads_to_list=True, is_counted=True) if each.is_footnote and each.is_visible else each
            for each in record.citations
        ]
        return record._replace(citations=citations, notes_added_keys=False)

    def _needs_lists(self, record: PageRecord) -> bool:
        return not self._follows_note_style(record.style)

    def _start_notes(self, page: str, record: PageRecord) -> NoteMaker | None:
        """Also begins the entries that the page shows by themselves."""
        has_note_style = any(style.cites_in_notes for style in self.library.styles.found.values())
        note_styles = {}
        for index, each in enumerate(record.citations):
            if has_note_style and (style := self._note_style(page, each)) is not None:
                note_styles[index] = style
            elif each.citation.form == WHOLE_ENTRY:
                for key in self._known_keys(each):
                    self.formatter.start_alone(key, record.style)
        if not (note_styles or record.notes_added_keys or any(each.is_footnote for each in record.citations)):
            return None
        return NoteMaker(record, note_styles, self.library, self.formatter, self.conventions)

    def _note_style(self, page: str, record: CitationRecord) -> str | None:
        """The note style that writes a citation, if any: that of its list, or else that of its page."""
        if not (record.leads_to_list and record.citation.form in FORMS_WITH_NOTES and self._known_keys(record)):
            return None
        style = self.records[page].style
        if record.is_footnote:
            return style
        if target := self._targets.find(record.citation.works[0].key, page, record.lists_before):
            style = self._listing.style_of(target.entry.bibliography)
        return style if self._follows_note_style(style) else None

    def _known_keys(self, record: CitationRecord) -> list[str]:
        return list(filter(None, [self.library.database.find(work.key) for work in record.citation.works]))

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
            if self._needs_lists(self.records[page]):
                self._report_unlisted(page, keys)

    def _unlisted_keys(self, page: str) -> list[str]:
        """The works that a page cites, that should be in a list, and that none holds for it."""
        record = self.records[page]
        style = self.formatter.style(record.style)
        if style and not style.has_list and self._follows_note_style(record.style):
            return []
        keys = [key for each in record.citations if each.leads_to_list for key in self._known_keys(each)]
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

    def _make_citations(self, page: str, record: PageRecord, note_maker: NoteMaker | None) -> None:
        self.notes[page] = note_maker.finish() if note_maker else PageNotes()
        self.citations[page] = []
        for index, each in enumerate(record.citations):
            shown = note_maker.shown.get(index) if note_maker else None
            if shown and each.leads_to_list:
                shown = shown._replace(entries=self._listed(page, each.citation, each.lists_before))
            elif shown is None and not each.is_footnote and (each.leads_to_list or each.citation.form == WHOLE_ENTRY):
                shown = self._styled(page, index) or self.cite(page, each.citation, each.lists_before)
            if shown and shown.text and each.is_visible and self.conventions.has_backlinks:
                shown = shown._replace(anchors=self._link_back(page, shown, self._note_number(page, each, shown)))
            self.citations[page].append(shown)

    def _styled(self, page: str, index: int) -> Shown | None:
        """The citation as the style of its list has written it, if it has."""
        if not self._listing.has_styled_citations:
            return None
        record = self.records[page].citations[index]
        entries = self._listed(page, record.citation, record.lists_before)
        holders = {entry.bibliography for entry in entries.values()}
        if len(holders) != 1 or (page, index) not in (holder := holders.pop()).styled_citations:
            return None
        text, prefix = holder.styled_citations[page, index], holder.record.key_prefix
        text = substituted(
            text, lambda node: (Ref(prefix + node.key, node.children),) if isinstance(node, Ref) else None
        )
        return Shown(text, entries)

    def _listed(self, page: str, citation: Citation, lists_before: int) -> dict[str, ListedEntry]:
        targets = [self._targets.find(work.key, page, lists_before) for work in citation.works]
        return {target.entry.prefixed_key: target.entry for target in targets if target}

    def _resolve(
        self, page: str, citation: Citation, lists_before: int
    ) -> tuple[Citation, dict[str, ListedEntry], dict[str, Reference]]:
        """The citation with its keys respelled, the entries that it leads to, and its works that no list holds."""
        entries: dict[str, ListedEntry] = {}
        unlisted: dict[str, Reference] = {}
        works = []
        for work in citation.works:
            key = work.key
            if target := self._targets.find(key, page, lists_before):
                key = target.entry.prefixed_key
                entries[key] = target.entry
            elif (found := self.library.database.find(key)) and self._shows_unlisted(page):
                key = found
                unlisted[key] = self._by_author(page, key)
            works.append(work if key == work.key else work._replace(key=key))
        return Citation(tuple(works), citation.form), entries, unlisted

    def _shows_unlisted(self, page: str) -> bool:
        if self.conventions.unlisted is not Unlisted.MISSING:
            return True
        return page in self.records and not self._needs_lists(self.records[page])

    def _by_author(self, page: str, key: str) -> Reference:
        """With no list, a label would mean nothing."""
        reference = self.formatter.alone(key, self.records[page].style)
        if reference.reference_style.by_author:
            return reference
        return reference._replace(reference_style=ReferenceStyle.AUTHOR_YEAR_ROUND, punctuation=Punctuation())

    def _whole_entries(self, page: str, citation: Citation) -> Shown:
        style = self.records[page].style if page in self.records else ""
        text: RichText = ()
        for work in dict.fromkeys(citation.works):
            key = self.library.database.find(work.key)
            reference = self.formatter.alone(key, style) if key else Reference(work.key, (), missing(work.key))
            entry = reference.body
            if work.suffix:
                entry = located_note([work._replace(prefix=())], {work.key: reference}, {}, self.library.works)
            text = joined([text, joined([work.prefix, entry], " ")], " " if plain_text(text).endswith(".") else "; ")
        return Shown(text, {}, takes_punctuation=True)

    def _note_number(self, page: str, record: CitationRecord, shown: Shown) -> int | None:
        if shown.notes:
            return next(iter(shown.notes.values())).number
        return self.notes[page].own_numbers.get(record.own_note) if shown.takes_punctuation else None

    def _link_back(self, page: str, shown: Shown, note_number: int | None) -> dict[str, str]:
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
        return anchors


def _key_prefixes(records: Iterable[PageRecord]) -> set[str]:
    return {each.key_prefix for record in records for each in record.lists}
