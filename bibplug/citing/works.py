"""What can be said of a work from its entry alone, under any style and in any list."""

import re
from functools import cache, cached_property, partial

from bibplug.bib.forgiving.database import Database
from bibplug.citing import people
from bibplug.citing.links import with_links
from bibplug.diagnostics import Diagnostic, Report
from bibplug.richtext import RichText, plain_text
from bibplug.settings import Settings
from bibplug.tex import TexReader
from bibplug.tex.model import AuthorYear, Item

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TO_APPEAR = re.compile(r"press|appear|forthcoming|submitted|accepted|prep|review", re.IGNORECASE)


class Works:
    """The entries of a database, read as text."""

    def __init__(self, database: Database, settings: Settings, report: Report) -> None:
        self._database, self._settings, self._report = database, settings, report
        self._tex = TexReader(settings.macros)
        self.author_year = cache(self._author_year)
        self._finished: dict[str, tuple[RichText, RichText]] = {}
        self._read_quietly = cache(self._read_fragment)

    def read_bbl(self, bbl: str) -> list[Item]:
        """The items that a style wrote."""
        return self._tex.read_bbl(bbl, self._report_at_entry)

    def plain(self, tex: str) -> str:
        """The characters that some TeX stands for."""
        return plain_text(self._read_quietly(tex))

    def finished(self, key: str, body: RichText) -> RichText:
        """A style's text for a work, with the site's highlights and links."""
        if key not in self._finished or self._finished[key][0] != body:
            self._finished[key] = body, self._finish(key, body)
        return self._finished[key][1]

    def shown_fields(self, key: str) -> tuple[tuple[str, RichText], ...]:
        """The fields that the site shows under this entry."""
        if not self._settings.show_fields:
            return ()
        values = ((name, self._database.field(key, name)) for name in map(str.lower, self._settings.show_fields))
        preamble = self._database.preamble
        return tuple(
            (name, self._tex.read_text(value, self._report_at_entry, preamble=preamble, key=key))
            for name, value in values
            if value
        )

    def date(self, key: str) -> tuple[int, int, int]:
        """Year, month and day, with 0 for what is unknown. A work that is yet to appear is the newest."""
        year, month, day, date = (self._database.field(key, name) or "" for name in ("year", "month", "day", "date"))
        digits = re.search(r"[0-9]{4}", year) or re.search(r"[0-9]{1,3}", year)
        months = [number for number, name in enumerate(_MONTHS, 1) if name in month.lower()]
        days = re.match(r"([0-9]{1,2})", day) or re.match(r"[0-9]{4}-[0-9]{2}-([0-9]{2})", date)
        undated = 10_000 if _TO_APPEAR.search(year) else 0
        return int(digits[0]) if digits else undated, min(months, default=0), int(days[1]) if days else 0

    def _finish(self, key: str, body: RichText) -> RichText:
        if self._wanted_people:
            body = people.highlighted(body, self._database.entry(key), self._wanted_people, self._read_quietly)
        return with_links(body, partial(self._database.field, key), self._settings.links)

    def _author_year(self, key: str) -> AuthorYear:
        return people.author_year(self._database.entry(key), self._read_quietly)

    @cached_property
    def _wanted_people(self) -> list[people.Person]:
        return [people.Person.parse(name, self._read_quietly) for name in self._settings.highlight_names]

    def _read_fragment(self, tex: str) -> RichText:
        # Faults in the text are reported when its entry is listed.
        return self._tex.read_text(tex, lambda _: None, preamble=self._database.preamble)

    def _report_at_entry(self, diagnostic: Diagnostic) -> None:
        if diagnostic.key and (key := self._database.find(diagnostic.key)):
            entry = self._database.written(key)
            diagnostic = diagnostic._replace(file=entry.file, line=entry.line)
        self._report(diagnostic)
