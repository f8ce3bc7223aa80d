"""Which entries go in a list, and in what order the style gets them."""

from collections.abc import Mapping, Sequence, Set
from functools import partial

from bibplug.bst.names import format_name, split_names
from bibplug.citing.filters import Candidate, Filter, Reach
from bibplug.citing.library import Library
from bibplug.citing.people import NAME_FIELDS


class CitedKeys:
    """The .aux equivalent: the keys that each page cites, as the .bib files spell them, with pages in reading order."""

    def __init__(self, pages: Mapping[str, Sequence[str]]) -> None:
        self._by_page = pages
        self._by_key: dict[str, dict[str, None]] = {}
        for page, keys in pages.items():
            for key in keys:
                self._by_key.setdefault(key, {})[page] = None

    def in_site(self) -> Sequence[str]:
        """Every cited key, in order of first citation."""
        return list(self._by_key)

    def on_page(self, page: str) -> Sequence[str]:
        """The keys that one page cites, in its own order."""
        return list(dict.fromkeys(self._by_page.get(page, ())))

    def pages_citing(self, key: str) -> Set[str]:
        """The pages that cite a key. Iterates in reading order."""
        return self._by_key.get(key, {}).keys()


def select(library: Library, choice: Filter, page: str, cited: CitedKeys) -> list[str]:
    """The keys that a filter accepts for a list on ``page``: the cited ones in order, then the rest in file order.

    A list of the page's own citations follows that page's order, and any other the site's.
    """
    match choice.reach:
        case Reach.NOTHING:
            keys: Sequence[str] = ()
        case Reach.CITED_HERE:
            keys = cited.on_page(page)
        case Reach.CITED:
            keys = cited.in_site()
        case Reach.ALL:
            keys = list(dict.fromkeys([*cited.in_site(), *library.database.keys]))
    plain = library.works.plain
    return [
        key
        for key in keys
        if choice.accepts(Candidate(partial(_value, library, key), plain, page, cited.pages_citing(key)))
    ]


def _value(library: Library, key: str, name: str) -> str:
    if name == "key":
        return key.lower()
    written = library.database.written(key)
    if name == "type":
        return written.type
    if name in NAME_FIELDS:
        names = split_names(library.database.field(key, name) or "")
        return " and ".join(format_name(each, "{vv }{ll}{, jj}{, ff}").replace("~", " ") for each in names)
    # The repaired entry has what the file only implies, such as the year of a biblatex date.
    return written.fields.get(name) or library.database.field(key, name) or ""
