"""Filling each list."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from bibplug.citing.filters import Filter, Reach
from bibplug.citing.model import Reference
from bibplug.citing.selection import CitedKeys, select
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity
from bibplug.sphinx.planning.model import Bibliography
from bibplug.sphinx.planning.shelf import Shelf
from bibplug.sphinx.records import ListRecord

_CITED = "cited"


class Keys:
    """Reads keys as pages write them, with or without the ``keyprefix`` of some list."""

    def __init__(self, shelf: Shelf, prefixes: set[str]) -> None:
        self._find = shelf.library.database.find
        self._prefixes = prefixes | {""}
        self._lengths = sorted({len(prefix) for prefix in self._prefixes}, reverse=True)
        self._known: dict[str, list[tuple[str, str]]] = {}

    def readings(self, written: str) -> list[tuple[str, str]]:
        """Each prefix and key of the database that this could be, the longest prefix first."""
        if written not in self._known:
            cuts = ((written[:length], written[length:]) for length in self._lengths if length < len(written))
            self._known[written] = [
                (prefix, key) for prefix, rest in cuts if prefix in self._prefixes and (key := self._find(rest))
            ]
        return self._known[written]

    def by_prefix(self, written: Mapping[str, Sequence[str]]) -> dict[str, CitedKeys]:
        """From the keys that each page writes, those that count as cited for the lists with each prefix."""
        pages: dict[str, defaultdict[str, list[str]]] = {prefix: defaultdict(list) for prefix in self._prefixes}
        for page, keys in written.items():
            for each in keys:
                for prefix, key in self.readings(each):
                    pages[prefix][page].append(key)
        return {prefix: CitedKeys(cited) for prefix, cited in pages.items()}


class Chooser:
    """Chooses and formats the entries of lists."""

    def __init__(self, shelf: Shelf, cited: Mapping[str, CitedKeys], report: Report) -> None:
        self._shelf, self._cited, self._report = shelf, cited, report
        self._site_order: dict[str, dict[str, int]] = {}

    def filter_of(self, record: ListRecord) -> Filter:
        """A list's filter. A malformed one is reported, and gives way to the default."""
        try:
            return Filter(record.options.filter)
        except BibplugError as error:
            self._report(record.place.problem(error.diagnostic.code, error.diagnostic.message))
            return Filter(_CITED)

    def choose(self, bibliography: Bibliography) -> list[str]:
        """The keys that a list asks for, in the order in which the style should get them."""
        record = bibliography.record
        keys = self._filtered(bibliography)
        if record.options.keys:
            keys = self._in_order({*keys, *self._listed(record)}, bibliography)
        if record.options.files:
            allowed = self._keys_in_files(record)
            keys = [key for key in keys if key in allowed]
        return keys

    def format(self, bibliography: Bibliography, keys: Sequence[str]) -> list[Reference]:
        """Only a plain list of the cited works takes in, as LaTeX's does, the works that these cite or crossref."""
        options = bibliography.record.options
        is_plain = bibliography.is_citable and bibliography.filter.expression == _CITED and not options.files
        return self._shelf.make_list(
            keys,
            options.style,
            bibliography.record.place,
            closed=not is_plain,
            start=bibliography.start,
            label_prefix=options.label_prefix,
        )

    def _filtered(self, bibliography: Bibliography) -> list[str]:
        cited = self._cited[bibliography.record.options.key_prefix]
        try:
            return select(self._shelf.library, bibliography.filter, bibliography.page, cited)
        except BibplugError as error:
            self._report(bibliography.record.place.locate(error.diagnostic)._replace(severity=Severity.WARNING))
            bibliography.filter = Filter(_CITED)
            return list(cited.in_site())

    def _listed(self, record: ListRecord) -> list[str]:
        keys = []
        for written, place in record.options.keys:
            problems: list[Diagnostic] = []
            key = self._shelf.library.resolve(written, problems.append)
            if key and record.options.files and key not in self._keys_in_files(record):
                problems.append(Diagnostic(Code.KEY_NOT_FOUND, f'could not find bibtex key "{key}" in these files'))
            for problem in problems if self._shelf.is_complete else ():
                self._report(place.locate(problem))
            keys += [key] if key else []
        return keys

    def _keys_in_files(self, record: ListRecord) -> frozenset[str]:
        found = []
        for written, path in record.options.files:
            if (keys := self._shelf.keys_in(path)) is not None:
                found.append(keys)
            elif self._shelf.is_complete:
                message = f'"{written}" is not in bibtex_bibfiles: looked for {path}'
                self._report(record.place.problem(Code.BIBFILE_ERROR, message))
        return found[0] if len(found) == 1 else frozenset().union(*found)

    def _in_order(self, keys: set[str], bibliography: Bibliography) -> list[str]:
        """As ``select`` has them: the cited ones in order of citation, then the rest in file order."""
        prefix = bibliography.record.options.key_prefix
        if bibliography.filter.reach is Reach.CITED_HERE:
            cited = _positions(self._cited[prefix].on_page(bibliography.page))
        elif (cited := self._site_order.get(prefix, {})) == {}:
            cited = self._site_order[prefix] = _positions(self._cited[prefix].in_site())
        return sorted(keys, key=lambda key: (cited.get(key, len(cited)), self._file_order[key]))

    @cached_property
    def _file_order(self) -> dict[str, int]:
        return _positions(self._shelf.library.database.keys)


def _positions(keys: Sequence[str]) -> dict[str, int]:
    return {key: index for index, key in enumerate(keys)}
