"""Footnote citations."""

import re

import pytest

from tests.sphinx.helpers import BIB, broken_links, by_class, by_role, text_of, typeset


def notes_of(element):
    return [text_of(note.find(".//p")).split(". ")[1] for note in by_class(element, "footnote")]


def test_every_form(site):
    forms = {
        "footcite": "[1][2]",
        "footcite:p": "[1][2]",
        "footcite:ps": "[1][2]",
        "footcite:t": "van Dam et al.[1], Adams[2]",
        "footcite:ts": "van Dam, Ek, and Falk[1], Adams[2]",
        "footcite:ct": "Van Dam et al.[1], Adams[2]",
        "footcite:cts": "Van Dam, Ek, and Falk[1], Adams[2]",
    }
    page = "".join(f"{role}=/:{role}:`dam, adams`/\n\n" for role in forms) + ":footcite:t:`{see}adams{p. 3}`\n\n"
    text = site.create(page + ".. footbibliography::\n\n.. bibliography::").build_quietly().text()
    for role, expected in forms.items():
        assert f" {role}=/{expected}/" in text
    assert "Adams[3] [1] Dirk van Dam" in text
    assert text.endswith("[3] See Adams, 2001, p. 3.")
    assert text.count("Apples") == 1


def test_each_function_has_its_own_notes(site):
    page = """
        A summary :footcite:`adams` and an aside :footcite:`dam`.

        .. py:function:: first()

           :footcite:`adams,berg`

           .. footbibliography::

        .. py:function:: second()

           :footcite:`adams`

           .. footbibliography::
    """
    build = site.create(page).build_quietly("html")
    assert list(map(notes_of, by_class(build.html(), "function"))) == [["Apples", "Berries"], ["Apples"]]
    assert notes_of(build.html())[3:] == ["Dates"]
    assert not broken_links(build.out)


def test_one_numbering_with_the_authors_own(site):
    page = ":footcite:`adams` [#own]_\n\n.. [#own] Mine.\n\n:footcite:`berg` [1]_\n\n.. [1] Fixed."
    text = site.create(page).build_quietly().text()
    assert "[2] [3] [3] Mine. [4] [1] [1] Fixed. [2] Ann Adams." in text


def test_a_note_stands_alone(site):
    bib = (
        BIB
        + r"""
        @incollection{one, author = {A One}, title = {First}, crossref = {volume}, note = {See \cite{adams}}}
        @incollection{two, author = {B Two}, title = {Second}, crossref = {volume}}
        @book{volume, editor = {E Editor}, title = {Volume}, booktitle = {Volume}, publisher = {Press}, year = 1999}
    """
    )
    text = site.create(":footcite:`one,two`", bib).build_quietly().text()
    assert text.count("Press, 1999") == 2
    assert "Adams, 2001" in text


def test_an_unknown_key(site):
    build = site.create(":footcite:`adam,berg`\n\n.. footbibliography::").build("html")
    [problem] = build.problems
    assert 'index.rst:4: WARNING: could not find bibtex key "adam"; did you mean "adams"?' in problem
    assert text_of(by_class(build.html(), "bibplug-missing")[0]) == "adam?"
    assert notes_of(build.html()) == ["Berries"]


def test_notes_follow_their_marks_through_only_directives(site):
    page = """
        :footcite:`adams`

        .. only:: latex

           :footcite:`berg,adams`

           .. footbibliography::
    """
    build = site.create(page).build_quietly("html")
    assert notes_of(build.html()) == ["Apples"]
    assert not broken_links(build.out)


