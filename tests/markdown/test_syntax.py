"""Pandoc's citation syntax. The cases follow the "Citation syntax" section of its manual."""

import logging
import random
import re

import pytest

from tests.markdown.helpers import ODD_KEYS


@pytest.mark.parametrize(
    ("source", "numbered", "by_author"),
    [
        ("[@tides]", "[1]", "(Berg and Wu, 2002)"),
        ("[@tides; @maps]", "[1, 2]", "(Berg and Wu, 2002; Meer, 1998)"),
        ("[@tides;@maps]", "[1, 2]", "(Berg and Wu, 2002; Meer, 1998)"),
        ("[@tides,@maps]", "[1, 2]", "(Berg and Wu, 2002; Meer, 1998)"),
        ("[@tides；@maps]", "[1, 2]", "(Berg and Wu, 2002; Meer, 1998)"),
        ("[ @tides; @tides ]", "[1]", "(Berg and Wu, 2002)"),
        ("[see @tides, p. 3; @maps]", "[see 1, p. 3; 2]", "(see Berg and Wu, 2002, p. 3; Meer, 1998)"),
        ("[see @tides,\np. 3;\n@maps]", "[see 1, p. 3; 2]", "(see Berg and Wu, 2002, p. 3; Meer, 1998)"),
        ("[@maps, pp. 3, 5; also @dunes]", "[1, pp. 3, 5; also 2]", "(Meer, 1998, pp. 3, 5; also Aa et al., 2021)"),
        ("[@maps p. 3]", "[1, p. 3]", "(Meer, 1998, p. 3)"),
        ("[@maps: 3]", "[1: 3]", "(Meer, 1998: 3)"),
        ("[@maps and others]", "[1 and others]", "(Meer, 1998 and others)"),
        ("[@maps{ii, A}, and on]", "[1, ii, A, and on]", "(Meer, 1998, ii, A, and on)"),
        ("[@maps, {pp. iv, vi} here]", "[1, pp. iv, vi here]", "(Meer, 1998, pp. iv, vi here)"),
        ("[@maps{}, 99 years on]", "[1, 99 years on]", "(Meer, 1998, 99 years on)"),
        ("[@maps, the [sic] part]", "[1, the [sic] part]", "(Meer, 1998, the [sic] part)"),
        ("[@maps, thanks to @nobody]", "[1, thanks to @nobody]", "(Meer, 1998, thanks to @nobody)"),
        ("[-@tides]", "[1]", "(2002)"),
        ("[see -@tides, p. 3]", "[see 1, p. 3]", "(see 2002, p. 3)"),
        ("[@{maps}, p. 3]", "[1, p. 3]", "(Meer, 1998, p. 3)"),
        ("@tides", "Berg and Wu [1]", "Berg and Wu (2002)"),
        ("-@tides", "[1]", "(2002)"),
        ("@{tides}", "Berg and Wu [1]", "Berg and Wu (2002)"),
        ("@tides [p. 3]", "Berg and Wu [1, p. 3]", "Berg and Wu (2002, p. 3)"),
        ("@tides [p. 3; see @maps]", "Berg and Wu [1, p. 3; see 2]", "Berg and Wu (2002, p. 3; see Meer, 1998)"),
    ],
)
def test_forms(convert, source, numbered, by_author):
    for style, expected in (("unsrt", numbered), ("authoryear", by_author)):
        page = convert(f"A {source} b.", style=style)
        assert (page.citations, page.texts("p")[0]) == ([expected], f"A {expected} b.")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("word[@tides].", "word[1]."),
        ("Wow![@tides]", "Wow![1]"),
        ("[@tides][@maps] [@dunes]", "[1][2] [3]"),
        ("[@tides] (see there)", "[1] (see there)"),
        ("[[@tides], [@maps]]", "[[1], [2]]"),
        ("(@maps), @maps. @maps's @maps: @maps/@maps", "(Meer [1]), Meer [1]. Meer [1]'s Meer [1]: Meer [1]/Meer [1]"),
        ("中文@maps中文[@maps]", "中文Meer [1]中文[1]"),
        ("@maps [a link](x)", "Meer [1] a link"),
        ("@maps [ref] [@tides] [ref] [ref] [@dunes]", "Meer [1] ref [2] ref [3]"),
        ("[@tides][@maps] [@dunes] [ref]", "[1][2] [3] ref"),
        ("_@maps_ **[@maps]**", "Meer [1] [1]"),
        ("$5 [@maps] or $6, $x$ [@maps] $y$", "$5 [1] or $6, $x$ [1] $y$"),
        ("\\\\@maps", "\\Meer [1]"),
    ],
)
def test_what_stands_next_to_a_citation(convert, source, expected):
    assert convert(f"{source}\n\n[ref]: https://example.org").texts("p")[0] == expected


@pytest.mark.parametrize("key", [*ODD_KEYS, "a--b", "odd*key", "x_y_"])
def test_keys_are_taken_whole(convert, caplog, key):
    page = convert(f"[@{key}] [@{key}, p. 3] @{key}. [@{{{key}}}]", "smarty", bib_file="odd.bib")
    assert (page.texts("p")[0], caplog.messages) == ("[1] [1, p. 3] Odd [1]. [1]", [])


def test_keys_in_braces_and_with_escapes(convert, tmp_path):
    (tmp_path / "more.bib").write_text("@misc{odd key, title = {Odd}} @misc{https://x.org/?a=1&b, title = {Web}}")
    source = r"[@{odd key}] [@{a@b}] [@{https://x.org/?a=1&b}] [@lee\_tides\_2020]"
    assert convert(source, bib_file=["odd.bib", "more.bib"]).citations == ["[1]", "[2]", "[3]", "[4]"]


