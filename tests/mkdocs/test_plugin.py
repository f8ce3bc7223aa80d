"""The plugin with each page on its own: options, warnings, front matter and files."""

import logging
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.exceptions import Abort
from mkdocs.plugins import BasePlugin

from bibplug import static
from bibplug.styles import find_style
from tests.markdown.helpers import BIB

FAULTY = "@article{bare, author = {Al Aa}, title = {Bare}, year = 2000}"


def test_each_page_has_its_own_list_and_the_assets(site):
    site.build({"index.md": "[@tides] [@maps]", "a/b.md": "[@maps] [there](../index.md#cite-tides)", "c.md": "None."})
    assert [site.page(name).listed for name in ("", "a/b", "c")] == [[["tides", "maps"]], [["maps"]], []]
    assert site.page("a/b").citations == ["[1]"]
    site.assert_links_lead_somewhere()
    for path in static.FILES:
        assert f'"../../assets/bibplug/{path.name}"' in site.page("a/b").source
        assert (site.root / "site/assets/bibplug" / path.name).read_bytes() == path.read_bytes()


def test_assets_off(site):
    assert "bibplug.css" not in site.build("[@tides]", assets=False).page().source
    assert not (site.root / "site/assets/bibplug").exists()


@pytest.mark.parametrize("as_extension", [False, True])
def test_paths_are_relative_to_the_configuration(site, monkeypatch, tmp_path_factory, as_extension):
    site.write(
        {
            "bibs/a/more.bib": "@misc{more, key = {More}, title = {More}}",
            "styles/own.bst": find_style("alpha").data.decode(),
        }
    )
    options = {"bib_file": "refs.bib", "bib_dir": "bibs", "style": "styles/own.bst"}
    config = {"plugins": [], "markdown_extensions": [{"bibplug": options}]} if as_extension else {}
    monkeypatch.chdir(tmp_path_factory.mktemp("elsewhere"))
    site.build("[@tides; @more] [it](#cite-more)", config, **options)
    assert site.page().citations == ["[BW02, Mor]"]


def test_the_plugin_and_the_extension_together_make_one_list(site):
    page = site.build("[@tides]", {"markdown_extensions": [{"bibplug": {"style": "alpha"}}]}).page()
    assert (page.labels, page.source.count("bibplug.css"), "data:text/css" in page.source) == (["[BW02]"], 1, False)


def test_an_unknown_key_fails_a_strict_build(site):
    pages = {"index.md": "---\ntitle: T\n---\n`[@mops]`\n\nSee [@tides; @mops]."}
    assert site.build(pages, warns=True).page().citations == ["[1, mops?]"]
    assert site.logged() == [
        'bibplug: docs/index.md:6: could not find bibtex key "mops"; did you mean "maps"? [key_not_found]'
    ]
    with pytest.raises(Abort, match="1 warnings in strict mode"):
        site.build(pages)


def test_a_build_hears_once_of_the_entries_it_lists_unless_it_asks_not_to(site):
    site.write({"refs.bib": BIB + FAULTY})
    site.build("[@tides]")
    (warning,) = site.build({"index.md": "[@bare]", "b.md": "[@bare]"}, warns=True, strict_entries=True).logged()
    assert warning.startswith("bibplug: refs.bib:6: ")
    assert warning.endswith("[missing_field]")
    suppressed = ["missing_field", "bibtex.key_not_found"]
    assert site.build("[@bare; @mops]", suppress_warnings=suppressed, strict_entries=True).logged() == []


@pytest.mark.parametrize("as_extension", [False, True])
def test_untidy_entries_get_one_line_and_fail_no_strict_build(site, as_extension):
    site.write({"refs.bib": BIB + FAULTY + "@misc{slip, author = {Bo Wu} title = {Slip}, year = 2000}"})
    config = {"plugins": [], "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib"}}]} if as_extension else {}
    site.build({"index.md": "[@bare; @Tides]", "b.md": "[@bare; @slip]", "c.md": "None."}, config)
    ours = [message for message in site.logged(logging.INFO) if "bibplug" in message and "untidy" in message]
    assert ours[-1:] == ["bibplug: 3 entries are untidy but read well; `bibplug check` lists their faults"]
    assert sum("read well" in message for message in ours) == 1


