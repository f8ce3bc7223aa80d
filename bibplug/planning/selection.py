"""Running filters over a database."""

from collections.abc import Callable, Mapping
from functools import cache, partial

from bibplug.bst.names import format_name, split_names
from bibplug.citing.library import Library
from bibplug.citing.works.people import NAME_FIELDS
from bibplug.diagnostics import BibplugError
from bibplug.planning.filters import Facts, Filter, Reach
from bibplug.planning.keys import CitedKeys


class _Column(dict[str, str]):
    """One variable's value for each key, worked out when it is first asked for."""

    def __init__(self, value: Callable[[str], str]) -> None:
        self._value = value

    def __missing__(self, key: str) -> str:
        value = self[key] = self._value(key)
        return value


class Selector:
    """Prepares each value once, however many filters ask for it."""

    def __init__(self, library: Library) -> None:
        self._database = library.database
        #: Lists on many pages often have the same filter.
        self.parse = cache(Filter)
        self._has_person = library.works.has_person
        self._plain = cache(library.works.plain)
        self._column = cache(self._new_column)
        self._surname_first = cache(_surname_first)

    def select(self, choice: Filter, page: str, cited: CitedKeys) -> list[str]:
        """The keys that a filter accepts for a list on ``page``: the cited ones in order, then the rest in file order.

        A list of the page's own citations follows that page's order, and any other the site's.
        """
        match choice.reach:
            case Reach.NOTHING:
                keys = []
            case Reach.CITED_HERE:
                keys = cited.on_page(page)
            case Reach.CITED:
                keys = cited.in_site()
            case Reach.ALL:
                keys = list(dict.fromkeys([*cited.in_site(), *self._database.keys]))
        return choice.accepted(keys, Facts(self._column, self._plain, page, cited.pages_citing, self._has_person))

    def accepts_from(self, choice: Filter, page: str, key: str, citing_page: str) -> bool:
        """Whether the filter of a list on ``page`` would accept a work that only this other page cited."""
        if choice.reach is not Reach.CITED:
            return not choice.is_local
        try:
            return bool(self.select(choice, page, CitedKeys({citing_page: [key]})))
        except BibplugError:
            return False

    def _new_column(self, name: str) -> Mapping[str, str]:
        return _Column(partial(self._value, name))

    def _value(self, name: str, key: str) -> str:
        if name == "key":
            return key.lower()
        if name in NAME_FIELDS:
            names = split_names(self._database.field(key, name) or "")
            return " and ".join(map(self._surname_first, names))
        written = self._database.written(key)
        if name == "type":
            return written.type
        # The repaired entry has what the file only implies, such as the year of a biblatex date.
        return written.fields.get(name) or self._database.field(key, name) or ""


def _surname_first(name: str) -> str:
    return format_name(name, "{vv }{ll}{, jj}{, ff}").replace("~", " ")
