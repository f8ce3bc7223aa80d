"""The links from an entry back to where it is cited."""

from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple, TypeVar

_Page = TypeVar("_Page", bound=Hashable)


class Backlink(NamedTuple):
    """A link from an entry to a place that cites it."""

    href: str
    text: str


def backlinks(
    citations: Iterable[tuple[_Page, str]],
    list_page: _Page,
    href: Callable[[_Page, str], str],
    title: Callable[[_Page], str],
) -> list[Backlink]:
    """From the page and id of each citation, in reading order.

    If all are on the list's own page, each gets a numbered link. Otherwise each page gets one, under its title.
    """
    anchors: dict[_Page, list[str]] = {}
    for page, anchor in citations:
        anchors.setdefault(page, []).append(anchor)
    if list(anchors) == [list_page]:
        return [Backlink(href(list_page, anchor), str(number)) for number, anchor in enumerate(anchors[list_page], 1)]
    return [Backlink(href(page, found[0]), title(page)) for page, found in anchors.items()]
