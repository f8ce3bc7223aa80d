import pytest

import bibplug
from bibplug.bst import Style
from bibplug.diagnostics import BibplugError
from bibplug.richtext import Font, Ref, Span, plain_text, walk
from bibplug.styles import BUILT_IN
from tests.citing.helpers import WORKS, Site, spaced

PROCEEDINGS = """
@inproceedings{a, author = {Al Aa}, title = {One}, crossref = {p}, pages = {1--2}}
@inproceedings{b, author = {Bo Bb}, title = {Two}, crossref = {p}, pages = {3--4}}
@proceedings{p, editor = {Ed Itor}, title = {Papers}, booktitle = {Papers}, year = 2020}
"""
NOTES = r"""
@misc{a, author = {Al Aa}, title = {One}, note = {Corrected in \cite[p.~2]{b}}}
@misc{b, author = {Bo Bb}, title = {Two}, year = 2001, note = {See \cite{gone}}}
"""


def highlights(reference):
    spans = (node for node in walk(reference.body) if isinstance(node, Span) and node.font is Font.HIGHLIGHT)
    return [spaced(span.children) for span in spans]


@pytest.mark.parametrize("style", ["plain", "alpha", "unsrt", "ieee", "authoryear"])
def test_years_get_letters_in_citations_and_in_the_list(tmp_path, style):
    site = Site(tmp_path, style=style, reference_style="author_year_round")
    assert site.cite("tides", "waves", form="t") == "Berg and Wu (2002a), Berg and Wu (2002b)"
    texts = site.texts()
    assert ("2002a" in texts["tides"], "2002b" in texts["waves"], "1998a" in texts["maps"]) == (True, True, False)


@pytest.mark.needs("kpsewhich")
def test_a_natbib_style_cites_by_author_unless_told_otherwise(tmp_path):
    assert Site(tmp_path, style="plainnat").cite("waves") == "(Berg and Wu, 2002b)"
    numbered = Site(tmp_path, style="plainnat", reference_style="label")
    assert numbered.cite("waves") == "[3]"
    assert numbered.texts()["waves"] == "Jan Berg and Bo Wu. Waves. Sea, October 2002."


def test_years_get_letters_under_a_style_that_names_authors_and_gives_none(tmp_path):
    (tmp_path / "bare.bst").write_text(r"""
        ENTRY {author year} {} {}
        FUNCTION {article} { "\bibitem[" author * "(" * year * ")]{" * cite$ * "} " * year * write$ newline$ }
        READ ITERATE {article}
    """)
    site = Site(tmp_path, WORKS.split("@book")[0], style="bare")
    assert site.cite("waves") == "(Jan Berg and Bo Wu, 2002b)"
    assert site.texts() == {"tides": "2002a", "waves": "2002b"}
    assert site.texts(cited=False) == {"tides": "2002", "waves": "2002"}


@pytest.mark.parametrize("cited", [("brown", "tides"), ("tides", "brown")])
def test_without_its_labels_a_list_in_label_order_goes_by_name(tmp_path, cited):
    bib = WORKS + "@misc{brown, author = {Al Brown}, title = {B}, year = 1999}"

    def order(**settings):
        return tuple(Site(tmp_path, bib, **settings).texts(*cited))

    assert order(style="alpha") == ("brown", "tides")
    assert order(style="alpha", reference_style="author_year") == ("tides", "brown")
    assert order(style="unsrtalpha", reference_style="author_year") == cited


def test_a_parent_joins_the_list_and_is_linked(tmp_path):
    references = Site(tmp_path, PROCEEDINGS).references("a", "b")
    assert [each.key for each in references] == ["a", "b", "p"]
    assert spaced(references[0].body) == "Al Aa. One. In Itor [3], pages 1–2."
    assert Ref("p", ("3",)) in references[0].body


def test_nothing_joins_a_closed_list(tmp_path):
    texts = Site(tmp_path, PROCEEDINGS).texts("a", "b", closed=True)
    assert list(texts) == ["a", "b"]
    assert texts["a"] == "Al Aa. One. In Ed Itor, editor, Papers, pages 1–2, 2020."


