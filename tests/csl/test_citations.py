"""Citations in the text, and their notes. What is expected is what Pandoc prints for the same page."""

import random
import subprocess

import pytest

pytest.importorskip("markdown")

from bs4 import BeautifulSoup

from bibplug.csl.program import find_pandoc
from tests.csl.helpers import STYLES, needs_styles
from tests.markdown.conftest import convert

__all__ = ["convert"]
pytestmark = needs_styles

AUTHORS = {
    "tides": ("Orlick, Mara", 2001),
    "dunes": ("Orlick, Mara", 2005),
    "reefs": ("Orlick, Mara", 2005),
    "nets": ("Smelt, Jon", 1999),
    "weirs": ("Smelt, Kay", 2003),
    "buoys": ("Berg, Bo and Wu, Li", 2002),
    "silt": ("Penhale, Ida and Roe, Tom and Xu, Cy", 2010),
}
BIB = "".join(
    f"@book{{{key}, author={{{names}}}, title={{{key.title()}}}, year={year}, publisher={{Quay}}}}\n"
    for key, (names, year) in AUTHORS.items()
)


@pytest.fixture
def page(convert, tmp_path):
    (tmp_path / "refs.bib").write_text(BIB)
    return lambda text, style, **options: convert(text, "footnotes", style=str(STYLES / f"{style}.csl"), **options)


def as_read(soup):
    """Each paragraph, with ^ before a superscript, and with its notes in angle brackets."""
    for hidden in soup.select(".footnote-back, .footnote-backref"):
        hidden.decompose()
    paragraphs = [each for each in soup.select("p") if each.get_text().startswith("So")]
    for paragraph in paragraphs:
        for mark in paragraph.select("a.footnote-ref"):
            note = soup.find(id=mark["href"][1:]).get_text().strip()
            (mark.find_parent("sup") or mark).replace_with(f"<{mark.get_text()} {note}>")
        for raised in paragraph.select("sup"):
            raised.replace_with(f"^{raised.get_text()}")
    return [" ".join(each.get_text().split()) for each in paragraphs]


def by_pandoc(text, style):
    command = [find_pandoc().path, "--citeproc", "--bibliography=refs.bib", f"--csl={STYLES / style}.csl"]
    return as_read(BeautifulSoup(subprocess.check_output(command, input=text, encoding="utf-8"), "html.parser"))


def sentence(chance, *, has_names, locators):
    keys = chance.sample(list(AUTHORS), chance.choice([1, 1, 2, 4]))
    if has_names and len(keys) == 1 and chance.random() < 0.5:
        return f"So @{keys[0]}{chance.choice(['', ' [p. 3]'])} says."
    works = [chance.choice(["", "", "see "]) + f"@{key}" + chance.choice(["", "", *locators]) for key in keys]
    return f"So it is [{'; '.join(works)}] today."


@pytest.mark.parametrize(
    "style",
    ["apa", "chicago-author-date", "modern-language-association", "ieee", "nature", "chicago-note-bibliography"],
)
def test_groups_locators_and_repeats(page, style):
    chance = random.Random(style)
    locators = [" and others"] if style == "nature" else [", pp. 12--14", ", 33", " chap. 2", ", *passim*"]
    sentences = [sentence(chance, has_names=style not in ("ieee", "nature"), locators=locators) for _ in range(25)]
    text = "\n\n".join(sentences)
    assert as_read(page(text, style).soup) == by_pandoc(text, style)


def test_ibid_and_the_authors_own_notes(page):
    text = (
        "So it was [@nets, 3]. It went on [@nets, 3], and on [@nets, 4].[^a] Then it ended [@nets, 5].\n\n"
        "So @tides [7] says.[^b] Yes.[@tides]\n\n"
        "[^a]: An aside.\n\n[^b]: Not all agree [@buoys, 9], as @silt shows."
    )
    style = "chicago-fullnote-bibliography-with-ibid"
    expected = by_pandoc(text, style)
    assert "<2 Ibid.>" in expected[0]
    assert as_read(page(text, style).soup) == expected


def test_each_work_is_linked(page):
    made = page("[@reefs; @dunes, p. 3; @nets] @buoys", "apa")
    assert dict(zip(made.targets, made.texts("a.bibplug-ref"), strict=True)) == {
        "#cite-dunes": "2005a, p. 3",
        "#cite-reefs": "Orlick, 2005b",
        "#cite-nets": "Smelt, 1999",
        "#cite-buoys": "2002",
    }
    assert page("@nets", "modern-language-association").targets == ["#cite-nets"]


