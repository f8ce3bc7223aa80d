import pytest

from bibplug.richtext import Link, walk
from tests.tex.helpers import printed, read, shown

ADDRESS = "https://example.org/~a/b_c--d%20e?f=1&g=2#h"


@pytest.mark.parametrize(
    "tex",
    [
        ADDRESS,
        rf"\url{{{ADDRESS}}}",
        rf"\url|{ADDRESS}|",
        rf"\path+{ADDRESS}+",
        rf"\MakeUppercase{{\url{{{ADDRESS}}}}}",
        rf"\def\show#1{{\url{{#1}}}}\show{{{ADDRESS}}}",
        rf"\urldef\address\url{{{ADDRESS}}}\address",
        rf"\providecommand{{\url}}[1]{{\texttt{{#1}}}}\url{{{ADDRESS}}}",
        rf"\def\url#1{{#1}}\url{{{ADDRESS}}}",
        rf"\let\old\url\renewcommand\url[1]{{\old{{#1}}}}\url{{{ADDRESS}}}",
        r"\url{https://example.org/\~{}a/b{\_}c--d\%20e?f=1\&g=2\#h}",
        r"\url{https://example.org/{$\sim$}a/b\textunderscore c--d%20e?f=1&g=2#h}",
        r"https://example.org/\~a/b\_c--d\%20e?f=1\&g=2\#h",
        "\\url{https://example.org/~a/b_%\nc--d%%\n20e?f=1&g=2#h}",
    ],
)
def test_an_address_is_taken_as_typed(tex):
    assert read(tex) == (Link(ADDRESS, (ADDRESS,)),)


@pytest.mark.parametrize(
    ("tex", "address"),
    [
        ("See http://example.org/a.", "http://example.org/a"),
        ("(ftp://example.org/a_(b)), c", "ftp://example.org/a_(b)"),
        ("Ask mailto:lee@example.org.", "mailto:lee@example.org"),
        ("``http://example.org/a''", "http://example.org/a"),
        ("$<$http://example.org/a$>$", "http://example.org/a"),
        ("http://example.org/a,~and", "http://example.org/a"),
        ("http://example.org/?$top=1&$skip=2", "http://example.org/?$top=1&$skip=2"),
    ],
)
def test_where_a_bare_url_ends(tex, address):
    assert [node for node in read(tex) if isinstance(node, Link)] == [Link(address, (address,))]


DOI = "10.1002/(SICI)1<2::A>3.0.CO;2-#"


@pytest.mark.parametrize(
    "tex",
    [
        rf"\doi{{{DOI}}}",
        rf"\href{{http://dx.doi.org/{DOI}}}{{text}}",
        rf"\Eprint{{\doibase {DOI}}}{{text}}",
        rf"\providecommand{{\doi}}[1]{{doi: #1}}\doi{{{DOI}}}",
        rf"\providecommand{{\doi}}[1]{{https://doi.org/#1}}\doi{{{DOI}}}",
        rf"\providecommand{{\doi}}{{doi: \begingroup\urlstyle{{rm}}\Url}}\doi{{{DOI}}}",
        rf"\providecommand\@@startlink[1]{{}}\@@startlink{{\doibase {DOI}}}text\@@endlink",
        f"https://doi.org/{DOI}",
    ],
)
def test_a_doi_is_encoded(tex):
    urls = [node.url for node in walk(read(tex)) if isinstance(node, Link)]
    assert urls == ["https://doi.org/10.1002/(SICI)1%3C2::A%3E3.0.CO;2-%23"]


def test_the_inputs_own_url_command_decides_what_is_printed():
    assert (
        shown(r"\def\url#1{<{\tt #1}>}\url{http://a.example}")
        == "<link http://a.example><<code>http://a.example</>></>"
    )
    assert shown(r"\renewcommand\url[1]{}a\url{http://a.example}") == "a"


@pytest.mark.parametrize("address", ["javascript:alert(1)", "file:///etc/hosts", "data:text/html,a", "../page"])
def test_other_schemes_are_only_text(address):
    assert read(rf"\url{{{address}}} \href{{{address}}}{{text}}") == (f"{address} text",)


def test_no_link_is_inside_another_or_cut_in_two():
    tex = r"\emph{\href{http://a.example}{a \url{http://b.example} \emph{b} http://c.example}}"
    assert shown(tex) == "<emphasis><link http://a.example>a http://b.example b http://c.example</></>"


def test_addresses_that_are_no_links():
    assert read(r"\nolinkurl{http://a.example/~b}") == ("http://a.example/~b",)
    assert printed(r"\path{C:\temp\o_1}") == r"C:\temp\o_1"
