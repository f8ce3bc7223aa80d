"""The bibliography directive, and which list a citation leads to."""

from tests.sphinx.helpers import BIB, broken_links, by_class, by_role, entries_of, ids_of, links_of, text_of, toctree

LOCAL = "\n\n.. bibliography::\n   :filter: docname in docnames\n"
CROSSREFS = r"""
@incollection{one, author = {A One}, title = {First}, crossref = {volume}, pages = {1--2}, note = {See \cite{adams}}}
@incollection{two, author = {B Two}, title = {Second}, crossref = {volume}, pages = {3--4}}
@book{volume, editor = {E Editor}, title = {Volume}, booktitle = {Volume}, publisher = {Press}, year = 1999}
"""


def keys_of(element):
    return [each[0].removeprefix("cite-") for each in entries_of(element)]


def test_the_order_is_that_of_the_toctree_then_of_orphans(site):
    site.create(
        {"refs": ".. bibliography::", "z": ":cite:`dam`", "a": ":cite:`berg,dam`"}, bibtex_default_style="unsrt"
    )
    site.write("0", ":orphan:\n\nAside\n=====\n\n:cite:`adams`")
    build = site.build_quietly("html")
    assert entries_of(build.html("refs")) == [("cite-dam", "[1]"), ("cite-berg", "[2]"), ("cite-adams", "[3]")]
    assert links_of(build.html("a")) == [("1", "refs.html#cite-dam"), ("2", "refs.html#cite-berg")]


def test_ways_to_choose(site):
    bodies = {
        "all": "\n   :all:",
        "notcited": "\n   :notcited:",
        "filter": '\n   :filter: author % "berg" and not title == "Cherries" or type == "book"',
        "keys": "\n   :filter: False\n\n   dam\n   adams\n   berg",
        "file": " more.bib\n   :all:",
        "rooted": " /refs.bib /more.bib\n   :cited:",
    }
    pages = {name: f".. bibliography::{body}" for name, body in bodies.items()}
    pages["all"] = ":cite:`berg`\n\n" + pages["all"]
    bib = BIB.split("@misc")[0]
    site.create(pages, bib, bibtex_default_style="unsrt", bibtex_bibfiles=["refs.bib", "more.bib"])
    site.write("more.bib", "@misc{more, title = {More}}")
    build = site.build_quietly("html")
    assert {name: keys_of(build.html(name)) for name in bodies} == {
        "all": ["berg", "adams", "berg2", "dam", "more"],
        "notcited": ["adams", "berg2", "dam", "more"],
        "filter": ["berg", "dam"],
        "keys": ["berg", "adams", "dam"],
        "file": ["more"],
        "rooted": ["berg"],
    }


def test_mistakes_in_a_directive(site):
    page = """
        :cite:`adams`

        .. bibliography:: refs.bib other.bib
           :all:
           :filter: __import__("os").system("true")
           :list: table

           bergg
    """
    build = site.create(page).build()
    expected = [
        ("index.rst:6:", "is not allowed in a filter"),
        ("index.rst:6:", '"other.bib" is not in bibtex_bibfiles'),
        ("index.rst:11:", 'did you mean "berg"'),
        ("index.rst:6:", ":filter: overrides :all:"),
        ("index.rst:6:", 'unknown bibliography list type "table"'),
    ]
    assert len(build.problems) == len(expected)
    for place, words in expected:
        assert any(place in problem and words in problem for problem in build.problems)
    assert "[Ada01] Ann Adams" in build.text()
    assert site.build().warnings == build.warnings


def test_a_filter_that_fails_on_an_entry_gives_way_to_the_default(site):
    build = site.create(":cite:`adams`\n\n.. bibliography::\n   :filter: year > 2000").build()
    [problem] = build.problems
    assert 'write year > "2000"' in problem
    assert "[Ada01] Ann Adams" in build.text()


def test_bullet_and_enumerated_lists(site):
    page = """
        :cite:empty:`adams`

        .. bibliography::
           :list: enumerated
           :enumtype: upperroman
           :start: 3
           :filter: year == "2002"

        .. bibliography::
           :list: bullet

        .. bibliography::
           :list: enumerated
           :start: continue
           :filter: type == "book"
    """
    body = by_role(site.create(page).build_quietly("html").html(), "main")[0]
    first, second = body.iter("ol")
    assert (first.get("start"), len(first), second.get("start")) == ("3", 2, "5")
    assert "upperroman" in first.get("class")
    assert text_of(body.find(".//ul/li[@id='cite-adams']")).startswith("Ann Adams. Apples.")


def test_only_the_plain_list_takes_in_the_works_that_its_entries_name(site):
    pages = {
        "plain": ":cite:`one,two`\n\n.. bibliography::",
        "local": ":cite:`one,two`" + LOCAL,
        "file": ".. bibliography:: refs.bib",
        "bullet": ".. bibliography::\n   :list: bullet",
    }
    build = site.create(pages, BIB + CROSSREFS).build_quietly("html")
    assert set(keys_of(build.html("plain"))) == {"one", "two", "volume", "adams"}
    assert ("Ada01", "#cite-adams") in links_of(build.html("plain"))
    assert keys_of(build.html("local")) == keys_of(build.html("file")) == ["one", "two"]
    assert len(by_class(build.html("bullet"), "bibplug-text")) == 2
    assert not broken_links(build.out)


