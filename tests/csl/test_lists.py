"""Many lists at once, and how a style names and labels each work."""

import html
import random
import re
import subprocess

import pytest

from bibplug.citing.lists.maker import ListRequest
from bibplug.csl.program import find_pandoc
from bibplug.diagnostics import BibplugError
from bibplug.richtext import plain_text
from tests.csl.helpers import STYLES, item, library, needs_lua, needs_pandoc, needs_styles, write_style, written

pytestmark = needs_pandoc

AUTHORS = {
    "a": "Berg, Jan and Wu, Li",
    "b": "Berg, Jan and Wu, Li",
    "c": "Berg, Anna",
    "d": "Berg, Jan and Wu, Li and Kim, Yu and Oak, Al and Ray, Bo",
    "e": "Berg, Jan and Wu, Li and Lee, Yu and Oak, Al and Ray, Bo",
    "f": "Abel, Niels",
    "g": "Abel, Niels",
    "h": "Wu, Bo and Abel, Eva",
    "i": "{Acme Inc.}",
}
TITLES = dict(zip(AUTHORS, ["Zinc", "Iron", "Gold", "Lead", "Neon", "Tin", "Argon", "Boron", "Xenon"], strict=True))
ENTRIES = {
    key: f"@book{{{key}, author={{{names}}}, title={{{TITLES[key]}}}, publisher={{P}}, year=2002}}\n"
    for key, names in AUTHORS.items()
}
BIB = "".join(ENTRIES.values())


def pandoc_alone(folder, style, keys):
    """The citations and the entries of a document with just this list, read by Pandoc from the .bib file."""
    # In any other order, Pandoc may list 2002b before 2002a.
    (folder / "refs.bib").write_text("".join(ENTRIES[key] for key in keys))
    options = ["--citeproc", "--wrap=none", "--bibliography", folder / "refs.bib", "--csl", STYLES / f"{style}.csl"]
    source = "\n\n".join(f"[@{key}]" for key in keys)
    page = subprocess.check_output([find_pandoc().path, *options], input=source, encoding="utf-8")
    page = re.sub(r'(?s)<div class="csl-left-margin">.*?</div>', "", page)

    def texts(pattern):
        return {key: html.unescape(re.sub("<[^>]*>", "", text)).strip() for key, text in re.findall(pattern, page)}

    return texts(r'data-cites="(\w)">(.*)</p>'), texts(r'(?s)<div id="ref-(\w)"[^>]*>(.*?)</div>')


@needs_styles
@pytest.mark.parametrize(
    "style", ["apa", "chicago-author-date", "elsevier-harvard", "ieee", "association-for-computing-machinery"]
)
def test_each_of_many_lists_is_what_pandoc_makes_of_it_alone(tmp_path, style):
    chance = random.Random(style)
    lists = [chance.sample(list(AUTHORS), size) for size in (9, 6, 4, 4)] + [["b", "a"], ["a"], ["a", "c"]]
    for keys, made in zip(lists, written(library(style, BIB), *lists), strict=True):
        citations, entries = pandoc_alone(tmp_path, style, keys)
        assert [(each.key, plain_text(each.body)) for each in made.items] == list(entries.items())
        if made.items[0].author_year:
            assert {each.key: f"({plain_text(each.author_year.joined)})" for each in made.items} == citations


@needs_styles
@needs_lua
def test_one_run_serves_many_lists_and_styles_and_none_is_made_twice(pandoc_runs):
    chance = random.Random(1)
    ours = library("apa", BIB)
    styles = [str(STYLES / f"{name}.csl") for name in ("apa", "ieee", "nature")]
    requests = [
        ListRequest(chance.sample("abdefgi", 4), styles[n % 3], ours.settings.overridden({"highlight_names": f"X{n}"}))
        for n in range(12)
    ]
    drafts = [maker.finish() for maker in list(map(ours.start_list, requests))]
    assert ours.start_list(requests[7]).finish().written == drafts[7].written
    assert len(pandoc_runs) == 1


@needs_styles
def test_works_that_are_shown_by_themselves_share_a_run_and_get_no_letters(pandoc_runs):
    made = written(library("chicago-author-date", BIB), ["a"], ["b"])
    assert [plain_text(each.items[0].body) for each in made] == [
        "Berg, Jan, and Li Wu. 2002. Zinc. P.",
        "Berg, Jan, and Li Wu. 2002. Iron. P.",
    ]
    assert len(pandoc_runs) == 1


