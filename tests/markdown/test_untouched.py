"""What is no citation comes out exactly as it does without bibplug."""

import markdown
import pytest

MENTIONS = {"pymdownx.magiclink": {"repo_url_shorthand": True, "user": "org", "repo": "repo"}}
MATHS = [
    "$a @tides b$ and $x[@tides]$",
    r"\(a @tides [@tides]\)",
    "$$\n[@tides] @maps\n$$",
    "\\[\nA @tides [@maps]\n\\]",
    "\\begin{array}{@{tides}l}\n[@tides] @maps\n\\end{array}",
    "<math><mi>@tides</mi></math>",
]
OTHERS = [
    "`[@tides]` and `` `@tides` ``",
    "    [@tides]\n    \\bibliography",
    "```python\n@tides\ndef f(): return a[@maps]\n\\bibliography\n```",
    "- item\n\n        [@tides]",
    "<code>[@tides]</code> <kbd>@tides</kbd> <pre>[see @tides, p. 3]</pre>",
    "<pre>\n[@tides]\n\n\\bibliography\n</pre>",
    "<script>a = [@tides]</script>\n\n<style>@maps {}</style>",
    "A <!-- [@tides] -->\n\n<!--\n\\bibliography\n-->",
    '<span title="[@tides]" data-x=\'@maps\'>a</span> <img alt="[@tides]">',
    '<div title="[@tides]" markdown>a</div>',
    '*a*{title="@tides"} [b](x){title="[see @maps, p. 3]"}\n\nc\n{: title="[@maps]"}',
    '[@tides](https://example.org/@maps "[@maps]") [by @tides](x) <a href="x">@tides</a>',
    "![@tides](a.png) ![see [@tides]](a.png)",
    "[@tides] [@nobody] [text][@tides] [@tides][]\n\n[@tides]: https://example.org\n[@nobody]: https://example.org",
    "[@tides][ref] [@nobody] [ref]\n\n[ref]: https://example.org",
    "me@tides.org me@tides <me@tides.org> [write to me@tides.org] first.@tides",
    "https://example.org/@tides <https://example.org/@tides> example.org/@tides www.example.org/?a=@tides",
    r"\[@tides\] and \[@tides]",
    "@nobody @nobody/tides @tidesman @tides@example.org [@] [a @ b] @{} @",
    "Run \\bibliography to list.\n\n\\bibliography{refs}\n\n`\\bibliography`",
]


def assert_untouched(convert, caplog, source, extensions, configs=None):
    expected = markdown.markdown(source, extensions=extensions, extension_configs=configs or {})
    assert (convert(source, *extensions, configs=configs, assets=True).source, caplog.messages) == (expected, [])


@pytest.mark.parametrize("source", MATHS + OTHERS)
def test_with_the_standard_extensions(convert, caplog, source):
    assert_untouched(convert, caplog, source, ["extra", "toc"])


@pytest.mark.parametrize("source", MATHS + OTHERS)
def test_with_the_extensions_that_material_recommends(convert, caplog, source):
    pytest.importorskip("pymdownx")
    names = ["arithmatex", "betterem", "caret", "inlinehilite", "keys", "magiclink", "smartsymbols", "superfences"]
    extensions = ["attr_list", "md_in_html", *(f"pymdownx.{name}" for name in names)]
    assert_untouched(convert, caplog, source, extensions, {"pymdownx.arithmatex": {"generic": True}})


def test_an_escaped_at_sign(convert):
    assert convert(r"\@tides [\@tides] [see \@nobody]").source == "<p>@tides [@tides] [see @nobody]</p>"


def test_a_key_is_cited_and_any_other_word_is_a_mention(convert):
    pytest.importorskip("pymdownx")
    page = convert("@maps thanks @nobody [@tides]", "pymdownx.magiclink", configs=MENTIONS)
    assert (page.citations, page.texts(".magiclink-mention")) == (["Meer [1]", "[2]"], ["@nobody"])
