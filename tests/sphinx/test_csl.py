"""Sites under CSL styles."""

import shutil
from pathlib import Path

import pytest

from tests.csl.helpers import STYLES, needs_lua, needs_styles
from tests.sphinx.helpers import broken_links, by_role, entries_of, links_of, typeset

pytestmark = needs_styles

CHICAGO = str(STYLES / "chicago-author-date.csl")
LOCAL = "\n\n.. bibliography::\n   :filter: docname in docnames\n"
PAGES = {"p": ":cite:p:`berg2` :cite:t:`berg` :footcite:`berg2`", "refs": ".. bibliography::"}


def test_citations_cards_and_footnotes(site):
    build = site.create(PAGES, bibtex_default_style=CHICAGO).build_quietly("html")
    assert links_of(build.html("p")) == [
        ("Berg and Wu 2002b", "refs.html#cite-berg2"),
        ("2002a", "refs.html#cite-berg"),
    ]
    assert by_role(build.html("p"), "doc-biblioref")[0].get("data-bibplug-card").startswith("Berg, Bo, and Wei Wu.")
    assert "———. 2002b." in build.raw("refs.html")
    assert "———" not in build.raw("p.html")
    assert not broken_links(build.out)


@pytest.mark.needs("latexmk")
def test_a_pdf(site):
    text = typeset(site.create(PAGES, bibtex_default_style=CHICAGO).build_quietly("latex"))
    assert "(Berg and Wu 2002b) Berg and Wu (2002a)" in text


def test_a_lists_own_style_the_language_and_an_edit_to_the_style(site):
    site.create(":cite:`berg`\n\n.. bibliography::\n   :style: own.csl", language="de")
    shutil.copy(CHICAGO, site.source / "own.csl")
    assert "(Berg und Wu 2002)" in site.build_quietly().text()
    shutil.copy(STYLES / "ieee.csl", site.source / "own.csl")
    assert "[1] [1] B. Berg und W. Wu" in site.build_quietly().text()


@needs_lua
def test_pandoc_starts_a_few_times_and_not_for_each_page(site, pandoc_runs):
    bib = "".join(
        f"@book{{k{n}, author = {{A{'a' * n}}}, title = {{T}}, publisher = {{P}}, year = 1}}" for n in range(24)
    )
    pages = {f"p{n}": f":cite:`k{n}` :footcite:`k{n + 12}`{LOCAL}" for n in range(12)}
    site.create(pages, bib, bibtex_default_style=CHICAGO, bibtex_tooltips_style=str(STYLES / "apa.csl"))
    site.build_quietly("html")
    assert 0 < len(pandoc_runs) <= 3


def test_without_pandoc_there_is_one_error(site, monkeypatch):
    monkeypatch.setattr("bibplug.csl.program._candidates", list)
    build = site.create(PAGES, bibtex_default_style=CHICAGO).build()
    assert (build.status, len(build.problems), "install Pandoc" in build.warnings) == (1, 1, True)
    assert "[BW02b]" in build.text("p")


WITH_IBID = str(STYLES / "chicago-fullnote-bibliography-with-ibid.csl")
ESSAY = """
    One :cite:`dam{3}`. Two :footcite:`dam{4}`, as :cite:t:`adams` said in :cite:year:`adams`.\\ [#own]_

    .. [#own] But see :cite:`dam{9}`.
"""


def test_the_cite_roles_work_under_a_note_style_with_or_without_a_list(site):
    text = site.create(ESSAY, bibtex_default_style=WITH_IBID).build_quietly().text()
    assert text.removeprefix("Index ***** ") == (
        "One.[1] Two,[2] as Ann Adams[3] said in 2001.[4] "
        "[1] Dirk van Dam, Eva Ek, and Finn Falk, *Dates* (Palm, 2004), 3. [2] Ibid., 4. "
        "[3] “Apples,” *Fruit*, 2001, https://doi.org/10.1000/apples. [4] But see (van Dam, Ek, and Falk, *Dates*, 9)."
    )
    build = site.create({"p": ESSAY, "refs": ".. bibliography::"}, bibtex_default_style=WITH_IBID).build_quietly("html")
    assert entries_of(build.html("refs")) == [("cite-adams",), ("cite-dam",)]
    assert not broken_links(build.out)


@pytest.mark.needs("latexmk")
def test_an_essay_as_a_pdf(site):
    text = typeset(site.create(ESSAY, bibtex_default_style=WITH_IBID).build_quietly("latex"))
    assert "One.1 Two,2 as Ann Adams3 said" in text
    assert "2 Ibid., 4." in text


def test_an_edit_that_changes_a_later_citation_reaches_a_rebuild(site):
    pages = {"a": ":cite:`dam` :cite:`dam`", "b": ":cite:`berg2`", "refs": ".. bibliography::"}
    for style, gone in [(WITH_IBID, "Ibid."), (CHICAGO, "2002)")]:
        site.create(pages, bibtex_default_style=style)
        assert gone in "".join(map(site.build_quietly().text, "ab"))
        site.write("a", "A\n=\n\n:cite:`dam` :cite:`berg` :cite:`dam`")
        rebuilt, clean = site.build_quietly(), site.build_quietly(into=Path(style).stem)
        assert [rebuilt.text(page) for page in pages] == [clean.text(page) for page in pages]
        assert gone not in rebuilt.text("a") + rebuilt.text("b")


def test_a_key_prefix_under_a_note_style(site):
    page = "A :cite:`x-dam{3}`, b :cite:`x-dam{4}`.\n\n.. bibliography::\n   :keyprefix: x-"
    text = site.create(page, bibtex_default_style=WITH_IBID).build_quietly().text()
    assert "A,[1] b.[2]" in text
    assert text.endswith("[2] Ibid., 4.")


def test_ibid_does_not_point_past_a_note_that_the_style_did_not_write(site):
    page = f"""
        :cite:`dam` :footcite:`adams` :cite:`dam` :cite:`dam`, typed [9]_

        .. [9] See :cite:`dam`.

        .. bibliography::
           :style: {WITH_IBID}
    """
    text = site.create(page).build_quietly().text()
    assert text.endswith("[3] Van Dam, Ek, and Falk, *Dates*. [4] Ibid.")
    assert "[9] See (van Dam, Ek, and Falk, *Dates*)." in text


def test_a_full_stop_is_not_doubled_when_it_moves_before_the_mark(site):
    text = site.create("Figs etc. :cite:`dam`. More :cite:`dam`.", bibtex_default_style=WITH_IBID).build().text()
    assert "Figs etc.[1] More.[2]" in text


def test_any_has_the_styles_names_and_letter(site):
    pages = {"p": ":any:`berg2` :cite:`berg,berg2`", "refs": ".. bibliography::"}
    text = site.create(pages, bibtex_default_style=str(STYLES / "apa.csl")).build_quietly().text("p")
    assert text.endswith("(Berg & Wu, 2002b) (Berg & Wu, 2002a, 2002b)")


def test_a_locator_takes_the_place_of_the_stop_that_an_entry_ends_with(site):
    site.create(":footcite:`berg{p. 4}`", bibtex_default_style=str(STYLES / "vancouver.csl"))
    assert site.build_quietly().text().endswith("Fruit. 2002, p. 4.")
