"""A page once it is HTML: its citations and list commands in reading order, with their keys looked up."""

import posixpath
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from html import escape

from bibplug.citing.filters import Filter
from bibplug.diagnostics import Report
from bibplug.markdown import tokens
from bibplug.markdown.hosts import Page

# Loose enough for a plugin that parses the page and writes it out again.
_STAND_IN = re.compile(
    rf"""<(?P<name>span|div) [^<>]*?data-bibplug-pending=["']?{tokens.SECRET}-(?P<index>\d+)[^<>]*>.*?</(?P=name)>""",
    re.DOTALL,
)


@dataclass(eq=False)
class CitationSpot:
    """A citation. The keys that exist are spelled as in the .bib files."""

    works: Sequence[tokens.TypedWork]
    textual: bool
    #: The keys that exist and need an entry to lead to, each with the id that its back-link comes to.
    anchors: dict[str, str]
    #: How many lists of cited works come before it on the page.
    section: int
    in_link: bool
    in_heading: bool


@dataclass(eq=False)
class ListSpot:
    """A list command."""

    #: None for the list of cited works.
    choice: Filter | None
    #: Says where a problem with the list is.
    report: Report
    style: str | None = None
    start: int | None = None
    full: bool = False


@dataclass(eq=False)
class Document:
    """One page. In ``html``, each spot is a stand-in that reads much as it was typed."""

    page: Page
    html: str = ""
    title: str = ""
    spots: list[CitationSpot | ListSpot] = field(default_factory=list)
    style: str | None = None
    #: The keys that the front matter adds to the list.
    uncited: list[str] = field(default_factory=list)
    #: Every key that the page uses, in order.
    keys: list[str] = field(default_factory=list)
    ids: set[str] = field(default_factory=set)

    @property
    def name(self) -> str:
        """What filters call it: as in Sphinx, its path without the suffix."""
        return posixpath.splitext(self.page.path)[0]

    @property
    def citations(self) -> list[CitationSpot]:
        """In reading order."""
        return [spot for spot in self.spots if isinstance(spot, CitationSpot)]

    @property
    def lists(self) -> list[ListSpot]:
        """In reading order."""
        return [spot for spot in self.spots if isinstance(spot, ListSpot)]

    def new_id(self, wanted: str) -> str:
        """An id that the page does not have yet."""
        name, number = wanted, 1
        while name in self.ids:
            number += 1
            name = f"{wanted}---{number}"
        self.ids.add(name)
        return name

    def add(self, spot: CitationSpot | ListSpot, text: str = "") -> str:
        """Take in the next spot, and give the HTML of its stand-in."""
        tag = "div" if isinstance(spot, ListSpot) else "span"
        self.spots.append(spot)
        return f'<{tag} data-bibplug-pending="{tokens.SECRET}-{len(self.spots) - 1}">{escape(text)}</{tag}>'

    def spots_in(self, html: str) -> Iterator[tuple[int, CitationSpot | ListSpot]]:
        """The stand-ins in some of the page's HTML, and where each is."""
        return ((match.start(), self.spots[int(match["index"])]) for match in _STAND_IN.finditer(html))

    def fill(self, html: str, render: Callable[[CitationSpot | ListSpot], str]) -> str:
        """The page's HTML with its stand-ins replaced."""
        return _STAND_IN.sub(lambda match: render(self.spots[int(match["index"])]), html)
