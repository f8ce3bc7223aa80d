"""What each role shows, and what it says of a mistake."""

import pytest

from tests.sphinx.helpers import by_class, links_of, text_of

LIST = "\n\n.. bibliography::\n"

# For dam under the reference styles label (with the style plain) and author_year, as natbib has them.
FORMS = {
    "cite": ("[1]", "[van Dam et al., 2004]"),
    "cite:p": ("[1]", "[van Dam et al., 2004]"),
    "cite:ps": ("[1]", "[van Dam, Ek, and Falk, 2004]"),
    "cite:alp": ("1", "van Dam et al., 2004"),
    "cite:alps": ("1", "van Dam, Ek, and Falk, 2004"),
    "cite:t": ("van Dam et al. [1]", "van Dam et al. [2004]"),
    "cite:ts": ("van Dam, Ek, and Falk [1]", "van Dam, Ek, and Falk [2004]"),
    "cite:ct": ("Van Dam et al. [1]", "Van Dam et al. [2004]"),
    "cite:cts": ("Van Dam, Ek, and Falk [1]", "Van Dam, Ek, and Falk [2004]"),
    "cite:label": ("1", "van Dam et al., 2004"),
    "cite:labelpar": ("[1]", "[van Dam et al., 2004]"),
    "cite:year": ("2004", "2004"),
    "cite:yearpar": ("[2004]", "[2004]"),
    "cite:author": ("van Dam et al.",) * 2,
    "cite:authors": ("van Dam, Ek, and Falk",) * 2,
    "cite:authorpar": ("[van Dam et al.]",) * 2,
    "cite:authorpars": ("[van Dam, Ek, and Falk]",) * 2,
    "cite:cauthor": ("Van Dam et al.",) * 2,
    "cite:cauthors": ("Van Dam, Ek, and Falk",) * 2,
    "cite:empty": ("", ""),
    "any": ("[1]", "[van Dam et al., 2004]"),
}


@pytest.mark.parametrize(("column", "reference_style"), [(0, "label"), (1, "author_year")])
def test_every_role(site, column, reference_style):
    page = "\n\n".join(f"{role}=/:{role}:`dam`/" for role in FORMS) + LIST
    site.create(page, bibtex_default_style="plain", bibtex_reference_style=reference_style)
    text = site.build_quietly().text()
    for role, expected in FORMS.items():
        assert f" {role}=/{expected[column]}/" in text


def test_every_role_in_myst(site):
    pytest.importorskip("myst_parser")
    page = "\n\n".join(f"{role}=/{{{role}}}`dam`/" for role in FORMS)
    page += "\n\n{cite}`{see}adams{p. 3}`\n\n```{bibliography}\n:style: unsrt\n\nberg\n```"
    text = site.create({"index.md": page}, extensions=["bibplug", "myst_parser"]).build_quietly().text()
    for role, (expected, _) in FORMS.items():
        assert f" {role}=/{expected}/" in text
    assert "[see 2, p. 3]" in text
    assert "[3] Bo Berg" in text


def test_several_keys_and_notes(site):
    page = """
        :cite:p:`berg, adams` and :cite:p:`{see}adams{pp. 3, 5},{but also}
        berg` and :cite:t:`adams{ch. 2},DBLP:conf/x/Lee+20` and :cite:`Words <adams>` and :cite:`!adams`.

        .. bibliography::
    """
    text = site.create(page, bibtex_default_style="unsrt").build_quietly().text()
    assert "[1, 2] and [see 2, pp. 3, 5; but also 1] and Adams [2, ch. 2], Lee [3] and [2] and adams." in text


def test_two_papers_of_one_year_match_their_unlabelled_list(site):
    site.create(":cite:t:`berg2` :cite:p:`berg,adams`" + LIST, bibtex_reference_style="author_year_round")
    text = site.build_quietly().text()
    assert "Berg and Wu (2002b) (Berg and Wu, 2002a; Adams, 2001)" in text
    assert "Berries. *Fruit*, 2002a." in text
    assert "Cherries. *Fruit*, 2002b." in text
    assert "[" not in text


def test_a_natbib_like_style_cites_by_author_and_year(site):
    site.create(":cite:p:`adams`" + LIST, bibtex_default_style="authoryear")
    assert "(Adams, 2001)" in site.build_quietly().text()


