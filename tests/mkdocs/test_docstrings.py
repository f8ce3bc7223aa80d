"""Citations in docstrings, which mkdocstrings converts apart from their page."""

import pytest

from tests.mkdocs.helpers import MATERIAL

pytest.importorskip("mkdocstrings_handlers.python")

MODULE = '''
    """The sea, after @maps."""

    def rise(height: int):
        """Rises [see @tides, and [fall][sea.fall]].

        # Theory [@waves]

        A note.[^a] Not `[@dunes]`.

        [^a]: Also [@maps].

        Args:
            height: As measured [@tides] [@waves].

        Examples:
            >>> rise(a[@dunes])
        """

    @maps
    def fall():
        """Falls [@tides]."""
    '''
PAGE = "First [@dunes].\n\n::: sea\n\nLast [@maps]."
PLUGINS = ["search", {"mkdocstrings": {"handlers": {"python": {"paths": ["src"]}}}}]
CONFIG = {"theme": MATERIAL, "markdown_extensions": ["footnotes"]}
CITATIONS = ["[1]", "Meer [2]", "[3]", "[see 3, and fall]", "[4]", "[2]", "[3]", "[4]", "[2]"]


@pytest.mark.parametrize("scope", ["page", "site"])
def test_docstrings_join_their_pages_list(site, scope):
    page = site.build({"index.md": PAGE, "src/sea.py": MODULE}, CONFIG, PLUGINS, scope=scope).page()
    assert (page.citations, page.listed) == (CITATIONS, [["dunes", "maps", "tides", "waves"]])
    assert "#sea.fall" in page.attributes(".bibplug-citation a", "href")
    assert "Theory" in [link.get_text().strip() for link in page.whole.select(".md-nav a")]
    assert "sea.rise--theory" in page.ids
    site.assert_links_lead_somewhere()


def test_as_footnotes(site):
    page = site.build({"index.md": PAGE, "src/sea.py": MODULE}, CONFIG, PLUGINS, footnotes=True).page()
    assert page.attributes("article > .footnote li", "id") == [
        "fn:dunes",
        "fn:maps",
        "fn:tides",
        "fn:tides---2",
        "fn:waves",
    ]
    site.assert_links_lead_somewhere()


def test_with_the_extension_alone(site):
    config = {"plugins": PLUGINS, "markdown_extensions": ["footnotes", {"bibplug": {"bib_file": "refs.bib"}}]}
    assert site.build({"index.md": PAGE, "src/sea.py": MODULE}, CONFIG | config).page().citations == CITATIONS


def test_each_docstring_can_have_its_own_list(site):
    module = "".join(f'def {key}():\n    r"""[@{key}]\n\n    \\bibliography\n    """\n' for key in ("maps", "tides"))
    page = site.build({"index.md": "::: sea", "src/sea.py": module}, CONFIG, PLUGINS).page()
    assert (page.listed, page.texts(".doc-function .bibplug-label")) == ([["maps"], ["tides"]], ["[1]", "[2]"])


def test_a_warning_names_the_line_of_the_docstring(site):
    files = {"index.md": PAGE, "src/sea.py": MODULE.replace("measured [@tides]", "measured [@mops]")}
    (warning,) = site.build(files, CONFIG, PLUGINS, warns=True).logged()
    assert warning.startswith('bibplug: src/sea.py:13: could not find bibtex key "mops"')
    assert "in a docstring on index.md" in warning


def test_cross_references_stay_links(site):
    source = "[@tides] [sea.fall][] [@maps] [it][sea.fall] [@tides][@maps] [@handle][sea.rise]\n\n::: sea"
    page = site.build({"index.md": source, "src/sea.py": MODULE}, CONFIG, PLUGINS).page()
    assert page.texts("p")[0] == "[1] sea.fall [2] it [1][2] @handle"
