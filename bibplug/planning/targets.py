"""Which list a citation leads to, when several hold its work."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bibplug.planning.choosing import Chooser
from bibplug.planning.conventions import Borrowing, Conventions, Scope
from bibplug.planning.keys import KeyReader, PrefixedKey
from bibplug.planning.page_order import PageOrder
from bibplug.planning.results import Bibliography, ListedEntry


class CitationTarget(NamedTuple):
    """The entry that a citation leads to."""

    entry: ListedEntry
    #: An entry in a list on another page that it could as well have meant.
    rival: ListedEntry | None = None


class _Rank(NamedTuple):
    """How well an entry on another page suits a citation. The earlier fields count for more."""

    is_visible: bool
    is_chosen: bool
    is_kept_for_the_page: bool
    shared_depth: int
    #: So that a page of publications takes no citations from the site's references.
    holds_cited_works: bool


class Targets:
    """Every entry that can be cited."""

    def __init__(self, reader: KeyReader, chooser: Chooser, order: PageOrder, conventions: Conventions) -> None:
        self._reader, self._chooser, self._order, self._conventions = reader, chooser, order, conventions
        self._on_page: defaultdict[tuple[str, PrefixedKey], list[ListedEntry]] = defaultdict(list)
        self._for_other_pages: defaultdict[PrefixedKey, list[ListedEntry]] = defaultdict(list)
        self._unlabelled: set[PrefixedKey] = set()

    def add(self, bibliography: Bibliography, entries: Iterable[ListedEntry]) -> None:
        """Take in a list's entries. Lists come in reading order."""
        record = bibliography.record
        serves_other_pages = self._serves_other_pages(bibliography)
        for entry in entries:
            work = PrefixedKey(record.key_prefix, entry.reference.key)
            if not record.is_citable:
                self._unlabelled.add(work)
                continue
            if record.is_visible:
                self._on_page[bibliography.page, work].append(entry)
            if serves_other_pages:
                self._for_other_pages[work].append(entry)

    def is_unlabelled(self, typed: str) -> bool:
        """Whether a list that shows no labels has this work."""
        return not self._unlabelled.isdisjoint(self._reader.readings(typed))

    def find(self, typed: str, page: str, lists_before: int = 0) -> CitationTarget | None:
        """The entry for a key that is cited at this point of a page."""
        here: list[ListedEntry] = []
        elsewhere: list[ListedEntry] = []
        for work in self._reader.readings(typed):
            here += self._on_page.get((page, work), ())
            elsewhere += self._for_other_pages.get(work, ())
        if len(here) + len(elsewhere) > 1 and self._conventions.prefers_cited_lists:
            cited_here, cited_elsewhere = _in_cited_lists(here), _in_cited_lists(elsewhere)
            if cited_here or cited_elsewhere:
                here, elsewhere = cited_here, cited_elsewhere
        if here:
            return CitationTarget(_next_or_last(here, lists_before))
        if not elsewhere:
            return None
        if len(elsewhere) == 1:
            return CitationTarget(elsewhere[0])
        if self._conventions.borrowing is Borrowing.FIRST:
            kept = (
                each for each in elsewhere if self._chooser.is_kept_for(each.bibliography, each.reference.key, page)
            )
            return CitationTarget(next(kept, elsewhere[0]))
        return self._nearest(elsewhere, page)

    def _serves_other_pages(self, bibliography: Bibliography) -> bool:
        if bibliography.is_appended or self._conventions.borrowing is Borrowing.NONE:
            return False
        return self._conventions.scope is Scope.SITE or not bibliography.holds_cited_works

    def _nearest(self, entries: Sequence[ListedEntry], page: str) -> CitationTarget:
        ranks = {entry: self._rank(entry, page) for entry in entries}
        best = max(ranks.values())
        tied = [entry for entry in entries if ranks[entry] == best]
        tied.sort(key=lambda entry: self._order.steps(page, entry.bibliography.page))
        nearest = tied[0]
        rivals = [entry for entry in tied if entry.bibliography.page != nearest.bibliography.page]
        if rivals and best.is_visible and best.is_chosen and best.is_kept_for_the_page:
            return CitationTarget(nearest, rivals[0])
        return CitationTarget(nearest)

    def _rank(self, entry: ListedEntry, page: str) -> _Rank:
        holder = entry.bibliography
        return _Rank(
            holder.record.is_visible,
            entry.is_chosen,
            self._chooser.is_kept_for(holder, entry.reference.key, page),
            self._order.shared_depth(page, holder.page),
            holder.holds_cited_works,
        )


def _in_cited_lists(entries: Sequence[ListedEntry]) -> list[ListedEntry]:
    return [entry for entry in entries if entry.bibliography.holds_cited_works]


def _next_or_last(entries: Sequence[ListedEntry], lists_before: int) -> ListedEntry:
    """Of the entries on a citation's own page."""
    if len(entries) > 1:
        entries = [entry for entry in entries if entry.is_chosen] or entries
        for entry in entries:
            if entry.bibliography.index >= lists_before:
                return entry
    return entries[-1]
