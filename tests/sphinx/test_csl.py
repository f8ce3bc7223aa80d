"""Sites under CSL styles."""

import shutil

import pytest

from tests.csl.helpers import STYLES, needs_lua, needs_styles
from tests.sphinx.helpers import broken_links, by_role, links_of, typeset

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
