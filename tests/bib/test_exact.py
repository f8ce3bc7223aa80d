"""BibTeX's reading, one rule or quirk a test. The expected transcripts are what BibTeX 0.99d prints."""

import pytest

from tests.bib.helpers import DUMP_SCHEMA, exact, our_dump, real_dump


def title(text):
    return exact(text)[0]["k"].fields["title"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('@BOOK(k, TITLE = "1966 World\n\t Gnus"\t)', "1966 World Gnus"),
        ("@book{k, title = 27}", "27"),
        ('@book{k, title = "a {"} b"}', 'a {"} b'),
        ('@book{k, title = { a } # " b " # 3,}', "a b 3"),
        ('@STRING(JgG1 = {Gnats})\n@book{k, title = jgg1 # "!"}', "Gnats!"),
        ('@string{feb = "Febr."}\n@book{k, title = Feb}', "Febr."),
        ('@string{s = " a "}\n@book{k, title = "x" # s # "y"}', "x a y"),
        ("@comment{ @book{k, title = {read all the same}} }\n\n", "read all the same"),
        ("% @book{k, title = {no comment}}", "no comment"),
        ("@book{k, title = {" + "x" * 5000 + "}}", "x" * 5000),
        ("@book{k, title = {" + "{" * 50 + "}" * 50 + "}}", "{" * 50 + "}" * 50),
        (b"@book{k, title = {\xc3\xa0  \xc3\x85}}", "\xc3\xa0 \xc3\x85"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_values(text, expected):
    assert title(text) == expected


def test_entries_keep_their_file_and_line_and_only_declared_fields():
    entries, _ = exact("\n\n@Book{a,\n price = 3, year = 1}\n", "@string{s=1}\n@misc{b, note=s}")
    assert entries["a"] == ("book", "a", {"year": "1"}, "refs.bib", 3)
    assert entries["b"] == ("misc", "b", {"note": "1"}, "more.bib", 2)


def test_keys_are_case_blind_and_spelled_as_cited():
    assert list(exact("@misc{Lee,}", cite=["LEE"])[0]) == ["LEE"]


def test_keys_after_the_star_take_their_place_in_the_file():
    assert list(exact("@misc{a,}\n@misc{b,}\n@misc{c,}\n@misc{d,}", cite=["c", "*", "d", "B"])[0]) == [
        "c",
        "a",
        "B",
        "d",
    ]


FAMILY = "@misc{a, crossref={P}}\n@misc{b, crossref={p}, year=1}\n@book{p, year=2}\n"


def test_a_parent_is_listed_once_enough_children_are_cited():
    entries, _ = exact(FAMILY, cite=["b", "a"])
    assert [(key, entry.fields) for key, entry in entries.items()] == [
        ("b", {"crossref": "p", "year": "1"}),
        ("a", {"crossref": "p", "year": "2"}),
        ("p", {"year": "2"}),
    ]


def test_a_lone_child_inherits_and_loses_its_crossref():
    assert {key: entry.fields for key, entry in exact(FAMILY, cite=["a"])[0].items()} == {"a": {"year": "2"}}
    assert list(exact(FAMILY, cite=["a"], min_crossrefs=1)[0]) == ["a", "p"]


def test_nothing_new_is_begun_on_the_last_line():
    assert list(exact("@misc{a,} @misc{b,}\n")[0]) == ["a"]
    assert list(exact("@misc{a,} @misc{b,}\n\n")[0]) == ["a", "b"]


def test_an_entry_keeps_the_fields_before_an_error():
    assert exact("@misc{k, year=1, note=2 title=3}", schema=DUMP_SCHEMA)[0]["k"].fields == {"year": "1", "note": "2"}


SKIPPING = "I'm skipping whatever remains of this entry\n"
TRANSCRIPTS = {
    "missing comma": (
        "@misc{k, year=1\n  note=2}\n",
        "I was expecting a `,' or a `}'---line 2 of file refs.bib\n :   \n :   note=2}\n"
        "(Error may have been on previous line)\n" + SKIPPING,
    ),
    "names are shown lowered": (
        "@MISC{k, YEAR=JAN, Note 2}\n",
        'I was expecting an "="---line 1 of file refs.bib\n : @misc{k, year=jan, note \n'
        " :                         2}\n" + SKIPPING,
    ),
    "CRLF is two line ends": (
        "\r\n@misc{k, note=x}\r\n",
        'Warning--string name "x" is undefined\n--line 3 of file refs.bib\n',
    ),
    "repeated field": (
        "@misc{k, note=1, note=2\n}",
        "Warning--I'm ignoring k's extra \"note\" field\n--line 2 of file refs.bib\n",
    ),
    "repeated entry": (
        "@misc{k,}\n@misc{K,}",
        "Repeated entry---line 2 of file refs.bib\n : @misc{K\n :        ,}\n" + SKIPPING,
    ),
    "end of file": (
        "@misc{k, note={  \n",
        "Illegal end of database file---line 1 of file refs.bib\n : @misc{k, note={\n :                \n" + SKIPPING,
    ),
    "unknown type": (
        "@odd{k,}",
        'Warning--entry type for "k" isn\'t style-file defined\n--line 1 of file refs.bib\n',
    ),
    "parent before its child": (
        "@book{p,}\n@misc{k, crossref={p}}",
        'A bad cross reference---entry "k"\nrefers to entry "p", which doesn\'t exist\n'
        'Warning--I didn\'t find a database entry for "p"\n',
    ),
}


@pytest.mark.parametrize(("text", "expected"), TRANSCRIPTS.values(), ids=TRANSCRIPTS)
def test_transcripts(text, expected):
    assert our_dump([text], ["k"], 2)[1] == "Database file #1: refs.bib\n" + expected


@pytest.mark.needs("bibtex")
@pytest.mark.parametrize(("text", "expected"), TRANSCRIPTS.values(), ids=TRANSCRIPTS)
def test_the_expected_transcripts_are_bibtexs(text, expected, tmp_path):
    assert real_dump(tmp_path, [text], ["k"], 2)[1] == "Database file #1: refs.bib\n" + expected
