"""Slips of the hand: a warning at the right line, and nothing lost."""

import pytest

from bibplug.diagnostics import Code
from tests.bib.helpers import database, forgiving

NEXT = "\n\n@book{next,\n title = {Whole}}\n"

# The entry, its title once mended, and the line of the warning. Each has year = 2020 too.
SLIPS = {
    "no comma after the key": ("@misc{k\n title={T}, year=2020}", "T", 2),
    "no comma after the key, on one line": ("@misc{k title={T}, year=2020}", "T", 1),
    "no comma between fields": ("@misc{k,\n year=2020\n title={T}}", "T", 3),
    "no comma after quotes": ('@misc{k,\n title="T"\n year=2020}', "T", 3),
    "two commas": ("@misc{k,\n title={T},,\n year=2020}", "T", 2),
    "semicolon": ("@misc{k,\n title={T};\n year=2020}", "T", 2),
    "no equals sign": ("@misc{k, year=2020,\n title {T}}", "T", 2),
    "colon for equals sign": ("@misc{k, year=2020,\n title: {T}}", "T", 2),
    "unclosed entry": ("@misc{k,\n title={T},\n year=2020,", "T", 1),
    "unclosed entry, last value in braces": ("@misc{k,\n year=2020,\n title={T}", "T", 1),
    "unclosed value": ("@misc{k,\n title={T,\n year=2020\n}", "T", 2),
    "unclosed last value": ("@misc{k, year=2020,\n title={A {B,\n}", "A B", 2),
    "unclosed inner brace": ("@misc{k,\n title={Open {brace}, year=2020}", "Open {brace}", 2),
    "escaped brace": ("@misc{k,\n title={A \\{ B},\n year=2020}", r"A \textbraceleft{} B", 2),
    "extra closing brace": ("@misc{k,\n title={T}},\n year=2020}", "T", 2),
    "closing brace in a value": ("@misc{k,\n title={A} B},\n year=2020}", "A B", 2),
    "unclosed quote": ('@misc{k,\n title="T,\n year="2020"}', "T", 2),
    "unclosed last quote": ('@misc{k, year=2020,\n title="T\n}', "T", 2),
    "quotes in quotes": ('@misc{k,\n title="The "best" one",\n year=2020}', 'The "best" one', 2),
    "umlaut in quotes": ('@misc{k,\n title="F\\"ur",\n year=2020}', r"F{\"u}r", 2),
    "quote closed by a brace": ('@misc{k,\n title="T},\n year=2020}', "T", 2),
    "brace closed by a quote": ('@misc{k,\n title={T",\n year=2020}', "T", 2),
    "curly quotes": ("@misc{k,\n title=“Two words”,\n year=2020}", "Two words", 2),
    "no delimiters": ("@misc{k,\n title = Tides, winds and waves,\n year = 2020\n}", "Tides, winds and waves", 2),
    "no delimiters, last": ("@misc{k, year=2020,\n title = 1--10}", "1--10", 2),
    "no delimiters on a URL": (
        "@misc{k, year=2020,\n title = http://a.org/b%20c?d=e#f\n}",
        "http://a.org/b%20c?d=e#f",
        2,
    ),
    "no value": ("@misc{k, title={T},\n note = ,\n year=2020}", "T", 2),
    "no value or comma": ("@misc{k, title={T}, note =\n year=2020}", "T", 2),
    "stray text": ("@misc{k, title={T},\n see also p. 3,\n year=2020}", "T", 2),
    "space in a field name": ("@misc{k, title={T},\n Funding Text 1={x},\n year=2020}", "T", 2),
    "wrong closer": ("@misc(k, title={T},\n year=2020}", "T", 2),
    "no opening brace": ("@misc k,\n title={T}, year=2020}", "T", 1),
    "no type": ("@{k,\n title={T}, year=2020}", "T", 1),
}


@pytest.mark.parametrize("rest", ["", NEXT], ids=["last", "followed"])
@pytest.mark.parametrize(("text", "title", "line"), SLIPS.values(), ids=SLIPS)
def test_a_slip_is_mended_and_reported(text, title, line, rest):
    entries, problems = forgiving(text + rest)
    assert (entries["k"].fields["title"], entries["k"].fields["year"]) == (title, "2020")
    assert [(one.code, one.key, one.file, one.line) for one in problems] == [(Code.BIB_SYNTAX, "k", "refs.bib", line)]
    assert not rest or entries["next"].fields == {"title": "Whole"}


@pytest.mark.parametrize(("text", "title", "line"), SLIPS.values(), ids=SLIPS)
def test_a_site_hears_nothing_of_an_entry_that_it_does_not_list(text, title, line):
    assert forgiving(text + NEXT, cite=["next"])[1] == []