def test_a_style_that_pandoc_refuses_takes_no_other_with_it(tmp_path):
    (tmp_path / "bad").mkdir()
    bad, ours = write_style(tmp_path / "bad", entry="<nonesuch/>"), library(write_style(tmp_path), BIB)
    first, second = (
        ours.start_list(ListRequest("ab", str(style), ours.settings)) for style in (bad, ours.settings.style)
    )
    with pytest.raises(BibplugError, match="nonesuch") as caught:
        first.finish()
    assert caught.value.diagnostic.file == str(bad)
    assert [each.body for each in second.finish().written.items] == [("Zinc",), ("Iron",)]


@needs_styles
def test_an_entry_under_dashes_also_has_its_names():
    (made,) = written(library("chicago-author-date", BIB), ["a", "b"])
    assert plain_text(made.items[1].body) == "———. 2002b. Zinc. P."
    assert {key: plain_text(body) for key, body in made.full_bodies.items()} == {
        "a": "Berg, Jan, and Li Wu. 2002b. Zinc. P."
    }


@needs_styles
def test_short_and_long_names():
    (made,) = written(library("apa", BIB), ["a", "d"])
    assert [(each.author_year.short, each.author_year.long) for each in made.items] == [
        (("Berg & Wu",), ("Berg & Wu",)),
        (("Berg et al.",), ("Berg, Wu, Kim, Oak, and Ray",)),
    ]


@needs_styles
def test_labels_get_letters_only_within_a_list():
    both, alone = written(library("din-1505-2-alphanumeric", BIB), ["a", "b", "i"], ["a"])
    assert {plain_text(each.label) for each in both.items} == {"BeWu02a", "BeWu02b", "Acme02"}
    assert alone.items[0].label == ("BeWu02",)
    assert plain_text(alone.items[0].body).startswith("Berg, Jan")


@needs_styles
@pytest.mark.parametrize(
    ("style", "label"),
    [("nature", "2."), ("ieee", "[2]"), ("american-chemical-society", "(2)"), ("din-1505-2-alphanumeric", "[Berg02]")],
)
def test_a_label_has_the_styles_form(style, label):
    second = library(style, BIB).make_list(["f", "c"])[1]
    assert plain_text(second.list_label) == label
    assert "Berg" in plain_text(second.body)[:8]


def test_a_number_in_the_text_of_an_entry_is_left_to_the_list(tmp_path):
    entry = '<group prefix="(" suffix=") "><text variable="citation-number"/></group><text variable="title"/>'
    (only,) = library(write_style(tmp_path, entry=entry), BIB).make_list(["a"])
    assert (only.body, only.list_label) == (("Zinc",), ("(1)",))


def test_a_font_for_the_whole_citation_leaves_the_year_plain(tmp_path):
    citation = '<names variable="author"><name form="short"/></names><date variable="issued" form="text" prefix=" "/>'
    style = write_style(tmp_path, citation=citation)
    style.write_text(style.read_text().replace("<citation><layout>", '<citation><layout font-variant="small-caps">'))
    named = item(style, BIB).author_year
    assert (plain_text(named.short), named.year) == ("Berg, Wu", ("2002",))


def test_the_notes_of_a_style_without_a_bibliography_are_its_entries(tmp_path):
    note = '<names variable="author" suffix=", "><name and="text"/></names><text variable="title" suffix="."/>'
    (made,) = written(library(write_style(tmp_path, entry="", citation=note, kind="note"), BIB), ["f", "a"])
    assert [each.body for each in made.items] == [("Niels Abel, Tin.",), ("Jan Berg and Li Wu, Zinc.",)]


@needs_styles
@pytest.mark.parametrize(
    ("style", "reference_style", "expected"),
    [
        ("apa", "author_year_round", {"brackets": ("(", ")"), "separator": "; ", "sort_citations": True}),
        ("ieee", "label", {"brackets": ("[", "]"), "separator": ", ", "brackets_each": True}),
        ("vancouver", "label", {"brackets": ("(", ")"), "separator": ",", "compress_citations": True}),
        ("dependent/nature-physics", "super", {"brackets": None, "compress_citations": True}),
        ("din-1505-2-alphanumeric", "label", {"brackets": ("[", "]"), "compress_citations": False}),
    ],
)
def test_what_our_own_citations_take_from_a_style(style, reference_style, expected):
    ours = library(style)
    found = ours.styles.find(ours.settings.style)
    assert found.reference_style == reference_style
    assert {name: getattr(found.punctuation, name) for name in expected} == expected
