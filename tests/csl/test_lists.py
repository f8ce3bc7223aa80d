"""The form of citations, and many lists at once."""

import html
import random
import re
import subprocess

import pytest

from bibplug.csl import CitationKind, pandoc
from bibplug.richtext import plain_text
from tests.csl.helpers import STYLES, formatter, item, needs_pandoc, needs_styles, write_style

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


def cited(form, each):
    names_and_year = map(plain_text, (each.author_year.short, each.author_year.year))
    return form.author_year_separator.join(names_and_year).join(form.brackets)


def pandoc_alone(folder, style, keys):
    """The citations and the entries of a document with just this list, read by Pandoc from the .bib file."""
    # In any other order, Pandoc may list 2002b before 2002a.
    (folder / "refs.bib").write_text("".join(ENTRIES[key] for key in keys))
    options = ["--citeproc", "--wrap=none", "--bibliography", folder / "refs.bib", "--csl", STYLES / f"{style}.csl"]
    source = "\n\n".join(f"[@{key}]" for key in keys)
    page = subprocess.check_output([pandoc._find()[0], *options], input=source, encoding="utf-8")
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
    ours = formatter(style, BIB)
    for keys, items in zip(lists, ours.format_lists(lists), strict=True):
        citations, entries = pandoc_alone(tmp_path, style, keys)
        assert [(each.key, plain_text(each.body)) for each in items] == list(entries.items())
        if ours.form.by_author:
            assert {each.key: cited(ours.form, each) for each in items} == citations


@needs_styles
def test_pandoc_starts_as_often_for_many_lists_as_for_one_and_not_again_for_those(monkeypatch):
    runs = []
    cite = pandoc.Pandoc.cite
    monkeypatch.setattr(pandoc.Pandoc, "cite", lambda *arguments: runs.append(1) or cite(*arguments))
    chance = random.Random(1)
    lists = [chance.sample("abdefgi", 4) for _ in range(100)]
    ours = formatter("apa", BIB)
    results = ours.format_lists(lists)
    assert len(runs) == 2
    assert ours.format_lists([lists[7], []]) == [results[7], []]
    assert len(runs) == 2


@needs_styles
def test_an_entry_under_dashes_also_has_its_names():
    ((_, second),) = formatter("chicago-author-date", BIB).format_lists([["a", "b"]])
    assert plain_text(second.body) == "———. 2002b. Zinc. P."
    assert plain_text(second.full_body) == "Berg, Jan, and Li Wu. 2002b. Zinc. P."


@needs_styles
def test_short_and_long_names():
    ((only,),) = formatter("apa", BIB).format_lists([["d"]])
    assert only.author_year.short == ("Berg et al.",)
    assert only.author_year.long == ("Berg, Wu, Kim, Oak, & Ray",)


@needs_styles
def test_labels_get_letters_only_within_a_list():
    both, alone = formatter("din-1505-2-alphanumeric", BIB).format_lists([["a", "b", "i"], ["a"]])
    assert {plain_text(each.label) for each in both} == {"BeWu02a", "BeWu02b", "Acme02"}
    assert alone[0].label == ("BeWu02",)
    assert plain_text(alone[0].body).startswith("Berg, Jan")


def test_a_number_in_the_text_of_an_entry_is_left_to_the_list(tmp_path):
    entry = '<group prefix="(" suffix=") "><text variable="citation-number"/></group><text variable="title"/>'
    only = item(write_style(tmp_path, entry=entry), BIB)
    assert (only.body, only.label, only.author_year) == (("Zinc",), None, None)


def test_a_font_for_the_whole_citation_leaves_names_and_year_plain(tmp_path):
    citation = '<names variable="author"><name form="short"/></names><date variable="issued" form="text" prefix=" "/>'
    style = write_style(tmp_path, citation=citation)
    style.write_text(style.read_text().replace("<citation><layout>", '<citation><layout font-variant="small-caps">'))
    named = item(style, BIB).author_year
    assert (named.short, named.year) == (("Berg, Wu",), ("2002",))


def test_the_notes_of_a_style_without_a_bibliography_are_its_entries(tmp_path):
    note = '<names variable="author" suffix=", "><name and="text"/></names><text variable="title" suffix="."/>'
    ours = formatter(write_style(tmp_path, entry="", citation=note, kind="note"), BIB)
    (items,) = ours.format_lists([["f", "a"]])
    assert ours.form.kind is CitationKind.NOTE
    assert [each.note for each in items] == [("Niels Abel, Tin.",), ("Jan Berg and Li Wu, Zinc.",)]
    assert [each.body for each in items] == [each.note for each in items]


@needs_styles
@pytest.mark.parametrize(
    ("style", "kind", "expected"),
    [
        ("apa", "author-date", {"brackets": ("(", ")"), "author_year_separator": ", ", "sorted": True}),
        ("chicago-author-date", "author-date", {"author_year_separator": " ", "separator": "; "}),
        ("modern-language-association", "author", {"reference_style": "author_year_round", "note_separator": " "}),
        ("ieee", "numeric", {"reference_style": "label", "brackets": ("[", "]"), "separator": ", "}),
        ("vancouver", "numeric", {"brackets": ("(", ")"), "separator": ",", "compressed": True}),
        ("american-institute-of-physics", "numeric", {"reference_style": "super", "compressed": True}),
        ("dependent/nature-physics", "numeric", {"reference_style": "super", "brackets": ("", "")}),
        ("din-1505-2-alphanumeric", "label", {"brackets": ("[", "]"), "compressed": False}),
    ],
)
def test_the_form_of_a_citation(style, kind, expected):
    form = formatter(style).form
    assert form.kind == kind
    assert {name: getattr(form, name) for name in expected} == expected
