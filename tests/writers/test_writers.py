"""Text stays text: what an HTML or Markdown parser reads back is what went in."""

import random
import re
from html.parser import HTMLParser

import markdown
import pytest
from markdown_it import MarkdownIt

from bibplug.citing.model import Reference
from bibplug.planning.backlinks import Backlink
from bibplug.richtext import Font, Link, Math, Ref, Span, plain_text, walk
from bibplug.settings.words import Words
from bibplug.writers.html import FONT_MARKUP, to_html
from bibplug.writers.html_lists import entry_html, tooltip_attributes
from bibplug.writers.markdown import list_markdown, to_markdown

PIECES = [*"ab1.,*_`\\[](){}<>&#!$~^|@\"'-+:=", "<b>", "&amp;", "[a](b)", "**", "{: .a}", "a b", "é"]
# What MathJax or KaTeX might act on, in the text between two tags.
FORMULA = re.compile(r"\\.|\$.*\$")


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.text, self.elements, self.runs = "", [], []
        self.feed(html)
        self.close()
        self.tags = [tag for tag, _ in self.elements]

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data
        self.runs.append(data)


def generated(generator, depth=0, in_link=False):
    nodes = []
    for _ in range(generator.randint(1, 4)):
        kind = generator.random() if depth < 2 else 1
        if kind < 0.25:
            nodes.append(Span(generator.choice(list(Font)[:3]), generated(generator, depth + 1, in_link)))
        elif kind < 0.35 and not in_link:
            nodes.append(Link("https://example.org/a_(b?c=1&copy;", generated(generator, depth + 1, in_link=True)))
        else:
            nodes.append("".join(generator.choices(PIECES, k=generator.randint(1, 4))))
    return tuple(nodes)


@pytest.mark.parametrize(
    "write",
    [
        lambda text: f"<p>{to_html(text)}</p>",
        lambda text: MarkdownIt().render(to_markdown(text)),
        lambda text: markdown.markdown(to_markdown(text), extensions=["extra"]),
    ],
    ids=["html", "commonmark", "python-markdown"],
)
def test_any_text_reads_back(write):
    generator = random.Random(1)
    for _ in range(400):
        text = ("x ", *generated(generator))
        parsed = Parsed(write(text))
        marked = [node for node in walk(text) if not isinstance(node, str)]
        tags = [FONT_MARKUP[node.font][0] if isinstance(node, Span) else "a" for node in marked]
        written = [tag for tag, attributes in parsed.elements if (tag, attributes) != ("span", {})]
        assert (parsed.text.strip(), written) == (plain_text(text), ["p", *tags]), to_markdown(text)
        assert not any(FORMULA.search(run) for run in parsed.runs), to_markdown(text)


def test_markdown_reads_as_a_person_would_write_it():
    text = (Span(Font.EMPHASIS, ("Sea Letters",)), ", ", Link("https://example.org/", ("data",)), Ref("k", ("2",)))
    assert to_markdown(text) == "*Sea Letters*, [data](https://example.org/)[2](#cite-k)"


@pytest.mark.parametrize("start", ["1. a", "- a", "+ a", "# a", "> a", "--- ", "!!! note"])
def test_a_shown_field_starts_no_block(start):
    written = list_markdown([Reference("k", ("1",), ("T",), shown_fields=(("annote", (start,)),))])
    assert Parsed(MarkdownIt().render(written)).tags == ["p", "a", "blockquote", "p"]


def test_a_list_keeps_hostile_text_as_text():
    hostile = '"><script>alert(1)</script>\n'
    reference = Reference(hostile, (hostile,), (hostile,), shown_fields=((hostile, (hostile,)),), bibtex=hostile)
    words = Words(dict.fromkeys(["copy", "backlink", hostile], hostile))
    parsed = Parsed(entry_html(reference, words, hostile, backlinks=[Backlink(hostile, hostile)]))
    assert "script" not in parsed.tags
    assert parsed.text.count(hostile) == 5
    assert hostile in [attributes.get("data-bibplug-bibtex") for _, attributes in parsed.elements]
    assert Parsed(tooltip_attributes(reference, lambda _: None)["data-bibplug-card"]).tags == []


def test_a_word_with_a_dollar_sign_stays_whole_for_search():
    assert Parsed(to_html(("Ke$ha and A$AP for US$100",))).runs == ["Ke$ha", " and ", "A$AP", " for ", "US$100"]


@pytest.mark.parametrize("tex", [r"\frac{\text{a \(b\) c}}{2}", r"\text{a $b$ c}", r"\unknown"])
def test_a_formula_holds_no_second_one(tex):
    assert not any(FORMULA.search(run) for run in Parsed(to_html((Math(tex, r"\(b\) $c$"),))).runs)


def test_a_formula_becomes_mathml():
    assert Parsed(to_html((Math(r"\frac{a}{b}", "a/b"),))).tags == ["math", "mrow", "mfrac", "mrow", "mi", "mrow", "mi"]


@pytest.mark.parametrize(
    "tex",
    [r"\text{<script>alert(1)</script>}", r"\href{javascript:alert(1)}{x}", r'\color{"onclick="a}x', r"\frac{", "^^"],
)
def test_a_formula_carries_no_markup(tex):
    parsed = Parsed(to_html((Math(tex, "<formula>"),)))
    assert parsed.text
    assert all(tag.startswith("m") and not {"href", "onclick"} & set(names) for tag, names in parsed.elements)
