"""Running a CSL style over chosen entries, so that lists are made from it as from a .bst style."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from string import ascii_lowercase

from bibplug.bib.forgiving.database import Database
from bibplug.bib.model import Entry
from bibplug.citing.lists.ordering import sorted_keys
from bibplug.citing.text.punctuation import Punctuation
from bibplug.citing.works.people import changed_names
from bibplug.citing.works.works import Works
from bibplug.csl import CitationKind, CslFormatter, CslItem, CslStyle
from bibplug.diagnostics import Code, Diagnostic, Report
from bibplug.richtext import RichText
from bibplug.settings import ReferenceStyle, Settings
from bibplug.tex.model import Item

_OWN_WORDS = ("and", "et al.", "n.d.")


class CslStyledDatabase:
    """One CSL style and one database, for any number of lists. See ``styled.Styled``."""

    def __init__(
        self, style: CslStyle, language: str, database: Database, works: Works, settings: Settings, report: Report
    ) -> None:
        self._style, self._works, self._settings, self._report = style, works, settings, report
        self._formatter = CslFormatter(
            style, database, report, macros=settings.macros, language=language, adjust=self._adjusted
        )
        self.details = settings.details or ()
        self._report_unheeded()

    @property
    def reference_style(self) -> ReferenceStyle:
        return self._formatter.form.reference_style

    @cached_property
    def punctuation(self) -> Punctuation:
        form = self._formatter.form
        if form.kind is CitationKind.NOTE:
            return Punctuation(note_style=self._style.name)
        return Punctuation(
            form.brackets,
            form.separator,
            form.author_year_separator,
            form.note_separator,
            year_separator=form.year_separator,
            sort_citations=form.sorted,
            compress_citations=form.compressed,
            brackets_each=form.brackets_each,
            shows_year=form.kind is not CitationKind.AUTHOR,
        )

    @property
    def letters_years(self) -> bool:
        return self._formatter.form.by_author

    def prepare(self, lists: Sequence[Sequence[str]]) -> None:
        """Have Pandoc format all these in one go, so that ``items`` need not start it for each."""
        self._formatter.format_lists(lists)

    def items(
        self,
        keys: Sequence[str],
        min_crossrefs: int,
        years: Mapping[str, str] | None = None,
        order: Sequence[str] | None = None,
    ) -> list[Item]:
        """CSL knows no crossref: each entry prints what it inherits, and brings no other into the list."""
        items = {item.key: item for item in self._formatter.format_lists([keys])[0]}
        for key, year in (years or {}).items():
            body = _with_year_letter(items[key].full_body, self._works.plain(year))
            items[key] = replace(items[key], body=body, full_body=body)
        if not order and self._settings.order:
            order = sorted_keys(list(items), self._settings.order, self._works)
        if not order:
            return list(items.values())
        # A dash for repeated names holds only in the style's own order.
        return [replace(items[key], body=items[key].full_body) for key in order]

    def alone(self, item: Item) -> Item:
        return replace(item, body=item.note) if isinstance(item, CslItem) and item.note else item

    def _adjusted(self, entry: Entry) -> dict[str, str]:
        titles = self._works.protected_titles(entry, ("title", "booktitle"))
        return changed_names(entry, self._settings.max_authors, "") | titles

    def _report_unheeded(self) -> None:
        settings, messages = self._settings, []
        if settings.name_format:
            messages.append("name_format does not work under a CSL style, which formats names by itself")
        if words := [f'"{name}"' for name in _OWN_WORDS if name in settings.words]:
            messages.append(f"words: a CSL style takes {', '.join(words)} from the site's language, not from here")
        for message in messages:
            self._report(Diagnostic(Code.BAD_SETTING, message, self._style.name))


def _with_year_letter(body: RichText, lettered: str) -> RichText:
    """For a style that cites by number, and so gives no letters. Its year is the last one in plain type."""
    year = re.compile(rf"(?<![\w/–-]){re.escape(lettered.rstrip(ascii_lowercase))}(?![\w/–-])")
    for index, node in reversed(list(enumerate(body))):
        if isinstance(node, str) and (found := list(year.finditer(node))):
            start, end = found[-1].span()
            return (*body[:index], node[:start] + lettered + node[end:], *body[index + 1 :])
    return body
