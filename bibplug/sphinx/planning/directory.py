"""Which list a citation leads to, when several hold its work."""

from collections import defaultdict
from typing import NamedTuple

from bibplug.citing.filters import Reach
from bibplug.citing.library import Library
from bibplug.citing.selection import CitedKeys, select
from bibplug.diagnostics import BibplugError
from bibplug.sphinx.planning.bibliographies import Keys
from bibplug.sphinx.planning.model import Bibliography, Entry
from bibplug.sphinx.planning.outline import Outline


class Found(NamedTuple):
    """The entry that a citation leads to."""

    entry: Entry
    #: An entry in a list on another page that it could as well have meant.
    rival: Entry | None = None


class Directory:
    """Every entry that can be cited."""

    def __init__(self, library: Library, keys: Keys, outline: Outline) -> None:
        self._library, self._keys, self._outline = library, keys, outline
        self._in_site: defaultdict[tuple[str, str], list[Entry]] = defaultdict(list)
        self._on_page: defaultdict[tuple[str, str, str], list[Entry]] = defaultdict(list)
        self._unlabelled: set[tuple[str, str]] = set()

    def add(self, bibliography: Bibliography) -> None:
        """Take in a list. Lists come in reading order."""
        prefix = bibliography.record.options.key_prefix
        for key, entry in bibliography.entries.items():
            if not bibliography.is_citable:
                self._unlabelled.add((prefix, key))
                continue
            self._in_site[prefix, key].append(entry)
            if bibliography.is_visible:
                self._on_page[bibliography.page, prefix, key].append(entry)

    def is_unlabelled(self, written: str) -> bool:
        """Whether a bullet or enumerated list has this work."""
        return not self._unlabelled.isdisjoint(self._keys.readings(written))

    def find(self, written: str, page: str, lists_before: int = 0) -> Found | None:
        """The nearest entry: in the page's next list or else its last, and only then on another page."""
        readings = self._keys.readings(written)
        if local := [entry for reading in readings for entry in self._on_page.get((page, *reading), ())]:
            local = [entry for entry in local if entry.is_chosen] or local
            return Found(next((entry for entry in local if entry.bibliography.index >= lists_before), local[-1]))
        entries = [entry for reading in readings for entry in self._in_site.get(reading, ())]
        if len(entries) < 2:
            return Found(entries[0]) if entries else None
        ranks = [self._rank(entry, page) for entry in entries]
        best = max(ranks)
        tied = [entry for entry, rank in zip(entries, ranks, strict=True) if rank == best]
        tied.sort(key=lambda entry: self._outline.steps(page, entry.bibliography.page))
        rivals = (entry for entry in tied if entry.bibliography.page != tied[0].bibliography.page)
        return Found(tied[0], next(rivals, None) if all(best[:3]) else None)

    def _rank(self, entry: Entry, page: str) -> tuple[bool, bool, bool, int]:
        holder = entry.bibliography
        return (
            holder.is_visible,
            entry.is_chosen,
            self._serves(entry, page),
            self._outline.shared_depth(page, holder.page),
        )

    def _serves(self, entry: Entry, page: str) -> bool:
        """Whether the list would hold the work if only this page cited it. One kept for other pages would not."""
        holder = entry.bibliography
        if holder.filter.reach is not Reach.CITED:
            return holder.filter.reach is not Reach.CITED_HERE
        try:
            return bool(select(self._library, holder.filter, holder.page, CitedKeys({page: [entry.reference.key]})))
        except BibplugError:
            return False
