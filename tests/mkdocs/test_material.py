"""Citations everywhere that Material and its usual companions put Markdown."""

import pytest

from tests.mkdocs.helpers import MATERIAL

pytest.importorskip("material")

EXTENSIONS = [
    "admonition",
    "attr_list",
    "footnotes",
    "md_in_html",
    "pymdownx.blocks.caption",
    "pymdownx.details",
    "pymdownx.snippets",
    "pymdownx.superfences",
    {"pymdownx.tabbed": {"alternate_style": True}},
    {"toc": {"permalink": True}},
]
CONFIG = {"theme": MATERIAL, "markdown_extensions": EXTENSIONS}
POSTS = {
    "index.md": "[@dunes]",
    "blog/index.md": "# Blog",
    "blog/posts/a.md": "---\ndate: 2024-01-01\nslug: a\n---\n# A [@waves]\n\nSee [@maps].\n\n<!-- more -->\n\n[@tides]",
    "blog/posts/b.md": "---\ndate: 2024-02-01\n---\n# B\n\nSee [@tides; @maps], whole.",
}


@pytest.mark.parametrize("scope", ["page", "site"])
def test_blocks_and_snippets_number_in_reading_order(site, scope):
    page = """
        === "Tab [@dunes]"
            --8<-- "part.txt"

        ??? note
            | A |
            |---|
            | [@tides] |

        ![A map](https://example.org/a.png)
        /// caption
        After @maps.
        ///

        ```
        --8<-- "part.txt"
        ```
        """
    page = site.build({"index.md": page, "part.txt": "[@waves]"}, CONFIG, scope=scope).page()
    assert (page.citations, page.texts("code")) == (["[1]", "[2]", "[3]", "Meer [4]"], ["[@waves]"])


@pytest.mark.parametrize("scope", ["page", "site"])
@pytest.mark.parametrize(
    ("theme", "plugins"), [("mkdocs", []), (MATERIAL, []), (MATERIAL, ["typeset"]), (MATERIAL, ["autorefs"])]
)
def test_headings_give_clean_titles(site, scope, theme, plugins):
    pages = {"index.md": "[][more]" * ("autorefs" in plugins), "a.md": "# Tides [@tides]\n\n## More [see @maps, p. 3]"}
    site.build(pages, CONFIG | {"theme": theme}, ["search", *plugins], scope=scope)
    page, index = site.page("a"), site.search_index()
    assert (page.citations, page.attributes("h1, h2", "id")) == (["[1]", "[see 2, p. 3]"], ["tides", "more"])
    assert page.whole.title.string.strip() == "Tides - Site"
    assert {link.get_text().strip() for link in page.whole.select("a[href='#more']")} == {"More", "¶"}
    assert {link.get_text().strip() for link in site.page().whole.select("li a[href='a/']:not([rel])")} == {"Tides"}
    assert (index["a/"]["title"], index["a/#more"]["title"]) == ("Tides", "More")


@pytest.mark.parametrize(
    ("options", "files", "expected"),
    [
        ({}, {}, ["[1, 2]", "[1]", "[2]"]),
        ({"footnotes": True}, {}, ["1,2", "1", "2"]),
        ({"scope": "site"}, {"refs.md": "\\bibliography"}, None),
        ({"scope": "site"}, {}, None),
        ({}, {"blog/posts/b.md": POSTS["blog/posts/b.md"] + "\n\n\\full_bibliography"}, None),
    ],
)
def test_an_excerpt_cites_as_its_post_does(site, options, files, expected):
    site.build(POSTS | files, CONFIG, ["blog"], **options)
    a, b = site.page("blog/2024/01/01/a"), site.page("blog/2024/02/01/b")
    for view in ("blog", "blog/archive/2024"):
        page = site.page(view, ".md-content")
        assert page.citations == b.citations + a.citations[:2] == (expected or page.citations)
    site.assert_links_lead_somewhere()


def test_an_excerpt_repeats_no_warning(site):
    post = {"blog/posts/b.md": "---\ndate: 2024-02-01\n---\n[@mops]"}
    (warning,) = site.build(POSTS | post, CONFIG, ["blog"], warns=True).logged()
    assert "docs/blog/posts/b.md:4: " in warning


def test_excerpts_with_the_extension_alone(site):
    config = {"plugins": ["blog"], "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib"}}]}
    site.build(POSTS, CONFIG | config).assert_links_lead_somewhere()
    assert site.page("blog", ".md-content").citations == ["[1, 2]", "[1]", "[2]"]
