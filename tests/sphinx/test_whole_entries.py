"""``:cite:full:``, which shows entries in the running text."""

from tests.sphinx.helpers import BIB, entries_of, text_of

ADAMS = "Ann Adams. Apples. Fruit, 2001. doi:10.1000/apples"
DAM = "Dirk van Dam, Eva Ek, and Finn Falk. Dates. Palm, 2004"
PAGE = """
    Read :cite:full:`dam`. Then :cite:`berg`.

    :cite:full:`{see}dam{p. 3},adams,adams`

    On :cite:full:`adams`
    ---------------------

    .. bibliography::
"""


def test_entries_stand_in_the_text_and_join_no_list(site):
    build = site.create({"p": PAGE}, bibtex_default_style="unsrt").build_quietly("html")
    page = build.html("p")
    assert {f"Read {DAM}. Then [1].", f"see {DAM}, p. 3. {ADAMS}."} <= {text_of(each) for each in page.iter("p")}
    assert entries_of(page) == [("cite-berg", "[1]")]
    assert page.find(".//h2//a[@href='https://doi.org/10.1000/apples']") is not None
    assert f"On {ADAMS}." in map(text_of, build.html().iter("a"))
    assert not build.html().findall(".//a//a")

    site.write("refs.bib", BIB.replace("Apples", "Apricots"))
    rebuilt = site.build_quietly("html")
    assert "Apples" not in rebuilt.raw("p.html") + rebuilt.raw("index.html")


def test_an_unknown_key_is_marked_and_reported(site):
    build = site.create(":cite:full:`nobody,dam`").build("html")
    assert f"nobody?; {DAM}." in text_of(build.html())
    [problem] = build.problems
    assert 'index.rst:4: WARNING: could not find bibtex key "nobody"' in problem
