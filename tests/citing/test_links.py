import pytest

from bibplug.citing.links import with_links
from bibplug.richtext import Font, Link, Span, plain_text, walk
from bibplug.settings import LinkKind


def linked(body=("Text.",), kinds=tuple(LinkKind), **fields):
    result = with_links(body, fields.get, kinds)
    return plain_text(result), [node.url for node in walk(result) if isinstance(node, Link)]


def test_each_kind_is_added():
    assert linked(doi="10.1/a", eprint="2101.00001v2", pmid="123", url="https://example.org/") == (
        "Text. doi:10.1/a, arXiv:2101.00001v2, PMID:123, https://example.org/.",
        [
            "https://doi.org/10.1/a",
            "https://arxiv.org/abs/2101.00001v2",
            "https://pubmed.ncbi.nlm.nih.gov/123/",
            "https://example.org/",
        ],
    )


def test_only_the_chosen_kinds_are_added():
    assert linked(kinds=[LinkKind.URL], doi="10.1/a", url="ftp://example.org/a")[1] == ["ftp://example.org/a"]


@pytest.mark.parametrize(
    "fields",
    [
        {"doi": "10.1/A", "url": "http://dx.doi.org/10.1/a"},
        {"url": "https://doi.org/10.1%2Fa"},
        {"eprint": "hep-th/9901001", "url": "http://arxiv.org/pdf/hep-th/9901001v3.pdf"},
        {"pmid": "123", "url": "https://www.ncbi.nlm.nih.gov/pubmed/123"},
    ],
)
def test_one_thing_gets_one_link(fields):
    assert len(linked(**fields)[1]) == 1


def test_what_the_style_linked_is_not_added_again():
    body = (Link("http://dx.doi.org/10.1/a", ("Title",)), ".")
    assert linked(body, doi="10.1/a") == ("Title.", ["http://dx.doi.org/10.1/a"])


def test_what_the_style_printed_becomes_the_link():
    body = ("DOI ", Span(Font.CODE, ("10.1/a.",)))
    assert linked(body, doi="10.1/a") == ("DOI 10.1/a.", ["https://doi.org/10.1/a"])


def test_google_scholars_preprints():
    journal = "arXiv preprint arXiv:1412.6980"
    assert linked((f"{journal}, 2014.",), journal=journal) == (f"{journal}, 2014.", ["https://arxiv.org/abs/1412.6980"])


def test_a_page_number_is_not_taken_for_a_pubmed_number():
    assert linked(("Pages 123–130",), pmid="123")[0] == "Pages 123–130. PMID:123."


def test_encoding():
    # The characters that the DOI Handbook says must be encoded.
    assert linked(doi='10.1/a<1::b>2;2-#?"% c')[1] == ["https://doi.org/10.1/a%3C1::b%3E2;2-%23%3F%22%25%20c"]
    assert linked(url="https://example.org/é b%20c?d=5%&e#f")[1] == ["https://example.org/%C3%A9%20b%20c?d=5%25&e#f"]


def test_a_url_without_its_scheme():
    assert linked(url="example.org/a") == ("Text. example.org/a.", ["https://example.org/a"])
    assert linked(url="paper.pdf") == ("Text.", [])


def test_several_urls_in_one_field():
    assert linked(url="https://example.org/a https://example.org/b")[1] == [
        "https://example.org/a",
        "https://example.org/b",
    ]


@pytest.mark.parametrize(
    "url", ["javascript:alert(1)", " JavaScript://%0aalert(1)", "data:text/html,x", "file:///a", "/a"]
)
def test_other_schemes_make_no_link(url):
    assert linked(url=url, doi=url, eprint=url, pmid=url) == ("Text.", [])
