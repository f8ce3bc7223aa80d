import pytest

from bibplug.citing.works.links import with_links
from bibplug.richtext import Font, Link, Span, plain_text, walk
from bibplug.settings import LinkKind
from bibplug.settings.words import Words


def linked(body=("Text.",), kinds=tuple(LinkKind), **fields):
    result = with_links(body, fields.get, kinds, Words(), lambda field, address: None)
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
        {"doi": "10.48550/ARXIV.1910.00001", "eprint": "1910.00001v2", "url": "https://arxiv.org/abs/1910.00001"},
        {"doi": "10/gf3k9x", "url": "https://doi.org/gf3k9x"},
        {"eprint": "hal-01234567", "archiveprefix": "hal", "url": "https://hal.science/hal-01234567"},
        {"url": "https://example.org/a.pdf", "eprint": "https://example.org/a.pdf"},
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
    assert linked(url="example.org") == ("Text. example.org.", ["https://example.org"])
    assert linked(url="paper.pdf") == ("Text. paper.pdf.", [])


def test_several_urls_in_one_field():
    assert linked(url="https://example.org/a https://example.org/b")[1] == [
        "https://example.org/a",
        "https://example.org/b",
    ]


@pytest.mark.parametrize(
    "url", ["javascript:alert(1)", " JavaScript://%0aalert(1)", "data:text/html,x", "file:///a", "N/A"]
)
def test_scripts_private_files_and_placeholders_are_left_out(url):
    assert linked(url=url, doi=url, eprint=url, pmid=url) == ("Text.", [])


@pytest.mark.parametrize(
    ("fields", "text", "url"),
    [
        ({"doi": "10.1000%2Fa%3Cb"}, "doi:10.1000/a<b", "https://doi.org/10.1000/a%3Cb"),
        ({"doi": "10.1000/abc."}, "doi:10.1000/abc", "https://doi.org/10.1000/abc"),
        ({"url": "https://doi.org/10.1000/abc?via=x#part"}, "doi:10.1000/abc", "https://doi.org/10.1000/abc"),
        ({"doi": "10/gf3k9x"}, "doi:10/gf3k9x", "https://doi.org/10/gf3k9x"),
        ({"doi": "arXiv:1910.00001"}, "arXiv:1910.00001", "https://arxiv.org/abs/1910.00001"),
        ({"journal": "ArXiv", "volume": "1910.00001"}, "arXiv:1910.00001", "https://arxiv.org/abs/1910.00001"),
        ({"eprint": "math.AG/0601001"}, "arXiv:math.AG/0601001", "https://arxiv.org/abs/math.AG/0601001"),
        ({"eprint": "tel-0123v2", "archiveprefix": "HAL"}, "HAL:tel-0123v2", "https://hal.science/tel-0123v2"),
        ({"eprint": "1721.1/5", "archiveprefix": "hdl"}, "hdl:1721.1/5", "https://hdl.handle.net/1721.1/5"),
        ({"eprint": "2333", "archiveprefix": "jstor"}, "JSTOR:2333", "https://www.jstor.org/stable/2333"),
        ({"eprint": "https://example.org/a.pdf"}, "https://example.org/a.pdf", "https://example.org/a.pdf"),
        ({"eprint": "A-17", "archiveprefix": "SeaRxiv"}, "SeaRxiv:A-17", None),
        ({"eprint": "21o1.1", "archiveprefix": "arXiv"}, "arXiv:21o1.1", None),
        ({"doi": "1000/abc"}, "doi:1000/abc", None),
        ({"url": "urn:nbn:de:101-2020"}, "urn:nbn:de:101-2020", None),
    ],
)
def test_an_identifier_is_linked_or_else_shown(fields, text, url):
    assert linked(**fields) == (f"Text. {text}.", [url] if url else [])


@pytest.mark.parametrize(
    ("printed", "number"),
    [
        ("arXiv preprint quant-ph/0001106, 2000.", "quant-ph/0001106"),
        ("CoRR, abs/1412.6980, 2014.", "1412.6980"),
        ("Preprint, arXiv:1412.6980v2.", "1412.6980v2"),
    ],
)
def test_a_printed_arxiv_number_becomes_the_link(printed, number):
    assert linked((printed,)) == (printed, [f"https://arxiv.org/abs/{number}"])


def test_a_preprints_doi_goes_on_its_printed_number():
    text = "arXiv:1910.00001, 2019."
    assert linked((text,), doi="10.48550/arXiv.1910.00001") == (text, ["https://doi.org/10.48550/arXiv.1910.00001"])


def test_an_identifier_that_the_style_printed_is_not_shown_again():
    assert linked(("SeaRxiv A-17.",), eprint="A-17", archiveprefix="SeaRxiv") == ("SeaRxiv A-17.", [])


def test_any_field_is_a_link_under_its_name():
    fields = {"pdf": "https://example.org/a.pdf", "doi": "10.1/a", "code": "example.org/c", "slides": "talks/a.pdf"}
    assert linked(kinds=["PDF", "doi", "code", "video", "slides"], **fields) == (
        "Text. PDF, doi:10.1/a, code, slides: talks/a.pdf.",
        ["https://example.org/a.pdf", "https://doi.org/10.1/a", "https://example.org/c"],
    )
