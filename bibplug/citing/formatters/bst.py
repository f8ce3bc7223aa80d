"""A .bst style: the engine writes a .bbl, and the TeX reader makes items of it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from bibplug import bst
from bibplug.bib.encoding import decode
from bibplug.bib.model import Entry, Reading, Schema
from bibplug.citing.formatters.interface import Job, Style, Written
from bibplug.citing.works.works import Works
from bibplug.diagnostics import BibplugError, Code
from bibplug.settings import USUAL_DETAILS, ReferenceStyle, TitleCase
from bibplug.styles import StyleFile
from bibplug.styles.variants import with_every_name, with_words
from bibplug.tex.model import Item

# As natbib does when it cites by number: the a of 2002a would tell nothing apart.
_NO_YEAR_LETTERS = "\\def\\natexlab#1{}\n"
# The fields that styles set in sentence case. Some do so to the title of a book, and most to "PhD Thesis".
_CASED_FIELDS = ("title", "booktitle", "type")
_STYLES_WITH_DETAILS = ("plain.bst", "unsrt.bst", "alpha.bst", "unsrtalpha.bst", "abbrv.bst")


class BstStyle(Style):
    """It is compiled when it first has a list to make. ``asked_for`` is the name that the site has for it."""

    def __init__(self, file: StyleFile, asked_for: str) -> None:
        self.name, self._file = file.name, file
        self.paths = () if file.built_in else (file.name,)
        if file.built_in and file.name in _STYLES_WITH_DETAILS:
            self.details = USUAL_DETAILS
        if file.from_tex:
            self.remark = (
                f"the style {asked_for} comes from the TeX installation; "
                f"to build without TeX, copy {file.name} to the site"
            )
        #: By what the settings change in the style's source. Lists with other settings share one compilation.
        self._engines: dict[object, bst.Style] = {}
        self._protected_titles: dict[tuple[TitleCase, str], dict[str, str]] = {}

    def start(self, job: Job) -> Callable[[], Written]:
        return partial(self._write, job)

    def bbl(self, job: Job) -> str:
        return self._run(job, lambda entry: entry, wrap=True)[0]

    def _write(self, job: Job) -> Written:
        works = job.works
        venues: dict[str, str] = {}

        def prepare(entry: Entry) -> Entry:
            venues[entry.key] = entry.fields.get("howpublished", "")
            changed = self._titles(entry, works) | job.changed_fields(entry)
            return entry._replace(fields={**entry.fields, **changed}) if changed else entry

        bbl, is_sorted = self._run(job, prepare)
        items = self._items(bbl, works)
        for key in job.keys:
            if key not in items:
                works.report_no_item(key, self.name)
            elif venues.get(key):
                items[key] = replace(items[key], body=works.with_venue(key, items[key].body, venues[key]))
        return Written(list(items.values()), is_sorted)

    def _run(self, job: Job, prepare: Callable[[Entry], Entry], *, wrap: bool = False) -> tuple[str, bool]:
        """The .bbl, and whether the style sorted the entries."""
        works = job.works
        was_sorted = False

        def read(schema: Schema) -> Reading:
            reading = works.database.read(schema, job.keys, works.report, job.min_crossrefs)
            return reading._replace(entries=list(map(prepare, reading.entries)))

        def arrange(entries: Sequence[Entry], is_sorted: bool) -> Sequence[Entry]:
            nonlocal was_sorted
            was_sorted = is_sorted
            if not job.arrange:
                return entries
            by_key = {entry.key: entry for entry in entries}
            return [by_key[key] for key in job.arrange(list(by_key))]

        bbl = self._engine(works).run(read, works.report, arrange=arrange, wrap=wrap)
        return bbl, was_sorted

    def _items(self, bbl: str, works: Works) -> dict[str, Item]:
        by_label = works.settings.reference_style in (ReferenceStyle.LABEL, ReferenceStyle.SUPER)
        items: dict[str, Item] = {}
        for item in works.read_bbl(_NO_YEAR_LETTERS + bbl if by_label else bbl):
            if key := works.database.find(item.key):
                items.setdefault(key, item if key == item.key else replace(item, key=key))
        if not items and "thebibliography" not in bbl:
            message = "this style writes no list of \\bibitem items, so it cannot format a reference list"
            raise BibplugError(Code.NO_LIST, message, self.name)
        return items

    def _engine(self, works: Works) -> bst.Style:
        words, cuts_names = works.settings.words, bool(works.settings.max_authors)
        changes = frozenset(words.items()), cuts_names
        if changes not in self._engines:
            source = with_words(decode(self._file.data), words)
            source = with_every_name(source) if cuts_names else source
            self._engines[changes] = bst.Style(source, self.name, bst.Alphabet.UNICODE)
        return self._engines[changes]

    def _titles(self, entry: Entry, works: Works) -> dict[str, str]:
        which = works.settings.title_case, entry.key
        if which not in self._protected_titles:
            self._protected_titles[which] = works.protected_titles(entry, _CASED_FIELDS)
        return self._protected_titles[which]
