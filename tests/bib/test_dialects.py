"""biblatex's types, fields and dates, and months, in the terms of a style."""

import pytest

from bibplug.bib.forgiving.standard import STANDARD
from bibplug.diagnostics import Code
from tests.bib.helpers import forgiving

TERSE = STANDARD._replace(macros={"jan": "Jan.", "may": "May", "jun": "Jun.", "sep": "Sept."})


def read(text, schema=STANDARD):
    entries, problems = forgiving(text, cite=["k"], schema=schema)
    assert [problem for problem in problems if problem.code is not Code.MISSING_FIELD] == []
    return entries["k"].type, entries["k"].fields


@pytest.mark.parametrize(
    ("text", "kind", "fields"),
    [
        ("@online{k, author={A}, organization={O}}", "misc", {"author": "A", "howpublished": "O"}),
        ("@online{k, organization={O}}", "misc", {"author": "{O}"}),
        ("@software{k, version={1.2}, note={Free}}", "misc", {"note": "Free. Version 1.2"}),
        ("@dataset{k, publisher={Z}}", "misc", {"howpublished": "Z"}),
        ("@report{k, type={resreport}}", "techreport", {"type": "Research report"}),
        ("@report{k, type={techreport}}", "techreport", {}),
        ("@thesis{k, type={mathesis}, institution={U}}", "mastersthesis", {"school": "U"}),
        ("@thesis{k, type={PhD dissertation}}", "phdthesis", {"type": "{PhD dissertation}"}),
        ("@collection{k, editor={E}, publisher={P}}", "book", {"editor": "E", "publisher": "P"}),
        ("@collection{k, editor={E}}", "proceedings", {"editor": "E"}),
        ("@article{k, ARTICLE-NUMBER={777}}", "article", {"pages": "777"}),
        ("@thesis{k}", "phdthesis", {"type": "Thesis"}),
        ("@phdthesis{k, type={phdthesis}}", "phdthesis", {}),
        ("@mvbook{k, edition=2, location={Oslo}}", "book", {"edition": "2nd", "address": "Oslo"}),
        ("@book{k, edition={Second edition}}", "book", {"edition": "Second"}),
        ("@book{k, title={Why?}, subtitle={A Tale}, titleaddon={Talks}}", "book", {"title": "Why? {A} Tale. {Talks}"}),
        ("@inreference{k, booktitle={A}, booksubtitle={B}}", "incollection", {"booktitle": "A: B"}),
        ("@inbook{k, title={A}, booktitle={B}}", "incollection", {"title": "A", "booktitle": "B"}),
        ("@inbook{k, title={A}, chapter=2}", "inbook", {"title": "A", "chapter": "2"}),
        ("@article{k, journaltitle={J}, issue=2, eid={e7}}", "article", {"journal": "J", "number": "2", "pages": "e7"}),
        ("@article{k, number=1, issue=2, pubstate={inpress}}", "article", {"number": "1", "year": "in press"}),
        ("@article{k, year=2020, pubstate={inpress}}", "article", {"year": "2020", "note": "In press"}),
        ("@article{k, pubstate={published}}", "article", {}),
        ("@misc{k, eprint=1, eprinttype={arxiv}}", "misc", {"eprint": "1", "archiveprefix": "arXiv"}),
        ("@misc{k, eprint=1, eprinttype={pubmed}}", "misc", {"eprint": "1", "archiveprefix": "pubmed", "pmid": "1"}),
        ("@misc{k, arxivId={1.2}}", "misc", {"eprint": "1.2", "archiveprefix": "arXiv"}),
        ("@misc{k, arxiv={1.2}, pubmed=3}", "misc", {"eprint": "1.2", "archiveprefix": "arXiv", "pmid": "3"}),
        ("@misc{k, url={http://a.org http://b.org}}", "misc", {"url": "http://a.org"}),
        ("@Journal Article{k, title={T}}", "article", {"title": "T"}),
        ("@xdata{a, location={Oslo}, xdata={b}}\n@xdata{b, year=1, note=1}\n@misc{k, xdata={a}, note=2}", "misc",
         {"address": "Oslo", "year": "1", "note": "2"}),
        ("@collection{p, title={A}, subtitle={B}, date=2020} @incollection{k, title={C}, crossref={P}}", "incollection",
         {"title": "C", "booktitle": "A: B", "year": "2020"}),
    ],
)  # fmt: skip
def test_for_a_standard_style(text, kind, fields):
    assert read(text) == (kind, fields)


