"""What a host sees of a run: its diagnostics, the order of its entries, and no exception from a damaged style."""

from random import Random

import pytest

from bibplug.bst import Alphabet, limits
from bibplug.diagnostics import BibplugError, Code, Severity
from bibplug.styles import find_style
from tests.bst import generators
from tests.bst.helpers import entry, for_each_entry, run, seeds


def said(body, definitions="", **fields):
    return [str(one) for one in run(for_each_entry(body, definitions), [entry(**fields)])[1]]


def test_a_fault_names_the_file_line_and_function_of_its_token():
    assert said("inner", 'FUNCTION {inner} { #1 {\n"a" #1 + pop$\n} \'skip$ if$ }') == [
        'style.bst:3: error: "a" is a string literal, not an integer, in function inner, for entry k [style_error]'
    ]


def test_so_does_a_syntax_error():
    assert said("skip$", "FUNCTION {inner} { #x }") == [
        "style.bst:2: error: Illegal integer in integer literal, in function inner [style_error]"
    ]


def test_a_bad_name_is_blamed_on_the_entry():
    assert said('author #1 "{ll}" format.name$ pop$', author="Bo,") == [
        'refs.bib:7: error: Name 1 in "Bo," has a comma at the end for entry k [bad_name]'
    ]


@pytest.mark.parametrize(
    ("text", "key", "code"),
    [
        ("empty year in ", "k", Code.MISSING_FIELD),
        ("there's a number but no volume in ", "k", Code.MISSING_FIELD),
        ("odd pages in ", "k", Code.STYLE_WARNING),
        ("odd pages in ", "the-missing-link", Code.STYLE_WARNING),
    ],
)
def test_a_warning_is_classed_by_its_words(text, key, code):
    (warning,) = run(for_each_entry(f'"{text}" cite$ * warning$'), [entry(key)])[1]
    assert warning[:6] == (code, text + key, "refs.bib", 7, Severity.WARNING, key)


def test_a_message_does_not_quote_all_of_a_long_field():
    (message,) = said("title #1 + pop$", title="x" * 100_000)
    assert len(message) < 500


def test_entries_are_arranged_after_their_labels_are_settled():
    definitions = "FUNCTION {misc} { n int.to.str$ cite$ * write$ newline$ }"
    source = for_each_entry("i #1 + 'i := i 'n :=", definitions) + "ITERATE {call.type$} ITERATE {skip$}"
    assert run(source, [entry("a"), entry("b")], arrange=lambda entries, _: entries[::-1])[0] == "2b\n1a\n"


def shuffled(random, source):
    words = source.split(" ")
    for _ in range(random.choice([1, 3, 30])):
        words[random.randrange(len(words))] = random.choice(words)
    return " ".join(words)


def noise(random, _):
    pieces = [*"{}{}{}\"#'% \n\r\t\0\xff1-a", "\n\n", "ENTRY", "FUNCTION", "READ", "MACRO", "ITERATE", "EXECUTE", "if$"]
    return "".join(random.choices(pieces, k=random.randrange(80)))


@pytest.mark.parametrize("spoil", [generators.damage, shuffled, noise])
def test_a_spoilt_style_gives_diagnostics_or_a_refusal(spoil, monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 200_000)
    source = find_style("alpha").data.decode()
    entries = [entry("a", "article", author="Anna Bo and Cy, D.", title="T", pages="1-2", year="2000"), entry("b")]
    complaints = 0
    for seed in seeds(50):
        random = Random(seed)
        try:
            diagnostics = run(spoil(random, source), entries, random.choice(list(Alphabet)))[1]
        except BibplugError as error:
            diagnostics = [error.diagnostic]
            assert error.diagnostic.code is Code.LIMIT
        assert all(one.file and one.line and "\n" not in one.message for one in diagnostics), f"seed {seed}"
        complaints += any(one.severity is Severity.ERROR for one in diagnostics)
    assert complaints > len(seeds(50)) // 3
