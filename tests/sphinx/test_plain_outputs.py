"""Labels and anchors in the text builder and in sphinx-markdown-builder."""

import pytest
from markdown_it import MarkdownIt

from tests.csl.helpers import STYLES, needs_styles
from tests.sphinx.helpers import BIB, ids_of, parse_html, text_of


def test_text_indents_an_entry_by_its_label_unless_that_is_long(site):
    long_key = "k" * 66
    bib = "".join(f"@misc{{{key}, title = {{{'Word ' * 20}}}}}" for key in ("abc", long_key))
    lines = site.create(".. bibliography::\n   :all:", bib, bibtex_key_as_label=True).build_quietly().raw("index.txt")
    assert "\n[abc] Word word" in lines
    assert "\n      word word" in lines
    assert f"\n[{long_key}]\nWord word" in lines


@needs_styles
def test_text_indents_an_entry_by_a_number_with_a_stop(site):
    site.create(":cite:`adams,berg`\n\n.. bibliography::", bibtex_default_style=str(STYLES / "vancouver.csl"))
    site.write("refs.bib", BIB.replace("Berries", "Berries " * 10))
    assert "\n   berries berries" in site.build_quietly().raw("index.txt").partition("\n2. Berg B, Wu W.")[2]


def test_markdown_has_an_anchor_for_each_link_and_keeps_text_as_text(site):
    pytest.importorskip("sphinx_markdown_builder")
    bib = BIB + r"@misc{a__b, author = {O Dd}, title = {{<img src=x> [a](b) {\tt c<d} 2\textsuperscript{nd}}}}"
    pages = {"p": ":cite:`adams,a__b` :footcite:`berg{p. 3},dam`", "refs": ".. bibliography::"}
    build = site.create(pages, bib, extensions=["bibplug", "sphinx_markdown_builder"]).build_quietly("markdown")
    p, refs = (parse_html(f"<div>{MarkdownIt().render(build.raw(f'{name}.md'))}</div>") for name in pages)
    anchors = [f"#{name}" for name in ids_of(p)] + [f"refs.md#{name}" for name in ids_of(refs)]
    assert sorted(link.get("href") for link in p.iterfind(".//a[@href]")) == sorted(anchors)
    assert len(anchors) == 3
    assert "<img src=x> [a](b) c<d 2nd" in text_of(refs)
    assert refs.find(".//sup").text == "nd"
