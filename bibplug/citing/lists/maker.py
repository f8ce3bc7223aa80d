"""From a style's items to the references of a list: order, groups, labels, 2002a/b, and citations inside entries."""

import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence

from bibplug.bib.forgiving.database import Database
from bibplug.citing.formatters.bst import Styled, names_authors
from bibplug.citing.lists.labels import lettered_year, letters, starts_with_names, templated_labels
from bibplug.citing.lists.ordering import grouped
from bibplug.citing.model import Citation, Cited, Reference
from bibplug.citing.text.citations import citation_text
from bibplug.citing.text.punctuation import Punctuation
from bibplug.citing.works.people import folded
from bibplug.citing.works.works import Works
from bibplug.diagnostics import Code, Diagnostic, Report, Severity
from bibplug.richtext import Cite, Math, Node, Ref, RichText, plain_text
from bibplug.richtext.operations import joined, merged, substituted, uncited
from bibplug.settings import ReferenceStyle, Settings
from bibplug.styles.variants import as_tex
from bibplug.tex.model import AuthorYear, Item

_NEVER = sys.maxsize
# Each round runs the style again. Real entries cite one another two or three deep.
_MOST_ROUNDS = 10
_DASHES = ("—", "–", "-", "_", "⸺", "⸻")


class ListMaker:
    """Makes reference lists from one database."""

    def __init__(self, database: Database, works: Works, settings: Settings, report: Report) -> None:
        self._database, self._works, self._settings, self._report = database, works, settings, report

    def make(
        self,
        styled: Styled,
        keys: Sequence[str],
        *,
        closed: bool,
        cited: bool,
        start: int,
        label_prefix: str,
        descending: bool = False,
        group_by: str | None = None,
        alone: bool = False,
    ) -> list[Reference]:
        """See ``Library.make_list``.

        If ``descending``, the numbers count down to ``start``. ``group_by`` is ``year``, ``type`` or any field: the
        entries of each group then stand together, and each has its group's heading.
        With ``alone``, each entry is as in a footnote.
        """
        min_crossrefs = _NEVER if closed else self._settings.min_crossrefs
        items = styled.items(keys, min_crossrefs)
        # LaTeX would find a \cite in an entry on its next run, and BibTeX would then list that work too.
        for _ in range(0 if closed else _MOST_ROUNDS):
            listed = {*keys, *(item.key for item in items)}
            if not (more := [key for key in self._cited_within(items) if key not in listed]):
                break
            keys = [*keys, *more]
            items = styled.items(keys, min_crossrefs)

        style = self._reference_style(styled, items)
        goes_by_name = style.by_author or starts_with_names(self._settings.label_template)
        if goes_by_name and self._is_sorted_by_label(styled, keys, items):
            items = self._by_name(items)
        headings = self._headings(items, group_by) if group_by else {}
        items = _in_order(items, headings)
        needs_letters = style.by_author and (cited or self._settings.reference_style.by_author)
        needs_letters = needs_letters and not (styled.letters_years or styled.punctuation.note_style)
        years = self._lettered_years(items) if needs_letters else {}
        if years or headings:
            order = dict.fromkeys(item.key for item in items)
            items = _in_order(styled.items(keys, min_crossrefs, years, list(order)), order)

        if alone:
            items = list(map(styled.alone, items))
        # A style's own brackets would not suit another way of citing.
        punctuation = styled.punctuation if style is styled.reference_style else Punctuation()
        labels = self._labels(items, style, punctuation.under(self._settings))
        numbers = range(start, start + len(items))
        references = {}
        for item, number in zip(items, reversed(numbers) if descending else numbers, strict=True):
            key, label = item.key, labels[item.key]
            references[key] = Reference(
                key,
                merged([label_prefix, *label]) if label else (f"{label_prefix}{number}",),
                self._works.finished(key, item.body, styled.details),
                style,
                number,
                numbered=not label,
                author_year=self._cited_as(item, years.get(key)) if style.by_author else item.author_year,
                shown_fields=self._works.shown_fields(key),
                bibtex=self._bibtex(key),
                group=headings.get(key, ""),
                punctuation=punctuation,
                full_body=self._full_body(item, styled),
            )
        return [self._with_citations(reference, references) for reference in references.values()]

    def _cited_within(self, items: Sequence[Item]) -> list[str]:
        cited = (key for item in items for cite in _cites(item.body) for key in cite.keys)
        return list(dict.fromkeys(filter(None, map(self._database.find, cited))))

    def _bibtex(self, key: str) -> str:
        if not self._settings.copy_bibtex:
            return ""
        from bibplug.bib.forgiving.export import to_bibtex

        return to_bibtex(self._database, key)

    def _full_body(self, item: Item, styled: Styled) -> RichText:
        """Only for an entry that has a dash for its names, which would leave its card without any."""
        if not plain_text(item.body[:1]).startswith(_DASHES):
            return ()
        by_itself = getattr(item, "full_body", None) or styled.items([item.key], _NEVER)[0].body
        body = self._works.finished(item.key, by_itself, styled.details)
        return uncited(body)

    def _reference_style(self, styled: Styled, items: Sequence[Item]) -> ReferenceStyle:
        if self._settings.reference_style is not ReferenceStyle.AUTO:
            return self._settings.reference_style
        own = styled.reference_style
        if own is not ReferenceStyle.AUTO and not (own.by_author and self._settings.label_template):
            return own
        by_author = names_authors(items) and not self._settings.label_template
        return ReferenceStyle.AUTHOR_YEAR_ROUND if by_author else ReferenceStyle.LABEL

    def _is_sorted_by_label(self, styled: Styled, keys: Sequence[str], items: Sequence[Item]) -> bool:
        """As under alpha. Without its labels, such a list would seem to have no order."""
        labelled = all(item.label and not item.author_year for item in items)
        if len(items) < 2 or self._settings.order or not labelled:
            return False
        wanted = set(keys)
        order = [item.key for item in items if item.key in wanted]
        return order != list(keys) or [item.key for item in styled.items(keys[::-1], _NEVER)] == order

    def _by_name(self, items: Sequence[Item]) -> list[Item]:
        def name_and_year(item: Item) -> tuple[str, str]:
            named = self._named(item)
            return folded(plain_text(named.long)), plain_text(named.year)

        return sorted(items, key=name_and_year)

    def _headings(self, items: Sequence[Item], group_by: str) -> dict[str, str]:
        """The heading of each key's group, in the order of the grouped list."""
        keys = [item.key for item in items]
        groups = grouped(keys, group_by, self._settings.order, self._works, self._settings.words)
        return {key: group.heading for group in groups for key in group.keys}

    def _lettered_years(self, items: Sequence[Item]) -> dict[str, str]:
        """2002a and 2002b as TeX, in list order, for the works that a citation would not tell apart."""
        alike: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        for item in items:
            named = self._named(item)
            alike[plain_text(named.short), plain_text(named.year)].append(item.key)
        years = {}
        for keys in alike.values():
            if len(keys) == 1:
                continue
            for key, letter in zip(keys, letters(), strict=False):
                year = self._database.field(key, "year") or as_tex(self._settings.words["n.d."])
                years[key] = lettered_year(year, letter)
        return years

    def _named(self, item: Item) -> AuthorYear:
        return item.author_year if item.author_year and item.author_year.short else self._works.author_year(item.key)

    def _cited_as(self, item: Item, year: str | None) -> AuthorYear:
        named = self._named(item)
        return named._replace(year=(self._works.plain(year),)) if year else named

    def _labels(
        self, items: Sequence[Item], style: ReferenceStyle, punctuation: Punctuation
    ) -> dict[str, RichText | None]:
        """From the template, or else from the style. An entry without one is numbered."""
        template = self._settings.label_template
        templated = templated_labels(items, template, self._works) if template else {}
        is_auto = self._settings.reference_style is ReferenceStyle.AUTO
        by_author = style.by_author or (is_auto and names_authors(items))
        labels = {}
        for item in items:
            label = (templated[item.key],) if item.key in templated else item.label
            if by_author and not label and (named := item.author_year):
                label = joined([named.short, named.year], punctuation.author_year_separator)
            labels[item.key] = label
        return labels

    def _with_citations(self, reference: Reference, listed: dict[str, Reference]) -> Reference:
        if not (_cites(reference.body) or reference.shown_fields):
            return reference

        def resolve(node: Node) -> RichText | None:
            return self._cite_text(node, reference.key, listed) if isinstance(node, Cite) else None

        shown = tuple((name, substituted(text, resolve)) for name, text in reference.shown_fields)
        return reference._replace(body=substituted(reference.body, resolve), shown_fields=shown)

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
        works[-1:] = [work._replace(suffix=cite.note) for work in works[-1:]]
        text = citation_text(Citation(tuple(works), cite.form), lookup, self._settings, self._works.author_year)
        return substituted(
            text, lambda node: node.children if isinstance(node, Ref) and node.key not in listed else None
        )


def _cites(text: RichText) -> list[Cite]:
    """Every entry of every list is searched, which is too often to list all its nodes first."""
    found = []
    for node in text:
        if isinstance(node, str):
            continue
        if isinstance(node, Cite):
            found.append(node)
        elif not isinstance(node, Math):
            found += _cites(node.children)
    return found


def _in_order(items: list[Item], keys: Mapping[str, object]) -> list[Item]:
    """In the order of ``keys``, if there are any."""
    if not keys:
        return items
    by_key = {item.key: item for item in items}
    return [by_key[key] for key in keys if key in by_key]
