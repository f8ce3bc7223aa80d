"""A page once it is HTML: its citations and list commands in reading order, and its record for the planner."""

import posixpath
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from bibplug.markdown.hosts.base import Page
from bibplug.markdown.reading import tokens
from bibplug.markdown.reading.notes import NotedCitation
from bibplug.patterns import lazy
from bibplug.planning.records import CitationRecord, ListRecord, OwnNote, PageRecord
from bibplug.planning.results import STOPS

_STAND_IN = lazy(rf"{tokens.START}:(citation\d+|list\d+|end)\x03")


class CitationSpot(NamedTuple):
    """A citation."""

    #: Its place among the citations of the page's record.
    position: int
    noted: NotedCitation
    in_link: bool
    in_heading: bool
    #: The space before it and the punctuation after it, which are written with it. See ``Shown.in_sentence``.
    space: str = ""
    stop: str = ""
    follows_full_stop: bool = False
    #: Whether nothing at all stands between it and the citation before it.
    touches_citation: bool = False

    @property
    def name(self) -> str:
        """What tells it from the page's other spots."""
        return f"citation{self.position}"


class ListSpot(NamedTuple):
    """A list command, or the end of the page's text."""

    #: Its place among the lists of the page's record. The end of the text has None.
    position: int | None
    #: That of the heading that it stands under, or 1 if there is none.
    heading_level: int = 1
    #: Whether it only says where the footnotes go.
    is_for_footnotes: bool = False
    #: Whether the text ends with a heading.
    follows_heading: bool = False

    @property
    def name(self) -> str:
        """What tells it from the page's other spots."""
        return "end" if self.position is None else f"list{self.position}"


Spot = CitationSpot | ListSpot


def stand_in(name: str) -> str:
    """What takes the place of the spot with this name."""
    return f"{tokens.START}:{name}\x03"


@dataclass(eq=False)
class Document:
    """One page. In ``html``, a stand-in takes the place of each spot."""

    page: Page
    html: str = ""
    #: As plain text, for the back-links that lead to it.
    title: str = ""
    spots: dict[str, Spot] = field(default_factory=dict)
    citations: list[CitationRecord] = field(default_factory=list)
    lists: list[ListRecord] = field(default_factory=list)
    #: The style, and the keys to list, that the front matter names.
    style: str = ""
    added_keys: list[str] = field(default_factory=list)
    ids: set[str] = field(default_factory=set)
    own_notes: list[OwnNote] = field(default_factory=list)
    #: Whether the site shows citations as footnotes, and so the added keys too.
    has_footnotes: bool = False

    @cached_property
    def name(self) -> str:
        """What the planner and its filters call it: as in Sphinx, its path without the suffix."""
        return posixpath.splitext(self.page.path)[0]

    @property
    def record(self) -> PageRecord:
        """What it asks of the planner."""
        return PageRecord(
            self.citations,
            self.lists,
            self.added_keys,
            self.style,
            self.ids,
            self.page.file,
            self.own_notes,
            notes_added_keys=self.has_footnotes and bool(self.added_keys),
        )

    @property
    def is_plain(self) -> bool:
        """Whether it neither cites nor lists."""
        return not (self.spots or self.added_keys)

    @property
    def requests(self) -> object:
        """Equal for two readings of a page if a plan that was made for one serves the other."""
        citations = [(each.citation, each.lists_before, each.own_note, each.opens_own_note) for each in self.citations]
        lists = [(each.filter, each.style, each.start, each.options) for each in self.lists]
        return citations, lists, self.added_keys, self.style, self.own_notes

    def add(self, spot: Spot) -> str:
        """Take in the next spot, and give its stand-in."""
        self.spots[spot.name] = spot
        return stand_in(spot.name)

    def citation_spot(self, position: int) -> CitationSpot:
        """The spot of one of the page's citations."""
        spot = self.spots[f"citation{position}"]
        assert isinstance(spot, CitationSpot)
        return spot

    def take_in_neighbours(self) -> None:
        """Move the space before each citation, and the punctuation after it, from the page into its spot."""
        pieces = _STAND_IN.split(self.html)
        touches_citation = False
        for index in range(1, len(pieces), 2):
            before, name, after = pieces[index - 1 : index + 2]
            spot, pieces[index] = self.spots[name], stand_in(name)
            if isinstance(spot, ListSpot):
                touches_citation = False
                continue
            words, rest = before.rstrip(" \t\n"), after.lstrip(STOPS)
            if not words or words.endswith("</sup>"):
                words = before  # Two marks with no space between them would read as one number.
            pieces[index - 1], pieces[index + 1] = words, rest
            self.spots[name] = spot._replace(
                space=before[len(words) :],
                stop=after.removesuffix(rest),
                follows_full_stop=words.endswith("."),
                touches_citation=touches_citation,
            )
            touches_citation = not after
        self.html = "".join(pieces)

    def spots_in(self, html: str) -> Iterator[tuple[int, Spot]]:
        """The stand-ins in some of the page's HTML, and where each is."""
        return ((match.start(), self.spots[match[1]]) for match in _STAND_IN.finditer(html))

    def fill(self, html: str, render: Callable[[Spot], str]) -> str:
        """Some of the page's HTML with its stand-ins replaced."""
        return _STAND_IN.sub(lambda match: render(self.spots[match[1]]), html)
