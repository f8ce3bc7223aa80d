"""From a style's items to the references of a list: labels, 2002a/b, and citations inside entries."""

import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, product
from string import ascii_lowercase

from bibplug.bib.forgiving.database import Database
from bibplug.bib.forgiving.export import to_bibtex
from bibplug.citing.citations import citation_text
from bibplug.citing.model import Citation, Cited, Reference
from bibplug.citing.people import folded
from bibplug.citing.styled import StyledDatabase, names_authors
from bibplug.citing.works import Works
from bibplug.diagnostics import Code, Diagnostic, Report, Severity
from bibplug.richtext import Cite, Node, Ref, RichText, plain_text, walk
from bibplug.richtext.operations import joined, merged, substituted
from bibplug.settings import ReferenceStyle, Settings
from bibplug.tex.model import AuthorYear, Item

_NEVER = sys.maxsize
# Each round runs the style again. Real entries cite one another two or three deep.
_MOST_ROUNDS = 10


class ListMaker:
    """Makes reference lists from one database."""

    def __init__(self, database: Database, works: Works, settings: Settings, report: Report) -> None:
        self._database, self._works, self._settings, self._report = database, works, settings, report

    def make(
        self, styled: StyledDatabase, keys: Sequence[str], *, closed: bool, cited: bool, start: int, label_prefix: str
    ) -> list[Reference]:
        """See ``Library.make_list``."""
        min_crossrefs = _NEVER if closed else self._settings.min_crossrefs
        items = styled.items(keys, min_crossrefs)
        # LaTeX would find a \cite in an entry on its next run, and BibTeX would then list that work too.
        for _ in range(0 if closed else _MOST_ROUNDS):
            listed = {*keys, *(item.key for item in items)}
            if not (more := [key for key in self._cited_within(items) if key not in listed]):
                break
            keys = [*keys, *more]
            items = styled.items(keys, min_crossrefs)

        style = self._reference_style(items)
        by_name = style.by_author and self._is_sorted_by_label(styled, keys, items)
        arranged = self._by_name if by_name else list
        needs_letters = style.by_author and (cited or self._settings.reference_style.by_author)
        years = self._lettered_years(arranged(items)) if needs_letters else {}
        items = arranged(styled.items(keys, min_crossrefs, years) if years else items)
        references = {
            item.key: self._reference(item, style, number, label_prefix, years.get(item.key))
            for number, item in enumerate(items, start)
        }
        return [self._with_citations(reference, references) for reference in references.values()]

    def _cited_within(self, items: Sequence[Item]) -> list[str]:
        cited = (key for item in items for cite in _cites(item.body) for key in cite.keys)
        return list(dict.fromkeys(filter(None, map(self._database.find, cited))))

    def _reference_style(self, items: Sequence[Item]) -> ReferenceStyle:
        if self._settings.reference_style is not ReferenceStyle.AUTO:
            return self._settings.reference_style
        by_author = names_authors(items) and not self._settings.key_as_label
        return ReferenceStyle.AUTHOR_YEAR_ROUND if by_author else ReferenceStyle.LABEL

    def _is_sorted_by_label(self, styled: StyledDatabase, keys: Sequence[str], items: Sequence[Item]) -> bool:
        """As under alpha. Without its labels, such a list would seem to have no order."""
        labelled = all(item.label and not item.author_year for item in items)
        if len(items) < 2 or self._settings.newest_first or not labelled:
            return False
        wanted = set(keys)
        order = [item.key for item in items if item.key in wanted]
        return order != list(keys) or [item.key for item in styled.items(keys[::-1], _NEVER)] == order

    def _by_name(self, items: Sequence[Item]) -> list[Item]:
        def name_and_year(item: Item) -> tuple[str, str]:
            named = self._named(item)
            return folded(plain_text(named.long)), plain_text(named.year)

        return sorted(items, key=name_and_year)

    def _lettered_years(self, items: Sequence[Item]) -> dict[str, str]:
        """2002a and 2002b, in list order, for the works that a citation would not tell apart."""
        alike: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        for item in items:
            named = self._named(item)
            alike[plain_text(named.short), plain_text(named.year)].append(item.key)
        return {
            key: (self._database.field(key, "year") or "n.d.") + ("" if year[-1:].isdigit() else "-") + letter
            for (_, year), keys in alike.items()
            if len(keys) > 1
            for key, letter in zip(keys, _letters(), strict=False)
        }

    def _named(self, item: Item) -> AuthorYear:
        return item.author_year if item.author_year and item.author_year.short else self._works.author_year(item.key)

    def _reference(
        self, item: Item, style: ReferenceStyle, number: int, label_prefix: str, year: str | None
    ) -> Reference:
        key, named = item.key, item.author_year
        label = (key,) if self._settings.key_as_label else item.label
        if style.by_author:
            if named and not label:
                label = joined([named.short, named.year], self._settings.author_year_separator)
            named = replace(self._named(item), year=(self._works.plain(year),)) if year else self._named(item)
        return Reference(
            key,
            merged([label_prefix, *(label or (str(number),))]),
            self._works.finished(key, item.body),
            style,
            number,
            numbered=not label,
            author_year=named,
            shown_fields=self._works.shown_fields(key),
            bibtex=to_bibtex(self._database, key) if self._settings.copy_bibtex else "",
        )

    def _with_citations(self, reference: Reference, listed: dict[str, Reference]) -> Reference:
        if not (_cites(reference.body) or any(_cites(text) for _, text in reference.shown_fields)):
            return reference

        def resolve(node: Node) -> RichText | None:
            return self._cite_text(node, reference.key, listed) if isinstance(node, Cite) else None

        shown = tuple((name, substituted(text, resolve)) for name, text in reference.shown_fields)
        return replace(reference, body=substituted(reference.body, resolve), shown_fields=shown)

    def _cite_text(self, cite: Cite, citing: str, listed: dict[str, Reference]) -> RichText:
        def lookup(key: str) -> Reference | None:
            if key in listed:
                return listed[key]
            if self._database.find(key):
                # It has no label here, so it goes by its authors.
                return Reference(key, (key,), (), ReferenceStyle.AUTHOR_YEAR)
            entry = self._database.written(citing)
            message = f'"{citing}" cites "{key}", which is in no .bib file'
            self._report(Diagnostic(Code.KEY_NOT_FOUND, message, entry.file, entry.line, Severity.WARNING, citing))
            return None

        works = [Cited(self._database.find(key) or key) for key in cite.keys]
        works[-1:] = [replace(work, suffix=cite.note) for work in works[-1:]]
        text = citation_text(Citation(tuple(works), cite.form), lookup, self._settings, self._works.author_year)
        return substituted(
            text, lambda node: node.children if isinstance(node, Ref) and node.key not in listed else None
        )


def _cites(text: RichText) -> list[Cite]:
    return [node for node in walk(text) if isinstance(node, Cite)]


def _letters() -> Iterator[str]:
    """a to z, then aa, ab and so on."""
    for length in count(1):
        yield from map("".join, product(ascii_lowercase, repeat=length))
