"""ProperDocs and Zensical, each through its own command."""

import json
import os

import pytest

from tests.markdown.helpers import BIB
from tests.mkdocs.test_docstrings import CITATIONS, MODULE, PAGE

ZENSICAL = """
    [project]
    site_name = "Site"
    watch = ["refs.bib"]
    theme = {font = false}
    plugins.mkdocstrings.handlers.python.paths = ["src"]

    [project.markdown_extensions]
    footnotes = {}
    bibplug = {bib_file = "refs.bib"}
    """


def test_properdocs(site):
    pytest.importorskip("properdocs")
    site.configure({"index.md": "# Tides [@tides]\n\n[@mops]", "refs.md": "\\bibliography"}, scope="site")
    (site.root / "mkdocs.yml").rename(site.root / "properdocs.yml")
    config = json.loads((site.root / "properdocs.yml").read_text()) | {"theme": {"name": "material", "font": False}}
    site.write({"properdocs.yml": json.dumps(config)})
    status, output = site.run("properdocs", "build", "--strict")
    assert (status, output.count('docs/index.md:3: could not find bibtex key "mops"')) == (1, 1)
    assert (site.page().citations, site.page().targets) == (["[1]", "[mops?]"], ["refs/#cite-tides"])
    assert site.page().whole.select("link[href$='bibplug.css']")
    site.assert_links_lead_somewhere()


def test_zensical(site):
    pytest.importorskip("zensical")
    page = "---\nbib_style: alpha\nnocite: [maps]\n---\n# Tides [@tides]\n\n## More [@waves]"
    site.write({"zensical.toml": ZENSICAL, "index.md": PAGE, "a/b.md": page, "src/sea.py": MODULE})
    status, output = site.run("zensical", "build", "--strict")
    assert (status, "bibplug" in output) == (0, False), output
    assert site.page().citations == CITATIONS
    page = site.page("a/b")
    assert (page.labels, page.attributes("h1, h2", "id")) == (["[BW02a]", "[BW02b]", "[Mee98]"], ["tides", "more"])
    assert page.whole.title.string == "Tides - Site"
    assert "Ada Meer" in (site.root / "site/search.json").read_text("utf-8")
    site.assert_links_lead_somewhere()

    site.write({"refs.bib": BIB.replace("Maps", "Charts")})
    os.utime("refs.bib", (1, 1))  # Zensical compares whole seconds.
    assert site.run("zensical", "build")[0] == 0
    assert site.page("a/b").entries[-1] == "Ada Meer. Charts. Harbour, 1998."


def test_zensical_shows_warnings_and_a_strict_build_fails(site):
    pytest.importorskip("zensical")
    config = {"site_name": "Site", "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib"}}]}
    site.write({"mkdocs.yml": json.dumps(config), "index.md": "A\n[@mops]", "b.md": "[@maps]"})
    warning = 'docs/index.md:2: could not find bibtex key "mops"'
    status, output = site.run("zensical", "build")
    assert (status, output.count(warning), output.count('add "refs.bib" to `watch`')) == (0, 1, 1)
    status, output = site.run("zensical", "build", "--clean", "--strict")
    assert (status, 'could not find bibtex key "mops"' in output) == (1, True)
