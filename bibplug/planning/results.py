"""Lists and citations as they will be shown."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from bibplug.citing.model import Reference
from bibplug.citing.text.citations import note_mark
from bibplug.planning.records import ListRecord
from bibplug.richtext import Font, RichText, Span, plain_text
from bibplug.richtext.operations import merged, without_full_stop
from bibplug.settings import Settings

if TYPE_CHECKING:
    from bibplug.planning.filters import Filter

#: A page, and the index of one of its citations.
CitationId: TypeAlias = tuple[str, int]

#: The punctuation after a citation that ``Shown.in_sentence`` is told of.
STOPS = ".,;:!?"


class PageAnchor(NamedTuple):
    """An anchor on a page."""

    page: str
    anchor: str
    #: The number of the footnote that a citation there has become or stands in, if any.
    note_number: int | None = None


@dataclass(eq=False)
class Bibliography:
    """One list."""

    page: str
    #: Its place among the page's lists, from 0.
    index: int
    record: ListRecord
    #: The site's, with the list's own over them.
    settings: Settings
    #: None for a list of the cited works, which is also what a bad filter gives.
    filter: "Filter | None" = None
    #: Whether the planner added it at the end of its page.
    is_appended: bool = False
    #: Its lowest number.
    start: int = 1
    counts_down: bool = False
    group_by: str | None = None
    anchor: str = ""
    entries: dict[str, "ListedEntry"] = field(default_factory=dict)
    #: The same entries in their parts. A list that is not grouped has one, with no heading.
    groups: list["ListGroup"] = field(default_factory=list)
    #: The text of the citations that its style has written.
    styled_citations: Mapping[CitationId, RichText] = field(default_factory=dict)

    @property
    def holds_cited_works(self) -> bool:
        """Whether a page asked for it as the list of the cited works."""
        return self.filter is None and not self.is_appended


class ListGroup(NamedTuple):
    """The entries under one heading of a list."""

    heading: str
    entries: list["ListedEntry"]
    anchor: str = ""


@dataclass(eq=False)
class ListedEntry:
    """One work in one list."""

    reference: Reference
    bibliography: Bibliography = field(repr=False)
    #: False if it joined the list only because another entry cites or crossrefs it.
    is_chosen: bool
    anchor: str = ""
    #: The citations that it links back to: each one on its own page, and the first on every other.
    cited_at: list[PageAnchor] = field(default_factory=list)

    @property
    def prefixed_key(self) -> str:
        """The key by which pages cite it."""
        return self.bibliography.record.key_prefix + self.reference.key


class Note(NamedTuple):
    """One of our footnotes."""

    number: int
    #: Its ``body`` is the text of the note. A ``Ref`` in that has the name of an earlier note.
    reference: Reference
    #: The works whose first note it is in its group, and whose anchors it therefore has.
    first_of: tuple[str, ...]
    #: See ``CitationRecord.note_group``.
    group: int | None
    #: The index of the citation whose prefixes and locators it holds, or None if several can share it.
    citation: int | None

    @property
    def name(self) -> str:
        """What a ``Ref`` to it has for a key. No work's key has a space."""
        return f"note {self.number}"

    @property
    def mark(self) -> RichText:
        return note_mark(self.name, self.number)


@dataclass(eq=False)
class PageNotes:
    """The footnotes of one page. Unless it has some of ours, the author's keep the numbers that the host gave them."""

    #: By their names, in the order of their numbers.
    notes: dict[str, Note] = field(default_factory=dict)
    #: The number of each of the author's own.
    own_numbers: dict[str, int] = field(default_factory=dict)
    #: What each citation that has to do with footnotes shows, by its index.
    shown: dict[int, "Shown"] = field(default_factory=dict)

    def number_of(self, shown: "Shown", own_note: str) -> int | None:
        """That of the note which a citation has become, or of the author's note that has its text."""
        if shown.notes:
            return next(iter(shown.notes.values())).number
        return self.own_numbers.get(own_note) if shown.takes_punctuation else None


class Shown(NamedTuple):
    """One citation. Its mappings are by the keys of the ``Ref`` nodes in its text."""

    text: RichText
    #: Where each work's link leads.
    entries: Mapping[str, ListedEntry]
    #: The works that are cited by author and year, as no list holds them.
    unlisted: Mapping[str, Reference] = {}
    #: The ids that back-links lead to.
    anchors: Mapping[str, str] = {}
    #: The footnotes that its marks lead to.
    notes: Mapping[str, Note] = {}
    #: Whether the punctuation after it is fitted to it, as under a note style or after a whole entry.
    takes_punctuation: bool = False

    @property
    def is_raised(self) -> bool:
        """Whether it starts with a superscript."""
        return bool(self.text) and isinstance(self.text[0], Span) and self.text[0].font is Font.SUPERSCRIPT

    @property
    def moves_neighbours(self) -> bool:
        """Whether ``in_sentence`` can change anything."""
        return self.takes_punctuation or self.is_raised

    def without_marks(self) -> "Shown":
        """For a copy that is shown away from its footnotes."""
        marks = [note.mark[0] for note in self.notes.values()]
        return self._replace(text=merged(node for node in self.text if node not in marks), notes={}) if marks else self

    def as_copy(self) -> "Shown":
        """For a copy of the citation. The notes and the ids stay with the original."""
        return self.without_marks()._replace(anchors={})

    def in_sentence(self, space: str, stop: str, *, follows_full_stop: bool = False) -> tuple[str, RichText, str]:
        """The citation with what stands before and after it, from the space and the punctuation that were typed there.

        No space stands before a superscript. Under a note style, "a claim [@key]." has its mark after the full stop,
        and "etc. [@key]." does not get a second one.
        """
        text, is_raised = self.text, self.is_raised
        if self.takes_punctuation and self.notes and stop:
            if not is_raised:
                return space, merged([*text[:-1], _unless_ended(text[:-1], stop), text[-1]]), ""
            if space:
                return stop.removeprefix(".") if follows_full_stop else stop, text, ""
        if self.takes_punctuation and not self.notes and stop.startswith("."):
            stop = _unless_ended(text, stop)
        elif self.takes_punctuation and not self.notes and stop:
            text = without_full_stop(text)
        return "" if is_raised else space, text, stop


def _unless_ended(text: RichText, stop: str) -> str:
    """A second full stop is left out."""
    return stop.removeprefix(".") if plain_text(text).rstrip("”’").endswith(".") else stop
