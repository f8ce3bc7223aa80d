"""``scope: site``: one list and one numbering."""

import pytest

from tests.mkdocs.helpers import MATERIAL

PAGES = {
    "index.md": "# Home\n\n[@dunes]",
    "a.md": "# Not in the nav\n\n[@waves]",
    "m/refs.md": "# References\n\n\\bibliography",
    "z/deep/first one.md": "# First & best\n\n[@maps; @tides] [the entry](../../m/refs.md#cite-maps) [@dunes]",
}
FIRST = "z/deep/first one"


@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize("directories", [True, False])
def test_numbers_follow_the_nav_wherever_the_list_is(site, place, directories):
    nav = [{"Part": [f"{FIRST}.md"]}, "index.md"]
    nav.insert(place, "m/refs.md")
    site.build(PAGES, {"nav": nav, "use_directory_urls": directories}, scope="site")
    first, other, refs = (site.page(name if directories else f"{name}.html") for name in (FIRST, "a", "m/refs"))
    assert (first.citations, site.page().citations, other.citations) == (["[1, 2]", "[3]"], ["[3]"], ["[4]"])
    assert (refs.listed, first.listed) == ([["maps", "tides", "dunes", "waves"]], [])
    assert site.page().targets == ["m/refs/#cite-dunes" if directories else "m/refs.html#cite-dunes"]
    assert refs.texts("#cite-dunes [role=doc-backlink]") == ["First & best", "Home"]
    site.assert_links_lead_somewhere()


@pytest.mark.parametrize("directories", [True, False])
def test_the_list_on_the_home_page(site, directories):
    pages = {"index.md": "\\bibliography", "a/index.md": "[@maps]", "a/b.md": "[@tides]", "100%#.md": "[@maps]"}
    site.build(pages, {"use_directory_urls": directories}, scope="site").assert_links_lead_somewhere()


def test_a_citation_carries_its_entry_when_the_list_is_elsewhere(site):
    (card,) = site.build(PAGES, scope="site").page().attributes(".bibplug-ref", "data-bibplug-card")
    assert card.startswith("Al\xa0Aa, Cy\xa0Lee, and Di\xa0Roy. <em>Dunes</em>.")


@pytest.mark.parametrize("theme", ["mkdocs", MATERIAL])
def test_search_finds_the_entries(site, theme):
    if theme is MATERIAL:
        pytest.importorskip("material")
    index = site.build(PAGES, {"theme": theme}, ["search"], scope="site").search_index()
    assert "Ada Meer" in index["m/refs/"]["text"]
    assert "@" not in str(index)
    assert "Ada Meer" not in index["z/deep/first%20one/"]["text"]


def test_with_no_command_each_page_lists_its_works_under_the_sites_numbers(site):
    site.build({"index.md": "[@tides] [@maps]", "b.md": "[@dunes] [@tides]"}, scope="site")
    assert (site.page("b").citations, site.page("b").labels) == (["[3]", "[1]"], ["[1]", "[3]"])


def test_with_no_list_at_all_a_build_is_warned(site):
    (warning,) = site.build("[@tides]", scope="site", bib_by_default=False, warns=True).logged()
    assert 'docs/index.md: "tides" is in no list' in warning


def test_a_page_of_publications_does_not_disturb_the_numbers(site):
    pages = {"index.md": "[@tides] [@maps]", "a.md": '[@maps]\n\n\\bibliography\nfilter: type == "book"'}
    site.build(pages | {"refs.md": "\\bibliography"}, scope="site")
    page = site.page("a")
    assert (page.listed, page.citations, page.targets) == ([["maps", "dunes"]], ["[2]"], ["../refs/#cite-maps"])


def test_front_matter_adds_to_the_sites_list_and_styles_it(site):
    pages = {"index.md": "---\nnocite: maps\n---\n[@tides]", "refs.md": "---\nbib_style: alpha\n---\n\\bibliography"}
    site.build(pages, scope="site")
    assert (site.page().citations, site.page("refs").labels) == (["[BW02]"], ["[BW02]", "[Mee98]"])


def test_years_are_lettered_across_pages(site):
    pages = {"index.md": "[@waves]", "b.md": "@tides", "refs.md": "\\bibliography"}
    site.build(pages, scope="site", style="authoryear")
    assert site.page().citations + site.page("b").citations == ["(Berg and Wu, 2002b)", "Berg and Wu (2002a)"]


def test_footnotes_stay_on_their_pages(site):
    site.build(PAGES, {"markdown_extensions": ["footnotes"]}, scope="site", footnotes=True)
    assert (site.page().texts(".footnote-ref"), len(site.page("m/refs").entries)) == (["1"], 4)
    site.assert_links_lead_somewhere()


def test_a_page_that_is_not_built_cites_nothing(site):
    site.build(PAGES, {"draft_docs": "a.md"}, scope="site")
    assert site.page("m/refs").listed == [["dunes", "maps", "tides"]]


def test_an_extension_that_strips_comments_loses_no_citation_or_list(site):
    site.build(PAGES, {"markdown_extensions": ["pymdownx.striphtml"]}, scope="site")
    assert (site.page().citations, site.page("m/refs").listed) == (["[1]"], [["dunes", "waves", "maps", "tides"]])
