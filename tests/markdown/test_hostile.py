"""Text stays text, and no input breaks a conversion."""

import random

import markdown
import pytest

from bibplug.markdown.reading.tokens import SECRET

ATTACK = "<img src=x onerror=alert(1)>\"'></a></li><script>alert(1)</script> *a* [b](javascript:c) [@maps] [^1] :smile:"
KEY = "<i/onclick=\"a'>*x*"
STYLE = r"""ENTRY {title} {} {}
FUNCTION {misc} {"\bibitem[<u onclick=a>]{" cite$ * "} <iframe> " * title * write$ newline$}
READ FUNCTION {begin} {"\begin{thebibliography}{1}" write$ newline$} EXECUTE {begin} ITERATE {misc}"""
PIECES = [
    *"[]@@@;,-{}()*_`$\\<>&!^#|:'\" \n",
    *["[@tides", "[@maps]", "@dunes", "@{", "; @waves", "[@mops]", ", p. 3]", "](x)", "[ref]", "[^1]", "[see ", "\n\n"],
    *[
        "\n# ",
        "\n- ",
        "\n    ",
        "<b>",
        "</b>",
        "<code>",
        "<a href='x'>",
        "&amp;",
        "\\bibliography\n",
        "{: title='",
        "'}",
    ],
    *["\x02", "\x03", "中", "http://x/", "<!--", "-->", "\nfilter: ", "![", "**", "\n!!! note\n    "],
]
EXTENSIONS = ["extra", "toc", "admonition", "smarty"]
DEFINITIONS = "\n\n[ref]: https://example.org\n[^1]: A note."


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"style": "authoryear", "copy_bibtex": True},
        {"style": "alpha", "footnotes": True, "footnote_format": '"><b>{key}'},
        {"key_as_label": True, "brackets": ["<b>", "<b>"], "separator": "<b>", "note_separator": "<b>"},
        {"full_inline_citations": True, "bib_by_default": False},
        {"style": "hostile.bst"},
    ],
)
def test_hostile_text_stays_text(convert, tmp_path, options):
    fields = "".join(f"{name} = {{{{{ATTACK}}}}}, " for name in ("author", "title", "year", "note", "abstract", "doi"))
    (tmp_path / "hostile.bib").write_text(f"@misc{{{KEY}, {fields} url = {{javascript:alert(1)}}}}")
    (tmp_path / "hostile.bst").write_text(STYLE)
    source = f"[TOC]\n\n# By @{{{KEY}}}\n\n[@{{{KEY}}}, a < b; @{{<b onclick=a>}}] @{{{KEY}}}"
    page = convert(source, "extra", "toc", bib_file="hostile.bib", show_fields="abstract", **options)
    assert len(page.citations) == 3
    assert "alert(1)" in page.soup.get_text()
    assert not page.soup.select("img, script, iframe, b, i, u, [onclick], [onerror], [href^=javascript]")


def random_text(rng, pieces):
    return "".join(rng.choices(pieces, k=rng.randint(1, 25))) + DEFINITIONS


@pytest.mark.parametrize("options", [{}, {"footnotes": True}, {"full_inline_citations": True}])
def test_no_text_leaks_a_token(convert, options):
    rng, cited = random.Random(1), 0
    md = markdown.Markdown(
        extensions=[*EXTENSIONS, "bibplug"], extension_configs={"bibplug": {"bib_file": "refs.bib", **options}}
    )
    for _ in range(400):
        source = random_text(rng, PIECES)
        html = md.reset().convert(source)
        cited += "bibplug-citation" in html
        assert SECRET not in html + md.toc + str(md.toc_tokens), source
    assert cited > 100


@pytest.mark.parametrize("options", [{}, {"enable_inline_citations": False}, {"full_inline_citations": True}])
def test_taking_citations_before_links_changes_nothing(convert, options):
    rng = random.Random(3)
    extensions, configs = (
        [*EXTENSIONS, "pymdownx.magiclink", "bibplug"],
        {"bibplug": {"bib_file": "refs.bib", **options}},
    )
    early, late = (markdown.Markdown(extensions=extensions, extension_configs=configs) for _ in range(2))
    late.inlinePatterns.deregister("bibplug_early")
    for _ in range(400):
        source = "".join(rng.choices([*PIECES, "me", ".org", "  \n"], k=rng.randint(1, 12)))
        assert early.reset().convert(source) == late.reset().convert(source), source


def test_text_with_no_citation_is_unchanged(convert):
    rng = random.Random(2)
    pieces = [piece for piece in PIECES if "@" not in piece and "bibliography" not in piece] + ["a@tides.org"]
    plain = markdown.Markdown(extensions=EXTENSIONS)
    ours = markdown.Markdown(
        extensions=[*EXTENSIONS, "bibplug"], extension_configs={"bibplug": {"bib_file": "refs.bib"}}
    )
    for _ in range(400):
        source = random_text(rng, pieces)
        assert ours.reset().convert(source) == plain.reset().convert(source), source


def test_a_key_that_an_attribute_list_swallows(convert):
    assert convert("*a*{@tides}", "attr_list").texts("p") == ["a"]
