"""The text of a citation: [1–3], Berg and Wu [2], (see Berg and Wu, 2002a, p. 3)."""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from bibplug.citing.model import Citation, Cited, Reference
from bibplug.citing.text.punctuation import Punctuation
from bibplug.richtext import Font, Ref, RichText, Span, plain_text
from bibplug.richtext.operations import capitalised, joined, merged, unlinked
from bibplug.settings import ReferenceStyle, Settings
from bibplug.settings.words import Words
from bibplug.tex.model import AuthorYear


class _Shows(Enum):
    MARK = auto()  # the label, or the authors and year, as the reference style has it
    SENTENCE = auto()  # the authors as words of the sentence, then the label or year in brackets
    LABEL = auto()
    AUTHORS = auto()
    YEAR = auto()
    NOTHING = auto()


class _Form(NamedTuple):
    shows: _Shows
    bracketed: bool = False
    all_authors: bool = False
    capital: bool = False


#: The forms of citation, by the names of Sphinx's roles.
FORMS = {
    "p": _Form(_Shows.MARK, bracketed=True),
    "ps": _Form(_Shows.MARK, bracketed=True, all_authors=True),
    "alp": _Form(_Shows.MARK),
    "alps": _Form(_Shows.MARK, all_authors=True),
    "t": _Form(_Shows.SENTENCE),
    "ts": _Form(_Shows.SENTENCE, all_authors=True),
    "ct": _Form(_Shows.SENTENCE, capital=True),
    "cts": _Form(_Shows.SENTENCE, all_authors=True, capital=True),
    "label": _Form(_Shows.LABEL),
    "labelpar": _Form(_Shows.LABEL, bracketed=True),
    "year": _Form(_Shows.YEAR),
    "yearpar": _Form(_Shows.YEAR, bracketed=True),
    "author": _Form(_Shows.AUTHORS),
    "authors": _Form(_Shows.AUTHORS, all_authors=True),
    "authorpar": _Form(_Shows.AUTHORS, bracketed=True),
    "authorpars": _Form(_Shows.AUTHORS, bracketed=True, all_authors=True),
    "cauthor": _Form(_Shows.AUTHORS, capital=True),
    "cauthors": _Form(_Shows.AUTHORS, all_authors=True, capital=True),
    "empty": _Form(_Shows.NOTHING),
}

#: Pandoc's ``@a [p. 3; @b]``, which names the authors of the first work only.
FIRST_IN_SENTENCE = "first-t"
#: The forms of Pandoc's syntax whose first key stands outside the brackets, as part of the sentence.
TEXTUAL_FORMS = ("t", FIRST_IN_SENTENCE)

#: A whole entry in the running text. The planner writes it, since it needs no list.
WHOLE_ENTRY = "full"
#: The forms that cite a work, and do not just name its authors or year. A note style gives each of these a note.
FORMS_WITH_NOTES = ("p", "ps", "alp", "alps", "t", "ts", "ct", "cts", FIRST_IN_SENTENCE)

_SHORTEST_RANGE = 3


class _Work(NamedTuple):
    cited: Cited
    reference: Reference | None

    @property
    def has_notes(self) -> bool:
        return bool(self.cited.prefix or self.cited.suffix)


def missing(key: str) -> RichText:
    """What shows in place of a work that cannot be found."""
    return (Span(Font.MISSING, (f"{key}?",)),)


def note_mark(name: str, number: int) -> RichText:
    """The raised number that leads to a footnote."""
    return (Span(Font.SUPERSCRIPT, (Ref(name, (str(number),)),)),)


def citation_text(
    citation: Citation,
    lookup: Callable[[str], Reference | None],
    settings: Settings,
    author_year: Callable[[str], AuthorYear],
    *,
    sorts_numbers: bool = False,
) -> RichText:
    """A citation with a ``Ref`` for each key that ``lookup`` finds, and a visible mark for each that it does not.

    ``author_year`` names a work whose style does not. ``sorts_numbers`` counts unless the settings say otherwise.
    """
    if citation.form == FIRST_IN_SENTENCE:
        return _first_in_sentence(
            citation, partial(citation_text, lookup=lookup, settings=settings, author_year=author_year)
        )
    form = FORMS[citation.form]
    if form.shows is _Shows.NOTHING:
        return ()
    distinct = dict.fromkeys(citation.works)
    works = [_Work(cited, lookup(cited.key)) for cited in distinct]
    first = next((work.reference for work in works if work.reference), None)
    style = first.reference_style if first else settings.reference_style
    punctuation = (first.punctuation if first else Punctuation()).under(settings)
    if len(works) > 1 and _should_sort(works, punctuation, sorts_numbers):
        works.sort(key=_place_in_list)
    text = _Writer(form, style, punctuation, settings.words, author_year).write(works)
    return capitalised(text) if form.capital else text


def _first_in_sentence(citation: Citation, write: Callable[[Citation], RichText]) -> RichText:
    first, *others = citation.works
    rest = write(Citation((Cited(first.key, (), first.suffix, suppress_author=True), *others)))
    if first.suppress_author:
        return rest
    authors = write(Citation((Cited(first.key),), "author"))
    return joined([unlinked(authors), rest], " ")


