"""One site with citations in awkward places, in each builder. PDF has a file of its own."""

import json
import re
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest

from tests.sphinx.helpers import broken_links, by_class, by_role, entries_of, ids_of, links_of, text_of
from tests.sphinx.samples import create_awkward


@pytest.fixture
def awkward(site):
    return create_awkward(site)


@pytest.mark.parametrize("builder", ["html", "dirhtml"])
def test_pages(awkward, builder):
    assert not broken_links(awkward.build_quietly(builder).out)


def test_singlehtml(awkward):
    build = awkward.build_quietly("singlehtml")
    ours = [name for name in ids_of(build.html()) if "cite" in name]
    assert len(ours) == len(set(ours))
    assert [label for _, label in entries_of(build.html())] == ["[1]", "[2]", "[Ada01]", "[BW02]", "[vDEF04]"]
    assert all(href.startswith("#") for _, href in links_of(build.html()))
    assert not broken_links(build.out)


@pytest.mark.parametrize("show_urls", ["inline", "footnote"])
def test_epub(awkward, show_urls):
    awkward.write("odd", ":orphan:\n\nOdd\n===\n\n:cite:`DBLP:conf/x/Lee+20` :footcite:`DBLP:conf/x/Lee+20`")
    build = awkward.build_quietly("epub", overrides={"epub_show_urls": show_urls})
    assert not broken_links(build.out, "*.xhtml")
    with zipfile.ZipFile(build.out / "site.epub") as book:
        assert "_static/bibplug.css" in book.namelist()
        assert "_static/bibplug.js" not in book.namelist()
        pages = {name: ElementTree.fromstring(book.read(name)) for name in book.namelist() if name.endswith("html")}
        assert "On Adams [Ada01]" in book.read("toc.ncx").decode()
    assert "Lin Lee. Lemons" in text_of(pages["refs.xhtml"])


def test_text(awkward):
    build = awkward.build_quietly()
    assert "Local [1, 2]" in build.text("local")
    assert "[1] Bo Berg and Wei Wu. Berries. *Fruit*, 2002. [2] Ann Adams." in build.text("local")
    assert "Caption [BW02]" in build.text("places")


@pytest.mark.needs("groff")
def test_man(awkward):
    page = awkward.build_quietly("man").out / "site.1"
    shown = subprocess.run(["groff", "-man", "-Tutf8", "-kt", "-P-cbou", page], capture_output=True, check=True)
    paragraphs = [" ".join(each.split()) for each in shown.stdout.decode().split("\n\n")]
    assert "[1] Bo Berg and Wei Wu. Berries. Fruit, 2002." in paragraphs
    assert any("Caption [BW02]" in each for each in paragraphs)


@pytest.mark.needs("makeinfo")
def test_texinfo(awkward):
    out = awkward.build_quietly("texinfo").out
    result = subprocess.run(["makeinfo", "--no-split", "site.texi"], cwd=out, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
    text = " ".join((out / "site.info").read_text("utf-8").split())
    assert "[1] Bo Berg and Wei Wu. Berries." in text
    assert re.search(r"\(\d+\) Dirk van Dam", text)
    source = (out / "site.texi").read_text("utf-8")
    [target] = set(re.findall(r"@ref\{(\w+),,BW02\}", source))
    assert re.search(rf"@anchor\{{{target}\}}\s*\[BW02\] Bo\sBerg", source)


@pytest.mark.parametrize(("builder", "file"), [("xml", "refs.xml"), ("pseudoxml", "refs.pseudoxml")])
def test_trees(awkward, builder, file):
    build = awkward.build_quietly(builder)
    assert "Apples" in build.raw(file)
    assert "bibplug_" not in build.raw(file)


def test_json(awkward):
    assert 'id="cite-adams"' in json.loads(awkward.build_quietly("json").raw("refs.fjson"))["body"]


def test_doctest(awkward):
    assert "0 failures in tests" in awkward.build_quietly("doctest").raw("output.txt")


def test_linkcheck_finds_the_links_of_entries(awkward):
    build = awkward.build_quietly("linkcheck", overrides={"linkcheck_ignore": [".*"]})
    assert '"uri": "https://doi.org/10.1000/apples"' in build.raw("output.json")


def test_messages_hold_the_markup_of_citations_and_no_entries(awkward):
    build = awkward.build_quietly("gettext")
    assert 'msgid "Local :cite:`berg,adams` and :footcite:`dam`."' in build.raw("local.pot")
    assert not any("Berg" in path.read_text("utf-8") for path in build.out.glob("*.pot"))


@pytest.mark.parametrize(("page", "role"), [("p", ":{}:`{}`"), ("p.md", "{{{}}}`{}`")])
def test_a_translation_cites_in_its_own_order(site, page, role, monkeypatch):
    monkeypatch.setattr("sphinx.locale.translators", {})  # Sphinx keeps catalogues for as long as the process lives
    extensions = ["bibplug", *([pytest.importorskip("myst_parser").__name__] if page.endswith(".md") else [])]
    adams, berg, dam = role.format("cite:t", "adams"), role.format("cite", "berg"), role.format("footcite", "dam")
    messages = {f"First {adams}, then {berg} {dam}.": f"Erst {berg} {dam}, dann {adams}.", "P": f"Zu {berg}"}
    pages = {page: next(iter(messages)), "refs": ".. bibliography::"}
    site.create(pages, extensions=extensions, language="de", bibtex_default_style="unsrt")
    catalogue = "".join(f'msgid "{source}"\nmsgstr "{target}"\n\n' for source, target in messages.items())
    site.write("locales/de/LC_MESSAGES/p.po", catalogue)
    build = site.build_quietly("html")
    assert "Erst [1] [1], dann Adams [2]. [1] Dirk van Dam" in text_of(by_role(build.html("p"), "main")[0])
    assert text_of(by_class(build.html(), "toctree-l1")[0]) == "Zu [1]"
    assert not broken_links(build.out)
