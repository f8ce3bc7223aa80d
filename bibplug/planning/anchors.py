"""Handing out the ids of entries, lists and citations."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import count

from bibplug.citing.anchors import citation_anchor, entry_anchor, group_anchor
from bibplug.planning.conventions import AnchorScheme
from bibplug.planning.records import PageRecord
from bibplug.planning.results import Bibliography, ListedEntry


class Ids(set[str]):
    """The ids that one output file has so far."""

    def __init__(self, ids: Iterable[str] = ()) -> None:
        super().__init__(ids)
        # Counting on from the last spare keeps a thousand citations of one work from trying a million ids.
        self._spare_numbers: defaultdict[str, Iterator[int]] = defaultdict(partial(count, 2))

    def claim(self, *choices: str) -> str:
        """The first choice that is free and not empty, or else the last with a number after it."""
        for choice in choices:
            if choice and choice not in self:
                break
        else:
            spares = (f"{choices[-1]}---{number}" for number in self._spare_numbers[choices[-1]])
            choice = next(spare for spare in spares if spare not in self)
        self.add(choice)
        return choice


class Anchors:
    """The ids of a site, whose ``root`` is its first page."""

    def __init__(self, scheme: AnchorScheme, pages: Mapping[str, PageRecord], root: str) -> None:
        self._scheme, self._root = scheme, root
        self._times_cited: Counter[tuple[str, str]] = Counter()
        self._listed: set[tuple[str, str]] = set()
        self._lists_named: Counter[str] = Counter()
        self.ids: dict[str, Ids] = {}
        shared = Ids()
        for page, record in pages.items():
            self.ids[page] = shared if scheme.is_one_file else Ids()
            self.ids[page].update(record.ids)

    def scope(self, page: str) -> Sequence[str]:
        """What a page adds to its anchors: its name, where it shares a file with the others."""
        return (page,) if self._scheme.is_one_file and page != self._root else ()

    def name_lists(self, lists: Iterable[Bibliography]) -> None:
        """Give ids to lists and their entries. The first list of a page to hold a work gets the plain id for it."""
        for bibliography in lists:
            self._lists_named[bibliography.page] += 1
            number = self._lists_named[bibliography.page]
            if not bibliography.record.is_visible:
                continue
            for entry in bibliography.entries.values():
                entry.anchor = self._entry(entry, number)
            for index, group in enumerate(bibliography.groups):
                if group.heading:
                    bibliography.groups[index] = group._replace(anchor=self._group(bibliography.page, group.heading))
            if custom := self._scheme.custom_list(number):
                bibliography.anchor = self.ids[bibliography.page].claim(custom)

    def citation(self, page: str, key: str) -> str:
        """The id of a page's next citation of a work."""
        self._times_cited[page, key] += 1
        times = self._times_cited[page, key]
        # The count always comes last, so that a page named "2" cannot be taken for one.
        scope = list(self.scope(page))
        if times > 1 or self._scheme.counts_first_citation:
            scope.append(str(times))
        return self.ids[page].claim(citation_anchor(key, *scope))

    def _group(self, page: str, heading: str) -> str:
        return self.ids[page].claim(group_anchor(heading, *self.scope(page)))

    def _entry(self, entry: ListedEntry, list_number: int) -> str:
        page, key = entry.bibliography.page, entry.prefixed_key
        scope = self.scope(page)
        choices = [self._scheme.custom_entry(key, list_number), entry_anchor(key, *scope)]
        if self._scheme.numbers_any_clash or (page, key) in self._listed:
            choices.append(entry_anchor(key, *scope, str(list_number)))
        self._listed.add((page, key))
        return self.ids[page].claim(*choices)
