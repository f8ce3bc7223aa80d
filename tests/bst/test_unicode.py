"""The Unicode alphabet: a letter behaves as its TeX spelling does in BibTeX, and ASCII is unchanged."""

import unicodedata
from random import Random

import pytest

from bibplug.bst import Alphabet
from bibplug.bst.names import format_name, split_names
from tests.bst import generators
from tests.bst.helpers import entry, evaluate, for_each_entry, run, seeds


def decomposed(text):
    return unicodedata.normalize("NFD", text)


@pytest.mark.parametrize(
    ("title", "code", "expected"),
    [
        ("ÉTUDES {É}: ÜBER ЖУК", '"t" change.case$', "Études {É}: Über жук"),
        ("straße é", '"u" change.case$', "STRASSE É"),
        ("İZMİR", '"l" change.case$', "izmir"),
        ("“Żółć”—a\u00a0b’s", "purify$", "Żółć a bs"),
        ("Müller Øre Straße", 'purify$ "l" change.case$', "muller ore strasse"),
        ("한글", 'purify$ "l" change.case$', "한글"),
        ("Åberg", "#3 text.prefix$", "Åbe"),
        (decomposed("Åbé!"), "#3 text.prefix$", decomposed("Åbé")),
        (decomposed("Åbé"), "text.length$ int.to.str$", "3"),
        ("山田太郎", "#-1 #2 substring$", "太郎"),
        ("é", "chr.to.int$ #1 + int.to.chr$", "ê"),
        ("山", "width$ int.to.str$", "1000"),
    ],
)
def test_strings(title, code, expected):
    assert evaluate(f"title {code}", title=title) == expected


@pytest.mark.parametrize(
    ("name", "pattern", "expected"),
    [
        ("Émile Żak", "{ff}|{vv}|{ll}", "Émile||Żak"),
        ("Thomas à Kempis", "{ff}|{vv}|{ll}", "Thomas|à|Kempis"),
        ("Анна фон Берг", "{f.}|{vv}|{ll}", "А.|фон|Берг"),
        ("山田 太郎", "{ff}|{vv}|{ll}", "山田||太郎"),
        ("შოთა რუსთაველი", "{ff}|{vv}|{ll}", "შოთა||რუსთაველი"),
        (decomposed("Émile Zola"), "{f.}", decomposed("É.")),
        ("Jean\u2010Éric Bo", "{f.}", "J.\u2010É."),
        ("A.\u00a0Bo", "{ll}", "Bo"),
        ("ʻAbbās Bo", "{f.}", "A."),
        ("Ōe Bo", "{ff~}{ll}", "Ōe~Bo"),
    ],
)
def test_names(name, pattern, expected):
    assert evaluate(f'author #1 "{pattern}" format.name$', author=name) == expected
    assert format_name(name, pattern) == expected


def test_splitting_names_outside_a_style():
    assert split_names(" Bo and {A and B} AND others") == ["Bo", "{A and B}", "others"]
    assert split_names(" ") == []


@pytest.mark.parametrize(
    ("letter", "tex"),
    [
        ("ü", '{\\"u}'),
        ("É", "{\\'E}"),
        ("ß", "{\\ss}"),
        ("Œ", "{\\OE}"),
        ("ø", "{\\o}"),
        ("Ł", "{\\L}"),
        ("å", "{\\aa}"),
    ],
)
@pytest.mark.parametrize("code", ['purify$ "l" change.case$', "width$ int.to.str$", "text.length$ int.to.str$"])
def test_a_letter_counts_as_its_tex_spelling_does_in_bibtex(letter, tex, code):
    assert evaluate(f"title {code}", title=letter) == evaluate(f"title {code}", Alphabet.BYTES, title=tex)


@pytest.mark.parametrize(
    "ordered",
    [
        ["eb", "éc", "ed", "łuk", "ma", "øre", "zo"],
        ["cote", "coté", "cote a"],
        ["гора", "ґанок", "дім", "ёж", "ера", "иней", "йод", "кот"],
    ],
)
def test_sorting(ordered):
    source = for_each_entry("title 'sort.key$ :=", "FUNCTION {show} { title write$ newline$ }") + "SORT ITERATE {show}"
    assert run(source, [entry(title=title) for title in reversed(ordered)])[0].splitlines() == ordered


def test_a_character_that_cannot_be_written_is_not_made():
    assert evaluate("#55296 int.to.chr$ #1114112 int.to.chr$ * #-1 int.to.chr$ *") == ""


def test_lines_are_broken_only_on_request():
    source = for_each_entry("title write$ newline$")
    entries = [entry(title="é" * 70 + " " + "é" * 70)]
    assert run(source, entries)[0].count("\n") == 1
    assert run(source, entries, wrap=True)[0] == "é" * 70 + "\n  " + "é" * 70 + "\n"


def test_nothing_carries_over_between_calls():
    assert evaluate('"a:" "t" change.case$ " B" "t" change.case$ *') == "a: b"


def test_a_style_from_windows_has_its_true_line_numbers():
    _, said = run("\ufeff" + for_each_entry("nothing").replace("\n", "\r\n"), [entry()])
    assert [(one.line, one.message) for one in said] == [(3, "nothing is an unknown function, in function main")]


def test_the_alphabets_agree_on_ascii():
    for seed in seeds(4):
        random = Random(seed)
        calls = [generators.string_call(random).replace("\xe9", "e").replace("\xc9", "E") for _ in range(150)]
        # One call a run, since only bytes have carryover.
        for call in calls:
            as_bytes, as_text = (run(for_each_entry(call), [entry()], alphabet, wrap=False) for alphabet in Alphabet)
            assert as_text == (as_bytes[0], [one._replace(transcript="") for one in as_bytes[1]]), call
