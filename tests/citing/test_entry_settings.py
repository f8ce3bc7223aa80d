"""The settings that stand in for a style of one's own, under any style."""

import pytest

from bibplug import cli
from bibplug.files import kpsewhich
from bibplug.richtext import Link, plain_text, walk
from bibplug.styles import BUILT_IN
from tests.citing.helpers import WORKS, Site, spaced

TEAM = r"""@article{k, author = {Ann B. Lee and Ford, Jr., Sam and \"Ozil, Jean-Paul and {Wave Society}},
                    title = {Tides}, journal = {Sea}, year = 2020}"""
GERMAN = {"and": "und", "et al.": "u. a.", "n.d.": "o. J."}


def installed(style):
    if style not in BUILT_IN and not kpsewhich(f"{style}.bst"):
        pytest.skip(f"{style}.bst is not installed")
    return style


def links(reference):
    return [(spaced(node.children), node.url) for node in walk(reference.body) if isinstance(node, Link)]


def publications(folder, bib=WORKS, *, start=1, descending=False, group_by=None, **settings):
    return Site(folder, bib, **settings).references(closed=True, start=start, descending=descending, group_by=group_by)


@pytest.mark.parametrize("style", [*BUILT_IN, "plainnat", "apalike"])
@pytest.mark.parametrize(
    ("name_format", "names"),
    [
        ("initials", "A. B. Lee, S. Ford, Jr., J.-P. Özil, "),
        ("surname_first", "Lee, Ann B., Ford, Sam, Jr., Özil, Jean-Paul, "),
        ("surname_initials", "Lee, A. B., Ford, S., Jr., Özil, J.-P., "),
        ("{ll}{ f{}}", "Lee AB, Ford S, Özil JP, "),
    ],
)
def test_name_format(tmp_path, style, name_format, names):
    text = Site(tmp_path, TEAM, style=installed(style), name_format=name_format).texts()["k"]
    assert text.startswith(names)
    assert " Wave Society" in text


@pytest.mark.parametrize("style", ["plain", "alpha", "authoryear", "plainnat", "apalike"])
def test_name_format_changes_no_order_label_citation_or_letter(tmp_path, style):
    bib = WORKS + "@misc{kin, author = {Al Berg and Cy Wu}, title = {Kin}, year = 2002} @misc{odd, title = {Buoys}}"
    before = Site(tmp_path, bib, style=installed(style))
    after = Site(tmp_path, bib, style=style, name_format="initials")
    assert after.labels() == before.labels()
    assert after.cite("waves", "kin", "maps", form="t") == before.cite("waves", "kin", "maps", form="t")
    for key, text in before.texts().items():
        assert [year in after.texts()[key] for year in ("2002a", "2002b", "2002c")] == [
            year in text for year in ("2002a", "2002b", "2002c")
        ]


def test_name_format_with_a_cut_list(tmp_path):
    texts = Site(tmp_path, name_format="surname_initials", max_authors=2).texts()
    assert texts["maps"] == "van der Meer, A., Lee, C., et al. Maps. Port, 1998."
    assert texts["ice"] == "Müller, E., editor. Ice. Port, 2011."


@pytest.mark.parametrize(
    ("template", "labels"),
    [
        ("{surname}{year}", ["Berg2002a", "Berg2002b", "van der Meer1998", "4", "Müller2011"]),
        ("{authors} {yy}", ["Berg and Wu 02a", "Berg and Wu 02b", "van der Meer et al. 98", "4", "Müller 11"]),
        ("{Publisher}-{key}", ["1", "2", "Port-maps", "4", "Port-ice"]),
        ("{__class__}", ["1", "2", "3", "4", "5"]),
    ],
)
def test_label_format(tmp_path, template, labels):
    assert [label for _, label in Site(tmp_path, style="unsrt", label_format=template).labels()] == labels


@pytest.mark.parametrize(
    ("settings", "label"), [({}, ""), ({"key_as_label": True}, "[ice]"), ({"label_format": "{surname}"}, "[Müller]")]
)
def test_an_author_year_list_shows_the_labels_that_are_asked_for(tmp_path, settings, label):
    site = Site(tmp_path, reference_style="author_year", **settings)
    assert plain_text(site.references("ice")[0].list_label) == label
    assert site.cite("ice") == "[Müller, 2011]"


def test_a_work_in_press_has_no_year_for_a_label(tmp_path):
    bib = "@misc{k, author = {Ann Lee}, year = {in press}}"
    assert Site(tmp_path, bib, label_format="{surname}{year}").labels() == [("k", "1")]


def test_a_letter_makes_no_label_that_is_taken(tmp_path):
    bib = "@misc{a, tag = {X}, title = {A}} @misc{b, tag = {X}, title = {B}} @misc{c, tag = {Xa}, title = {C}}"
    labels = Site(tmp_path, bib, style="unsrt", label_format="{tag}").labels()
    assert labels == [("a", "Xb"), ("b", "Xc"), ("c", "Xa")]


