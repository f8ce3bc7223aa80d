"""Running a style over chosen entries: the .bbl, and its items."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Protocol

from bibplug.bib.encoding import decode
from bibplug.bib.forgiving.database import Database
from bibplug.bib.model import Entry, Reading, Schema
from bibplug.bst import Alphabet, Style
from bibplug.citing.lists.labels import lettered_year
from bibplug.citing.lists.ordering import sorted_keys
from bibplug.citing.text.punctuation import Punctuation
from bibplug.citing.works.people import changed_names
from bibplug.citing.works.works import Works
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity
from bibplug.patterns import lazy
from bibplug.richtext import plain_text
from bibplug.settings import USUAL_DETAILS, Detail, ReferenceStyle, Settings, TitleCase
from bibplug.styles import StyleFile
from bibplug.styles.variants import as_tex, with_every_name, with_words
from bibplug.tex.model import Item

#: Gives the fields of an entry that the style should see differently.
_Adjust = Callable[[Entry], Mapping[str, str]]
#: Puts keys in the order in which the style should write them.
_Arrange = Callable[[Sequence[str]], Sequence[str]]

# As natbib does when it cites by number: the a of 2002a would tell nothing apart.
_NO_YEAR_LETTERS = "\\def\\natexlab#1{}\n"
_YEAR_LETTER = lazy(r"[0-9-]([a-z]{1,2})$")
# The fields that styles set in sentence case. Some do so to the title of a book, and most to "PhD Thesis".
_CASED_FIELDS = ("title", "booktitle", "type")
_STYLES_WITH_DETAILS = ("plain.bst", "unsrt.bst", "alpha.bst", "unsrtalpha.bst", "abbrv.bst")


def names_authors(items: Sequence[Item]) -> bool:
    """Whether these come from an author-year style. Even such a style may fail to name a work or two."""
    return 2 * sum(item.author_year is not None for item in items) > len(items)


@lru_cache(maxsize=8)
def _compiled(source: str, name: str) -> Style:
    """Lists with settings of their own share one compilation. No run of a style affects another."""
    return Style(source, name, Alphabet.UNICODE)


class Styled(Protocol):
    """What a list needs of a style of either kind."""

    @property
    def details(self) -> Sequence[Detail]:
        """What to add to its entries."""

    @property
    def reference_style(self) -> ReferenceStyle:
        """How it cites, or AUTO if only its items can tell."""

    @property
    def punctuation(self) -> Punctuation:
        """How it joins the works of a citation."""

    @property
    def letters_years(self) -> bool:
        """Whether it can be trusted to tell works apart, as by 2002a and 2002b."""

    def items(
        self,
        keys: Sequence[str],
        min_crossrefs: int,
        years: Mapping[str, str] | None = None,
        order: Sequence[str] | None = None,
    ) -> list[Item]:
        """The items, with names and titles as the settings have them, and with ``years`` for those keys' own.

        They come in ``order``, which has every listed key, or else in that of the settings or the style.
        """

    def prepare(self, lists: Sequence[Sequence[str]]) -> None:
        """Hear of the lists that ``items`` will be asked for."""

    def alone(self, item: Item) -> Item:
        """An item as a footnote has it."""


class StyledDatabase:
    """One compiled .bst style and one database, for any number of lists. See ``Styled``."""

    reference_style = ReferenceStyle.AUTO
    punctuation = Punctuation()
    letters_years = False

    def __init__(self, file: StyleFile, database: Database, works: Works, settings: Settings, report: Report) -> None:
        self._name = file.name
        source = with_words(decode(file.data), settings.words)
        self._style = _compiled(with_every_name(source) if settings.max_authors else source, file.name)
        self._database, self._works, self._settings, self._report = database, works, settings, report
        self._protected: dict[str, dict[str, str]] = {}
        usual_details = USUAL_DETAILS if file.built_in and file.name in _STYLES_WITH_DETAILS else ()
        self.details = usual_details if settings.details is None else settings.details

    def bbl(self, keys: Sequence[str], min_crossrefs: int, *, wrap: bool = False) -> str:
        """What the style writes for the entries as they are, with long lines broken if ``wrap``."""
        return self._run(keys, min_crossrefs, None, self._by_settings, wrap=wrap)

    def items(
        self,
        keys: Sequence[str],
        min_crossrefs: int,
        years: Mapping[str, str] | None = None,
        order: Sequence[str] | None = None,
    ) -> list[Item]:
        years = years or {}
        arrange = _following(order) if order else self._by_settings
        items = self._read(keys, min_crossrefs, None, arrange)
        if not (self._settings.max_authors or self._settings.name_format or years):
            return items
        arrange = _following([item.key for item in items])
        if not names_authors(items):
            # Labels and order stay those of the whole entries.
            return _with_bodies(items, self._read(keys, min_crossrefs, self._adjust(years), arrange))
        if self._settings.max_authors or years:
            # Such a style's letters, as in 2002a, are in its text too, so they must come from the same run.
            cut = self._adjust(years, formats_names=False)
            items = self._read(keys, min_crossrefs, cut, arrange if order else self._by_settings)
        if not self._settings.name_format:
            return items
        # The style can find no surname in a formatted name, so citations keep their names, and years their letters.
        adjust = self._adjust({**self._lettered_years(items), **years})
        return _with_bodies(items, self._read(keys, min_crossrefs, adjust, _following([item.key for item in items])))

    def prepare(self, lists: Sequence[Sequence[str]]) -> None:
        pass

    def alone(self, item: Item) -> Item:
        return item

    @property
    def _by_settings(self) -> _Arrange | None:
        order = self._settings.order
        return (lambda keys: sorted_keys(keys, order, self._works)) if order else None

    def _adjust(self, years: Mapping[str, str], *, formats_names: bool = True) -> _Adjust:
        name_format = self._settings.name_format if formats_names else ""

        def adjust(entry: Entry) -> Mapping[str, str]:
            year = {"year": years[entry.key]} if entry.key in years else {}
            return year | changed_names(entry, self._settings.max_authors, name_format)

        return adjust

    def _lettered_years(self, items: Sequence[Item]) -> dict[str, str]:
        """The years to which the style gave a letter, with that letter."""
        years = {}
        for item in items:
            cited = plain_text(item.author_year.year) if item.author_year else ""
            written = self._works.field(item.key, "year") or ""
            if (letter := _YEAR_LETTER.search(cited)) and cited != self._works.plain(written):
                years[item.key] = lettered_year(written, letter[1]) if written else as_tex(cited)
        return years

    def _with_capitals_protected(self, entry: Entry) -> Entry:
        if entry.key not in self._protected:
            self._protected[entry.key] = self._works.protected_titles(entry, _CASED_FIELDS)
        changed = self._protected[entry.key]
        return entry._replace(fields={**entry.fields, **changed}) if changed else entry

    def _run(
        self,
        keys: Sequence[str],
        min_crossrefs: int,
        prepare: Callable[[Entry], Entry] | None,
        arrange: _Arrange | None,
        *,
        wrap: bool = False,
    ) -> str:
        def read(schema: Schema) -> Reading:
            reading = self._database.read(schema, keys, self._report, min_crossrefs)
            return reading._replace(entries=list(map(prepare, reading.entries))) if prepare else reading

        def arranged(entries: Sequence[Entry]) -> Sequence[Entry]:
            by_key = {entry.key: entry for entry in entries}
            return [by_key[key] for key in (arrange or list)(list(by_key))]

        return self._style.run(read, self._report, arrange=arranged if arrange else None, wrap=wrap)

    def _read(
        self, keys: Sequence[str], min_crossrefs: int, adjust: _Adjust | None, arrange: _Arrange | None
    ) -> list[Item]:
        venues: dict[str, str] = {}

        def prepare(entry: Entry) -> Entry:
            venues[entry.key] = entry.fields.get("howpublished", "")
            if self._settings.title_case is not TitleCase.STYLE:
                entry = self._with_capitals_protected(entry)
            return entry._replace(fields={**entry.fields, **adjust(entry)}) if adjust else entry

        bbl = self._run(keys, min_crossrefs, prepare, arrange)
        by_label = self._settings.reference_style in (ReferenceStyle.LABEL, ReferenceStyle.SUPER)
        items: dict[str, Item] = {}
        for item in self._works.read_bbl(_NO_YEAR_LETTERS + bbl if by_label else bbl):
            if key := self._database.find(item.key):
                items.setdefault(key, item if key == item.key else replace(item, key=key))
        if not items and "thebibliography" not in bbl:
            message = "this style writes no list of \\bibitem items, so it cannot format a reference list"
            raise BibplugError(Code.NO_LIST, message, self._name)
        for key in keys:
            if key not in items:
                entry = self._database.written(key)
                message = f'the style {self._name} wrote no item for "{key}"'
                self._report(Diagnostic(Code.NO_LIST, message, entry.file, entry.line, Severity.WARNING, key))
            elif venues.get(key):
                items[key] = replace(items[key], body=self._works.with_venue(key, items[key].body, venues[key]))
        return list(items.values())


def _following(order: Sequence[str]) -> _Arrange:
    """The style writes the entries in their final order itself, since it may put a dash for a repeated author."""
    places = {key: place for place, key in enumerate(order)}
    return lambda keys: sorted(keys, key=lambda key: places.get(key, len(places)))


def _with_bodies(items: Sequence[Item], others: Sequence[Item]) -> list[Item]:
    bodies = {item.key: item.body for item in others}
    return [replace(item, body=bodies.get(item.key, item.body)) for item in items]
