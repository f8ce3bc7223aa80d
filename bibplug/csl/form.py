"""The form of a style's citations, learnt from what it makes of some sample works."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from bibplug.csl import variants
from bibplug.csl.inlines import PandocInlines
from bibplug.csl.pandoc import Json, Pandoc, citation
from bibplug.csl.style import CslStyle
from bibplug.richtext import Font, RichText, Span, plain_text, walk
from bibplug.settings import ReferenceStyle


class CitationKind(StrEnum):
    """What stands for a work in the text."""

    NUMERIC = "numeric"
    LABEL = "label"
    AUTHOR_DATE = "author-date"
    #: The authors with no year, as in MLA.
    AUTHOR = "author"
    NOTE = "note"


@dataclass(frozen=True, slots=True)
class CitationForm:
    """How a style cites. Of a note style, only the kind is known."""

    kind: CitationKind
    brackets: tuple[str, str] = ("", "")
    separator: str = ", "
    author_year_separator: str = " "
    note_separator: str = ", "
    #: Between years, where works by the same authors name them once: "Wu 2001, 2004".
    year_separator: str | None = None
    superscript: bool = False
    #: Whether each work has brackets of its own: "[1], [3]".
    brackets_each: bool = False
    #: Whether runs of numbers become ranges.
    compressed: bool = False
    #: Whether the works of a citation come in the order of an alphabetical or numbered list.
    sorted: bool = False
    #: Between two authors; between more; and before the last of more.
    name_separators: tuple[str, str, str] = (" and ", ", ", ", and ")

    @property
    def by_author(self) -> bool:
        """Whether a citation names the authors."""
        return self.kind in (CitationKind.AUTHOR_DATE, CitationKind.AUTHOR)

    @property
    def reference_style(self) -> ReferenceStyle:
        """The nearest of ours. A note style's list has no labels, and no citation should lead to it."""
        if self.kind is CitationKind.NOTE:
            return ReferenceStyle.AUTHOR_YEAR_ROUND
        if not self.by_author:
            return ReferenceStyle.SUPER if self.superscript else ReferenceStyle.LABEL
        return ReferenceStyle.AUTHOR_YEAR if self.brackets[0] == "[" else ReferenceStyle.AUTHOR_YEAR_ROUND


# Alphabetical order is also the order of citation, and no order of the years agrees with it.
_WORKS = {
    "1": (["Aqqa"], 1952),
    "2": (["Bqqb", "Xqqx"], 1957),
    "3": (["Cqqc"], 1953),
    "4": (["Dqqd", "Yqqy", "Zqqz"], 1958),
    "5": (["Eqqe"], 1951),
}
_BY_ONE_AUTHOR = {"6": (["Fqqf"], 1954), "7": (["Fqqf"], 1955)}
_PAGE = "777"
#: What stands for one work, under each kind of style.
_MARKS = {
    CitationKind.AUTHOR_DATE: re.compile(r"(?i)[ace]qq[ace].{0,40}?195\d"),
    CitationKind.LABEL: re.compile(r"(?i)[ace]q{0,2}[ace]?.?5\d"),
    CitationKind.AUTHOR: re.compile(r"(?i)[ace]qq[ace]"),
    CitationKind.NUMERIC: re.compile(r"\d+"),
}


class _Samples(NamedTuple):
    one_author: RichText
    two_authors: RichText
    second_work: RichText
    three_authors: RichText
    third_work: RichText
    #: The works 3, 1 and 5, in that order.
    unsorted: RichText
    consecutive: RichText
    with_page: RichText
    same_author: RichText


def citation_form(style: CslStyle, locale: str, pandoc: Pandoc) -> CitationForm:
    """Takes one run of Pandoc."""
    if style.is_note:
        return CitationForm(CitationKind.NOTE)
    samples = _samples(style, locale, pandoc)
    single = plain_text(samples.one_author)
    kind = next((kind for kind in _MARKS if _MARKS[kind].search(single)), CitationKind.NUMERIC)
    mark = _MARKS[kind].search(single)
    if mark is None:
        return CitationForm(CitationKind.NUMERIC, ("[", "]"))
    is_raised = any(isinstance(node, Span) and node.font is Font.SUPERSCRIPT for node in walk(samples.one_author))
    brackets = _punctuation(single[: mark.start()]).lstrip(), _punctuation(single[mark.end() :]).rstrip()
    form = CitationForm(kind, brackets, superscript=is_raised)
    form = _with_several_works(form, samples)
    return _with_names(form, samples) if form.by_author else form


def _samples(style: CslStyle, locale: str, pandoc: Pandoc) -> _Samples:
    citations = [
        *map(citation, _WORKS),
        citation("3", "1", "5"),
        citation(*_WORKS),
        citation("3", suffix=PandocInlines().write((f", {_PAGE}",))),
        citation(*_BY_ONE_AUTHOR),
    ]
    references = [_reference(id, families, year) for id, (families, year) in (_WORKS | _BY_ONE_AUTHOR).items()]
    blocks = pandoc.cite(variants.for_samples(style.root), locale, references, citations)
    return _Samples(*(PandocInlines().read([block]) for block in blocks[: len(citations)]))


def _reference(id: str, families: list[str], year: int) -> Json:
    return {
        "id": id,
        "type": "article-journal",
        "author": [{"family": family, "given": "Given"} for family in families],
        "title": f"Title {families[0][0]}",
        "container-title": "Journal",
        "issued": {"date-parts": [[year]]},
    }


def _punctuation(text: str) -> str:
    """Words beside a sample's mark, such as an initial or a title, are no part of the form."""
    if re.search(r"Given|\bG\b|Title|Journal", text):
        return "".join(re.findall(r"[()\[\]]", text))
    return text


def _with_several_works(form: CitationForm, samples: _Samples) -> CitationForm:
    text = plain_text(samples.unsorted)
    marks = list(_MARKS[form.kind].finditer(text))
    if len(marks) != 3:
        return form
    between = text[marks[0].end() : marks[1].start()]
    opening, closing = form.brackets
    brackets_each = bool(opening) and between.startswith(closing) and between.endswith(opening)
    if brackets_each:
        between = between.removeprefix(closing).removesuffix(opening)
    shown = [mark[0] for mark in marks]
    numbers_shown = re.findall(r"\d+", plain_text(samples.consecutive))
    return replace(
        form,
        separator=between if between and between == _punctuation(between) else "; ",
        brackets_each=brackets_each,
        sorted=shown == sorted(shown),
        compressed=form.kind is CitationKind.NUMERIC and len(numbers_shown) == 2,
    )


def _with_names(form: CitationForm, samples: _Samples) -> CitationForm:
    def between(sample: RichText, pattern: str, usual: str) -> str:
        found = re.search(pattern, plain_text(sample), re.IGNORECASE)
        return found[1] if found and found[1] == _punctuation(found[1]) else usual

    pair, several, last = form.name_separators
    return replace(
        form,
        author_year_separator=between(samples.one_author, "aqqa(.*?)1952", " "),
        note_separator=between(samples.with_page, rf"(?:1953|cqqc(?!.*1953))([,:;\s]+).*{_PAGE}", ", "),
        year_separator=between(samples.same_author, r"1954(\W+)1955", "") or None,
        name_separators=(
            between(samples.two_authors, "bqqb(.*)xqqx", pair),
            between(samples.three_authors, "dqqd(.*)yqqy", several),
            between(samples.three_authors, "yqqy(.*)zqqz", last),
        ),
    )
