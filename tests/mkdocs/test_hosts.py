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


def test_zensical_gives_every_warning_and_a_strict_build_fails_whatever_its_cache(site):
    pytest.importorskip("zensical")
    config = {"site_name": "Site", "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib"}}]}
    site.write({"mkdocs.yml": json.dumps(config), "index.md": "A\n[@mops]", "b.md": "[@Maps]", "ç/c.md": "[@tids]"})
    warnings = ['docs/index.md:2: could not find bibtex key "mops"', 'ç/c.md:1: could not find bibtex key "tids"']
    status, output = site.run("zensical", "build")
    assert (status, output.count('add "refs.bib" to `watch`'), output.count("1 entry is untidy")) == (0, 1, 1)
    for flags in (["--strict"], ["-sf", "mkdocs.yml"], ["-csfmkdocs.yml"]):
        status, output = site.run("zensical", "build", *flags)
        assert (status, [output.count(each) for each in warnings], "Traceback" in output) == (1, [1, 1], False), output


def test_zensical_in_another_version_keeps_its_cache_and_a_file_name_is_no_flag(site):
    pytest.importorskip("zensical")
    config = {"site_name": "Site", "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib"}}]}
    later = "import zensical, zensical.main\nzensical.version = lambda: '9.9'\nzensical.main.cli()"
    site.write({"-s": json.dumps(config), "index.md": "[@mops]", "later.py": later})
    status, output = site.run("later", "build", "-f", "-s")
    assert (status, output.count('key "mops"'), output.count("Zensical 9.9 has not been tested")) == (0, 1, 1), output
    assert "mops" not in site.run("later", "build", "-f", "-s")[1]


def test_zensical_stops_at_a_missing_file_with_one_line(site):
    pytest.importorskip("zensical")
    config = {"site_name": "Site", "markdown_extensions": [{"bibplug": {"bib_file": "gone.bib"}}]}
    site.write({"mkdocs.yml": json.dumps(config), "index.md": "[@maps]"})
    status, output = site.run("zensical", "build")
    assert (status, output.count("cannot find the .bib file"), "Traceback" in output) == (1, 1, False)


#: The configuration that the manual leads with.
EVERYWHERE = {
    "site_name": "Site",
    "theme": {"name": "material", "font": False},
    "watch": ["refs.bib", "docs"],
    "nav": [{"Part": ["z/first one.md"]}, "index.md", {"Works": "refs.md"}],
    "plugins": ["bibplug", {"mkdocstrings": {"handlers": {"python": {"paths": ["src"]}}}}],
    "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib", "scope": "site"}}],
}
SITE = {
    "z/first one.md": "# First & best\n\n`[@waves]` [@maps]\n\n::: cove",
    "src/cove.py": '"""See [@dunes]."""',
    "index.md": "# Home\n\n[@tides; @maps] [the cove][cove]",
    "refs.md": "\\bibliography",
}


@pytest.mark.parametrize("host", ["mkdocs", "properdocs", "zensical"])
def test_one_configuration_gives_one_numbering_in_every_host_after_any_edit(site, host):
    pytest.importorskip(host)
    site.write({**SITE, "mkdocs.yml": json.dumps(EVERYWHERE)})
    command = (host, "build", "--strict", "-f", "mkdocs.yml")
    status, output = site.run(*command)
    assert (status, "bibplug" in output) == (0, False), output
    assert (site.page().citations, site.page("refs").listed) == (["[3, 1]"], [["maps", "dunes", "tides"]])
    assert site.page("refs").texts("#cite-maps [role=doc-backlink]") == ["First & best", "Home"]
    assert site.page().attributes("a.autorefs", "href") == ["z/first%20one/#cove"]
    site.assert_links_lead_somewhere()

    site.write({"z/first one.md": SITE["z/first one.md"].replace("`", "")})
    os.utime("docs/z/first one.md", (1, 1))  # Zensical compares whole seconds.
    assert site.run(*command)[0] == 0
    assert (site.page().citations, site.page("refs").listed) == (["[4, 2]"], [["waves", "maps", "dunes", "tides"]])


def test_reading_ahead_loses_no_cross_reference_of_zensical(site):
    pytest.importorskip("zensical")
    pages = {"a.md": "[@maps] [b][cove.b]\n\n::: cove.a", "b.md": "[@maps] [a][cove.a]\n\n::: cove.b"}
    module = 'def a():\n    """A."""\ndef b():\n    """B."""'
    config = EVERYWHERE | {"nav": list(pages)}
    config["plugins"] = [
        {"mkdocstrings": {"handlers": {"python": {"paths": ["src"], "options": {"show_root_heading": True}}}}}
    ]
    site.write(pages | {"src/cove.py": module, "mkdocs.yml": json.dumps(config)})
    assert site.run("zensical", "build", "--strict")[0] == 0
    assert [site.page(name).attributes("a.autorefs", "title") for name in "ab"] == [["cove.b()"], ["cove.a()"]]


def test_zensical_names_the_line_that_one_numbering_needs(site):
    pytest.importorskip("zensical")
    site.write({**SITE, "mkdocs.yml": json.dumps(EVERYWHERE | {"watch": ["refs.bib"]})})
    for _ in range(2):
        status, output = site.run("zensical", "build", "--strict")
        assert (status, output.count('add "docs" to `watch`')) == (1, 1)


def test_one_numbering_in_mkdocs_without_the_plugin(site):
    pages = {**SITE, "z/first one.md": "# First\n\n```\n[@waves]\n```\n\n[@maps]", "index.md": "[@tides; @maps]"}
    site.build(pages, EVERYWHERE | {"plugins": []})
    assert (site.page().citations, site.page("refs").listed) == (["[2, 1]"], [["maps", "tides"]])
    assert site.page("refs").texts("#cite-maps [role=doc-backlink]") == ["First", "Home"]
    site.assert_links_lead_somewhere()

    (warning,) = site.build(SITE, EVERYWHERE | {"plugins": EVERYWHERE["plugins"][1:]}, warns=True).logged()
    assert "first one.md: this page's citations could not be read ahead" in warning


@pytest.mark.parametrize("has_plugin", [True, False])
def test_a_host_that_has_changed(site, monkeypatch, has_plugin):
    """The plugin needs nothing private, and the extension says that it no longer fits."""
    monkeypatch.setattr("bibplug.markdown.hosts.mkdocs.processor_with", lambda *_: None)
    config = {} if has_plugin else {"plugins": [], "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib"}}]}
    site.build({"index.md": "---\nbib_style: alpha\n---\n[@maps]", "b.md": "[@maps]"}, config, warns=True)
    assert site.page().citations == ["[Mee98]" if has_plugin else "[1]"]
    assert ["this version of mkdocs" in each for each in site.logged()] == ([] if has_plugin else [True])
