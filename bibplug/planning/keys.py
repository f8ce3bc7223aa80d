"""From keys as pages type them to the works that count as cited."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from typing import NamedTuple

from bibplug.planning.records import PageRecord


class PrefixedKey(NamedTuple):
    """The key prefix of some list, which is mostly "", and a key as the .bib files spell it."""

    prefix: str
    key: str


class CitedKeys:
    """The .aux equivalent: the keys that each page cites, as the .bib files spell them, with pages in reading order."""

    def __init__(self, pages: Mapping[str, Sequence[str]]) -> None:
        self._by_page = pages
        self._by_key: dict[str, dict[str, None]] = {}
        for page, keys in pages.items():
            for key in keys:
                self._by_key.setdefault(key, {})[page] = None

    def in_site(self) -> list[str]:
        """Every cited key, in order of first citation."""
        return list(self._by_key)

    def on_page(self, page: str) -> list[str]:
        """The keys that one page cites, in its own order."""
        return list(dict.fromkeys(self._by_page.get(page, ())))

    def pages_citing(self, key: str) -> Set[str]:
        """The pages that cite a key. Iterates in reading order."""
        return self._by_key.get(key, {}).keys()


class KeyReader:
    """Reads keys as pages type them, with or without the key prefix of some list."""

    def __init__(self, find: Callable[[str], str | None], prefixes: Iterable[str]) -> None:
        self._find = find
        self._prefixes = {"", *prefixes}
        self._lengths = sorted({len(prefix) for prefix in self._prefixes}, reverse=True)
        self._known: dict[str, list[PrefixedKey]] = {}

    def readings(self, typed: str) -> list[PrefixedKey]:
        """Each work that this could name, the longest prefix first."""
        if typed in self._known:
            return self._known[typed]
        readings = self._known[typed] = []
        for length in self._lengths:
            prefix, rest = typed[:length], typed[length:]
            if rest and prefix in self._prefixes and (key := self._find(rest)):
                readings.append(PrefixedKey(prefix, key))
        return readings

    def key(self, typed: str) -> str | None:
        """The work that this most likely names, as the .bib files spell it."""
        return next((reading.key for reading in self.readings(typed)), None)

    def cited_by_prefix(self, pages: Mapping[str, PageRecord]) -> dict[str, CitedKeys]:
        """The works that count as cited, for the lists with each prefix."""
        cited: dict[str, defaultdict[str, list[str]]] = {prefix: defaultdict(list) for prefix in self._prefixes}
        for page, record in pages.items():
            for typed in counted_keys(record):
                for prefix, key in self.readings(typed):
                    cited[prefix][page].append(key)
        return {prefix: CitedKeys(by_page) for prefix, by_page in cited.items()}


def counted_keys(record: PageRecord) -> list[str]:
    """The keys that a page cites or adds, as typed."""
    keys: list[str] = []
    for each in record.citations:
        if each.is_counted:
            keys += [work.key for work in each.citation.works]
    return [*keys, *record.added_keys]