HARMLESS = {
    "comment lines": "% @misc{old,\n%  title={Old}}\n@misc{k, % note\n % title={Draft, \n title={T} % last\n}",
    "comment after an entry": "@misc{k, title={T}} % was @misc{old, title={Old}}",
    "comment before the key": "@misc{% why\n k, title={T}}",
    "commented entry inside another": "@misc{k,\n% @misc{old,\n title={T}}",
    "addresses": "Ask lee@example.org (Ann) or {a,b}@example.org, thanks @bo (editor)\n@misc{k, title={T}}",
    "comment block": "@Comment{\n@misc{old, title={Old}}\n}\n@misc{k, title={T}}",
    "comment word": "@comment anything\n@misc{k, title={T}}",
    "unclosed comment block": "@comment{ oh\n@misc{k, title={T}}",
    "indented": "   \t@misc { k , title = {T} , } ,",
    "after an entry with a per cent sign": "@string{s={50%}} @misc{k, title={T}}",
    "at sign in an abstract": "@misc{k, abstract={Say\n@bo (hi) and\n@misc{x, note={y}}},\n title={T}}",
    "at sign in parentheses": '@misc(k, abstract="\n@misc(x, note=1)", title={T})',
    "fields moved outside": "@misc{k, title={T}}\n note={not now},",
    "identical entries": '@misc{k, title={T}}\n@MISC{K,\n TITLE = "T",}\n@misc{k, title={ T}}',
    "identical fields": '@misc{k, title={T}, Title="T", title={}}',
    "empty field, then a full one": "@misc{k, title={}, title={T}}",
    "repeated field that nothing shows": "@misc{k, title={T}, keywords={a}, keywords={b}, price=undefined}",
    "no-break spaces": "@misc{k,\n\xa0\xa0title\xa0=\xa0{T}\n}",
    "string before its definition": "@misc{k, title=b}\n@string{b = a}\n@string{a = {T}}",
    "two strings in one": "@string{a = {}, b = {T},}\n@misc{k, title=a # b}",
}


@pytest.mark.parametrize("text", HARMLESS.values(), ids=HARMLESS)
def test_what_is_harmless_is_silent(text):
    entries, problems = forgiving(text)
    assert ({key: entry.fields for key, entry in entries.items()}, problems) == ({"k": {"title": "T"}}, [])


def test_a_mention_in_an_abstract_starts_no_entry_even_beside_a_slip():
    entries, _ = forgiving("@misc{k, year=1\n abstract={Thanks\n@bo (editor) and \\@foo{x}}, title={T}}" + NEXT)
    assert {key: entry.fields["title"] for key, entry in entries.items()} == {"k": "T", "next": "Whole"}


@pytest.mark.parametrize("text", ["@misc{, title={T}}", "@misc{title={T}}", "@misc{\n title = {T},\n}"])
def test_an_entry_without_a_key_is_given_one(text):
    entries, (problem,) = forgiving(text)
    assert entries["unkeyed-1"].fields == {"title": "T"}
    assert "no key" in problem.message


@pytest.mark.parametrize("key", ["a=b", "10.1/x(1)", "@x", 'M{\\"u}ller', "Lee 2020", "張2020", "x" * 300])
def test_odd_keys(key):
    assert forgiving(f"@misc{{{key}, title={{T}}}}")[0][key].fields == {"title": "T"}


def test_the_first_of_two_values_or_entries_is_used():
    entries, problems = forgiving("@misc{k, note={a},\n note={b}}", "\n\n@misc{k, note={c}}")
    assert entries["k"].fields == {"note": "a"}
    assert [(one.code, one.location) for one in problems] == [
        (Code.REPEATED_FIELD, "refs.bib:2"),
        (Code.REPEATED_KEY, "more.bib:3"),
    ]


def test_an_undefined_abbreviation_stands_for_itself():
    entries, (problem,) = forgiving("@article{k,\n journal = Nature}")
    assert entries["k"].fields == {"journal": "Nature"}
    assert (problem.code, problem.line) == (Code.UNDEFINED_STRING, 2)


def test_a_slip_in_a_command_is_a_problem_of_the_file():
    bib = database('\n@string{s = "T"\n@preamble{"\\def\\x{y}"\n@misc{k, title=s}')
    assert (bib.field("k", "title"), bib.preamble) == ("T", r"\def\x{y}")
    assert [(one.line, one.key) for one in bib.diagnostics] == [(2, None), (3, None)]


def test_a_file_in_another_format_is_pointed_out():
    assert "is RIS" in database("TY  - JOUR\nAU  - Lee, Ann\n").diagnostics[0].message
    assert "no entries" in database("Lee, Ann: Tides. 2020.\n").diagnostics[0].message
    assert not database("", "% nothing yet\n").diagnostics


def test_a_comma_in_a_preamble_is_a_slip():
    bib = database('@preamble{"\\def\\x{y}",}')
    assert ([each.code for each in bib.diagnostics], bib.preamble) == ([Code.BIB_SYNTAX], r"\def\x{y}")
