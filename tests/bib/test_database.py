"""What a site asks of a database."""

import pytest

from bibplug.bib.forgiving.export import to_bibtex
from bibplug.bib.forgiving.standard import STANDARD
from bibplug.diagnostics import Code
from tests.bib.helpers import database, exact, forgiving

LIBRARY = r"""@string{p = "Harbour " # {Press}}
@collection{whole, title = {Tides}, subtitle = {A Reader}, publisher = p, month = mar, owner = {ann}}
@incollection{Part,
  title = {R&D},
  crossref = {whole}, ids = {old, older},
  date = {2020-05}, doi = {https://doi.org/10.1000/a\_b},
  file = {/home/ann/a.pdf}, Bdsk-Url-1 = {x}, annote = {dull}, url = {file:///home/ann/a.pdf}, pdf2 = {C:\a.pdf}}
@xdata{shared, note = {n}}
"""


def test_keys_are_found_in_any_case_or_by_an_alias():
    bib = database(LIBRARY)
    assert bib.keys == ["whole", "Part"]
    assert [bib.find(key) for key in ("part", "older", "shared", "none", "")] == ["Part", "Part", None, None, None]


def test_a_key_is_found_however_its_accents_are_composed():
    assert database("@misc{e\u0301,}").find("É") == "é"


def test_two_works_whose_keys_differ_in_case_both_stay():
    bib = database("@misc{lee, note=1}\n@misc{Lee, note=2}")
    assert [bib.find(key) for key in ("lee", "Lee", "LEE")] == ["lee", "Lee", "lee"]


def test_written_is_as_typed_and_entry_is_repaired():
    bib = database(LIBRARY)
    written, entry = bib.written("Part"), bib.entry("Part")
    assert (written.fields["title"], written.fields.get("publisher"), written.line) == ("R&D", None, 3)
    assert (entry.fields["title"], entry.fields["publisher"]) == (r"R\&D", "Harbour Press")
    assert [bib.field("Part", name) for name in ("doi", "month", "none")] == ["10.1000/a_b", "May", None]
    assert [bib.field_line("Part", name) for name in ("title", "doi", "publisher")] == [4, 6, 3]


def test_a_string_means_what_it_meant_at_that_place():
    entries, _ = forgiving("@string{s=1} @misc{a, note=s} @string{s=s # 2} @misc{b, note=s}", "@misc{c, note=s}")
    assert [entry.fields["note"] for entry in entries.values()] == ["1", "12", "12"]


def test_a_string_can_use_the_styles_macro():
    bib = database('@string{s = jan # " 1"} @misc{k, note=s}')
    terse = STANDARD._replace(macros={"jan": "Jan."})
    notes = [bib.read(schema, ["k"], print).entries[0].fields["note"] for schema in (terse, STANDARD)]
    assert notes == ["Jan. 1", "January 1"]


def test_strings_that_define_each_other_end():
    entries, (problem,) = forgiving("@string{a = b} @string{b = a} @misc{k, note=a}")
    assert (entries["k"].fields["note"], problem.code) == ("a", Code.UNDEFINED_STRING)


def test_a_parent_may_come_before_its_children():
    text = "@book{p, year=1}\n@misc{a, crossref={p}}\n@misc{b, crossref={p}}"
    entries, problems = forgiving(text, cite=["b", "a"])
    assert (list(entries), entries["a"].fields, problems) == (["b", "a", "p"], {"year": "1", "crossref": "p"}, [])
    assert forgiving(text, cite=["a"])[0]["a"].fields == {"year": "1"}


def test_fields_are_inherited_through_several_levels_and_circles_end():
    text = "@misc{a, crossref={b}} @misc{b, crossref={c}, note=1} @misc{c, crossref={a}, year=2}"
    assert forgiving(text, cite=["a"])[0]["a"].fields == {"note": "1", "year": "2"}


def test_a_missing_parent_is_reported_at_its_field_on_every_reading():
    bib = database("@misc{k,\n crossref={none}}")
    problems = []
    for _ in range(2):
        assert bib.read(STANDARD, ["k"], problems.append).entries[0].fields == {}
    assert [(one.code, one.line, one.key) for one in problems] == [(Code.BAD_CROSSREF, 2, "k")] * 2


def test_check_covers_every_entry_and_field():
    problems = []
    database("@misc{a, price=1, price=2}\n@misc{b, author={Al Bo,}, journal=cacm}").check(problems.append)
    assert [(one.code, one.key) for one in problems] == [(Code.REPEATED_FIELD, "a"), (Code.BAD_NAME, "b")]


def test_an_exported_entry_stands_alone_and_holds_nothing_private():
    copied = to_bibtex(database(LIBRARY), "Part")
    assert copied == (
        "@incollection{Part,\n  title = {R&D},\n  date = {2020-05},\n  doi = {https://doi.org/10.1000/a\\_b},\n"
        "  publisher = {Harbour Press},\n  booktitle = {Tides},\n  booksubtitle = {A Reader},\n}\n"
    )
    assert exact(copied)[1] == []


def test_an_exported_month_is_a_macro_again():
    assert "  month = mar,\n" in to_bibtex(database(LIBRARY), "whole")


BOOK = "@book{whole, title={Coasts}, editor={Bo Wu}, publisher={Acme}, year=2019, month=may}\n"


@pytest.mark.parametrize(
    ("date", "month"), [("date={2019}", None), ("year=2021", None), ("year=2019", "May"), ("note={n}", "May")]
)
@pytest.mark.parametrize("cite", [["k"], ["k", "whole"]])
def test_a_child_with_a_date_of_its_own_takes_no_month(date, month, cite):
    text = f"{BOOK}@incollection{{k, title={{Tides}}, crossref={{whole}}, {date}}}"
    assert forgiving(text, cite=cite)[0]["k"].fields.get("month") == month
    assert ("month = may" in to_bibtex(database(text), "k")) == bool(month)


def test_an_inbook_names_its_book_without_its_parent():
    text = (
        BOOK + "@inbook{k, author={Ann Lee}, title={Tides}, crossref={whole}}\n@inbook{c, chapter=2, crossref={whole}}"
    )
    part, chapter = (forgiving(text, cite=[key])[0][key] for key in ("k", "c"))
    assert (part.type, part.fields["title"], part.fields["booktitle"]) == ("incollection", "Tides", "Coasts")
    assert (chapter.type, chapter.fields["title"], chapter.fields.get("booktitle")) == ("inbook", "Coasts", None)
    assert "  booktitle = {Coasts},\n" in to_bibtex(database(text), "k")


def test_a_filter_sees_fields_where_they_were_typed():
    bib = database("@misc{k, author={Lee, A.B.}, publisher={Zenodo}, note={cited By 3}}")
    assert bib.entry("k").fields == {"author": "Lee, A.B.", "publisher": "Zenodo", "note": "cited By 3"}
