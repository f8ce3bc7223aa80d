"""What each citation shows, once the lists are made."""

from collections.abc import Callable, Mapping

from bibplug.citing.library import Library
from bibplug.citing.model import Citation, Reference
from bibplug.citing.text.citations import FORMS_WITH_NOTES, WHOLE_ENTRY, missing
from bibplug.citing.text.punctuation import Punctuation
from bibplug.planning.conventions import Conventions, Unlisted
from bibplug.planning.formatting import Formatter
from bibplug.planning.keys import KeyReader
from bibplug.planning.listing import Listing
from bibplug.planning.records import CitationRecord, PageRecord
from bibplug.planning.results import ListedEntry, PageNotes, Shown
from bibplug.richtext import Ref, RichText, plain_text
from bibplug.richtext.operations import joined, substituted
from bibplug.settings import ReferenceStyle


class CitationMaker:
    """A citation's text comes from its page's footnotes, or else from the style of its list, or else from us."""

    def __init__(
        self,
        records: Mapping[str, PageRecord],
        library: Library,
        reader: KeyReader,
        formatter: Formatter,
        listing: Listing,
        conventions: Conventions,
    ) -> None:
        self._records, self._library, self._reader, self._formatter = records, library, reader, formatter
        self._listing, self._conventions = listing, conventions

    def start(self, page: str) -> Callable[[], PageNotes]:
        """Begin a page's footnotes, and the entries that it shows in its text. The function gives the footnotes."""
        record = self._records[page]
        has_note_style = any(style.cites_in_notes for style in self._library.styles.found.values())
        note_styles = {}
        for index, each in enumerate(record.citations):
            if has_note_style and (style := self._note_style(page, each)) is not None:
                note_styles[index] = style
            elif each.citation.form == WHOLE_ENTRY:
                for key in filter(None, [self._library.database.find(work.key) for work in each.citation.works]):
                    self._formatter.start_alone(key, record.style)
        if not (note_styles or record.notes_added_keys or any(each.is_footnote for each in record.citations)):
            return PageNotes
        from bibplug.planning.notes import NoteMaker

        return NoteMaker(record, note_styles, self._library, self._reader, self._formatter, self._conventions).finish

    def finish(self, page: str, index: int, with_note: Shown | None) -> Shown | None:
        """One of a page's citations. ``with_note`` is what the page's footnotes made of it, if anything."""
        record = self._records[page].citations[index]
        if with_note:
            return with_note._replace(entries=self._listed(page, record)) if record.leads_to_list else with_note
        if record.is_footnote or not (record.leads_to_list or record.citation.form == WHOLE_ENTRY):
            return None
        return self._styled(page, index) or self.own(page, record.citation, record.lists_before)

    def own(self, page: str, citation: Citation, lists_before: int) -> Shown:
        """A citation as our own code writes it."""
        if citation.form == WHOLE_ENTRY:
            return self._whole_entries(page, citation)
        entries: dict[str, ListedEntry] = {}
        unlisted: dict[str, Reference] = {}
        works = []
        for work in citation.works:
            key = work.key
            if target := self._listing.targets.find(key, page, lists_before):
                key = target.entry.prefixed_key
                entries[key] = target.entry
            elif (found := self._library.database.find(key)) and self._shows_unlisted(page):
                key = found
                unlisted[key] = self._by_author(page, key)
            works.append(work if key == work.key else work._replace(key=key))
        references = unlisted | {key: entry.reference for key, entry in entries.items()}
        respelled = Citation(tuple(works), citation.form)
        text = self._library.cite(respelled, references.get, sorts_numbers=self._conventions.sorts_numbers)
        return Shown(text, entries, unlisted)

    def _note_style(self, page: str, record: CitationRecord) -> str | None:
        """The note style that writes a citation, if any: that of its first list, or else that of its page."""
        is_known = any(self._reader.key(work.key) for work in record.citation.works)
        if not (is_known and record.leads_to_list and record.citation.form in FORMS_WITH_NOTES):
            return None
        style = self._records[page].style
        if record.is_footnote:
            return style
        if entries := list(self._listed(page, record).values()):
            style = self._listing.style_of(entries[0].bibliography)
        return style if self._formatter.gives_notes(style) else None

    def _styled(self, page: str, index: int) -> Shown | None:
        """The citation as the style of its list has written it, if it has."""
        if not self._listing.has_styled_citations:
            return None
        entries = self._listed(page, self._records[page].citations[index])
        holders = {entry.bibliography for entry in entries.values()}
        if len(holders) != 1 or (page, index) not in (holder := holders.pop()).styled_citations:
            return None
        text, prefix = holder.styled_citations[page, index], holder.record.key_prefix
        if prefix:
            text = substituted(
                text, lambda node: (Ref(prefix + node.key, node.children),) if isinstance(node, Ref) else None
            )
        return Shown(text, entries)

    def _listed(self, page: str, record: CitationRecord) -> dict[str, ListedEntry]:
        targets = [self._listing.targets.find(work.key, page, record.lists_before) for work in record.citation.works]
        return {target.entry.prefixed_key: target.entry for target in targets if target}

    def _shows_unlisted(self, page: str) -> bool:
        """A page under a note style needs no list, even where other pages do."""
        if self._conventions.unlisted is not Unlisted.MISSING:
            return True
        return page in self._records and self._formatter.gives_notes(self._records[page].style)

    def _by_author(self, page: str, key: str) -> Reference:
        """With no list, a label would mean nothing."""
        reference = self._formatter.alone(key, self._records[page].style)
        if reference.reference_style.by_author:
            return reference
        return reference._replace(reference_style=ReferenceStyle.AUTHOR_YEAR_ROUND, punctuation=Punctuation())

    def _whole_entries(self, page: str, citation: Citation) -> Shown:
        from bibplug.citing.text.footnotes import located_note

        style = self._records[page].style if page in self._records else ""
        text: RichText = ()
        for work in dict.fromkeys(citation.works):
            key = self._library.database.find(work.key)
            reference = self._formatter.alone(key, style) if key else Reference(work.key, (), missing(work.key))
            entry = reference.body
            if work.suffix:
                entry = located_note([work._replace(prefix=())], {work.key: reference}, {}, self._library.works)
            text = joined([text, joined([work.prefix, entry], " ")], " " if plain_text(text).endswith(".") else "; ")
        return Shown(text, {}, takes_punctuation=True)
