"""The extension in plain Python-Markdown: loading it, its options, and where Markdown goes."""

import gc
import logging
from base64 import b64decode
from concurrent.futures import ThreadPoolExecutor

import markdown
import pytest

from bibplug import BibplugError, static
from bibplug.bst.interpreter import Interpreter
from bibplug.bst.state import State
from bibplug.markdown.planning import PagesPlan
from tests.markdown.helpers import BIB, Html


def converter(*extensions):
    return markdown.Markdown(
        extensions=[*extensions, "bibplug"], extension_configs={"bibplug": {"bib_file": "refs.bib"}}
    )


def test_one_converter_for_many_texts_sees_a_changed_file(convert, tmp_path):
    md = converter()
    assert [Html(md.convert(text)).listed for text in ("[@tides]", "[@maps]", "None.")] == [[["tides"]], [["maps"]], []]
    (tmp_path / "refs.bib").write_text(BIB.replace("Maps", "Charts"))
    assert Html(md.convert("[@maps]")).entries == ["Ada Meer. Charts. Harbour, 1998."]


def test_converters_in_several_threads(convert):
    keys = ["tides", "maps", "dunes", "waves"] * 10
    with ThreadPoolExecutor(4) as pool:
        pages = pool.map(lambda key: Html(converter().convert(f"[@{key}]")), keys)
    assert [page.listed for page in pages] == [[[key]] for key in keys]


def test_a_page_that_cites_carries_the_stylesheet_and_script(convert):
    page = convert("[@tides]", assets=True)
    urls = page.attributes("link", "href") + page.attributes("script", "src")
    assert [b64decode(url.partition(",")[2]) for url in urls] == [path.read_bytes() for path in static.FILES]


def test_tables_admonitions_and_other_blocks(convert):
    source = """
| A [@tides] | B |
|---|---|
| [see @maps, p. 3] | @dunes |

!!! note "Title [@tides]"
    Body [@waves].

Term [@maps]
:   Meaning [@maps][^a]

> - Quoted [@dunes]

[^a]: A note [@tides].
"""
    page = convert(source, "extra", "admonition")
    assert page.citations == ["[1]", "[see 2, p. 3]", "Aa et al. [3]", "[1]", "[4]", "[2]", "[2]", "[3]", "[1]"]


@pytest.mark.parametrize("toc", [{}, {"anchorlink": True}, {"permalink": True}])
def test_headings(convert, toc):
    source = "[TOC]\n\n# Tides [@tides]\n\n## After @maps [p. 3], *again [see @dunes]*\n\n## [@maps]"
    page = convert(source, "toc", configs={"toc": toc})
    assert page.attributes("h1, h2", "id") == ["tides", "after-meer-again", "meer"]
    assert page.texts(".toc a") == ["Tides", "After Meer, again", "Meer"]
    assert page.citations == ["[1]", "Meer [2, p. 3]", "[see 3]", "[2]"]


def test_bib_dir_is_read_in_depth_beside_bib_file(convert, tmp_path):
    (tmp_path / "bibs/deep").mkdir(parents=True)
    (tmp_path / "bibs/deep/a.bib").write_text("@misc{a, title = {A}}")
    (tmp_path / "bibs/.#a.bib").write_text("not BibTeX")
    assert convert("[@a; @maps; @b]", bib_dir="bibs").citations == ["[1, 2, b?]"]
    (tmp_path / "bibs/b.bib").write_text("@misc{b, title = {B}}")
    assert convert("[@a; @maps; @b]", bib_dir="bibs").citations == ["[1, 2, 3]"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bib_file": None}, "name the bibliography with bib_file or bib_dir"),
        ({"bib_file": "gone.bib"}, 'cannot find the .bib file "gone.bib": looked for '),
        ({"bib_dir": "gone"}, "cannot find the folder of bib_dir: looked for "),
        ({"style": "alfa"}, "did you mean 'alpha'"),
        ({"scope": "book"}, "scope must be one of page, site"),
        ({"footnote_format": "x"}, 'footnote_format must be a string with "{key}" in it'),
        ({"bib_command": " "}, "bib_command must be one line of text"),
        ({"suppress_warnings": ["missing_fields"]}, 'did you mean "missing_field"'),
    ],
)
def test_an_option_that_cannot_be_used(convert, options, message):
    with pytest.raises(BibplugError) as caught:
        convert("Text.", **options)
    assert message in str(caught.value)


def test_an_unknown_option_and_site_scope_only_warn(convert, caplog):
    assert convert("[@maps]", stlye="alpha", scope="site").citations == ["[1]"]
    assert 'there is no option "stlye"; did you mean "style"?' in caplog.messages[0]
    assert "scope: site needs MkDocs, ProperDocs or Zensical" in caplog.messages[1]


@pytest.mark.parametrize(
    ("name", "text", "style"),
    [
        ("ieee.csl", None, "ieee"),
        ("apa-6th-edition.csl", None, "authoryear"),
        ("nature.csl", None, "unsrt"),
        ("http://127.0.0.1:1/styles/chicago-author-date", None, "authoryear"),
        ("mine.csl", '<category citation-format="author-date"/>', "authoryear"),
        ("mine.csl", '<category citation-format="label"/>', "alpha"),
        ("apa.csl", '<category citation-format="numeric"/><bibliography><layout/>', "unsrt"),
        ("mine.csl", '<category citation-format="numeric"/><bibliography><sort><key macro="author"/>', "plain"),
    ],
)
def test_a_csl_file_gets_the_nearest_style(convert, caplog, tmp_path, name, text, style):
    if text:
        (tmp_path / name).write_text(text, "utf-16")
    with caplog.at_level(logging.INFO):
        page = convert("[@tides; @dunes]", csl_file=name, csl_file_encoding="utf-16")
    assert f'The built-in style nearest to {name} is "{style}"' in caplog.text
    assert page.source == convert("[@tides; @dunes]", style=style).source


def test_style_wins_over_a_csl_file(convert):
    assert convert("[@tides]", csl_file="apa.csl", style="alpha").citations == ["[BW02]"]


def test_a_page_leaves_no_plan_and_no_run_of_its_style_for_the_cycle_collector(convert):
    convert("[@maps]")  # The first page can push an earlier test's library out of the extension's cache.
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        pages = [convert(text) for text in ("[@maps]", "[@tides]")]
        gc.collect()
        left = {type(each) for each in gc.garbage}
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
    assert [page.citations for page in pages] == [["[1]"], ["[1]"]]
    assert markdown.Markdown in left  # The host's own converters do wait for it.
    assert left.isdisjoint([PagesPlan, State, Interpreter])
