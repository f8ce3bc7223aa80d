"""Compiled code against the interpreter, which defines what a style does."""

from random import Random

import pytest

from bibplug.bst import Alphabet, Style
from bibplug.bst.compiler import compiled_style
from bibplug.bst.compiler.runtime import SHORT
from bibplug.bst.interpreter import Interpreter
from bibplug.styles import BUILT_IN, find_style
from tests.bst import generators
from tests.bst.helpers import entry, evaluate, for_each_entry, run, run_exactly, seeds
from tests.styles.remake_golden import database


@pytest.fixture
def interpreted(monkeypatch):
    """The key of each entry that was handed to the interpreter."""
    keys, original = [], Interpreter.run

    def watched(self, function, record):
        keys.extend([record.entry.key] if record else [])
        original(self, function, record)

    monkeypatch.setattr(Interpreter, "run", watched)
    return keys


@pytest.fixture
def sources(monkeypatch):
    """The Python that is generated."""
    texts = []

    def watched(text, *rest):
        texts.append(text)
        return compile(text, *rest)

    monkeypatch.setattr(compiled_style, "compile", watched, raising=False)
    return texts


def random_entries(random):
    def fields():
        values = {name: generators.text(random) for name in ("author", "title") if random.random() < 0.8}
        return values | ({"title": "long " * SHORT} if random.random() < 0.01 else {})

    return [entry(f"k{n}", random.choice(["misc", "other"]), **fields()) for n in range(random.choice([3, 10, 80]))]


def assert_compiled_agrees(source, entries, alphabet, case=""):
    style = Style(source, "style.bst", alphabet)
    assert run(style, entries) == run(style, entries, interpreter=Interpreter), case


@pytest.mark.parametrize("alphabet", Alphabet)
@pytest.mark.parametrize("faults", [0, 0.02])
def test_random_programs(alphabet, faults):
    for seed in seeds(40):
        random = Random(f"{alphabet}{seed}")
        source = generators.Programs(random, faults).style()
        assert_compiled_agrees(source, random_entries(random), alphabet, f"seed {seed}")


@pytest.mark.parametrize("alphabet", Alphabet)
def test_random_calls_on_strings(alphabet):
    for seed in seeds(8):
        random = Random(f"{alphabet}{seed}")
        source, _ = generators.one_call_per_entry([generators.string_call(random) for _ in range(100)])
        assert_compiled_agrees(source, [entry(f"k{n}", f"t{n}") for n in range(100)], alphabet, f"seed {seed}")


def test_every_way_to_compile_a_substring():
    numbers = (-SHORT, -6, -5, -2, -1, 0, 1, 2, 5, 6, SHORT)
    forms = ("#{} #{}", "#{} 'i := i #{}", "#{} #{} 'j := j", "#{} 'i := #{} 'j := i j")
    operands = [form.format(start, length) for form in forms for start in numbers for length in numbers]
    source, _ = generators.one_call_per_entry([f"title {pair} substring$ write$ newline$" for pair in operands])
    entries = [entry(type=f"t{n}", title=title) for n in range(len(operands)) for title in ("abcde", "")]
    assert_compiled_agrees(source, entries, Alphabet.BYTES)


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_sound_style_never_needs_the_interpreter(name, interpreted):
    style = Style(find_style(name).data.decode(), name, Alphabet.BYTES)
    bib = b"@article{a, author={Anna de Bo and Cy, D.}, title={A {T}itle}, pages={1-2}, year=2000}\n@book{b,}\n"
    assert run_exactly(style, bib).count("\\bibitem") == 2
    assert interpreted == []


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_built_in_styles(name):
    style, bib = Style(find_style(name).data.decode(), name, Alphabet.BYTES), database().encode()
    assert run_exactly(style, bib) == run_exactly(style, bib, interpreter=Interpreter)


