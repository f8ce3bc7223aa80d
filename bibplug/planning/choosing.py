"""Which works each list asks for, in the order in which the style should get them."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from bibplug.citing.library import Library
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.planning.conventions import Scope
from bibplug.planning.keys import CitedKeys, KeyReader
from bibplug.planning.records import ListRecord, PageRecord, located
from bibplug.planning.results import Bibliography

if TYPE_CHECKING:
    from bibplug.planning.selection import Selector


class Chooser:
    """Chooses from what all the pages cite."""

    def __init__(
        self, library: Library, reader: KeyReader, pages: Mapping[str, PageRecord], scope: Scope, report: Report
    ) -> None:
        self._library, self._reader, self._scope, self._report = library, reader, scope, report
        self._pages = pages

    @cached_property
    def cited(self) -> dict[str, CitedKeys]:
        """The works that count as cited, by key prefix."""
        return self._reader.cited_by_prefix(self._pages)

    def choose(self, page: str, record: PageRecord) -> dict[Bibliography, list[str]]:
        """A page's lists, still empty, each with its keys."""
        settings = self._library.settings
        lists = [Bibliography(page, index, each, settings) for index, each in enumerate(record.lists)]
        chosen = {each: self._filtered(each) for each in lists}
        of_cited_works = [each for each in lists if each.holds_cited_works]
        if self._scope is Scope.PAGE:
            chosen |= self._by_section(of_cited_works, record)
        else:
            chosen |= {each: self.cited[each.record.key_prefix].in_site() for each in of_cited_works}
        return {each: self._narrowed(each, self._with_named_keys(each, chosen[each])) for each in lists}

    def is_kept_for(self, bibliography: Bibliography, key: str, page: str) -> bool:
        """Whether a list would hold a work if only this page cited it. One that is kept for other pages would not."""
        choice = bibliography.filter
        return choice is None or self._selector.accepts_from(choice, bibliography.page, key, page)

    def _filtered(self, bibliography: Bibliography) -> list[str]:
        """What a list's filter accepts. A bad filter is reported, and leaves a list of the cited works."""
        record = bibliography.record
        if record.filter is None:
            return []
        try:
            choice = self._selector.parse(record.filter)
            keys = self._selector.select(choice, bibliography.page, self.cited[record.key_prefix])
        except BibplugError as error:
            self._report(located(record.place, error, f"filter: {record.filter}"))
            return []
        bibliography.filter = choice
        return keys

    def _by_section(self, lists: Sequence[Bibliography], record: PageRecord) -> dict[Bibliography, list[str]]:
        """For each list, the keys cited since the one before. The last takes the rest of the page too."""
        if not lists:
            return {}
        typed: dict[Bibliography, list[str]] = {each: [] for each in lists}
        section = 0
        for each in record.citations:
            while section < len(lists) - 1 and lists[section].index < each.lists_before:
                section += 1
            if each.leads_to_list:
                typed[lists[section]] += [work.key for work in each.citation.works]
        typed[lists[-1]] += record.added_keys
        return {each: self._with_prefix(typed[each], each.record.key_prefix) for each in lists}

    def _with_prefix(self, typed_keys: Sequence[str], prefix: str) -> list[str]:
        keys: list[str] = []
        for typed in typed_keys:
            keys += [reading.key for reading in self._reader.readings(typed) if reading.prefix == prefix]
        return keys

    def _with_named_keys(self, bibliography: Bibliography, keys: list[str]) -> list[str]:
        """In the order that a filter gives: the cited ones in order of citation, then the rest in file order."""
        record = bibliography.record
        if not record.keys:
            return keys
        wanted = {*keys, *self._named_keys(record)}
        cited = self.cited[record.key_prefix]
        is_local = bibliography.filter is not None and bibliography.filter.is_local
        in_order = cited.on_page(bibliography.page) if is_local else cited.in_site()
        first = [key for key in in_order if key in wanted]
        return first + sorted(wanted.difference(first), key=self._file_order.__getitem__)

    def _named_keys(self, record: ListRecord) -> list[str]:
        keys = []
        for typed, place in record.keys:
            problems: list[Diagnostic] = []
            if key := self._library.resolve(typed, problems.append):
                keys.append(key)
            if key and record.files and key not in self._keys_in_files(record):
                problems.append(Diagnostic(Code.KEY_NOT_FOUND, f'could not find bibtex key "{key}" in these files'))
            if self._library.is_complete:
                for problem in problems:
                    self._report(place.locate(problem, typed))
        return keys

    def _narrowed(self, bibliography: Bibliography, keys: list[str]) -> list[str]:
        if not bibliography.record.files:
            return keys
        allowed = self._keys_in_files(bibliography.record)
        return [key for key in keys if key in allowed]

    def _keys_in_files(self, record: ListRecord) -> frozenset[str]:
        allowed = frozenset[str]()
        for complaint, identity in record.files:
            keys = self._library.keys_in(identity)
            if keys is not None:
                allowed = allowed | keys if allowed else keys
            elif self._library.is_complete:
                self._report(record.place.locate(Diagnostic(Code.BIBFILE_ERROR, complaint)))
        return allowed

    @cached_property
    def _selector(self) -> "Selector":
        """Most sites have no filter, and never load the code for one."""
        from bibplug.planning.selection import Selector

        return Selector(self._library)

    @cached_property
    def _file_order(self) -> dict[str, int]:
        return {key: index for index, key in enumerate(self._library.database.keys)}
