"""Sites under CSL styles."""

import json
import logging

import pytest
from mkdocs.exceptions import Abort

from tests.csl.helpers import STYLES, needs_lua, needs_styles
from tests.mkdocs.helpers import MATERIAL

APA = str(STYLES / "apa.csl")


@needs_styles
@pytest.mark.parametrize("name", ["csl_file", "style"])
def test_each_page_has_its_own_letters(site, name):
    site.build({"index.md": "[@tides; @waves]", "b.md": "@waves"}, **{name: APA})
    assert site.page().citations == ["(Berg & Wu, 2002a, 2002b)"]
    assert (site.page("b").citations, site.page("b").labels) == (["Berg & Wu (2002)"], [])
    assert site.page("b").entries == ["Berg, J., & Wu, B. (2002). Waves. Sea Letters."]
    site.assert_links_lead_somewhere()


@needs_styles
@needs_lua
@pytest.mark.parametrize("options", [{}, {"footnotes": True}, {"scope": "site"}, {"bib_by_default": False}, None])
def test_pandoc_starts_a_few_times_and_not_for_each_page(site, pandoc_runs, options):
    site.write(
        {
            "refs.bib": "".join(
                f"@book{{k{n}, author = {{Al A{'a' * n}}}, title = {{T}}, publisher = {{P}}, year = 2000}}"
                for n in range(20)
            )
        }
    )
    pages = {f"p{n}.md": f"[@k{n}; @k{(n + 1) % 20}]" for n in range(20)}
    extension = {"plugins": [], "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib", "style": APA}}]}
    site.build(pages, extension if options is None else {}, style=APA, **options or {})
    assert site.page("p7").citations[0].startswith("(Aaaaaaaa, 2000; Aaaaaaaaa, 2000)")
    assert 0 < len(pandoc_runs) <= 2


@needs_styles
def test_a_note_style_gives_footnotes(site):
    page = site.build("Sand.[@dunes]", csl_file=str(STYLES / "chicago-fullnote-bibliography.csl")).page()
    assert page.citations == ["1"]
    assert page.texts("li[id='fn:dunes']")[0].startswith("Al Aa, Cy Lee, and Di Roy, Dunes (Harbour, 2021)")


@needs_styles
@pytest.mark.parametrize("theme", [MATERIAL | {"language": "de"}, {"name": "mkdocs", "locale": "de"}])
def test_the_sites_language_picks_the_locale(site, theme):
    page = site.build("[@tides]", {"theme": theme}, style=str(STYLES / "chicago-author-date.csl"), warns=True).page()
    assert page.citations == ["(Berg und Wu 2002)"]


@needs_styles
def test_a_lists_own_style_in_zensical(site):
    pytest.importorskip("zensical")
    config = {"site_name": "Site", "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib"}}]}
    site.write({"mkdocs.yml": json.dumps(config), "index.md": f"[@maps]\n\n\\bibliography\nstyle: {APA}"})
    assert site.run("zensical", "build", "--strict")[0] == 0
    assert site.page().citations == ["(Meer, 1998)"]


def test_without_pandoc(site, monkeypatch):
    monkeypatch.setattr("bibplug.csl.program._candidates", list)
    site.write({"apa.csl": '<style><category citation-format="author-date"/><citation><layout/></citation></style>'})
    assert site.build("[@maps]", csl_file="apa.csl").page().citations == ["(Meer, 1998)"]
    [note] = [message for message in site.logged(logging.INFO) if "csl_file" in message]
    assert "install Pandoc" in note
    assert 'nearest to apa.csl is "authoryear"' in note
    with pytest.raises(Abort):
        site.build("[@maps]", style="apa.csl")
    assert "install Pandoc" in site.logged(logging.ERROR)[-1]


def test_a_bst_style_neither_imports_nor_starts_anything_for_pandoc(site):
    hook = "import sys\ndef on_post_build(config):\n    assert not [name for name in sys.modules if '.csl' in name]"
    site.configure({"index.md": "[@maps]", "hook.py": hook}, {"hooks": ["hook.py"]})
    assert site.run("mkdocs", "build", "--strict")[0] == 0


@needs_styles
def test_each_language_of_a_translated_site_has_its_own_locale(site):
    pytest.importorskip("mkdocs_static_i18n")
    languages = [{"locale": "de", "name": "de", "default": True}, *({"locale": n, "name": n} for n in ("en", "fr"))]
    pages = {f"index{suffix}.md": "[@tides]" for suffix in ("", ".en", ".fr")}
    style = str(STYLES / "chicago-author-date.csl")
    site.build(pages, {"theme": MATERIAL}, [{"i18n": {"languages": languages}}], style=style, warns=True)
    cited = [site.page(folder).citations[0] for folder in ("", "en", "fr")]
    assert cited == ["(Berg und Wu 2002)", "(Berg and Wu 2002)", "(Berg et Wu 2002)"]


@pytest.mark.parametrize(("name", "fault"), [("appa.csl", "cannot find"), ("apa.csl", "not well-formed")])
def test_a_local_csl_file_that_cannot_be_read_is_a_warning(site, name, fault):
    site.write({"apa.csl": "<style><citation>"})
    assert site.build("[@maps]", csl_file=name, warns=True).page().listed == [["maps"]]
    [warning] = site.logged()
    assert fault in warning


@needs_styles
@needs_lua
def test_pages_with_styles_and_settings_of_their_own_share_a_run(site, pandoc_runs):
    styles = [STYLES / f"{name}.csl" for name in ("apa", "ieee")]
    page = "---\nbib_style: {}\n---\n[@tides; @maps]\n\n\\bibliography\nhighlight_names: Name{}"
    site.build({f"p{number}.md": page.format(styles[number % 2], number) for number in range(10)})
    assert [site.page(name).citations[0] for name in ("p8", "p9")] == ["(Berg & Wu, 2002; Meer, 1998)", "[1], [2]"]
    assert len(pandoc_runs) == 1