def test_a_list_on_each_page_follows_that_page(site):
    pages = {"p": ":cite:`adams,berg`" + LOCAL, "q": ":cite:`berg,dam,adams`" + LOCAL, "r": ":cite:`adams`"}
    build = site.create(pages, bibtex_default_style="unsrt").build_quietly("html")
    assert links_of(build.html("p")) == [("1", "#cite-adams"), ("2", "#cite-berg")]
    assert links_of(build.html("q")) == [("1", "#cite-berg"), ("2", "#cite-dam"), ("3", "#cite-adams")]
    assert links_of(build.html("r")) == [("1", "p.html#cite-adams")]


def test_the_nearest_list_is_the_one_kept_for_the_page_or_in_its_chapter(site):
    pages = {
        "index": ":cite:`adams`\n\n" + toctree("local", "one/index", "two/index", "p", "q", "for-q", "for-p"),
        "local": ":cite:`adams`" + LOCAL,
        "one/index": toctree("refs", "text"),
        "one/refs": ".. bibliography::\n   :filter: False\n\n   dam",
        "one/text": ":cite:`dam`",
        "two/index": toctree("text", "refs"),
        "two/text": ":cite:`dam`",
        "two/refs": ".. bibliography::\n   :filter: False\n\n   dam",
        "p": ":cite:`adams`",
        "q": ":cite:`adams`",
        "for-q": '.. bibliography::\n   :filter: {"q", "index"} & docnames',
        "for-p": '.. bibliography::\n   :filter: "p" in docnames',
    }
    build = site.create(pages).build_quietly("html")
    assert {page: links_of(build.html(page))[0][1] for page in ("index", "one/text", "two/text", "p", "q")} == {
        "index": "for-q.html#cite-adams",
        "one/text": "refs.html#cite-dam",
        "two/text": "refs.html#cite-dam",
        "p": "for-p.html#cite-adams",
        "q": "for-q.html#cite-adams",
    }


def test_real_doubts_are_warned_of(site):
    two_lists = ".. bibliography::\n   :filter: False\n\n   {}\n\n.. bibliography::\n   :filter: False\n\n   {}"
    pages = {
        "text": ":cite:`adams`",
        "first": ".. bibliography::",
        "second": ".. bibliography::",
        "twice": two_lists.format("dam", "dam"),
        "labels": two_lists.format("berg", "berg2"),
    }
    build = site.create(pages, bibtex_default_style="plain").build("html")
    elsewhere, local, label = build.problems
    assert 'second.rst:4: WARNING: duplicate citation for key "adams"' in elsewhere
    assert 'twice.rst:9: WARNING: duplicate local citation for key "dam"' in local
    assert 'labels.rst:9: WARNING: duplicate label "1" for keys "berg" and "berg2"' in label
    assert len(set(entries_of(build.html("twice")))) == 2


def test_key_and_label_prefixes(site):
    listing = "\n\n.. bibliography::\n   :keyprefix: {}-\n   :labelprefix: {}\n"
    pages = {"p": ":cite:`a-berg,a-adams,b-adams`" + listing.format("a", "A"), "q": listing.format("b", "B")}
    build = site.create(pages, bibtex_default_style="unsrt").build_quietly("html")
    assert links_of(build.html("p")) == [("A1", "#cite-a-berg"), ("A2", "#cite-a-adams"), ("B1", "q.html#cite-b-adams")]


def test_anchors_do_not_change_when_another_page_gains_a_list(site):
    site.create({"p": ":cite:`adams`", "q": ":cite:`adams,DBLP:conf/x/Lee+20`" + LOCAL})
    before = [entries_of(site.build_quietly("html").html("q")), entries_of(site.build_quietly("singlehtml").html())]
    site.write("p", "P\n=\n\n:cite:`adams`" + LOCAL)
    assert entries_of(site.build_quietly("html").html("q")) == before[0]
    assert entries_of(site.build_quietly("singlehtml").html())[1:] == before[1]


def test_an_anchor_yields_to_a_section_of_that_name(site):
    build = site.create("Cite adams\n----------\n\n:cite:`adams`\n\n.. bibliography::").build_quietly("html")
    assert not broken_links(build.out)


def test_headers_templates_labels_and_classes(site):
    page = """
        :cite:`adams` :footcite:`berg` :ref:`the list <works>`

        .. footbibliography::

        .. footbibliography::

        .. _works:
        .. rst-class:: mine
        .. bibliography::
    """
    site.create(
        page,
        bibtex_bibliography_header=".. rubric:: Works",
        bibtex_footbibliography_header=".. rubric:: Notes",
        bibtex_cite_id="Entry {bibliography_count}:{key}",
        bibtex_footcite_id="note-{footbibliography_count}-{key}",
        bibtex_bibliography_id="list-{bibliography_count}",
        bibtex_footbibliography_id="notes-{footbibliography_count}",
    )
    build = site.build_quietly("html")
    assert list(map(text_of, by_class(build.html(), "rubric"))) == ["Notes", "Works"]
    assert {"entry-1-adams", "note-1-berg", "list-1", "notes-1", "works"} <= set(ids_of(build.html()))
    assert by_class(build.html(), "mine")
    assert not broken_links(build.out)


def test_only_directives(site):
    pages = {
        "p": ".. only:: latex\n\n   :cite:`berg,adams`\n\n:cite:`adams`\n\n.. only:: latex\n\n   .. bibliography::",
        "q": ".. only:: html\n\n   .. bibliography::",
    }
    build = site.create(pages, bibtex_default_style="unsrt").build_quietly("html")
    assert links_of(build.html("p")) == [("1", "q.html#cite-adams")]
    assert len(by_role(build.html("q"), "doc-backlink")) == 1
    assert not broken_links(build.out)
    assert site.build_quietly().text("p").endswith("[1]")
