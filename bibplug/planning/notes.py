"""The footnotes of one page: which there are, what they say, and their numbers, which the author's own share."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Mapping
from itertools import count
from typing import TypeAlias

from bibplug.citing.library import Library
from bibplug.citing.lists.maker import Draft, ListRequest
from bibplug.citing.model import Citation, Cited, InNote, PlacedCitation, Reference, StyledCitation
from bibplug.citing.text.citations import missing
from bibplug.citing.text.footnotes import located_note, plain_marks, raised_marks
from bibplug.planning.conventions import Conventions
from bibplug.planning.formatting import Formatter
from bibplug.planning.keys import KeyReader
from bibplug.planning.records import CitationRecord, PageRecord
from bibplug.planning.results import Note, PageNotes, Shown
from bibplug.richtext import RichText
from bibplug.richtext.operations import joined, merged

#: The name of one of the author's own notes, or the index of a citation.
_Stop: TypeAlias = str | int


class NoteMaker:
    """``note_styles`` has, by their indexes, the citations that a note style writes, each with that style.

    Making this object starts the styles' work, and ``finish`` waits for it.
    """

    def __init__(
        self,
        record: PageRecord,
        note_styles: Mapping[int, str],
        library: Library,
        reader: KeyReader,
        formatter: Formatter,
        conventions: Conventions,
    ) -> None:
        self._record, self._note_styles, self._reader = record, note_styles, reader
        self._library, self._formatter, self._conventions = library, formatter, conventions
        self._order = list(_reading_order(record))
        self._made = PageNotes()
        self._numbers = _free_numbers(record)
        self._first_notes: dict[str, Note] = {}
        self._shared_notes: dict[tuple[int | None, str], Note] = {}
        #: The works that have a note in each group. Under None are those that have one in any.
        self._named: set[tuple[int | None, str]] = set()
        self._started = [self._start_style(style) for style in dict.fromkeys(note_styles.values())]
        #: For each work, the last group that has a note for it which other citations can share.
        self._last_groups: dict[str, int] = {}
        for index, each in enumerate(record.citations):
            if each.is_footnote and each.is_visible and index not in note_styles:
                known = self._known(each)
                for work in known:
                    formatter.start_alone(work.key, record.style)
                if each.note_group is not None and not _has_notes(known):
                    self._last_groups |= {work.key: each.note_group for work in known}
        for key in record.added_keys if record.notes_added_keys else ():
            formatter.start_alone(key, record.style)

    def finish(self) -> PageNotes:
        """Number the notes in reading order."""
        styled: dict[int, StyledCitation] = {}
        for indexes, finish in self._started:
            if draft := finish():
                styled |= {index: each for index, each in zip(indexes, draft.written.citations, strict=False) if each}
        citations, nested = self._record.citations, []
        for stop in self._order:
            if isinstance(stop, str):
                self._made.own_numbers[stop] = next(self._numbers)
            elif stop in styled:
                self._made.shown[stop] = self._styled(stop, styled[stop])
            elif citations[stop].is_footnote and citations[stop].own_note:
                nested.append(stop)
            elif citations[stop].is_footnote:
                self._made.shown[stop] = self._footnote(stop)
        # A note that only another note refers to comes after all those that the text refers to.
        self._made.shown |= {index: self._footnote(index) for index in nested}
        for key in self._record.added_keys if self._record.notes_added_keys else ():
            if key not in self._first_notes:
                self._shared_note(key, None)
        return self._made

    def _key(self, typed: str, record: CitationRecord) -> str | None:
        """Only a citation that leads to a list can have that list's key prefix."""
        return self._reader.key(typed) if record.leads_to_list else self._library.database.find(typed)

    def _known(self, record: CitationRecord) -> list[Cited]:
        """The works that exist, with their keys as the .bib files spell them."""
        return [work._replace(key=key) for work in record.citation.works if (key := self._key(work.key, record))]

    def _add(self, reference: Reference, keys: list[str], group: int | None, citation: int | None = None) -> Note:
        first_of = tuple(key for key in dict.fromkeys(keys) if (group, key) not in self._named)
        note = Note(next(self._numbers), reference, first_of, group, citation)
        self._made.notes[note.name] = note
        for key in keys:
            self._first_notes.setdefault(key, note)
            self._named |= {(group, key), (None, key)}
        return note

    # Under a note style, each citation has its own note, which the style writes.

    def _start_style(self, style: str) -> tuple[list[int], Callable[[], Draft | None]]:
        placed: dict[int, PlacedCitation] = {}
        for index, number in self._foreseen_numbers():
            if self._note_styles.get(index) == style:
                record = self._record.citations[index]
                citation = Citation(tuple(self._known(record)), record.citation.form)
                placed[index] = PlacedCitation(citation, number, _place_in_note(record))
        keys = [work.key for each in placed.values() for work in each.citation.works]
        request = ListRequest(keys, style, self._library.settings, closed=True, citations=list(placed.values()))
        return list(placed), self._formatter.start_list(request)

    def _foreseen_numbers(self) -> Iterator[tuple[int, int]]:
        """Each citation's index, and the number that its note will have. A style needs it for "ibid." and "(n 3)"."""
        numbers, number = _free_numbers(self._record), 0
        own_note = ""
        shared: set[tuple[int | None, str]] = set()
        for stop in self._order:
            if isinstance(stop, str):
                own_note, number = stop, next(numbers)
                continue
            record = self._record.citations[stop]
            if record.own_note:
                if record.own_note != own_note:
                    # We do not number this note, so we cannot tell which is before it. A gap rules out "ibid.".
                    own_note, number = record.own_note, next(numbers) + 1
                    next(numbers)
            elif stop in self._note_styles or (record.is_footnote and _has_notes(self._known(record))):
                number = next(numbers)
            elif record.is_footnote:
                for note in {(record.note_group, work.key) for work in self._known(record)} - shared:
                    shared.add(note)
                    number = next(numbers)
            yield stop, number

    def _styled(self, index: int, styled: StyledCitation) -> Shown:
        record = self._record.citations[index]
        unknown = [missing(work.key) for work in record.citation.works if not self._key(work.key, record)]
        words = joined([styled.text, *unknown], " ")
        if not styled.note:
            return Shown(words, {}, takes_punctuation=True)
        keys = [work.key for work in self._known(record)]
        note = self._add(Reference(keys[0], (), styled.note), keys, record.note_group, index)
        return Shown(merged([*words, *note.mark]), {}, notes={note.name: note}, takes_punctuation=True)

    # Under any other style, a note holds a work's entry.

    def _footnote(self, index: int) -> Shown:
        record = self._record.citations[index]
        known = self._known(record)
        references = {work.key: self._formatter.alone(work.key, self._record.style) for work in known}
        if _has_notes(known):
            notes = dict.fromkeys(references, self._located_note(index, known, references))
        else:
            notes = {key: self._shared_note(key, record.note_group) for key in references}
        works = tuple(work._replace(key=self._key(work.key, record) or work.key) for work in record.citation.works)
        marks = {key: (note.name, note.number) for key, note in notes.items()}
        write = plain_marks if self._conventions.has_plain_marks else raised_marks
        text = write(Citation(works, record.citation.form), references, marks, self._library.works)
        return Shown(text, {}, notes={note.name: note for note in notes.values()})

    def _shared_note(self, key: str, group: int | None) -> Note:
        if group is None:
            group = self._last_groups.get(key)
        if (group, key) not in self._shared_notes:
            note = self._add(self._formatter.alone(key, self._record.style), [key], group)
            self._shared_notes[group, key] = note
        return self._shared_notes[group, key]

    def _located_note(self, index: int, works: list[Cited], references: Mapping[str, Reference]) -> Note:
        earlier = {key: self._first_notes[key].name for key in references if key in self._first_notes}
        text: RichText = located_note(works, references, earlier, self._library.works)
        new = [reference for key, reference in references.items() if key not in earlier]
        # Shown fields and the copy button can serve only one work.
        reference = new[0] if len(references) == 1 and new else Reference(works[0].key, (), ())
        group = self._record.citations[index].note_group
        return self._add(reference._replace(body=text), list(references), group, index)


def _free_numbers(record: PageRecord) -> Iterator[int]:
    return (number for number in count(1) if number not in record.fixed_note_numbers)


def _reading_order(record: PageRecord) -> Iterator[_Stop]:
    """The author's notes and the visible citations. What a note holds is read where the note is first referred to."""
    inside: defaultdict[str, list[int]] = defaultdict(list)
    in_text: list[int] = []
    for index, citation in enumerate(record.citations):
        if citation.is_visible:
            (inside[citation.own_note] if citation.own_note else in_text).append(index)
    notes = deque(record.own_notes)
    for index in [*in_text, len(record.citations)]:
        while notes and notes[0].citations_before <= index:
            name = notes.popleft().name
            yield name
            yield from inside.pop(name, ())
        if index < len(record.citations):
            yield index
    for indexes in inside.values():
        yield from indexes


def _has_notes(works: list[Cited]) -> bool:
    return any(work.prefix or work.suffix for work in works)


def _place_in_note(record: CitationRecord) -> InNote:
    if not record.own_note:
        return InNote.NO
    return InNote.FIRST if record.opens_own_note else InNote.LATER