@pytest.mark.parametrize("as_extension", [False, True])
@pytest.mark.parametrize("options", [{"bib_file": "gone.bib"}, {"bib_file": "refs.bib", "style": "gone.bst"}])
def test_a_missing_file_is_one_error_that_says_where_we_looked(site, options, as_extension):
    config = {"plugins": [], "markdown_extensions": [{"bibplug": options}]} if as_extension else {}
    with pytest.raises(Abort):
        site.build({"index.md": "[@tides]", "b.md": "[@maps]"}, config, **options)
    (error,) = [message for message in site.logged(logging.ERROR) if "bibplug" in message]
    assert "cannot find the" in error
    assert str(site.root) in error
    assert site.logged() == []


@pytest.mark.parametrize("scope", ["page", "site"])
def test_a_style_that_makes_no_list_is_one_error(site, scope):
    site.write({"empty.bst": "ENTRY {} {} {}\nREAD\n"})
    with pytest.raises(Abort):
        site.build("[@tides]", style="empty.bst", scope=scope)
    assert "empty.bst: this style writes no list" in site.logged(logging.ERROR)[-1]


def test_a_site_that_only_renamed_the_plugin_builds_strictly(site, server):
    options = {
        "bib_dir": ".",
        "bib_command": "\\refs",
        "full_bib_command": "\\all",
        "bib_by_default": False,
        "enable_inline_citations": False,
        "footnote_format": "ref-{key}",
        "csl_file": f"{server.url}/apa.csl",
        "csl_file_encoding": "utf-8",
    }
    pages = {"index.md": "[@tides;@maps] @dunes @nobody\n\n\\refs", "a.md": "[@maps]", "all.md": "\\all"}
    site.build(pages, {"markdown_extensions": ["footnotes"]}, bib_file=None, **options)
    assert site.page().texts("p")[0] == "(Berg and Wu, 2002; Meer, 1998) @dunes @nobody"
    assert (site.page("a").listed, site.page("a").targets) == ([], ["../all/#cite-maps"])
    assert any('apa.csl is "authoryear"' in message for message in site.logged(logging.INFO))


def test_beside_the_plugin_that_it_replaces(site):
    site.configure("[@tides]")
    config = load_config()
    config.plugins["bibtex"] = BasePlugin()
    with pytest.raises(Abort):
        build(config)
    assert 'take "bibtex" out of plugins' in site.logged(logging.ERROR)[0]


@pytest.mark.parametrize("nocite", ["[maps, dunes]", "'@maps, @{dunes}'", "|\n  [@maps; @dunes]"])
def test_front_matter(site, nocite):
    site.build({"index.md": f"---\nbib_style: alpha\nnocite: {nocite}\n---\n[@tides]", "b.md": "[@tides]"})
    assert (site.page().labels, site.page("b").labels) == (["[ALR21]", "[BW02]", "[Mee98]"], ["[1]"])


def test_a_page_that_is_only_front_matter(site):
    assert site.build("---\nnocite: '*'\n---\n").page().listed == [["tides", "waves", "maps", "dunes"]]


def test_faults_in_front_matter(site):
    page = site.build("---\nbib_style: gone\nnocite: [mops]\n---\n[@tides]", warns=True).page()
    assert page.citations == ["[1]"]
    assert [message.split(" ", 4)[1:4] for message in site.logged()] == [
        ["docs/index.md:2:", "cannot", "find"],
        ["docs/index.md:3:", "could", "not"],
    ]


def test_a_filter_knows_what_other_pages_cite(site):
    lists = '\\bibliography\nfilter: "z/last" in docnames\n\n\\bibliography\nfilter: not cited'
    site.build({"index.md": lists, "a.md": "[@tides]", "z/last.md": "[@dunes; @maps]"})
    assert site.page().listed == [["dunes", "maps"], ["waves"]]


def test_a_url_and_its_last_good_copy(site, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site.root)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            url = f"http://127.0.0.1:{server.server_port}/refs.bib"
            entries = site.build("[@maps]", bib_file=url).page().entries
            Path("refs.bib").unlink()
            assert site.rebuild().page().entries == entries == ["Ada Meer. Maps. Harbour, 1998."]
        finally:
            server.shutdown()
    (warning,) = site.logged()
    assert warning.endswith("[stale_download]")