def test_myst_leaves_the_notes_where_they_are_listed(site):
    pytest.importorskip("myst_parser")
    page = "{footcite}`adams` and mine[^a]\n\n[^a]: Mine.\n\n```{footbibliography}\n```\n\nThe end {footcite:t}`berg`."
    extensions = ["bibplug", "myst_parser"]
    site.create({"index.md": page}, extensions=extensions, bibtex_footbibliography_header=".. rubric:: Notes")
    build = site.build_quietly("html")
    text = text_of(by_role(build.html(), "main")[0])
    assert text.index("Notes") < text.index("Apples") < text.index("The end") < text.index("Berries")
    assert "rubric" not in text
    assert len(set(map(text_of, by_role(build.html(), "doc-noteref")))) == 3
    assert not broken_links(build.out)


LOCATED = """
    One :footcite:`{see}adams{pp. 3--5}` two [#own]_ three :footcite:`adams{p. 12}` four :footcite:`adams` [#other]_

    .. [#other] Last.
    .. [#own] Mine.
"""


def test_a_locator_goes_into_a_note_of_its_own_and_all_are_numbered_in_reading_order(site):
    assert site.create(LOCATED).build_quietly().text().removeprefix("Index ***** ") == (
        "One[1] two [2] three[3] four[4] [5] [1] See Ann Adams. Apples. *Fruit*, 2001, pp. 3–5. doi:10.1000/apples. "
        "[2] Mine. [3] Adams, 2001, p. 12. [4] Ann Adams. Apples. *Fruit*, 2001. doi:10.1000/apples. [5] Last."
    )


@pytest.mark.parametrize("builder", ["html", "singlehtml"])
def test_a_short_note_leads_to_the_first_which_keeps_its_anchor(site, builder):
    build = site.create(LOCATED).build_quietly(builder)
    first, _, short, *_ = by_class(build.html(), "footnote")
    assert first.get("id") == "footcite-adams"
    assert [link.get("href") for link in short.findall(".//p//a")] == ["#footcite-adams"]
    assert not broken_links(build.out)


@pytest.mark.needs("latexmk")
def test_such_notes_in_a_pdf(site):
    assert "3 Adams, 2001, p. 12." in typeset(site.create(LOCATED).build_quietly("latex"))


def test_a_number_in_markdown_is_only_a_name(site):
    pytest.importorskip("myst_parser")
    page = "One {footcite}`adams` two[^1] three {footcite}`dam`\n\n[^1]: Mine."
    text = site.create({"index.md": page}, extensions=["bibplug", "myst_parser"]).build_quietly().text()
    assert re.findall(r"\[(\d)\](?: (Ann|Mine|Dirk))?", text) == [
        *[(number, "") for number in "123"],
        *zip("123", ("Ann", "Mine", "Dirk"), strict=True),
    ]


def test_marks_in_a_heading_and_copies_on_the_same_page(site):
    page = """
        .. contents::

        .. _fruit:

        Fruit :footcite:`adams`
        -----------------------

        See :ref:`fruit`.

        .. todo:: Read :cite:`berg`

        .. todolist::

        .. bibliography::
    """
    site.create(page, extensions=["bibplug", "sphinx.ext.todo"], todo_include_todos=True)
    build = site.build_quietly("html")
    assert not build.html().findall(".//a//a")
    assert not broken_links(build.out)
    assert "See Fruit." in text_of(build.html())


@pytest.mark.needs("latexmk")
def test_marks_side_by_side_are_parted_in_a_pdf(site):
    page = "Ours :footcite:`adams` :footcite:`berg` [#]_ :footcite:`dam,berg2` end.\n\n.. [#] Mine."
    assert "Ours1,2,3,4,5end." in typeset(site.create(page).build_quietly("latex")).replace(" ", "")


def test_marks_follow_the_link_that_they_were_typed_in(site):
    pytest.importorskip("myst_parser")
    page = {"index.md": "[Fruit{footcite}`adams` by {footcite:t}`berg`](https://example.org) grows."}
    build = site.create(page, extensions=["bibplug", "myst_parser"]).build_quietly("html")
    assert "Fruit by Berg and Wu[1][2] grows." in text_of(build.html())
    assert not build.html().findall(".//a//a")
    assert not broken_links(build.out)
