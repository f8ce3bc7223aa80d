"""Making a list: what it holds, its order, its names and its letters are all decided here.

A usual list takes one run of its style. Each further run has a method of its own, which says why it is needed.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bibplug.citing.formatters.interface import NEVER, Job, Style, Written
from bibplug.citing.lists.labels import lettered_year, letters, starts_with_names
from bibplug.citing.lists.ordering import grouped, sorted_keys
from bibplug.citing.model import PlacedCitation
from bibplug.citing.text.inner import inner_citations
from bibplug.citing.works.people import folded
from bibplug.citing.works.works import Works
from bibplug.patterns import lazy
from bibplug.richtext import RichText, plain_text
from bibplug.settings import ReferenceStyle, Settings
from bibplug.styles.variants import as_tex
from bibplug.tex.model import AuthorYear, Item

# Real entries cite one another two or three deep.
_MOST_ROUNDS = 10
_DASHES = ("—", "–", "-", "_", "⸺", "⸻")
_YEAR_LETTER = lazy(r"[0-9-]([a-z]{1,2})$")


@dataclass(frozen=True, eq=False)
class ListRequest:
    """One list to make."""

    #: As the .bib files spell them, in the order of citation.
    keys: Sequence[str]
    style: str
    #: The site's, with the list's own over them.
    settings: Settings
    #: As in LaTeX, works that the entries cite, or crossref often enough, join a list. They do not join a closed one.
    closed: bool = False
    #: A list that is not cited gets no letters, as in 2002a, that neither its style nor the settings ask for.
    cited: bool = True
    #: ``year``, ``type`` or any field. The entries of each group then stand together.
    group_by: str | None = None
    #: Whether the numbers count down.
    descending: bool = False
    label_prefix: str = ""
    #: The citations that lead to the list, in reading order, for a style that writes its own.
    citations: Sequence[PlacedCitation] = ()


class Draft(NamedTuple):
    """A list whose text and order are final, and which is not yet numbered."""

    request: ListRequest
    style: Style
    works: Works
    written: Written
    #: Never AUTO.
    reference_style: ReferenceStyle
    #: Whether the names and years of the items are the style's own words.
    is_named_by_style: bool
    #: The heading of each work's group, if the list is grouped.
    headings: Mapping[str, str]


def _names_authors(items: Sequence[Item]) -> bool:
    """Whether these come from an author-year style. Even such a style may fail to name a work or two."""
    return 2 * sum(item.author_year is not None for item in items) > len(items)


class ListMaker:
    """Makes one list. It starts the style's first run at once, so that many lists can be under way together."""

    def __init__(self, request: ListRequest, style: Style, works: Works) -> None:
        self._request, self._style, self._works, self._settings = request, style, works, request.settings
        self._job = Job(
            works,
            tuple(dict.fromkeys(request.keys)),
            NEVER if request.closed else self._settings.min_crossrefs,
            arrange=self._arranged if self._settings.order or request.group_by else None,
            max_authors=self._settings.max_authors if style.writes_citations else 0,
            citations=tuple(request.citations) if style.writes_citations else (),
        )
        self._first_run: Callable[[], Written] = style.start(self._job) if request.keys else lambda: Written([])

    def finish(self) -> Draft:
        """Raises BibplugError if the style makes no list."""
        written = self._with_cut_names(self._with_cited_works(self._first_run()))
        reference_style = self._reference_style(written.items)
        items = self._in_final_order(written, reference_style)
        years = self._new_letters(items) if self._needs_letters(reference_style) else {}
        written = self._with_final_text(written, items, years)
        written = replace(self._with_full_bodies(written), items=self._named_items(written, reference_style, years))
        headings = self._headings([item.key for item in items])
        return Draft(self._request, self._style, self._works, written, reference_style, _names_authors(items), headings)

    # Further runs of the style

    def _run(self, job: Job) -> Written:
        return self._style.start(job)()

    def _with_cited_works(self, written: Written) -> Written:
        """LaTeX would find a ``\\cite`` in an entry on its next run, and BibTeX would then list that work too."""
        for _ in range(0 if self._request.closed else _MOST_ROUNDS):
            listed = {*self._job.keys, *(item.key for item in written.items)}
            typed = [key for item in written.items for cite in inner_citations(item.body) for key in cite.keys]
            more = [key for key in map(self._works.database.find, typed) if key and key not in listed]
            if not more:
                break
            self._job = replace(self._job, keys=tuple(dict.fromkeys([*self._job.keys, *more])))
            written = self._run(self._job)
        return written

    def _with_cut_names(self, written: Written) -> Written:
        """An author-year style tells works apart by the names that it prints, so ``max_authors`` changes its letters.

        Under any other style, labels and order stay those of the whole entries.
        """
        if self._job.max_authors == self._settings.max_authors or not _names_authors(written.items):
            return written
        self._job = replace(self._job, max_authors=self._settings.max_authors)
        return self._run(self._job)

    def _with_final_text(self, written: Written, items: Sequence[Item], years: Mapping[str, str]) -> Written:
        """The text is written again if its names or years change, or its order, which decides where dashes stand."""
        settings = self._settings
        has_new_names = settings.name_format or settings.max_authors != self._job.max_authors
        if not items or not (has_new_names or years or list(items) != list(written.items)):
            return written
        if settings.name_format and _names_authors(items):
            # The style can find no surname in a formatted name, so it must be told the letters that it gave before.
            years = {**self._given_letters(items), **years}
        places = {item.key: place for place, item in enumerate(items)}
        self._job = replace(
            self._job,
            arrange=lambda keys: sorted(keys, key=lambda key: places.get(key, len(places))),
            max_authors=settings.max_authors,
            name_format=settings.name_format,
            years=years,
        )
        final = self._run(self._job)
        bodies = {item.key: item.body for item in final.items}
        return replace(final, items=[replace(item, body=bodies.get(item.key, item.body)) for item in items])

    def _with_full_bodies(self, written: Written) -> Written:
        """An entry that has a dash for its names is written by itself too, or its card would have no names."""
        full_bodies: dict[str, RichText] = {}
        for item in written.items:
            if not plain_text(item.body[:1]).startswith(_DASHES):
                continue
            if item.key in written.full_bodies:
                full_bodies[item.key] = written.full_bodies[item.key]
            elif alone := self._run(replace(self._job, keys=(item.key,), min_crossrefs=NEVER, citations=())).items:
                full_bodies[item.key] = alone[0].body
        return replace(written, full_bodies=full_bodies)

    # How the works are cited

    def _reference_style(self, items: Sequence[Item]) -> ReferenceStyle:
        if self._settings.reference_style is not ReferenceStyle.AUTO:
            return self._settings.reference_style
        own = self._style.reference_style
        if own is not ReferenceStyle.AUTO and not (own.by_author and self._settings.label_template):
            return own
        by_author = _names_authors(items) and not self._settings.label_template
        return ReferenceStyle.AUTHOR_YEAR_ROUND if by_author else ReferenceStyle.LABEL

    def _named(self, item: Item) -> AuthorYear:
        return item.author_year if item.author_year and item.author_year.short else self._works.author_year(item.key)

    def _named_items(self, written: Written, style: ReferenceStyle, years: Mapping[str, str]) -> Sequence[Item]:
        """In a list that is cited by author, every item has its names and its year, with any letter that we gave."""
        if not style.by_author:
            return written.items
        items = []
        for item in written.items:
            named = self._named(item)
            if item.key in years:
                named = AuthorYear(named.short, named.long, (self._works.plain(years[item.key]),))
            items.append(item if named is item.author_year else replace(item, author_year=named))
        return items

    # Order

    def _arranged(self, keys: Sequence[str]) -> Sequence[str]:
        keys = sorted_keys(keys, self._settings.order, self._works)
        return list(self._headings(keys)) or keys

    def _headings(self, keys: Sequence[str]) -> dict[str, str]:
        """The heading of each key's group, in the order of the grouped list."""
        if not self._request.group_by:
            return {}
        groups = grouped(keys, self._request.group_by, self._settings.order, self._works, self._settings.words)
        return {key: group.heading for group in groups for key in group.keys}

    def _in_final_order(self, written: Written, style: ReferenceStyle) -> Sequence[Item]:
        """A list that is sorted by labels such as alpha's would seem to have no order without them."""
        items = {item.key: item for item in written.items}
        keys = list(items)
        goes_by_name = style.by_author or starts_with_names(self._settings.label_template)
        is_sorted_by_label = written.is_sorted and all(item.label and not item.author_year for item in written.items)
        if goes_by_name and is_sorted_by_label and not self._settings.order:
            keys.sort(key=lambda key: self._name_and_year(items[key]))
        return [items[key] for key in self._arranged(keys)]

    def _name_and_year(self, item: Item) -> tuple[str, str]:
        named = self._named(item)
        return folded(plain_text(named.long)), plain_text(named.year)

    # Letters

    def _needs_letters(self, style: ReferenceStyle) -> bool:
        if self._style.writes_citations and self._style.reference_style.by_author:
            return False
        return style.by_author and (self._request.cited or self._settings.reference_style.by_author)

    def _new_letters(self, items: Sequence[Item]) -> dict[str, str]:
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
                year = self._works.field(key, "year") or as_tex(self._settings.words["n.d."])
                years[key] = lettered_year(year, letter)
        return years

    def _given_letters(self, items: Sequence[Item]) -> dict[str, str]:
        """The years to which the style gave a letter, with that letter."""
        years = {}
        for item in items:
            cited = plain_text(item.author_year.year) if item.author_year else ""
            typed = self._works.field(item.key, "year") or ""
            if (letter := _YEAR_LETTER.search(cited)) and cited != self._works.plain(typed):
                years[item.key] = lettered_year(typed, letter[1]) if typed else as_tex(cited)
        return years
