"""Other plugins get finished pages, and pages that they make can cite."""

import json
import logging
import re

import pytest

from tests.mkdocs.helpers import MATERIAL

PAGES = {
    "index.md": "# Home\n\n`[@waves]` [@dunes]",
    "a.md": "# First\n\n[@maps; @tides] and [@dunes]\n\n- [ ] [@maps]",
    "refs.md": "# References\n\n\\bibliography",
}
KEEPER = """
    import json, pathlib
    kept = []
    def on_page_content(html, page, **_):
        kept.append([page.file.src_uri, html])
    def on_post_build(config):
        pathlib.Path(config.site_dir, "kept.json").write_text(json.dumps(kept))
    """
DOCSTRING = {"api.md": "# API\n\n::: shore", "src/shore.py": '"""See [@waves]."""'}
MKDOCSTRINGS = {"mkdocstrings": {"handlers": {"python": {"paths": ["src"]}}}}


def pages_for(scope):
    return PAGES if scope == "site" else PAGES | {"refs.md": "# References\n\n\\full_bibliography"}


def after_ours(*plugins, **options):
    return {"plugins": [{"bibplug": {"bib_file": "refs.bib", **options}}, *plugins], "theme": MATERIAL}


@pytest.mark.parametrize("directories", [True, False])
@pytest.mark.parametrize("options", [{"scope": "page"}, {"scope": "site"}, {"scope": "page", "footnotes": True}])
def test_print_site(site, options, directories):
    pytest.importorskip("mkdocs_print_site_plugin")
    config = after_ours("print-site", **options) | {"use_directory_urls": directories}
    site.build(pages_for(options["scope"]), config)
    printed = site.page("print_page" if directories else "print_page.html")
    assert len(printed.citations) == 4
    assert "[@dunes]" not in printed.source
    assert "Ada Meer. Maps. Harbour, 1998." in printed.entries
    site.assert_links_lead_somewhere()


@pytest.mark.parametrize("scope", ["page", "site"])
def test_llmstxt_even_with_citations_in_docstrings(site, scope):
    pytest.importorskip("mkdocs_llmstxt")
    llmstxt = {"llmstxt": {"sections": {"All": ["*.md"]}}}
    config = after_ours(MKDOCSTRINGS, llmstxt, scope=scope) | {"site_url": "https://example.org/"}
    site.build(pages_for(scope) | DOCSTRING, config | {"nav": ["api.md", *PAGES]})
    home, references = ((site.root / "site" / name / "index.md").read_text("utf-8") for name in ("", "refs"))
    assert "[@dunes]" not in home
    assert ("[2](" if scope == "site" else "[1](") in home
    assert references.index("Waves") < references.index("Dunes") < references.index("Maps")


@pytest.mark.parametrize("scope", ["page", "site"])
def test_any_hook_gets_each_page_once_and_as_it_will_be(site, scope):
    site.build(pages_for(scope) | {"keeper.py": KEEPER}, {"hooks": ["keeper.py"]}, scope=scope)
    kept = json.loads((site.root / "site/kept.json").read_text())
    assert [path for path, _ in kept] == list(PAGES)
    for (_, html), name in zip(kept, ["", "a", "refs"], strict=True):
        assert re.sub("<!--/?bibplug.*?-->", "", html).strip() in site.page(name).source
    assert not [message for message in site.logged(logging.INFO) if "took" in message]


def test_footnotes_are_written_again_round_what_a_hook_has_changed(site):
    hook = "def on_page_content(html, **_):\n    return html.replace('Harbour', 'Port') + '<p>Footer</p>'"
    pages = {"index.md": "[@maps] A[^a]\n\n[^a]: Own [@tides].", "a.md": "[@maps]", "b.md": "\\bibliography"}
    config = {"hooks": ["hook.py"], "markdown_extensions": ["footnotes"]}
    site.build(pages | {"hook.py": hook}, config, scope="site", footnotes=True)
    assert site.page().attributes(".footnote li", "id") == ["fn:maps", "fn:a", "fn:tides"]
    assert site.page().texts(".footnote-ref") == ["1", "2", "3"]
    for page in (site.page(), site.page("a")):
        assert page.texts("li[id='fn:maps']") == ["Ada Meer. Maps. Port, 1998. ↩"]
        assert page.texts(".footnote + p") == ["Footer"]
    site.assert_links_lead_somewhere()


def test_what_cannot_be_read_ahead_is_put_right_and_told(site):
    files = PAGES | DOCSTRING | {"keeper.py": KEEPER}
    site.build(files, {"hooks": ["keeper.py"], "nav": ["api.md", *PAGES]}, [MKDOCSTRINGS], scope="site")
    assert (site.page("api").citations, site.page().citations) == (["[1]"], ["[2]"])
    assert any("keeper.py took 4 page(s) before" in message for message in site.logged(logging.INFO))
    site.assert_links_lead_somewhere()


@pytest.mark.parametrize("scope", ["page", "site"])
def test_the_markdown_cells_of_a_notebook(site, scope):
    pytest.importorskip("mkdocs_jupyter")
    text = "# Sand\n\nAs @dunes say [see @maps, p. *3*; @tides], not `[@waves]`, $[@waves]$ or [@waves](index.md)."
    cells = [
        {"cell_type": "markdown", "metadata": {}, "source": text},
        {"cell_type": "code", "metadata": {}, "source": "x = '[@waves]'", "outputs": [], "execution_count": None},
        {"cell_type": "markdown", "metadata": {}, "source": "## Works\n\n\\bibliography\ngroup_by: type"},
    ]
    site.write({"docs/sand.ipynb": json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4})})
    site.build("# Home", {"theme": MATERIAL}, ["mkdocs-jupyter"], scope=scope)
    page = site.page("sand")
    assert page.citations == ["Aa et al. [1]", "[see 2, p. 3; 3]"]
    assert (page.texts(".bibplug-citation em"), page.listed) == (["3"], [["dunes", "maps"], ["tides"]])
    assert page.whole.select(".md-nav--secondary a[href='#bibliography-books']")
    site.assert_links_lead_somewhere()
