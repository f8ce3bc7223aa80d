from dataclasses import fields

import pytest

from bibplug.diagnostics import BibplugError
from bibplug.markdown.settings import MarkdownSettings
from bibplug.settings import ENTRY_SETTINGS, Settings
from bibplug.sphinx.settings import SphinxSettings


@pytest.mark.parametrize(
    ("name", "given", "read"),
    [
        ("links", False, ()),
        ("links", "arXiv", ("arxiv",)),
        ("brackets", "()", ("(", ")")),
        ("brackets", "", ("", "")),
        ("brackets", ["<<", ">>"], ("<<", ">>")),
        ("max_authors", "3", 3),
        ("newest_first", "1", True),
        ("highlight_names", "Ann Lee", ("Ann Lee",)),
        ("encoding", "Latin2", "iso8859-2"),
        ("links", ["DOI", "PDF"], ("doi", "PDF")),
        ("details", True, ("isbn", "urldate")),
        ("details", False, ()),
        ("sort_by", "-Year, key", ("-year", "key")),
        ("name_format", "{ll}{ f{}}", "{ll}{ f{}}"),
        ("words", {"Et_al": "u. a.", "nd": "o. J."}, {"et al.": "u. a.", "n.d.": "o. J."}),
        ("style", None, "plain"),
    ],
)
def test_values(name, given, read):
    assert getattr(Settings.read({name: given}), name) == read


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("links", ["{pdf}"]),
        ("details", ["pages"]),
        ("sort_by", ["--year"]),
        ("title_case", "lower"),
        ("name_format", "initial"),
        ("words", ["und"]),
        ("words", {"and": 3}),
        ("brackets", "("),
        ("brackets", 3),
        ("max_authors", -1),
        ("max_authors", True),
        ("newest_first", "yes"),
        ("newest_first", []),
        ("reference_style", "apa"),
        ("macros", {"two words": "x"}),
        ("macros", ["R"]),
        ("encoding", "klingon"),
        ("encoding", "rot13"),
        ("style", 3),
    ],
)
def test_a_bad_value_names_the_option_as_the_host_spells_it(name, given):
    with pytest.raises(BibplugError, match=f"bibtex_{name} must be"):
        Settings.read({name: given}, "bibtex_{}".format)


def test_an_unknown_option_gets_a_suggestion():
    with pytest.raises(BibplugError, match='did you mean "max_authors"'):
        Settings.read({"max_author": 3})


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("name_format", "surname-first", 'did you mean "surname_first"'),
        ("name_format", "{ff }{last}", 'has "last" in a group'),
        ("name_format", "{ff ll}", 'has "ff ll" in a group'),
        ("name_format", "{ff }{ll", "a brace without a partner"),
        ("name_format", "}{ll}{", "a brace without a partner"),
        ("name_format", "{, }", "names no part"),
        ("label_format", "{key.__class__}", "only the name of a field"),
        ("label_format", "{year:>9}", "only the name of a field"),
        ("label_format", "{key!r}", "only the name of a field"),
        ("label_format", "{author[0]}", "only the name of a field"),
        ("label_format", "{surname", "only the name of a field"),
        ("label_format", "{}", "only the name of a field"),
        ("label_format", "surname", "must name a field in braces"),
        ("words", {"backlnk": "Zurück"}, 'no word "backlnk"; did you mean "backlink"'),
        ("words", {"and": " "}, 'no text for "and"'),
    ],
)
def test_a_bad_pattern_template_or_word_is_explained(name, given, message):
    with pytest.raises(BibplugError, match=f"bibtex_{name} .*{message}"):
        Settings.read({name: given}, "bibtex_{}".format)


def test_words_fall_back_to_english():
    given = {
        "and": "und",
        "abstract": "Kurzfassung",
        "article": "Artikel",
        "inbook": "Kapitel",
        "field.errata": "Fehler",
    }
    words = Settings.read({"words": given}).words
    assert (words["and"], words["et al."]) == ("und", "et al.")
    assert list(map(words.caption, ["abstract", "errata", "keywords", "doi"])) == [
        "Kurzfassung",
        "Fehler",
        "Keywords",
        "DOI",
    ]
    assert list(map(words.type_heading, ["article", "incollection", "book"])) == ["Artikel", "Kapitel", "Books"]


