"""Lists, and the settings that all hosts share."""

import pytest

THREE = "[@tides] [@maps] [@dunes]"


def test_the_list_ends_a_page_that_cites(convert):
    page = convert("[@tides] [@maps] [@tides]\n\nLast.")
    assert page.entries == ["Jan Berg and Bo Wu. Tides. Sea Letters, 2002.", "Ada Meer. Maps. Harbour, 1998."]
    assert (page.labels, page.targets) == (["[1]", "[2]"], ["#cite-tides", "#cite-maps", "#cite-tides"])
    assert page.texts("p:has(+ .bibplug-list)") == ["Last."]
    assert page.attributes("#cite-tides [role=doc-backlink]", "href") == [
        f"#{each}" for each in page.attributes("a[href='#cite-tides']", "id")
    ]


def test_the_list_follows_the_last_heading_and_not_the_footnotes(convert):
    page = convert("[@tides][^a]\n\n[^a]: Mine [@maps].\n\n## References", "footnotes")
    assert page.texts("h2 + .bibplug-list:has(+ .footnote) .bibplug-label") == ["[1]", "[2]"]


@pytest.mark.parametrize("command", ["\\bibliography", "[REFERENCES]", "<!-- references -->", "{{ refs }}", "***"])
def test_the_command_places_the_list(convert, command):
    page = convert(f"[@tides]\n\n## References\n{command}\nAfter [@maps].", bib_command=command)
    assert page.listed == [["tides", "maps"]]
    assert page.texts("h2 + .bibplug-list + p") == ["After [2]."]


def test_each_list_holds_what_was_cited_since_the_last(convert):
    page = convert("[@tides]\n\n\\bibliography\n\n[@maps; @tides]\n\n\\bibliography")
    assert (page.listed, page.labels) == ([["tides"], ["maps", "tides"]], ["[1]", "[2]", "[3]"])
    assert page.targets == [f"#{each}" for each in page.attributes(".bibplug-entry", "id")]


def test_the_full_list(convert):
    page = convert("[@maps]\n\n\\all", full_bib_command="\\all", style="plain")
    assert (page.listed, page.citations) == ([["dunes", "tides", "waves", "maps"]], ["[4]"])


def test_with_no_list_a_work_goes_by_its_authors(convert):
    page = convert("[@maps]", bib_by_default=False)
    assert (page.citations, page.listed, page.targets) == (["(Meer, 1998)"], [], [None])


def test_filtered_lists_number_on_and_what_they_leave_out_is_added(convert):
    lists = '\\bibliography\n    filter: year > "2010"\n\n\\bibliography\nfilter: author % "berg" and type == "article"'
    page = convert(f"[@waves; @maps]\n\n{lists}")
    assert (page.listed, page.citations) == ([["dunes"], ["waves", "tides"], ["maps"]], ["[2, 4]"])


def test_a_list_with_its_own_style_or_start(convert):
    assert convert("[@tides]\n\n\\bibliography\n  style: alpha").citations == ["[BW02]"]
    assert convert("[@tides]\n\n\\bibliography\n  start: 7").citations == ["[7]"]


@pytest.mark.parametrize(
    "source",
    [
        '!!! note\n    [@maps]\n\n    \\bibliography\n        filter: type == "book"\n',
        '- [@maps]\n\n    \\bibliography\n        filter: type == "book"',
        '> [@maps]\n>\n> \\bibliography\n>     filter: type == "book"',
        '<div markdown>\n[@maps]\n\n\\bibliography\n    filter: type == "book"\n</div>',
    ],
)
def test_a_list_inside_another_block(convert, source):
    page = convert(source, "admonition", "md_in_html")
    assert page.texts(":is(div, li, blockquote) > .bibplug-list .bibplug-label") == ["[1]", "[2]"]
    assert page.listed == [["maps", "dunes"]]


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("filter: year >", "syntax error in the filter"),
        ("filter: __import__('os')", "is not allowed in a filter"),
        ("filter: year > 2000", 'write year > "2000"'),
        ("style: gone", "cannot find the style 'gone'"),
        ("start: x", "start must be a whole number"),
        ("fliter: cited", 'did you mean "filter"?'),
        ("max_authors: few", "max_authors must be a whole number"),
        ("group-by: a b", "group_by must be year, type or the name of a field"),
    ],
)
def test_a_bad_option_is_reported_at_its_line_and_loses_no_citation(convert, caplog, option, message):
    assert convert(f"[@tides]\n\n\\bibliography\n    {option}").listed == [["tides"]]
    (warning,) = caplog.messages
    assert warning.startswith("bibplug: <string>:4: ")
    assert message in warning