def _should_sort(works: Sequence[_Work], punctuation: Punctuation, sorts_numbers: bool) -> bool:
    if any(work.has_notes for work in works):
        return False  # Notes tie the works to the order in which they were written.
    if punctuation.sort_citations or punctuation.compress_citations:
        return True
    are_numbers = all(_series(work) is not None for work in works)
    return sorts_numbers and are_numbers and punctuation.sort_citations is None


class _Writer:
    """One form of citation in one reference style."""

    def __init__(
        self,
        form: _Form,
        style: ReferenceStyle,
        punctuation: Punctuation,
        words: Words,
        author_year: Callable[[str], AuthorYear],
    ) -> None:
        self.form, self.style, self.punctuation = form, style, punctuation
        self.words, self.author_year = words, author_year
        self.brackets_each = punctuation.brackets_each and form.bracketed and form.shows is _Shows.MARK
        self.raised = style is ReferenceStyle.SUPER and (
            form.shows is _Shows.SENTENCE or (form.shows is _Shows.MARK and form.bracketed)
        )

    def write(self, works: Sequence[_Work]) -> RichText:
        if len(works) == 1:
            text = self._work(works[0])
        else:
            text = joined(map(self._run, self._runs(works)), self._separator(works))
        return self._bracketed(text) if self.form.bracketed and not self.brackets_each else text

    def _runs(self, works: Sequence[_Work]) -> Iterator[Sequence[_Work]]:
        """The works one by one, but for those that make a range."""
        if not (self.punctuation.compress_citations and self.form.shows in (_Shows.MARK, _Shows.LABEL)):
            yield from ([work] for work in works)
            return
        start = 0
        for end in range(1, len(works) + 1):
            if end == len(works) or not _consecutive(works[end - 1], works[end]):
                run, start = works[start:end], end
                if len(run) >= _SHORTEST_RANGE:
                    yield run
                else:
                    yield from ([work] for work in run)

    def _run(self, run: Sequence[_Work]) -> RichText:
        if len(run) > 1:
            return joined([self._work(run[0]), self._work(run[-1])], "–")
        return self._work(run[0])

    def _work(self, work: _Work) -> RichText:
        cited, reference = work.cited, work.reference
        if reference is None:
            text = missing(cited.key)
        else:
            text = (Ref(cited.key, unlinked(self._link_text(cited, reference))),)
        mark = self.punctuation.with_notes(cited.prefix, text, cited.suffix)
        if self.form.shows is not _Shows.SENTENCE:
            return self._bracketed(mark) if self.brackets_each else mark
        authors = self._authors(reference) if reference and not cited.suppress_author else ()
        return joined([authors, self._bracketed(mark)], "" if self.raised else " ")

    def _link_text(self, cited: Cited, reference: Reference) -> RichText:
        shows = self.form.shows
        if shows is _Shows.AUTHORS:
            return self._authors(reference)
        if shows is not _Shows.YEAR and not reference.reference_style.by_author:
            return reference.label
        if shows is _Shows.LABEL and reference.is_label_asked_for:
            return reference.label
        # Such a list shows no labels, so even a label role must go by authors and year.
        named, no_year = self._named(reference), (self.words["n.d."],)
        if shows in (_Shows.MARK, _Shows.LABEL) and not cited.suppress_author:
            return self.punctuation.names_and_year(named, all_names=self.form.all_authors, no_year=no_year)
        # Under a style that shows no year, a citation in a sentence still needs something to link.
        return named.year or self.author_year(reference.key).year or no_year

    def _named(self, reference: Reference) -> AuthorYear:
        return reference.author_year or self.author_year(reference.key)

    def _authors(self, reference: Reference) -> RichText:
        named = self._named(reference)
        return named.long if self.form.all_authors else named.short

    def _bracketed(self, text: RichText) -> RichText:
        left, right = self.punctuation.brackets or self._usual_brackets()
        text = merged([left, *text, right])
        return (Span(Font.SUPERSCRIPT, text),) if self.raised else text

    def _usual_brackets(self) -> tuple[str, str]:
        if self.raised:
            return "", ""
        return ("(", ")") if self.style is ReferenceStyle.AUTHOR_YEAR_ROUND else ("[", "]")

    def _separator(self, works: Sequence[_Work]) -> str:
        separator = self.punctuation.separator
        if separator is not None and self.punctuation.is_separator_set:
            return separator
        if self.form.shows is _Shows.SENTENCE:
            return ", "
        # "[1, p. 3, 2]" would read as two pages.
        if any(work.cited.suffix for work in works[:-1]) and not self.brackets_each:
            return "; "
        if separator is not None:
            return separator
        if self.style is ReferenceStyle.AUTHOR_YEAR_ROUND:
            return "; "
        return "," if self.raised else ", "


def _series(work: _Work) -> str | None:
    """What stands before the number in a numeric label, as the A of A1; None for any other label."""
    if work.reference is None or work.reference.reference_style.by_author:
        return None
    label, number = plain_text(work.reference.label), str(work.reference.number)
    return label.removesuffix(number) if work.reference.numbered else None


def _place_in_list(work: _Work) -> tuple[bool, str, int]:
    """Unknown keys come last."""
    return work.reference is None, _series(work) or "", work.reference.number if work.reference else 0


def _consecutive(first: _Work, second: _Work) -> bool:
    return (
        first.reference is not None
        and second.reference is not None
        and first.reference.number + 1 == second.reference.number
        and _series(first) is not None
        and _series(first) == _series(second)
        and not (first.has_notes or second.has_notes)
    )