def test_only_the_faulty_entry_is_interpreted_and_its_first_try_leaves_no_trace(interpreted):
    body = "i #1 + 'i := n #1 + 'n := cite$ warning$ i n + int.to.str$ write$ title write$ newline$"
    entries = [entry(f"k{number}", **({} if number == 70 else {"title": "."})) for number in range(100)]
    bbl, said = run(for_each_entry(body), entries)
    assert bbl.split() == [f"{number + 2}{'' if number == 70 else '.'}" for number in range(100)]
    assert [one.key for one in said] == [f"k{number}" for number in sorted([*range(100), 70])]
    assert interpreted == ["k70"]


def test_costly_entries_stay_compiled(interpreted):
    body = "#5000 'i := { i } { i #1 - 'i := } while$ cite$ write$ newline$"
    assert run(for_each_entry(body), [entry()] * 70)[0] == "k\n" * 70
    assert interpreted == []


def test_a_long_string_in_a_variable_is_read_whole():
    source = for_each_entry("s text.length$ int.to.str$ write$ newline$ title missing$ 'skip$ { title 's := } if$")
    entries = [entry(title="x" * 2 * SHORT), entry(), entry(title="x"), entry()]
    assert run(source, entries)[0].split() == ["0", str(2 * SHORT), str(2 * SHORT), "1"]


def test_a_value_on_the_stack_is_not_changed_by_a_later_store():
    assert evaluate('"old" \'s := s "!" * title empty$ { "new" \'s := } \'skip$ if$ s *') == "old!new"


@pytest.mark.parametrize(
    "text",
    ["'); raise SystemExit #", "''' + exit() + '''", "\\", "\\N{DASH}\\x00", "{exit()}{0}%s", "\0\f\u2028\x85 exit()"],
)
def test_a_string_stays_text(text, sources, interpreted):
    source = for_each_entry(f'"{text}" title * "{text}" "{text}" * * write$ newline$')
    assert run(source, [entry(title=text)]) == (text * 4 + "\n", [])
    assert sources
    assert not interpreted
    assert not any(text in python for python in sources)


@pytest.mark.parametrize("name", ["__import__", "exit;x", "a.b[0]", "fuel", "row", "g2", "lambda", "\\", "naïve"])
@pytest.mark.parametrize(
    "shape",
    [
        "ENTRY {NAME} {} {} FUNCTION {main} { NAME write$ newline$ }",
        'ENTRY {x} {} {NAME} FUNCTION {main} { "ok" \'NAME := NAME write$ newline$ }',
        'ENTRY {x} {} {} STRINGS {s NAME} FUNCTION {main} { "ok" \'NAME := NAME s * write$ newline$ }',
        'ENTRY {x} {} {} FUNCTION {NAME} { "ok"' + ' "" *' * 20 + " } FUNCTION {main} { NAME write$ newline$ }",
    ],
    ids=["field", "entry variable", "global variable", "function"],
)
def test_a_name_leaves_no_mark_on_the_python(name, shape, sources):
    for each in (name, "harmless"):
        assert run(shape.replace("NAME", each) + " READ ITERATE {main}", [entry(**{each: "ok"})]) == ("ok\n", [])
    hostile, harmless = sources
    assert hostile == harmless


def test_a_style_is_compiled_once_and_its_runs_share_no_state(sources):
    style = Style(for_each_entry("i #1 + 'i := i int.to.str$ write$ newline$"), "style.bst", Alphabet.UNICODE)
    assert [run(style, [entry()] * 2)[0] for _ in range(3)] == ["1\n2\n"] * 3
    assert len(sources) == 1


def test_the_format_of_a_type_is_compiled_only_if_an_entry_has_it(sources):
    source = for_each_entry("call.type$", "FUNCTION {misc} { #111 'i := } FUNCTION {book} { #222 'i := }")
    run(source, [entry(type="misc")])
    assert "111" in "".join(sources)
    assert "222" not in "".join(sources)