@pytest.mark.parametrize(
    ("name", "given", "read"),
    [
        ("sort_by", "-year, key", ("-year", "key")),
        ("sort_by", "[-year key]", ("-year", "key")),
        ("sort_by", ["type"], ("type",)),
        ("links", "false", ()),
        ("links", False, ()),
        ("links", "doi, pdf", ("doi", "pdf")),
        ("details", "", ("isbn", "urldate")),
        ("max_authors", "3", 3),
        ("copy_bibtex", "", True),
        ("backlinks", "No", False),
        ("show_fields", "abstract note", ("abstract", "note")),
        ("highlight_names", "Ann Lee; Wu, Bo", ("Ann Lee", "Wu, Bo")),
        ("highlight_names", "Ann Lee, Bo Wu", ("Ann Lee", "Bo Wu")),
        ("highlight_names", '["Lee, Ann", "Bo Wu"]', ("Lee, Ann", "Bo Wu")),
        ("highlight_names", "van der Meer, Ada B.", ("van der Meer, Ada B.",)),
        ("label_format", '"{surname}{yy}"', "{surname}{yy}"),
        ("title_case", "keep", "keep"),
        ("words", "and = und; et al. = u. a.", {"and": "und", "et al.": "u. a."}),
    ],
)
def test_a_lists_own_values(name, given, read):
    assert name in ENTRY_SETTINGS
    assert getattr(Settings().overridden({name: given}), name) == read


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"max_author": "3"}, 'did you mean ":max_authors:"'),
        ({"encoding": "utf-8"}, 'a list has no option ":encoding:"'),
        ({"max_authors": "few"}, ":max_authors: must be a whole number"),
        ({"copy_bibtex": "maybe"}, ":copy_bibtex: must be true or false"),
    ],
)
def test_a_lists_bad_value(values, message):
    with pytest.raises(BibplugError, match=message):
        Settings().overridden(values, ":{}:".format)


def test_a_list_beats_the_site_whichever_has_the_shorthand():
    short = Settings.read({"newest_first": True, "key_as_label": True})
    long = Settings.read({"sort_by": "key", "label_format": "{year}"})
    cases = [
        (short, {"sort_by": "key", "label_format": "{year}"}, (("key",), "{year}")),
        (short, {"sort_by": "false", "label_format": "false"}, ((), "")),
        (long, {"newest_first": "", "key_as_label": ""}, (("-year",), "{key}")),
        (long, {"max_authors": "1"}, (("key",), "{year}")),
    ]
    for site, own, expected in cases:
        settings = site.overridden(own)
        assert (settings.order, settings.label_template) == expected


def test_equal_settings_are_one_key():
    site = Settings.read({"macros": {"R": "x"}, "words": {"and": "und"}})
    variants = [site.overridden(own) for own in ({}, {"backlinks": "true"}, {"words": "other=Rest"}, {"links": "no"})]
    assert len(set(variants)) == 3
    assert variants[2].words == {"and": "und", "other": "Rest"}


@pytest.mark.parametrize("wrap", [lambda url: [url, 3], lambda url: {"url": url}, lambda url: [(url,)]])
def test_a_bad_value_shows_no_secret_of_a_url(wrap):
    with pytest.raises(BibplugError) as error:
        Settings.read({"style": wrap("https://me:sesame@example.org/a.csl?key=sesame")})
    assert "example.org/a.csl" in str(error.value)
    assert "sesame" not in str(error.value)


SECRET_URL = "https://ann:hunter2@example.org/refs?token=hunter2#hunter2"


@pytest.mark.parametrize("kind", [Settings, SphinxSettings, MarkdownSettings])
@pytest.mark.parametrize("value", [SECRET_URL, (SECRET_URL,), {"url": SECRET_URL}, f"See {SECRET_URL}, {SECRET_URL}"])
def test_no_option_shows_the_secret_of_a_url(kind, value):
    for each in fields(kind):
        shown = repr(kind(**{each.name: value}))
        assert shown.startswith(f"{kind.__name__}({each.name}=")
        assert "example.org/refs" in shown
        assert "hunter2" not in shown


@pytest.mark.parametrize("kind", [Settings, SphinxSettings, MarkdownSettings])
def test_settings_are_hashable_values(kind):
    values = {"words": {"and": "und"}, "macros": {"R": "x"}, "links": ["doi"]}
    assert len({kind.read(values), kind.read(values), kind.read(values | {"macros": {}}), kind()}) == 3