def test_notes_are_markdown(convert):
    page = convert("[*see* @tides, `a;b]` and [this](x) &amp; $x;y$]")
    assert page.citations == ["[see 1, a;b] and this & $x;y$]"]
    assert page.texts(".bibplug-citation :is(em, code, a[href=x])") == ["see", "a;b]", "this"]


def test_an_unknown_key_is_marked_and_reported_whole(convert, caplog):
    page = convert("One.\n\n[@O'Neil84;\n@2020ApJ...900L..13B, p. 3]", bib_file="odd.bib")
    assert (page.citations, page.texts(".bibplug-missing")) == (
        ["[1, 2020ApJ...900L..13B?, p. 3]"],
        ["2020ApJ...900L..13B?"],
    )
    assert caplog.messages == [
        'bibplug: <string>:4: could not find bibtex key "2020ApJ...900L..13B"; '
        'did you mean "2020ApJ...900L..13A"? [key_not_found]'
    ]


def test_a_key_in_another_letter_case(convert, caplog):
    assert convert("[@Tides] [@tides]", strict_entries=True).citations == ["[1]", "[1]"]
    assert caplog.messages == ['bibplug: <string>:1: the key "Tides" is spelled "tides" in the .bib file [key_case]']


def test_inline_citations_off(convert):
    assert convert("@tides [@maps]", enable_inline_citations=False).texts("p")[0] == "@tides [1]"


def test_full_inline_citations(convert):
    page = convert("@maps [x] and [@tides]", full_inline_citations=True)
    assert (page.texts("p")[0], page.listed) == ("Ada Meer. Maps. Harbour, 1998. [x] and [1]", [["tides"]])


def test_a_citation_in_the_text_of_a_link_makes_no_second_link(convert):
    page = convert("[see [@tides] here](x)")
    assert (page.texts("a[href=x]"), page.listed) == (["see [1] here"], [["tides"]])
    assert page.attributes("[role=doc-backlink]", "href")[0][1:] in page.ids


def test_a_paragraph_with_very_many_citations(convert):
    page = convert("*a* [see @tides, *p. 3*] " * 300)
    assert (page.citations, len(page.texts("p em"))) == (["[see 1, p. 3]"] * 300, 601)


def test_between_two_environments(convert):
    formula = r"\begin{align} \begin{cases} [@waves] \end{cases} [@waves] \end{align}"
    assert convert(f"{formula} by [@tides], so {formula} [@maps]").listed == [["tides", "maps"]]


@pytest.mark.parametrize("attribute", ['markdown="span"', "markdown"])
def test_the_caption_of_a_figure(convert, attribute):
    caption = "After @maps too [see @tides, <b>p. 3</b>], not <code>[@waves]</code> or *this*"
    source = f"<figure {attribute}>\n  ![A](a.png)\n  <figcaption>{caption}</figcaption>\n</figure>\n\n[@dunes]"
    page = convert(source, "md_in_html")
    assert page.texts("figcaption") == ["After Meer [1] too [see 2, p. 3], not [@waves] or *this*"]


def test_it_makes_no_difference_whether_a_text_is_read_before_its_links(convert):
    pieces = ["@tides", "@maps", "@mops", "[", "]", "中", " ", "; ", "*", "-", "/", "_", "p. 3", "\\", "."]
    chance = random.Random(1)
    texts = ["@tides中@maps", *("".join(chance.choices(pieces, k=8)) for _ in range(300))]
    source = "\n\n".join(f"A {text}" for text in texts)
    # A page that defines a link has all its citations taken after the links.
    assert convert(source).source == convert(f"{source}\n\n[unused]: https://example.org").source


MAPS, TIDES = "Ada Meer. Maps. Harbour, 1998", "Jan Berg and Bo Wu. Tides. Sea Letters, 2002"


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("Read [+@maps].", f"Read {MAPS}."),
        ("[see +@maps, p. *3*; +@tides]", f"see {MAPS}, p. 3. {TIDES}."),
        ("[+@maps; @tides; +@maps]", f"{MAPS}. {TIDES}."),
        ("[on [+@dunes]](other.md)", "on Al Aa, Cy Lee, and Di Roy. Dunes. Harbour, 2021. doi:10.1000/dunes."),
    ],
)
def test_a_plus_shows_the_whole_entry_and_lists_nothing(convert, source, shown):
    page = convert(source)
    assert (page.texts("p"), page.listed) == ([shown], [])


def test_a_plus_elsewhere_is_text(convert):
    page = convert("+@maps, [C++ @maps] @tides [+@maps]")
    assert page.texts("p")[0] == f"+Meer [1], [C++ 1] Berg and Wu [2] {MAPS}."


def test_an_identifier_is_a_citation_even_if_no_entry_has_it(convert):
    page = convert("@doi:10.1000/a(1)b. (@arxiv:2101.01234v2) [@{doi:10.1000/a;b}, p. 3] @doi:like")
    assert page.citations == ["[doi:10.1000/a(1)b?]", "[arxiv:2101.01234v2?]", "[doi:10.1000/a;b?, p. 3]"]


def test_pandocs_own_front_matter_gets_a_line_that_names_the_option(convert, caplog):
    with caplog.at_level(logging.INFO):
        convert("---\nbibliography: refs.bib\ncsl: apa.csl\n---\n\n[@maps]", "meta")
    assert {record.levelno for record in caplog.records} == {logging.INFO}
    bibliography, csl = caplog.messages
    assert re.search('"bibliography:".*bib_file', bibliography)
    assert re.search('"csl:".*bib_style', csl)
