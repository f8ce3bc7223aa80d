"""Citations as footnotes. The markup to match is that of Python-Markdown's own."""

import markdown
import pytest

from tests.markdown.helpers import Html


@pytest.mark.parametrize(
    "config", [{}, {"SEPARATOR": "-", "BACKLINK_TEXT": "up", "BACKLINK_TITLE": "To %d", "SUPERSCRIPT_TEXT": "[{}]"}]
)
def test_the_markup_is_that_of_notes_written_by_hand(convert, config):
    by_hand = "A[^maps] b[^mine] c[^maps].\n\n[^maps]: Ada Meer. *Maps*. Harbour, 1998.\n[^mine]: Mine."
    expected = markdown.markdown(by_hand, extensions=["footnotes"], extension_configs={"footnotes": config})
    source = "A[@maps] b[^mine] c[@maps].\n\n[^mine]: Mine."
    page = convert(source, "footnotes", configs={"footnotes": config}, footnotes=True)
    for span in page.soup.select(".bibplug-citation"):
        span.unwrap()
    assert str(page.soup).replace("\xa0", " ") == str(Html(expected).soup).replace("\xa0", " ")


def test_forms_with_no_footnotes_extension(convert):
    page = convert("[@tides; @maps] @maps, [see @tides, p. 3] [@mops]", footnotes=True)
    assert page.citations == ["1,2", "Meer2", "3", "[mops?]"]
    assert (page.attributes(".footnote li", "id"), page.listed) == (["fn:tides", "fn:maps", "fn:tides---2"], [])


def test_a_note_of_the_authors_keeps_its_id(convert):
    page = convert("A[^maps] b[@maps]\n\n[^maps]: Mine.", "footnotes", footnotes=True)
    mine, work = page.attributes(".footnote-ref", "href")
    assert (mine, page.texts(".footnote-ref")) == ("#fn:maps", ["1", "2"])
    assert page.soup.find(id=mine[1:]).get_text().strip().startswith("Mine.")
    assert page.soup.find(id=work[1:]).get_text().strip().startswith("Ada Meer.")


def test_a_note_that_cites_and_holds_a_list(convert):
    source = "A[^a] b[@tides] c[^b]\n\n[^a]: See [@maps].\n\n    1. x\n    2. y\n\n[^b]: B."
    page = convert(source, "footnotes", footnotes=True)
    assert page.attributes(".footnote > ol > li", "id") == ["fn:a", "fn:tides", "fn:b", "fn:maps"]
    assert page.texts(".footnote-ref") == ["1", "2", "3", "4"]


@pytest.mark.parametrize("source", ["[@maps]\n\n\\bibliography", "[@maps][^a]\n\n[^a]: A.\n\n\\bibliography"])
def test_the_notes_go_at_the_command(convert, source):
    page = convert(f"{source}\n\n## Appendix", "footnotes", footnotes=True)
    assert page.texts(".footnote + h2") == ["Appendix"]


def test_the_authors_place_marker_wins(convert):
    source = "[@maps][^a]\n\n[^a]: A.\n\n///Footnotes Go Here///\n\n## Appendix\n\n\\bibliography"
    assert convert(source, "footnotes", footnotes=True).texts(".footnote + h2") == ["Appendix"]


def test_footnote_format_and_odd_keys(convert):
    page = convert(
        "[@DBLP:conf/x/Lee+20; @Müller; @O'Neil84]", bib_file="odd.bib", footnotes=True, footnote_format="r-{key}"
    )
    ids = page.attributes(".footnote li", "id")
    assert (ids[0], page.attributes(".footnote-ref", "href")) == (
        "fn:r-DBLP:conf/x/Lee+20",
        [f"#{each}" for each in ids],
    )
    assert "".join(ids).isascii()


def test_a_range_leaves_no_link_that_leads_nowhere(convert):
    page = convert("[@tides; @maps; @dunes]", footnotes=True, compress_citations=True)
    assert (page.citations, len(page.texts(".footnote li"))) == (["1–3"], 3)
    assert {href[1:] for href in page.attributes("a[href^='#']", "href")} <= set(page.ids)


def test_the_full_list_stays_a_list(convert):
    page = convert("[@maps]\n\n\\full_bibliography", footnotes=True)
    assert (page.listed, page.attributes(".footnote li", "id")) == ([["maps", "tides", "waves", "dunes"]], ["fn:maps"])


@pytest.mark.parametrize("options", [{"style": "authoryear"}, {"style": "plain", "csl_file": "apa.csl"}])
def test_an_author_date_site_keeps_its_names_before_the_marks(convert, options):
    page = convert("[@maps; @tides] @maps, [@maps, p. 3]", footnotes=True, **options)
    assert page.citations == ["(Meer, 1998; Berg and Wu, 2002)1,2", "Meer (1998)1", "(Meer, 1998, p. 3)3"]
    assert page.attributes("sup > .footnote-ref", "href") == ["#fn:maps", "#fn:tides", "#fn:maps", "#fn:maps---2"]


def test_a_prefix_or_locator_goes_into_a_note_of_its_own(convert):
    page = convert("A [see *also* @dunes, pp. 3--5]. B [@dunes, p. 9; @maps]. C [@maps] D [@maps]", footnotes=True)
    assert page.texts("p")[0] == "A1. B2. C3 D3"
    assert [text.rstrip(" ↩") for text in page.texts(".footnote li")] == [
        "See also Al Aa, Cy Lee, and Di Roy. Dunes. Harbour, 2021, pp. 3–5. doi:10.1000/dunes.",
        "Aa et al., 2021, p. 9; Ada Meer. Maps. Harbour, 1998.",
        "Ada Meer. Maps. Harbour, 1998.",
    ]
    assert page.texts(".footnote a[href='#fn:dunes']") == ["Aa et al., 2021"]
    assert page.soup.find(id="fn:maps") is page.soup.select(".footnote li")[1]


def test_no_space_stands_before_a_superscript_but_one_parts_two(convert):
    page = convert("So it is\n[@maps] [@tides], as @maps says.", reference_style="super")
    assert page.texts("p")[0] == "So it is1 2, as Meer1 says."


@pytest.mark.parametrize(
    ("options", "expected"),
    [({"reference_style": "super"}, "So it is1 2."), ({"footnotes": True}, "So it is1 2."), ({}, "So it is [1][2].")],
)
def test_two_superscripts_typed_together_are_not_one_number(convert, options, expected):
    assert convert("So it is [@maps][@tides].", **options).texts("p")[0] == expected
