"""A page of publications: groups under headings, numbers that count down, and a list's own settings."""

import re
import shutil

import pytest

from tests.sphinx.helpers import BIB, broken_links, by_class, entries_of, text_of, toctree, typeset

WORK = """
    Papers
    ------

    .. bibliography::
       :filter: type != "misc"
       :style: plain
       :group_by: year
       :reversed:
       :max-authors: 1
       :show_fields: abstract, annote

    Drafts
    ~~~~~~

    Talks
    -----
    """
LONG = BIB.replace("year = 2004", f"year = 2004, annote = {{Short.}}, abstract = {{{'Sweet. ' * 40}}}")
HEADINGS = ["Work", "Papers", "2004", "2002", "2001", "Drafts", "Talks"]


@pytest.fixture
def publications(site):
    pages = {"index": toctree("work", "p", options=":numbered:"), "work": WORK, "p": ":cite:`DBLP:conf/x/Lee+20`"}
    pages["p"] += "\n\n.. bibliography::"
    return site.create(pages, LONG, copyright="2020")


def contents(build):
    """The root's table, down to the page of publications."""
    [wrapper] = by_class(build.html(), "toctree-wrapper")
    return [(each.get("class")[-1], re.sub(r"^[\d.]+\. ", "", text_of(each[0]))) for each in wrapper.iter("li")][:-1]


@pytest.mark.parametrize("builder", ["html", "singlehtml"])
def test_groups_are_sections_one_level_down(publications, builder):
    build = publications.build_quietly(builder)
    page = build.html("work" if builder == "html" else "index")
    groups = by_class(page, "bibplug-group")
    level = "h3" if builder == "html" else "h4"
    assert [text_of(each.find(level)).rstrip("¶") for each in groups] == ["1.1.1. 2004", "1.1.2. 2002", "1.1.3. 2001"]
    assert [[label for _, label in entries_of(each)] for each in groups] == [["[4]"], ["[3]", "[2]"], ["[1]"]]
    assert text_of(by_class(groups[0], "bibplug-text")[0]).startswith("Dirk van Dam et al.")
    assert text_of(groups[0].find(".//details/summary")) == "Abstract"
    assert text_of(groups[0].find(".//p[@class='bibplug-shown']")) == "Annotation: Short."
    assert not broken_links(build.out)


def test_the_table_of_contents_follows_the_database(publications):
    build = publications.build_quietly("html")
    assert contents(build) == list(zip("1233332", HEADINGS, strict=True))
    assert 'href="work.html#bibliography-2002"' in build.raw("index.html")
    assert not publications.build_quietly("html").written
    publications.write("refs.bib", LONG.replace("2001", "1999"))
    rebuilt, clean = publications.build_quietly("html"), publications.build_quietly("html", into="clean")
    assert ("3", "1999") in contents(rebuilt)
    assert [rebuilt.raw(f"{name}.html") for name in ("index", "work", "p")] == [
        clean.raw(f"{name}.html") for name in ("index", "work", "p")
    ]


def test_a_list_straight_under_the_title_in_myst(site):
    pytest.importorskip("myst_parser")
    pages = {"work.md": "```{bibliography}\n:all:\n:group_by: type\n:list: enumerated\n:reversed:\n```", "p": "Text"}
    build = site.create(pages, extensions=["bibplug", "myst_parser"]).build_quietly("html")
    assert contents(build) == [("1", "Work"), ("2", "Journal articles"), ("2", "Miscellaneous"), ("2", "Books")]
    numbers = [each.get("start", "1") for each in build.html("work").iter("ol")]
    assert numbers == ["5", "4", "3", "2", "1"]


@pytest.mark.parametrize(
    ("builder", "file"), [("text", "work.txt"), ("man", "site.1"), ("texinfo", "site.texi"), ("epub", "work.xhtml")]
)
def test_other_builders(publications, builder, file):
    assert re.search(
        r"(?s)2004.*Dates.*Abstract:.*Sweet.*2002.*Berries.*Drafts", publications.build_quietly(builder).raw(file)
    )


@pytest.mark.skipif(not shutil.which("latexmk"), reason="needs LaTeX")
def test_a_pdf(publications):
    text = typeset(publications.build_quietly("latex"))
    assert re.search(r"1\.1\.1 2004 \[4\] Dirk van Dam et al\..*1\.1\.2 2002 \[3\].*1\.1\.4 Drafts", text)


def test_a_bad_option_is_reported_at_the_list_and_loses_no_entry(site):
    build = site.create(".. bibliography::\n   :all:\n   :label_format: {key.__class__}\n   :reversed: maybe").build()
    assert [problem.split("index.rst:4: WARNING: ")[1].split()[0] for problem in build.problems] == [
        "label_format",
        "reversed",
    ]
    assert "[Ada01] Ann Adams" in build.text()
