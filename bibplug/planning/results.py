"""Lists and citations as they will be shown."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from bibplug.citing.model import Reference
from bibplug.planning.filters import Filter
from bibplug.planning.records import ListRecord
from bibplug.richtext import RichText
from bibplug.settings import Settings


class PageAnchor(NamedTuple):
    """An anchor on a page."""

    page: str
    anchor: str


@dataclass(eq=False, repr=False)
class Bibliography:
    """One list."""

    page: str
    #: Its place among the page's lists, from 0.
    index: int
    record: ListRecord
    #: The site's, with the list's own over them.
    settings: Settings
    #: None for a list of the cited works, which is also what a bad filter gives.
    filter: Filter | None = None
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

    @property
    def holds_cited_works(self) -> bool:
        """Whether a page asked for it as the list of the cited works."""
        return self.filter is None and not self.is_appended


class ListGroup(NamedTuple):
    """The entries under one heading of a list."""

    heading: str
    entries: list["ListedEntry"]
    anchor: str = ""


@dataclass(eq=False, repr=False)
class ListedEntry:
    """One work in one list."""

    reference: Reference
    bibliography: Bibliography
    #: False if it joined the list only because another entry cites or crossrefs it.
    is_chosen: bool
    anchor: str = ""
    #: The citations that it links back to: each one on its own page, and the first on every other.
    cited_at: list[PageAnchor] = field(default_factory=list)

    @property
    def prefixed_key(self) -> str:
        """The key by which pages cite it."""
        return self.bibliography.record.key_prefix + self.reference.key


class Shown(NamedTuple):
    """One citation. Its mappings are by the keys of the ``Ref`` nodes in its text."""

    text: RichText
    #: Where each work's link leads.
    entries: Mapping[str, ListedEntry]
    #: The works that are cited by author and year, as no list holds them.
    unlisted: Mapping[str, Reference] = {}
    #: The ids that back-links lead to.
    anchors: Mapping[str, str] = {}