def test_a_work_cited_in_an_entry_joins_the_list(tmp_path):
    site = Site(tmp_path, NOTES)
    assert site.texts("a") == {"a": "Al Aa. One. Corrected in [2, p. 2].", "b": "Bo Bb. Two, 2001. See [gone?]."}
    assert [(each.code, each.line) for each in site.diagnostics] == [("key_not_found", 3)]


def test_alone_an_entry_names_what_it_cites(tmp_path):
    body = Site(tmp_path, NOTES).alone("a").body
    assert spaced(body) == "Al Aa. One. Corrected in [Bb, 2001, p. 2]."
    assert not any(isinstance(node, Ref) for node in walk(body))


def test_start_and_prefix(tmp_path):
    assert Site(tmp_path, style="unsrt").labels("ice", "maps", start=4, label_prefix="A") == [
        ("ice", "A4"),
        ("maps", "A5"),
    ]


def test_cutting_names_keeps_labels_and_order(tmp_path):
    site = Site(tmp_path, style="alpha", max_authors=1)
    assert site.texts()["maps"] == "Ada van der Meer et al. Maps. Port, 1998."
    assert site.labels() == Site(tmp_path, style="alpha").labels()


@pytest.mark.parametrize("style", BUILT_IN)
def test_newest_first(tmp_path, style):
    bib = WORKS + "@misc{soon, author = {Zed Zz}, title = {Soon}, year = {in press}}"
    keys = list(Site(tmp_path, bib, style=style, newest_first=True).texts())
    assert keys == ["soon", "ice", "waves", "tides", "maps", "buoys"]


def test_newest_first_numbers_from_the_top(tmp_path):
    assert Site(tmp_path, newest_first=True).labels("maps", "ice") == [("ice", "1"), ("maps", "2")]


@pytest.mark.parametrize(
    ("style", "printed"),
    [
        ("plain", "Ann B. Müller"),
        ("abbrv", "A. B. Müller"),
        ("sample", "Müller, A. B."),
        ("authoryear", "Müller, A. B."),
    ],
)
@pytest.mark.parametrize("name", ["Ann Müller", "Muller, A.", r"Ann B. M{\"u}ller"])
def test_highlight_finds_the_person_however_the_style_prints_them(tmp_path, style, printed, name):
    bib = r"""@book{k, author = {Cy M{\"u}ller and Ann B. M{\"u}ller and Al Wu}, title = {M{\"u}ller's Law},
                    publisher = {P}, year = 2020}"""
    assert highlights(Site(tmp_path, bib, style=style, highlight_names=name).references()[0]) == [printed]


def test_highlight_passes_over_a_namesake(tmp_path):
    site = Site(tmp_path, highlight_names=["Jo Berg", "Ada van der Meer"])
    assert [highlights(each) for each in site.references("tides", "maps")] == [[], ["Ada van der Meer"]]


def test_highlighting_is_not_quadratic_in_a_run_of_accents(tmp_path):
    bib = "@misc{k, title = {T}, author = {Jo Berg and Al X%s}}" % ("\u0301\u0323" * 150_000)
    assert highlights(Site(tmp_path, bib, highlight_names=["Jo Berg"]).references()[0]) == ["Jo Berg"]


def test_a_shown_field_is_read_as_tex(tmp_path):
    bib = r'@preamble{"\newcommand{\sea}{North Sea}"} @misc{k, title = {T}, key = {k}, annote = {50% of the \sea}}'
    (reference,) = Site(tmp_path, bib, show_fields=["Annote", "abstract"]).references()
    assert [(name, plain_text(text)) for name, text in reference.shown_fields] == [("annote", "50% of the North Sea")]


def test_an_unknown_macro_warns_once_at_its_entry(tmp_path):
    site = Site(tmp_path, "\n@misc{a, author={Al}, title={\\odd{x}}}\n@misc{b, author={Bo}, title={\\odd{y}}}")
    site.references()
    site.references()
    assert [(each.code, each.file, each.line) for each in site.diagnostics] == [
        ("unknown_macro", str(tmp_path / "refs.bib"), 2)
    ]


