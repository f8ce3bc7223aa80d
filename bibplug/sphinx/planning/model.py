"""Lists and citations as they will be shown."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from bibplug.citing.filters import Filter
from bibplug.citing.model import Reference
from bibplug.richtext import RichText
from bibplug.sphinx.records import ListRecord


class Spot(NamedTuple):
    """An anchor on a page."""

    page: str
    anchor: str


@dataclass(eq=False)
class Bibliography:
    """One list."""

    page: str
    #: Its place among the page's lists, from 0.
    index: int
    record: ListRecord
    filter: Filter
    #: Whether this builder's output has it.
    is_visible: bool
    #: The number of its first entry.
    start: int
    anchor: str = ""
    entries: dict[str, "Entry"] = field(default_factory=dict)

    @property
    def is_citable(self) -> bool:
        """Bullet and enumerated lists show no labels, so no citation leads to them."""
        return self.record.options.kind == "citation"


@dataclass(eq=False)
class Entry:
    """One work in one list."""

    reference: Reference
    bibliography: Bibliography
    anchor: str
    #: False if it joined the list only because another entry cites or crossrefs it.
    is_chosen: bool
    #: The citations that it links back to: each one on its own page, and the first on every other.
    backlinks: list[Spot] = field(default_factory=list)


class Shown(NamedTuple):
    """One citation."""

    text: RichText
    #: Where each ``Ref`` in the text leads.
    entries: Mapping[str, Entry]
    #: The ids that back-links lead to.
    anchors: tuple[str, ...] = ()


class Note(NamedTuple):
    """One work in a footnote citation. An unknown work has all its text before the mark, and no mark."""

    key: str
    before: RichText
    reference: Reference | None
    after: RichText
