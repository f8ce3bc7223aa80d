"""The links from an entry back to where it is cited."""

from collections.abc import Callable
from typing import NamedTuple

from bibplug.planning.results import ListedEntry, PageAnchor


class Backlink(NamedTuple):
    """A link from an entry to a place that cites it."""

    href: str
    #: "" for the only link, on the list's own page.
    text: str


def backlinks(entry: ListedEntry, href: Callable[[PageAnchor], str], title: Callable[[str], str]) -> list[Backlink]:
    """If all citations are on the list's own page, each gets a numbered link. Otherwise each page gets its title."""
    first_spots: dict[str, PageAnchor] = {}
    for spot in entry.cited_at:
        first_spots.setdefault(spot.page, spot)
    if list(first_spots) != [entry.bibliography.page]:
        return [Backlink(href(spot), title(page)) for page, spot in first_spots.items()]
    if len(entry.cited_at) == 1:
        return [Backlink(href(entry.cited_at[0]), "")]
    # Beside numbered notes, any other numbers would be taken for theirs.
    spots = sorted(entry.cited_at, key=lambda spot: spot.note_number or 0)
    return [Backlink(href(spot), str(spot.note_number or number)) for number, spot in enumerate(spots, 1)]