def test_what_pandoc_would_lose_is_kept(page):
    text = "So @buoys says [@nets, p. 3], and [@nets, p. 1; @tides, p. 2]."
    assert as_read(page(text, "vancouver").soup) == ["So Berg and Wu (1) says (2, p. 3), and (2, p. 1; 3, p. 2)."]
    assert as_read(page(text, "nature").soup) == ["So Berg and Wu^1 says^2, p. 3, and^2, p. 1; 3, p. 2."]


@pytest.mark.parametrize(
    ("style", "options", "list_options", "expected"),
    [
        ("apa", {"brackets": "[]"}, "", "[J. Smelt, 1999; K. Smelt, 2003]"),
        ("apa", {"reference_style": "label"}, "", "[1, 2]"),
        ("apa", {"label_format": "{key}"}, "", "[nets, weirs]"),
        ("chicago-author-date", {"separator": " / "}, "", "(J. Smelt 1999 / K. Smelt 2003)"),
        ("vancouver", {}, "start: 7", "(7,8)"),
        ("vancouver", {}, "sort_by: -year", "(1,2)"),
        ("ieee", {}, "reversed: true", "[1], [2]"),
        ("chicago-note-bibliography", {"footnotes": False}, "", "(Smelt, 1999; Smelt, 2003)"),
    ],
)
def test_a_setting_wins_over_the_style(page, style, options, list_options, expected):
    made = page(f"[@nets; @weirs]\n\n\\bibliography\n{list_options}", style, **options)
    assert made.citations == [expected]
    if "[1" in expected or list_options:
        by_number = made.listed[0][::-1] if "reversed" in list_options else made.listed[0]
        assert made.targets == [f"#cite-{key}" for key in by_number]


def test_an_unknown_key_spoils_no_other(page):
    assert page("[@nets; @nuts]", "apa").citations == ["(Smelt, 1999; nuts?)"]
    noted = page("So [@nets; @nuts] it is.", "chicago-note-bibliography")
    assert as_read(noted.soup) == ["So nuts?<1 Smelt, Nets.> it is."]


@pytest.mark.parametrize("options", [{}, {"footnotes": True}])
@pytest.mark.parametrize("command", ["", "\\bibliography"])
def test_a_note_style_keeps_its_list(page, options, command):
    made = page(f"It was [@nets] [@nets, 3].\n\n{command}", "chicago-note-bibliography", **options)
    assert made.entries == ["Smelt, Jon. Nets. Quay, 1999."]
    assert made.attributes(".footnote li", "id") == ["fn:nets", "fn:nets---2"]
    assert {href[1:] for href in made.attributes("a[href^='#']", "href")} <= set(made.ids)


def test_back_links_have_the_numbers_of_the_notes(page):
    made = page("A [@tides] b [@nets] c[^a] d [@nets].\n\n[^a]: See [@nets].", "chicago-note-bibliography")
    assert made.texts("#cite-nets [role=doc-backlink]") == ["2", "3", "4"]


def test_a_work_keeps_its_letter_beside_an_unknown_key(page):
    assert page("[@dunes] [@reefs; @nuts]", "apa").citations == ["(Orlick, 2005a)", "(Orlick, 2005b; nuts?)"]


def test_a_locator_is_kept_where_a_style_prints_one_only_after_ibid(page):
    text = "[@nets, p. 71] [@nets, p. 72] [@nets, p. 72]"
    assert page(text, "gallia-prehistoire").citations == ["(Smelt 1999, p. 71)", "(ibid.p. 72)", "(ibid.)"]
    assert page(text, "developing-world-bioethics").texts(".footnote li")[0].endswith("Quay, p. 71. ↩")


def test_a_citation_shows_even_if_the_style_has_nothing_to_say_of_its_work(page, tmp_path):
    (tmp_path / "refs.bib").write_text("@misc{bare, title = {Bare}}")
    assert page("[@bare]", "plant-physiology").citations == ["(Bare, n.d.)"]


def test_an_abbreviation_before_a_note_gets_no_second_full_stop(page):
    assert as_read(page("So it was with nets etc. [@nets].", "chicago-note-bibliography").soup) == [
        "So it was with nets etc.<1 Smelt, Nets.>"
    ]
