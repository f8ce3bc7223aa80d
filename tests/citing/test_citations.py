"""The expected forms are those in the manuals of sphinxcontrib-bibtex, natbib and Pandoc."""

import pytest

from bibplug.citing.model import Cited
from bibplug.richtext import Font, Ref, Span
from tests.citing.helpers import Site


@pytest.mark.parametrize(
    ("form", "by_label", "by_author"),
    [
        ("p", "[3]", "[van der Meer et al., 1998]"),
        ("ps", "[3]", "[van der Meer, Lee, and Roy, 1998]"),
        ("alp", "3", "van der Meer et al., 1998"),
        ("alps", "3", "van der Meer, Lee, and Roy, 1998"),
        ("t", "van der Meer et al. [3]", "van der Meer et al. [1998]"),
        ("ts", "van der Meer, Lee, and Roy [3]", "van der Meer, Lee, and Roy [1998]"),
        ("ct", "Van der Meer et al. [3]", "Van der Meer et al. [1998]"),
        ("cts", "Van der Meer, Lee, and Roy [3]", "Van der Meer, Lee, and Roy [1998]"),
        ("year", "1998", "1998"),
        ("yearpar", "[1998]", "[1998]"),
        ("author", "van der Meer et al.", "van der Meer et al."),
        ("authorpars", "[van der Meer, Lee, and Roy]", "[van der Meer, Lee, and Roy]"),
        ("cauthor", "Van der Meer et al.", "Van der Meer et al."),
        ("label", "3", "van der Meer et al., 1998"),
        ("labelpar", "[3]", "[van der Meer et al., 1998]"),
        ("empty", "", ""),
    ],
)
def test_forms(tmp_path, form, by_label, by_author):
    assert Site(tmp_path, style="unsrt").cite("maps", form=form) == by_label
    assert Site(tmp_path, style="unsrt", reference_style="author_year").cite("maps", form=form) == by_author


def test_an_editor_or_the_title_stands_in_for_an_author(tmp_path):
    site = Site(tmp_path, reference_style="author_year_round")
    assert site.cite("ice", "buoys") == "(Müller, 2011; Buoys, n.d.)"


def test_notes(tmp_path):
    works = Cited("tides", ("see",), ("p. 3",)), Cited("maps", suffix=(" and others",))
    assert Site(tmp_path, style="unsrt").cite(*works) == "[see 1, p. 3; 3 and others]"
    assert Site(tmp_path, style="authoryear").cite(works[0], form="t") == "Berg and Wu (see 2002a, p. 3)"


def test_a_suppressed_author(tmp_path):
    assert Site(tmp_path, style="authoryear").cite(Cited("waves", suppress_author=True)) == "(2002b)"


def test_superscripts(tmp_path):
    site = Site(tmp_path, style="unsrt", reference_style="super")
    assert site.cite_rich("tides", "maps") == (
        Span(Font.SUPERSCRIPT, (Ref("tides", ("1",)), ",", Ref("maps", ("3",)))),
    )
    assert site.cite_rich("tides", form="t") == ("Berg and Wu", Span(Font.SUPERSCRIPT, (Ref("tides", ("1",)),)))


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, "[5, 2, 1, 3]"),
        ({"sort_citations": True}, "[1, 2, 3, 5]"),
        ({"compress_citations": True}, "[1–3, 5]"),
        ({"compress_citations": True, "brackets": "()", "separator": ";"}, "(1–3;5)"),
        ({"compress_citations": True, "key_as_label": True}, "[tides, waves, maps, ice]"),
    ],
)
def test_order_and_ranges(tmp_path, settings, expected):
    assert Site(tmp_path, style="unsrt", **settings).cite("ice", "waves", "tides", "maps") == expected


def test_two_numbers_make_no_range_and_a_note_breaks_one(tmp_path):
    site = Site(tmp_path, style="unsrt", compress_citations=True)
    assert site.cite("tides", "waves") == "[1, 2]"
    assert site.cite("tides", "waves", Cited("maps", suffix=("p. 3",))) == "[1, 2, 3, p. 3]"


def test_an_unknown_key_leaves_a_mark_and_a_suggestion(tmp_path):
    site = Site(tmp_path, style="unsrt")
    assert Span(Font.MISSING, ("tide?",)) in site.cite_rich("tide", "maps")
    heard = []
    assert site.library.resolve("tide", heard.append) is None
    assert [each.message for each in heard] == ['could not find bibtex key "tide"; did you mean "tides"?']


def test_a_key_in_another_case_is_found_with_a_warning(tmp_path):
    heard = []
    assert Site(tmp_path).library.resolve("TIDES", heard.append) == "tides"
    assert [each.code for each in heard] == ["key_case"]
