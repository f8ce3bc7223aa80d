"""The headings that lists bring: ``bib_heading``, and the groups of a page of publications."""

import pytest

from tests.markdown.helpers import BIB
from tests.mkdocs.helpers import MATERIAL

PUBLICATIONS = """
    # Work

    [TOC]

    ## Papers

    \\full_bibliography
        group_by: year
        reversed: true
        sort_by: -year, key
        max_authors: 1

    ## Talks
    """
TOC = {"theme": MATERIAL, "markdown_extensions": [{"toc": {"permalink": True}}]}


def contents(page):
    """The sidebar's table: each link's depth, text and target."""
    links = page.whole.select(".md-sidebar--secondary a.md-nav__link")
    return [(len(link.find_parents("li")), link.get_text().strip(), link["href"]) for link in links]


@pytest.mark.parametrize("scope", ["page", "site"])
def test_the_heading_of_an_added_list(site, scope):
    pages = {"index.md": "# A\n\n### Deep\n\n[@maps] [them](#references)", "own.md": "# B\n\n[@maps]\n\n## Sources"}
    site.build(pages, TOC, scope=scope, bib_heading="References")
    assert site.page().texts("h2#references:has(.headerlink) + .bibplug-list:not(.bibplug-appended) .bibplug-label")
    assert contents(site.page())[-1] == (1, "References", "#references")
    assert contents(site.page("own")) == [(1, "Sources", "#sources")]


@pytest.mark.parametrize("as_extension", [False, True])
def test_a_page_of_publications(site, as_extension):
    extension = {"bibplug": {"bib_file": "refs.bib"}}
    config = TOC | {"plugins": [], "markdown_extensions": [*TOC["markdown_extensions"], extension]}
    site.build(
        {"index.md": "[@dunes] [2002](work.md#bibliography-2002)", "work.md": PUBLICATIONS},
        config if as_extension else TOC,
    )
    page = site.page("work")
    assert page.listed == [["dunes"], ["tides", "waves"], ["maps"]]
    assert page.labels == ["[4]", "[3]", "[2]", "[1]"]
    years = [(2, year, f"#bibliography-{year}") for year in ("2021", "2002", "1998")]
    assert contents(page) == [(1, "Papers", "#papers"), *years, (1, "Talks", "#talks")]
    assert page.attributes("h3:has(+ .bibplug-list)", "id") == [anchor[1:] for *_, anchor in years]
    assert page.texts(".toc a") == ["Work", "Papers", "2021", "2002", "1998", "Talks"]
    assert (page.entries[0][:12], site.page().entries[0][:12]) == ("Al Aa et al.", "Al Aa, Cy Le")


def test_the_heading_of_a_group_stays_text(site):
    site.write({"refs.bib": BIB + r"@misc{odd, title = {Odd}, topic = {a \textless{}b\textgreater{} \& \{\{ c \}\}}}"})
    page = site.build("\\full_bibliography\ngroup_by: topic", TOC, words={"other": "<i>Rest</i>"}).page()
    assert [text for _, text, _ in contents(page)] == ["a <b> & {{ c }}", "<i>Rest</i>"]
    assert not page.whole.select("h2 :is(b, i), .md-nav :is(b, i)")
