"""Fonts, white space, forgiveness, and whose definition wins."""

import pytest

from bibplug.diagnostics import Code
from bibplug.richtext import plain_text
from bibplug.tex import TexReader
from tests.tex.helpers import marked, printed, read, read_list, shown


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        (r"\emph{a \emph{b} c}", "<emphasis>a</> b <emphasis>c</>"),
        (r"{\it a {\em b}}", "<emphasis>a</> b"),
        (r"\textit{a \textit{b}}", "<emphasis>a b</>"),
        (r"\textbf{a \textit{b}}", "<strong>a <emphasis>b</></>"),
        (r"{\bf a \it b}", "<strong>a</> <emphasis>b</>"),
        (r"\textsc{a}\texttt{b}\underline c", "<small-caps>a</><code>b</><underline>c</>"),
        (r"x\textsuperscript{2}\textsubscript{i}", "x<superscript>2</><subscript>i</>"),
        (r"a{\em\ b }c\textbf{}\textbf{ }", "a <emphasis>b</> c"),
        (r"\font\x=cmtt10 at 9pt {\x a}", "<code>a</>"),
        ("  a \n\n \\newblock  b~c\\,d ~", "a b~c~d"),
    ],
)
def test_fonts_and_spaces(tex, expected):
    assert shown(tex) == expected


def test_adjacent_strings_are_one():
    assert read(r"a{b}\relax\'e {\rm c}") == ("abé c",)


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        ("e\u0301 \\d{\\^e} \\'{\\^e} \\~{} \\^{}", "\u00e9 \u1ec7 \u1ebf ~ ^"),
        (r"\textalpha\ \textyen\ \CYRZH\ \textquotesingle", "α ¥ Ж '"),
        (r"\TeX@work or \BibTeX\ \apj", "TeX@work or BibTeX ApJ"),
        (r"\enquote{a \enquote{b}}", "“a ‘b’”"),
        (r"\hbox to3em{\hrulefill}, \rule[.5ex]{3em}{.3pt}, \rule{0pt}{1em}", "———, ———,"),
        (r"{\catcode`\~=12 a~b}~c", "a~b c"),
        ("10.1000/a_b R&D #1 x^2 50% of", "10.1000/a_b R&D #1 x^2 50% of"),
        ("a\x00\x01\x0e\x7f\x85\ud800b\\char1 \\char55296", "abΔ"),
    ],
)
def test_characters(tex, expected):
    assert printed(tex) == expected


def test_an_unknown_macro_keeps_its_arguments_and_is_reported_once_for_each_item():
    items, problems = read_list(r"\odd{a}\odd{b}", "c", r"\odd{\emph{d}} \begin{odder}e\end{odder}")
    assert [marked(item.body) for item in items] == ["ab", "c", "<emphasis>d</> e"]
    assert [(problem.code, problem.key, problem.message) for problem in problems] == [
        (Code.UNKNOWN_MACRO, "k0", r"unknown TeX command \odd"),
        (Code.UNKNOWN_MACRO, "k2", r"unknown TeX command \odd"),
        (Code.UNKNOWN_MACRO, "k2", "unknown TeX environment odder"),
    ]


@pytest.mark.parametrize(
    "definition",
    [
        r"\newcommand{\apj}{mine}",
        r"\providecommand{\apj}{mine}",
        r"\def\apj{mine}",
        r"\ifx\apj\undefined\def\apj{mine}\fi",
        r"\expandafter\ifx\csname apj\endcsname\relax\def\apj{mine}\fi",
    ],
)
def test_the_inputs_definition_wins_over_a_packages(definition):
    assert printed(definition + r"\apj") == "mine"


def test_configured_macros():
    macros = {"R": r"\mathbb{R}", "\\pair": "(#1, #2)", "apj": "mine"}
    assert shown(r"\providecommand\apj{theirs}$\R$ \pair{a}{b} \apj", macros) == "ℝ (a, b) mine"


def test_no_definition_passes_between_calls():
    reader, head = TexReader(), r"\def\x{a}"
    for _ in range(2):
        items, problems = read_list(r"\x\gdef\x{b}\x", head=head, reader=reader)
        assert (items[0].body, problems) == (("ab",), [])
    assert read_list(r"\x", reader=reader)[1][0].code is Code.UNKNOWN_MACRO


def test_a_field_is_read_after_the_preamble():
    problems = []
    text = TexReader().read_text(r"\x\y", problems.append, preamble=r"dropped \def\x{a}", key="k")
    assert plain_text(text) == "a"
    assert [problem.key for problem in problems] == ["k"]


def test_files_are_left_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "secret.tex").write_text("secret")
    tex = r"a\input secret b\input{secret}\openin1=secret \read1 to\x\x\immediate\openout2=new \write2{text}c"
    assert printed(tex) == "abc"
    assert [path.name for path in tmp_path.iterdir()] == ["secret.tex"]
