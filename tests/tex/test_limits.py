"""Input past a limit loses the rest of its item and nothing more. Large input below the limits is read whole."""

import pytest

from bibplug.diagnostics import Code
from bibplug.richtext import Span, plain_text
from bibplug.tex import TexReader, limits
from tests.tex.helpers import read, read_list


@pytest.fixture
def small_reserve(monkeypatch):
    monkeypatch.setattr(limits, "EXPANSION_RESERVE", 50_000)


@pytest.mark.usefixtures("small_reserve")
@pytest.mark.parametrize(
    "definition",
    [
        r"\def\a{\a}",
        r"\def\a{x\a\a}",
        r"\def\a{{\a}}",
        r"\def\a{\'{\a}}",
        r"\def\a{$\frac{\a}$}",
        r"\def\a{\csname\a}",
        r"\def\a{\number\a}",
        r"\def\a{\expanded{\a}}",
        r"\def\a{\@ifnextchar x\a\a}",
        r"\newcommand\a[1][x]{\a[#1#1]}",
    ],
)
def test_a_runaway_macro(definition):
    items, problems = read_list(*[r"Before \a after", "Whole."] * 20, head=definition)
    assert all(plain_text(item.body).startswith("Before") and len(plain_text(item.body)) < 500 for item in items[::2])
    assert all(item.body == ("Whole.",) for item in items[1::2])
    assert [(problem.code, problem.key) for problem in problems] == [(Code.LIMIT, item.key) for item in items[::2]]
    assert all(problem.message.startswith("the macro \\a ") for problem in problems)


def test_a_text_doubled_again_and_again_by_thousands_of_items():
    items, problems = read_list(*[r"A\a"] * 2000, head=r"\def\b{x}\def\a{\edef\b{\b\b}\a}")
    assert {item.body for item in items} == {("A",)}
    assert [problem.code for problem in problems] == [Code.LIMIT] * 2000


@pytest.mark.usefixtures("small_reserve")
def test_a_runaway_preamble_spares_the_items():
    items, problems = read_list("Whole.", head=r"\def\a{\a}\a")
    assert items[0].body == ("Whole.",)
    assert [(problem.code, problem.key) for problem in problems] == [(Code.LIMIT, None)]


@pytest.mark.parametrize("opener", ["{", r"\emph{", r"\'{", r"\url{"])
def test_deep_braces(opener):
    items, problems = read_list("A " + opener * 200_000 + "x" + "}" * 200_000, "Whole.")
    assert [item.body for item in items] == [("A",), ("Whole.",)]
    assert [(problem.code, problem.key) for problem in problems] == [(Code.LIMIT, "k0")]


def depth(text):
    return max((1 + depth(node.children) for node in text if isinstance(node, Span)), default=0)


def test_rich_text_stays_shallow():
    text = read(r"\textbf{a\textsuperscript{b\underline{c" * 300 + "}" * 900)
    assert plain_text(text) == "abc" * 300
    assert depth(text) < 20


def test_a_long_abstract():
    assert plain_text(read(r"\emph{Caf\'e} -- ``words'' and more words. " * 25_000)).count("Café – “words”") == 25_000


def test_a_long_row_of_accents():
    assert len(plain_text(read("a" + "\u0301\u0323" * 200_000))) == 400_000


def test_thousands_of_authors():
    head = r"\providecommand\bibinfo[0]{\@secondoftwo}\providecommand\name[1]{#1}"
    authors = r"\bibinfo{author}{\name{A.}~\name{M{\"u}ller}}, " * 5000
    (item,) = TexReader().read_bbl(f"{head}\n\\bibitem{{k}}\\bibinfo{{all}}{{{authors}}}", pytest.fail)
    assert plain_text(item.body).count("Müller") == 5000
