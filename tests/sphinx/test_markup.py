"""The HTML that the stylesheet and the script rely on."""

from bibplug import static
from bibplug.citing.library import Library
from bibplug.settings import Settings
from bibplug.writers.html_lists import list_html
from tests.sphinx.helpers import BIB, broken_links, by_class, by_role, links_of, parse_html, text_of

RICH = r"""
@misc{rich, author = {R Ich}, title = {{\em A} {\bf b} {\sc c} \underline{d} H$_2$O}, year = 2000,
  abstract = {It's "plain" -- text...}, note = {\url{https://example.org/a_b} \cite{adams}}, file = {/home/me/a.pdf}}
@misc{formula, author = {F Ormula}, title = {{$\frac{a+b}{\sqrt{c+d}}$}}, year = 2000}
"""


def shape(element):
    """An element's structure and text, without the classes that Sphinx gives every link."""
    classes = set(element.get("class", "").split()) - {"reference", "internal", "external"}
    text = "".join(text_of(element).split())
    return element.tag, element.attrib | {"class": classes}, text, list(map(shape, element))


def test_a_list_has_the_markup_of_the_other_hosts(site):
    settings = {"show_fields": ["abstract"], "copy_bibtex": True, "highlight_names": ["Ann Adams"], "tooltips": False}
    options = {f"bibtex_{name}": value for name, value in settings.items()}
    site.create(":cite:empty:`rich`\n\n.. bibliography::", BIB + RICH, **options)
    [ours] = by_class(site.build_quietly("html").html(), "bibplug-list")
    library = Library(["refs.bib"], str(site.source), Settings.read(settings | {"style": "alpha"}), print)
    assert shape(ours) == shape(parse_html(list_html(library.make_list(["rich"]), library.settings.words)))
    assert by_class(ours, "bibplug-highlight")
    assert by_class(ours, "bibplug-field")


def test_backlinks_lead_to_each_page_or_else_to_each_citation_on_the_lists_own(site):
    twice = ":cite:`adams` :cite:t:`adams`"
    site.create({"p": twice, "sub/q": twice, "refs": f"{twice} :cite:`dam` :cite:`dam`\n\n.. bibliography::"})
    build = site.build_quietly("dirhtml")
    links = [by_role(entry, "doc-backlink") for entry in by_class(build.html("refs/index"), "bibplug-entry")]
    assert [list(map(text_of, each)) for each in links] == [["P", "Sub/Q", "Refs"], ["1", "2"]]
    assert not broken_links(build.out)


def test_a_link_carries_its_card_only_to_another_page(site):
    site.create({"sub/p": ":cite:`rich`", "refs": ":cite:`rich`\n\n.. bibliography::"}, BIB + RICH)
    build = site.build_quietly("html")
    far, near = (by_class(build.html(page), "bibplug-ref")[0] for page in ("sub/p", "refs"))
    assert far.get("title") == near.get("title") == "".join(by_class(build.html("refs"), "bibplug-text")[1].itertext())
    assert near.get("data-bibplug-card") is None
    assert links_of(parse_html(f"<p>{far.get('data-bibplug-card')}</p>")) == [("Ada01", "../refs.html#cite-adams")]


def test_tooltips_in_another_style_or_none(site):
    site.create(":cite:`adams` :footcite:`adams`\n\n.. bibliography::", bibtex_tooltips_style="abbrv")
    links = by_class(site.build_quietly("html").html(), "bibplug-ref")
    assert [(link.get("title")[:8], link.get("data-bibplug-card")[:8]) for link in links] == [("A.\xa0Adams",) * 2] * 2
    site.configure(bibtex_tooltips=False, bibtex_backlinks=False)
    page = site.build_quietly("html").html()
    assert [link.get("title") for link in by_class(page, "bibplug-ref")] == [None]
    assert not by_class(page, "bibplug-backlinks")


def test_only_a_page_with_a_complex_formula_loads_mathjax(site):
    pages = {"simple": ":footcite:`rich` :cite:`formula`", "list": ".. bibliography::", "note": ":footcite:`formula`"}
    build = site.create(pages, BIB + RICH).build_quietly("html")
    assert {page for page in pages if "mathjax" in build.raw(f"{page}.html").lower()} == {"list", "note"}
    assert r"\frac" in text_of(by_class(build.html("list"), "math")[0])


def test_smart_quotes_leave_entries_alone_and_a_locator_gets_its_dash(site):
    bib = r"@misc{odd, key = {odd}, title = {{\tt a--b 'c' ...}}, note = {d-{}-e...}}"
    text = site.create('"So" :cite:`odd{3--4}` :footcite:`odd`\n\n.. bibliography::', bib).build_quietly("html").html()
    assert "“So” [odd, 3–4]" in text_of(text)
    assert text_of(text).count("d--e...") == 2


def test_the_stylesheet_and_script_are_served_and_entries_are_searchable(site):
    build = site.create({"zebra": ":cite:`adams`", "refs": ".. bibliography::"}).build_quietly("html")
    for file in static.FILES:
        assert build.raw(f"_static/{file.name}") == file.read_text("utf-8")
        assert f"_static/{file.name}" in build.raw("zebra.html")
    assert '"fruit"' in build.raw("searchindex.js")


def test_citations_in_headings_show_their_labels_everywhere(site):
    site.create({"index": ".. toctree::\n\n   p\n   q", "q": ":ref:`part` :doc:`p` :ref:`table`\n\n.. bibliography::"})
    page = """
        On :cite:t:`adams`
        ==================

        .. contents::

        .. _part:

        Of :cite:p:`berg` :footcite:t:`dam`
        -----------------------------------

        .. _table:
        .. table:: From :cite:`berg`

           = =
           a b
           = =
    """
    site.write("p", page)
    build = site.build_quietly("html")
    title, heading = "On Adams [Ada01]", "Of [BW02] van Dam et al."
    p, q = build.html("p"), build.html("q")
    assert text_of(p.find(".//title")).startswith(title)
    assert [text_of(link) for link in by_class(p, "contents")[0].iter("a")] == [title, heading]
    assert [text_of(link) for link in by_class(build.html(), "toctree-wrapper")[0].iter("a")] == [title, heading, "Q"]
    assert list(map(text_of, by_class(q, "std-ref") + by_class(q, "doc"))) == [heading, "From [BW02]", title]
    assert q.find(".//link[@rel='prev']").get("title") == title
    assert title in build.raw("searchindex.js")
    assert not p.findall(".//a//a")
    assert p.find(".//section").get("id") == "on-adams"
    assert not broken_links(build.out)