def test_ranges_brackets_and_superscripts(site):
    settings = {"bibtex_reference_style": "super", "bibtex_compress_citations": True, "bibtex_brackets": "()"}
    site.create(":cite:p:`berg2,adams,berg`" + LIST, bibtex_default_style="plain", **settings)
    page = site.build_quietly("html").html()
    assert text_of(by_class(page, "bibtex-citation")[0].find("sup")) == "(1–3)"
    assert links_of(page) == [("1", "#cite-adams"), ("3", "#cite-berg2")]


def test_two_superscripts_typed_together_are_not_one_number(site):
    text = "So it is :cite:p:`adams`\\ :cite:p:`berg`."
    site.create(text + LIST, bibtex_default_style="unsrt", bibtex_reference_style="super")
    assert "So it is1 2." in text_of(site.build_quietly("html").html())


def test_an_unknown_key_has_a_line_a_hint_and_a_mark(site):
    build = site.create("One line,\nthen :cite:p:`adams,bergg`." + LIST).build("html")
    [problem] = build.problems
    assert 'index.rst:5: WARNING: could not find bibtex key "bergg"; did you mean "berg"?' in problem
    assert text_of(by_class(build.html(), "bibplug-citation")[0]) == "[Ada01, bergg?]"
    assert by_class(build.html(), "bibplug-missing")


def test_a_key_that_no_list_holds(site):
    build = site.create(":cite:p:`adams`").build()
    [problem] = build.problems
    assert "no bibliography directive selects it" in problem
    assert "[**adams?**]" in build.text()


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, "[1, 2, 3] Adams [1], van Dam et al. [3] [see 3, 1]"),
        ({"bibtex_sort_citations": False}, "[3, 1, 2] van Dam et al. [3], Adams [1] [see 3, 1]"),
        ({"bibtex_key_as_label": True}, "[dam, adams, berg] van Dam et al. [dam], Adams [adams] [see dam, adams]"),
    ],
)
def test_numbers_ascend_unless_the_site_says_not(site, settings, expected):
    page = ":cite:empty:`adams,berg` :cite:p:`dam,adams,berg` :cite:t:`dam,adams` :cite:p:`{see}dam,adams`" + LIST
    text = site.create(page, bibtex_default_style="unsrt", **settings).build_quietly().text()
    assert expected in text


def test_a_key_in_another_case_links_and_warns_only_if_asked(site):
    site.create(":cite:p:`Adams`" + LIST).build_quietly("html")
    site.configure(bibtex_strict_entries=True)
    build = site.build("html")
    [problem] = build.problems
    assert 'is spelled "adams"' in problem
    assert links_of(build.html()) == [("Ada01", "#cite-adams")]


def test_malformed_citations(site):
    targets = ["{see", "adams berg", "adams{p. 3}{again}", "{" * 5000 + "x", ","]
    build = site.create("\n\n".join(f":cite:`{each}` :footcite:`{each}`" for each in targets) + LIST).build()
    assert len(build.problems) == len(targets)
    assert all("malformed citation" in problem for problem in build.problems)
    assert "adams berg?" in build.text()


def test_docutils_citations_are_left_alone(site):
    page = ":cite:`adams` and [berg]_\n\n.. [berg] My own.\n\n.. bibliography::"
    build = site.create(page).build_quietly("html")
    assert "My own." in text_of(by_class(build.html(), "citation")[0])
    assert links_of(build.html()) == [("Ada01", "#cite-adams")]
    assert len(by_class(build.html(), "bibplug-entry")) == 1


def test_any_links_across_pages_and_leaves_other_targets_alone(site):
    pages = {"a": ":any:`adams` :any:`these words <adams>` :any:`b`", "b": ".. bibliography::\n   :all:"}
    page = site.create(pages).build_quietly("html").html("a")
    assert links_of(page) == [("Ada01", "b.html#cite-adams"), ("these words", "b.html#cite-adams")]


def test_citations_count_where_they_show(site):
    page = """
        .. |unused| replace:: :cite:`dam`
        .. |twice| replace:: :cite:`berg`
        .. default-role:: cite
        .. role:: textual(cite:t)

        .. include:: part.inc

        |twice| |twice| |epilog| `berg2` :textual:`adams`

        .. bibliography::
    """
    site.create(page, bibtex_default_style="unsrt", rst_epilog=".. |epilog| replace:: :cite:`adams`")
    site.write("part.inc", "First\n\n:cite:`adams,nobody`")
    build = site.build()
    [problem] = build.problems
    assert "part.inc:3:" in problem
    assert "[2] [2] [1] [3] Adams [1]" in build.text()
    assert "Dates" not in build.text()