def test_labels_from_surnames_are_in_order_under_alpha(tmp_path):
    bib = WORKS + "@misc{brown, author = {Al Brown}, title = {B}, year = 1999}"
    labels = Site(tmp_path, bib, style="alpha", label_format="{surname}{yy}").labels("brown", "tides")
    assert labels == [("tides", "Berg02"), ("brown", "Brown99")]


def test_labels_agree_with_the_styles_own_letters(tmp_path):
    site = Site(tmp_path, style="authoryear", label_format="{surname}{year}", sort_by="-year")
    assert site.labels("tides", "waves") == [("waves", "Berg2002b"), ("tides", "Berg2002a")]
    assert "(2002b)" in site.texts("tides", "waves")["waves"]


@pytest.mark.parametrize("style", ["unsrt", "alpha", "authoryear"])
@pytest.mark.parametrize(
    ("sort_by", "keys"),
    [
        ("year", "maps tides waves ice buoys"),
        ("-key", "waves tides maps ice buoys"),
        ("type, -year", "waves tides ice maps buoys"),
        ("author, -title", "waves tides ice maps buoys"),
        ("-publisher, title", "ice maps buoys tides waves"),
    ],
)
def test_sort_by(tmp_path, style, sort_by, keys):
    assert list(Site(tmp_path, style=style, sort_by=sort_by).texts()) == keys.split()


def test_numbers_sort_as_numbers(tmp_path):
    bib = "@misc{v10, volume = 10, title = {A}} @misc{V9, volume = 9, title = {B}}"
    assert list(Site(tmp_path, bib, sort_by="volume").texts()) == ["V9", "v10"]
    assert list(Site(tmp_path, bib, sort_by="key").texts()) == ["V9", "v10"]


@pytest.mark.parametrize("style", BUILT_IN)
def test_the_title_leads_to_the_first_link(tmp_path, style):
    bib = r"""@misc{k, author = {{The Tides of Ys Team}}, title = {Tides of Ys}, year = 2020, doi = {10.1/a},
                    pdf = {https://example.org/~a/b_c%20d.pdf}}"""
    site = Site(tmp_path, bib, style=style, links=["pdf", "doi"], link_titles=True, words={"pdf": "Volltext"})
    (reference,) = site.references()
    pdf = "https://example.org/~a/b_c%20d.pdf"
    assert [(text.lower(), url) for text, url in links(reference)] == [
        ("tides of ys", pdf),
        ("volltext", pdf),
        ("doi:10.1/a", "https://doi.org/10.1/a"),
    ]
    assert reference.body[0].startswith("The Tides of Ys Team")


def test_the_title_can_be_the_only_link(tmp_path):
    bib = "@misc{k, author = {Al Aa}, title = {Tides}, doi = {10.1/a}}"
    (reference,) = Site(tmp_path, bib, links=False, link_titles=True).references()
    assert (spaced(reference.body), links(reference)) == ("Al Aa. Tides.", [("Tides", "https://doi.org/10.1/a")])


@pytest.mark.parametrize(
    ("settings", "ending"),
    [
        ({}, "2019. ISBN 978-0-00-000000-2, 0000000019. https://example.org/. Accessed 2024-05-06."),
        ({"details": False}, "2019. https://example.org/."),
        ({"details": ["issn"], "links": False}, "2019. ISSN 1234-5679."),
        ({"details": ["urldate"], "words": {"accessed": "Am {date} gelesen"}}, "org/. Am 2024-05-06 gelesen."),
        ({"style": "sample"}, "2019. https://example.org/."),
        (
            {"style": "ieee", "details": True, "links": False},
            "Accessed: May 6, 2024. ISBN 978-0-00-000000-2, 0000000019.",
        ),
        ({"style": "plainnat", "details": ["isbn"], "links": False}, "0000000019. URL https://example.org/."),
    ],
)
def test_details(tmp_path, settings, ending):
    installed(settings.get("style", "plain"))
    bib = """@book{k, author = {Al Aa}, title = {T}, publisher = {P}, year = 2019, issn = {1234-5679},
                   isbn = {978-0-00-000000-2 0000000019}, url = {https://example.org/}, urldate = {2024-05-06}}"""
    assert Site(tmp_path, bib, **settings).texts()["k"].endswith(ending)


def test_a_work_found_only_by_its_doi_has_no_date_of_access(tmp_path):
    bib = "@misc{k, author = {Al Aa}, doi = {10.1/a}, urldate = {2024-05-06}}"
    assert Site(tmp_path, bib).texts()["k"] == "Al Aa. doi:10.1/a."


def test_a_date_of_access_in_a_note_is_not_repeated(tmp_path):
    bib = "@misc{k, author = {Al Aa}, note = {Accessed on 6 May 2024}, urldate = {2024-05-06}}"
    assert Site(tmp_path, bib).texts()["k"] == "Al Aa. Accessed on 6 May 2024."