def test_a_style_that_writes_no_items_is_an_error(tmp_path):
    (tmp_path / "keys.bst").write_text("ENTRY{}{}{} FUNCTION{show}{cite$ write$ newline$} READ ITERATE{show}\n")
    with pytest.raises(BibplugError, match=r"keys\.bst: error: this style writes no list"):
        Site(tmp_path, style="keys").references()


def test_a_named_encoding(tmp_path):
    site = Site(tmp_path, "", encoding="cp1250")
    (tmp_path / "east.bib").write_bytes("@misc{k, author = {Jiří Dvořák}}".encode("cp1250"))
    library = type(site.library)(["east.bib"], str(tmp_path), site.library.settings, print)
    assert spaced(library.make_list(["k"])[0].body) == "Jiří Dvořák."


def test_a_site_hears_of_missing_fields_but_no_mere_advice(tmp_path):
    bib = "@misc{a, title = {A}} @book{b, author = {Bo}, title = {B}, volume = 1, number = 2, year = 2000}"
    site = Site(tmp_path, bib)
    site.references()
    assert [each.message for each in site.diagnostics] == ["empty publisher in b"]
    heard = []
    bibplug.render(tmp_path / "refs.bib", report=heard.append)
    assert [each.message for each in heard] == [
        "to sort, need author or key in a",
        "can't use both volume and number fields in b",
        "empty publisher in b",
    ]


@pytest.mark.parametrize("name", ["林, 晓明", "R Core Team", "Carl Berg Jr."])
def test_a_name_to_highlight_is_repaired_as_the_entrys_is(tmp_path, name):
    site = Site(tmp_path, f"@misc{{k, author = {{{name} and Al Aa}}, title = {{T}}}}", highlight_names=name)
    assert site.references()[0].body[0].font == "highlight"


def test_a_venue_that_the_style_does_not_print_is_added(tmp_path):
    (tmp_path / "bare.bst").write_text(
        "ENTRY {title howpublished}{}{} FUNCTION {misc} "
        '{"\\bibitem{" cite$ * "}" * title * "." * write$ newline$} READ ITERATE {call.type$}'
    )
    bib = "@misc{a, title = {A}, journal = {Sea}, publisher = {Port}} @misc{b, title = {B}, howpublished = {Talk}}"
    assert Site(tmp_path, bib, style="bare").texts() == {"a": "A. Sea, Port.", "b": "B."}


@pytest.mark.parametrize(("style", "shown"), [("ieee", "Art. no. 14"), ("authoryear", "Article 14")])
def test_the_article_number_of_a_conference_paper_is_no_page(tmp_path, style, shown):
    bib = "@inproceedings{k, author = {Al Aa}, title = {T}, booktitle = {Coasts}, articleno = 14, year = 2020}"
    assert shown in Site(tmp_path, bib, style=style).texts()["k"]


@pytest.mark.parametrize(
    ("settings", "options", "runs"),
    [
        *[({"style": style}, {}, 1) for style in ("plain", "alpha", "authoryear")],
        ({"style": "alpha", "sort_by": "-year"}, {"group_by": "type", "descending": True}, 1),
        ({"style": "alpha", "reference_style": "author_year", "name_format": "initials"}, {}, 2),
    ],
)
def test_how_often_a_list_runs_the_engine(tmp_path, monkeypatch, settings, options, runs):
    calls, run = [], Style.run
    monkeypatch.setattr(Style, "run", lambda *arguments, **named: calls.append(1) or run(*arguments, **named))
    assert len(Site(tmp_path, **settings).references(**options)) == 5
    assert len(calls) == runs


@pytest.mark.parametrize(("style", "order"), [("alpha", ["kr", "knuth"]), ("unsrtalpha", ["knuth", "kr"])])
def test_only_a_style_that_sorts_by_label_is_sorted_by_name_instead(tmp_path, style, order):
    bib = """@book{knuth, author = {D Knuth}, title = {T}, publisher = {P}, year = 1984}
             @book{kr, author = {B Kernighan and D Ritchie}, title = {C}, publisher = {P}, year = 1978}"""
    assert list(Site(tmp_path, bib, style=style, reference_style="author_year").texts("knuth", "kr")) == order