def test_what_a_style_knows_is_left_to_it():
    own = {"journaltitle": "J", "location": "L", "subtitle": "S", "version": "1", "type": "mathesis"}
    schema = STANDARD._replace(fields=STANDARD.fields | set(own), types=STANDARD.types | {"thesis"})
    typed = ", ".join(f"{name}={{{text}}}" for name, text in own.items())
    assert read(f"@thesis{{k, {typed}}}", schema) == ("thesis", own)


def test_a_styles_own_type_for_the_web_is_preferred_to_misc():
    assert read("@online{k,}", STANDARD._replace(types=STANDARD.types | {"electronic"}))[0] == "electronic"


def test_a_type_that_nothing_stands_in_for_is_reported():
    entries, (problem,) = forgiving("\n@poem{k,}")
    assert (entries["k"].type, problem.code, problem.line) == ("poem", Code.UNKNOWN_TYPE, 2)


@pytest.mark.parametrize(
    ("typed", "year", "month"),
    [
        ("date={2020}", "2020", None),
        ("date={2020-09-17T10:00:00Z}", "2020", "Sept."),
        ("date={2020-05-30/2020-06-02}", "2020", "May--Jun."),
        ("date={1984-01/1986-05}", "1984--1986", None),
        ("date={2020/}", "2020", None),
        ("date={1850~}", "1850", None),
        ("date={2020-22}", "2020", "Summer"),
        ("date={17 June 2020}", "2020", "Jun."),
        ("date={2020/06/17}", "2020", "Jun."),
        ("date={in press}", "in press", None),
        ("year={2020-01-17}", "2020", "Jan."),
        ("year={June 2004}", "2004", "Jun."),
        ("year={2004, Sept.}", "2004", "Sept."),
        ("year={9 June 2004}", "2004", "9 Jun."),
        ("year={June 9, 2004}", "2004", "9 Jun."),
        ("year={9.6.2004}", "2004", "Jun."),
        ("year={6/25/2004}", "2004", "Jun."),
        ("year={6/9/2004}", "6/9/2004", None),
        ("year={6/2004}", "2004", "Jun."),
        ("year={2004-05}", "2004-05", None),
        ("year={2004, Fall}", "2004", "Fall"),
        ("year={Winter 2004/05}", "2004/05", "Winter"),
        ("year={May/June 2004}, month=may", "2004", "May/Jun."),
        ("year={June 2004}, month=may", "June 2004", "May"),
        ("year={May 2004a}", "May 2004a", None),
        ("year={circa 2004}", "circa 2004", None),
        ("year=1999, date={2020-01}", "1999", None),
        ("month=may, date={2020-01}", "2020", "May"),
    ],
)
def test_dates(typed, year, month):
    fields = read(f"@misc{{k, {typed}}}", TERSE)[1]
    assert (fields["year"], fields.get("month")) == (year, month)


@pytest.mark.parametrize(
    ("typed", "month"),
    [
        *((typed, "Sept.") for typed in ("sep", "SEP", "Sept", "September", "9", "{09}", "{sep.}", '"{September}"')),
        ("{Januar}", "Jan."),
        ("{juin}", "Jun."),
        ("dec", "December"),
        ("{May/June}", "May/Jun."),
        ("{5--6}", "May--Jun."),
        ("May-June", "May-Jun."),
        ("{17 June}", "17 Jun."),
        ("{{JAN 15}}", "Jan. 15"),
        ('"10~" # jan', "10~Jan."),
        ("{10. Oktober}", "10. Oktober"),
        ("{Spring}", "Spring"),
        ("13", "13"),
    ],
)
def test_months_are_spelled_by_the_style(typed, month):
    assert read(f"@misc{{k, month={typed}}}", TERSE)[1] == {"month": month}


@pytest.mark.parametrize("typed", ["jan", "{1}"])
def test_a_string_overrides_the_styles_month(typed):
    assert read(f"@string{{jan={{Januar}}}}\n@misc{{k, month={typed}}}", TERSE)[1] == {"month": "Januar"}