def test_front_matter_through_the_meta_extension(convert):
    page = convert("bib_style: alpha\nnocite: @maps, dunes\n\n[@tides]", "meta")
    assert page.labels == ["[ALR21]", "[BW02]", "[Mee98]"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"style": "alpha"}, "[ALR21, BW02, Mee98]"),
        ({"reference_style": "super"}, "3,1,2"),
        ({"reference_style": "author_year"}, "[Aa et al., 2021, Berg and Wu, 2002, Meer, 1998]"),
        (
            {"reference_style": "author_year_round", "author_year_separator": " "},
            "(Aa et al. 2021; Berg and Wu 2002; Meer 1998)",
        ),
        ({"sort_citations": True}, "[1, 2, 3]"),
        ({"compress_citations": True}, "[1–3]"),
        ({"brackets": "()", "separator": "/"}, "(3/1/2)"),
        ({"key_as_label": True}, "[dunes, tides, maps]"),
        ({"newest_first": True}, "[1, 2, 3]"),
    ],
)
def test_settings_of_citations(convert, options, expected):
    page = convert(f"{THREE} [@dunes; @tides; @maps]", **options)
    assert page.citations[-1] == expected
    assert {href[1:] for href in page.attributes("[role=doc-backlink]", "href")} <= set(page.ids)


def test_two_works_of_one_year(convert):
    page = convert("[@waves, p. 3] @tides", reference_style="author_year_round", note_separator=": ")
    assert (page.citations, page.labels) == (["(Berg and Wu, 2002a: p. 3)", "Berg and Wu (2002b)"], [])
    assert page.entries[0].endswith("2002a.")


def test_settings_of_entries(convert):
    assert convert("[@dunes]").attributes(".bibplug-text a", "href") == ["https://doi.org/10.1000/dunes"]
    options = {"max_authors": 1, "links": False, "highlight_names": "Al Aa", "show_fields": "abstract"}
    page = convert("[@dunes]", backlinks=False, tooltips=False, copy_bibtex=True, **options)
    assert page.entries == ["Al Aa et al. Dunes. Harbour, 2021."]
    assert page.texts(".bibplug-highlight, .bibplug-field, [role=doc-backlink], [title]") == ["Al Aa", "On sand."]
    assert page.attributes(".bibplug-entry", "data-bibplug-bibtex")[0].startswith("@book{dunes,")


def test_settings_of_the_database(convert, tmp_path):
    bib = r"""@incollection{a, author = {Jiří Ř}, title = {\sea{North}}, crossref = {b}}
              @book{b, editor = {Ed Ek}, title = {Seas}, booktitle = {Seas}, publisher = {P}, year = 2000}"""
    (tmp_path / "czech.bib").write_bytes(bib.encode("cp1250"))
    page = convert("[@a]", bib_file="czech.bib", encoding="cp1250", macros={"sea": "#1 Sea"}, min_crossrefs=1)
    assert page.entries[0] == "Jiří Ř. North Sea. In Ek [2]."
    assert page.attributes(".bibplug-text a", "href") == ["#cite-b"]


@pytest.mark.parametrize(
    ("source", "is_set_off"),
    [
        ("[@maps]", True),
        ("## Part\n\n[@maps]", True),
        ("[@maps]\n\n## References\n\n<!-- here -->", False),
        ("[@maps][^a]\n\n## References\n\n[^a]: Mine.", False),
        ("[@maps]\n\n\\bibliography", False),
    ],
)
def test_a_list_that_nothing_announces_is_set_off(convert, source, is_set_off):
    assert bool(convert(source, "footnotes").soup.select(".bibplug-appended > hr")) == is_set_off


def test_a_bad_filter_lists_the_cited_works_where_it_stands(convert):
    page = convert("[@maps]\n\n\\bibliography\nfilter: year >\n\nAfter.")
    assert (page.listed, page.texts(".bibplug-list + p")) == ([["maps"]], ["After."])


def test_a_lone_back_link_is_an_arrow_with_a_name(convert):
    page = convert("[@maps] [@tides] [@tides]", words={"backlink": "Zurück"})
    assert page.texts(".bibplug-backlinks") == ["↑", "1, 2"]
    assert page.attributes("[role=doc-backlink]", "aria-label") == ["Zurück", None, None]


def test_a_shown_field_has_a_caption_and_a_long_one_is_folded(convert, tmp_path):
    (tmp_path / "long.bib").write_text(f"@misc{{long, title = {{L}}, abstract = {{{'Sand. ' * 50}}}}}")
    page = convert("[@dunes; @long]\n\n\\bibliography\n  show-fields: abstract", bib_file=["refs.bib", "long.bib"])
    assert page.texts("p.bibplug-shown") == ["Abstract: On sand."]
    assert page.texts("details:not([open]):has(.bibplug-field) > summary") == ["Abstract"]
