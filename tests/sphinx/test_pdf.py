"""The LaTeX builder, through pdfLaTeX."""

import pytest

from tests.sphinx.helpers import BIB, typeset
from tests.sphinx.samples import create_awkward

pytestmark = pytest.mark.needs("latexmk", "pdflatex", "pdftotext")


def in_order(text, *parts):
    positions = [text.index(part) for part in parts]
    return positions == sorted(positions)


def test_citations_compile_anywhere_and_lists_stay_in_place(site):
    text = typeset(create_awkward(site).build_quietly("latex"))
    places = ["On Adams [Ada01]", "[see Ada01, p. 3; vDEF04]", "Mine cites [BW02]", "Caption [BW02]", "Table [vDEF04]"]
    for words in (*places, "Head [Ada01]", "Cell Berg and Wu [BW02]", "Listing [Ada01]", "Term [Ada01]", "notes1,2"):
        assert words in text
    assert in_order(text, "Local [1, 2]", "[1] Bo Berg", "[2] Ann Adams", "After the list", "[Ada01] Ann Adams")
    assert "BIBLIOGRAPHY" not in text


def test_the_column_of_labels_fits_the_widest_rather_than_the_longest(site):
    bib = "@misc{fill, title = {A}} @misc{WWW, title = {B}}"
    build = site.create(".. bibliography::\n   :all:", bib, bibtex_key_as_label=True).build_quietly("latex")
    assert "\\begin{bibpluglist}{{[}WWW{]}}" in next(build.out.glob("*.tex")).read_text("utf-8")


def test_other_alphabets_formulas_and_lists_without_labels(site):
    bib = r"""
        @misc{far, author = {Иван Петров and Nguyễn Thiệu}, title = {α-Helices in 量子 ℝ}, year = 1999}
        @misc{sums, author = {S Um}, title = {{$\frac{a+b}{\sqrt{c+d}}$} {\sc and} \underline{LONG}}, year = 2000}
    """.replace("LONG", "very " * 40 + "long")
    page = """
        By :cite:t:`far`
        ----------------

        :cite:`sums` :footcite:`far`

        .. bibliography::

        .. bibliography::
           :list: enumerated
           :start: 7
           :filter: key == "dam"
    """
    text = typeset(site.create(page, BIB + bib, bibtex_default_style="authoryear").build_quietly("latex"))
    assert "By Petrov and Thi" in text
    assert "7. van Dam, D." in text
    assert text.count("very") == 40


def test_a_list_inside_a_raw_thebibliography(site):
    """The manual of sphinxcontrib-bibtex advises this, to keep a list in its place."""
    page = r"""
        :cite:`adams`

        .. raw:: latex

           \begin{thebibliography}{1234}

        .. bibliography::

        .. raw:: latex

           \end{thebibliography}
    """
    assert "[Ada01] Ann Adams" in typeset(site.create(page).build_quietly("latex"))