@pytest.mark.parametrize("style", BUILT_IN)
def test_words_in_lists_of_names(tmp_path, style):
    bib = WORKS + "@misc{many, author = {Al Aa and Bo Bb and others}, title = {T}}"
    site = Site(tmp_path, bib, style=style, words=GERMAN, reference_style="author_year")
    texts = site.texts()
    assert (" & " if style == "authoryear" else " und ") in texts["maps"]
    assert " u. a." in texts["many"]
    assert not any(
        english in " ".join(texts.values()) for english in (" and ", "et al", ", und", ", u. a", "a..", "n.d")
    )
    assert site.cite("tides", "maps", form="author") == "Berg und Wu, van der Meer u. a."
    assert site.cite("maps", form="authors") == "van der Meer, Lee und Roy"


def test_undated_works_get_letters_after_the_sites_word(tmp_path):
    bib = "@misc{a, author = {Al Aa}, title = {A}} @misc{b, author = {Al Aa}, title = {B}}"
    for style in ("plain", "authoryear"):
        site = Site(tmp_path, bib, style=style, words=GERMAN, reference_style="author_year")
        assert site.cite("b") == "[Aa, o. J.-b]"


def test_a_word_stays_text(tmp_path):
    word = r'"& \bye} {%#_^~$'
    assert Site(tmp_path, words={"and": word}).texts()["tides"].startswith(f"Jan Berg {word} Bo Wu.")


def test_ieee_cuts_more_than_six_names_unless_the_site_has_its_own_limit(tmp_path):
    names = " and ".join(f"Al N{letter}" for letter in "abcdefg")
    bib = f"@misc{{k, title = {{T}}, author = {{{names}}}}}"
    assert Site(tmp_path, bib, style="ieee").texts()["k"] == "A. Na et al., “T.”"
    assert Site(tmp_path, bib, style="ieee", max_authors=50).texts()["k"].endswith("A. Nf, and A. Ng, “T.”")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"group_by": "year"}, "2011 ice, 2002 tides, 2002 waves, 1998 maps, Other buoys"),
        ({"group_by": "year", "sort_by": "year"}, "1998 maps, 2002 tides, 2002 waves, 2011 ice, Other buoys"),
        ({"group_by": "year", "newest_first": True}, "2011 ice, 2002 waves, 2002 tides, 1998 maps, Other buoys"),
        (
            {"group_by": "type", "words": {"book": "Bücher"}},
            "Journal articles tides, Journal articles waves, Bücher maps, Bücher ice, Miscellaneous buoys",
        ),
        (
            {"group_by": "Publisher", "sort_by": "key", "words": {"other": "Rest"}},
            "Port ice, Port maps, Rest buoys, Rest tides, Rest waves",
        ),
    ],
)
def test_groups(tmp_path, options, expected):
    references = publications(tmp_path, style="unsrt", **options)
    assert ", ".join(f"{each.group} {each.key}" for each in references) == expected
    assert [plain_text(each.label) for each in references] == ["1", "2", "3", "4", "5"]


def test_types_are_grouped_as_a_reader_would(tmp_path):
    kinds = ("conference", "software", "inproceedings", "www", "report")
    bib = "".join(f"@{kind}{{{kind}, title = {{T}}}}" for kind in kinds)
    groups = [each.group for each in publications(tmp_path, bib, style="unsrt", group_by="type")]
    assert groups == ["Conference papers", "Conference papers", "Software", "Web pages", "Reports"]


def test_numbers_count_down_to_the_start(tmp_path):
    references = publications(tmp_path, newest_first=True, descending=True, start=3)
    assert [(each.key, plain_text(each.label)) for each in references[::2]] == [
        ("ice", "7"),
        ("tides", "5"),
        ("buoys", "3"),
    ]


def test_a_dash_for_a_repeated_author_follows_the_grouped_order(tmp_path):
    bib = "".join(
        f"@misc{{k{year}, author = {{{who}}}, title = {{T}}, year = {year}}}"
        for who, year in (("Al Aa", 2001), ("Al Aa", 2003), ("Bo Bb", 2002))
    )
    references = publications(tmp_path, bib, style=installed("IEEEtran"), group_by="year")
    assert [spaced(each.body)[:5] for each in references] == ["A. Aa", "B. Bb", "A. Aa"]


def test_the_flags_of_render(tmp_path, capsys):
    (tmp_path / "refs.bib").write_text(WORKS, encoding="utf-8")
    flags = "--sort-by -year,key --name-format initials --label-format {surname}{yy} --word and=und --no-details"
    assert cli.main(["render", str(tmp_path / "refs.bib"), *flags.split(), "--cite", "maps", "tides"]) == 0
    assert capsys.readouterr().out.replace("\xa0", " ").splitlines() == [
        "[Berg02] J. Berg und B. Wu. Tides. Sea, March 2002.",
        "[van der Meer98] A. van der Meer, C. Lee und D. Roy. Maps. Port, 1998.",
    ]
