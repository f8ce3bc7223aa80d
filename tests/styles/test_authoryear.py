"""Expected texts follow the patterns of APA's seventh edition, except that whole works keep their capitals."""

import pytest

import bibplug
from tests.styles.runs import HERE

EXPECTED = {
    "article": r"Berg, J., \& Wu, B. (2002). Tides of the {Baltic} sea. {\em Coastal Letters}, {\em 12}(3), 101--118.",
    "book": r"Jones, R. L. (1979). {\em A Field Guide to Dunes} (2nd ed., Shore Books, Vol. 4). Gull Press.",
    "booklet": r"Kristiansen, I. (1974). {\em Walking the Flats}. Leaflet.",
    "conference": r"Roux, J.-P. (1998). Is sand a fluid? In {\em Proc. Grain Symposium} (p. 7).",
    "inbook": r"Sol, A., \& Lee, T. (Eds.). (1991). {\em Estuaries} (3rd ed., Chapter 3, pp. 40--61). Gull Press.",
    "incollection": r"van der Meer, M. (1992). Salt and silt. In A. Sol \& T. Lee (Eds.), {\em Marsh Studies} "
    r"(pp. 51--84). Gull Press.",
    "inproceedings": r"Berg, J., Wu, B., \& Ford, S., Jr. (2005). Counting waves. In T. Lee (Ed.), "
    r"{\em Proc. Wave Congress} (pp. 1--9). Gull Press.",
    "manual": r"Harbour Office. (2010). {\em Buoy Handbook} (11th ed.).",
    "mastersthesis": r"Nagy, E. (2011). {\em Drift of Kelp} [Master's thesis, Coast University].",
    "misc": r"Diaz, O., et al. (2020). {\em Tide Tables}. Data set.",
    "phdthesis": r"Chen, L. (2015). {\em Sorting of Pebbles} [Doctoral dissertation, Coast University].",
    "proceedings": r"Lee, T. (Ed.). (2005). {\em Proc. Wave Congress}. Gull Press.",
    "techreport": r"Patel, U. (1987). {\em Dyke Heights} (Report No. FI-17). Flood Institute.",
    "unpublished": r"Ito, K. (2021). {\em Notes on Foam}. 2nd draft.",
}


def works(*rows):
    entries = (f"@misc{{{key}, author = {{{who}}}, year = {{{year}}}, title = {{{key}}}}}" for key, who, year in rows)
    return "\n".join(entries)


def crowd(size):
    return " and ".join(f"Al Name{number}" for number in range(1, size + 1))


def years(output):
    return {key: label.partition("}(")[2].partition("){")[0] for key, label in output.labels.items()}


def test_every_type(run):
    assert run("authoryear", (HERE / "types.bib").read_text(encoding="utf-8")).texts == EXPECTED


@pytest.mark.parametrize(
    ("names", "short", "long"),
    [
        ("Jan Berg", "Berg", "Berg"),
        ("Jan Berg and Bo Wu", "Berg and Wu", "Berg and Wu"),
        ("Jan Berg and Bo Wu and Li van Dam", "Berg et al.", "Berg, Wu, and van Dam"),
        ("Jan Berg and others", "Berg et al.", "Berg et al."),
        ("Jan Berg and Bo Wu and others", "Berg et al.", "Berg, Wu, et al."),
        (crowd(21), "Name1 et al.", "Name1 et al."),
    ],
)
def test_labels_for_natbib(run, names, short, long):
    assert run("authoryear", works(("k", names, 2002))).labels == {"k": f"{{{short}}}(2002){{{long}}}"}


def test_twenty_authors_are_printed_and_more_are_elided(run):
    texts = run("authoryear", works(("twenty", crowd(20), 2001), ("more", crowd(25), 2002))).texts
    nineteen = "".join(f"Name{number}, A., " for number in range(1, 20))
    assert texts["twenty"].startswith(nineteen + r"\& Name20, A. (2001).")
    assert texts["more"].startswith(nineteen + ". . . Name25, A. (2002).")


def test_works_that_cite_alike_get_letters_though_others_come_between(run):
    bib = works(
        ("z", "Jan Berg and Bo Wu and Li Chen", 2002),
        ("y", "Jan Berg and Tom Lee", 2002),
        ("x", "Jan Berg and Al Ash and Li Chen", 2002),
    )
    output = run("authoryear", bib)
    assert list(years(output).items()) == [("x", "2002a"), ("y", "2002"), ("z", "2002b")]
    assert "(2002b)." in output.texts["z"]


def test_undated_works_come_first_and_those_in_press_last(run):
    rows = [("e", "in press"), ("d", "in press"), ("c", 1999), ("b", ""), ("a", "")]
    output = run("authoryear", works(*((key, "Jan Berg", year) for key, year in rows)))
    assert list(years(output).values()) == ["n.d.-a", "n.d.-b", "1999", "in press-a", "in press-b"]
    assert output.texts["a"] == r"Berg, J. (n.d.-a). {\em a}."


def test_a_long_list_of_authors_does_not_hide_the_year_from_the_sort(run):
    assert list(run("authoryear", works(("a", crowd(90), 2002), ("b", crowd(90), 2001))).items) == ["b", "a"]


@pytest.mark.parametrize("year", ["{1984}", "[1984]", "1984 (reprint)", r"{\noop{b}}1984", "1984--85"])
def test_the_cited_year_has_nothing_that_would_break_the_label(run, year):
    assert years(run("authoryear", works(("k", "Jan Berg", year)))) == {"k": "1984"}


@pytest.mark.parametrize(
    ("fields", "cited", "text"),
    [
        ("editor = {Bo Wu}, organization = {Office}, key = {K}", "Wu", r"Wu, B. (Ed.). (2002). {\em Tides}. Office."),
        ("organization = {Office}, key = {K}", "Office", r"Office. (2002). {\em Tides}."),
        ("key = {K}", "K", r"K. (2002). {\em Tides}."),
        ("note = {Online}", "Tides", r"{\em Tides}. (2002). Online."),
    ],
)
def test_what_stands_in_for_an_author(run, fields, cited, text):
    output = run("authoryear", f"@misc{{k, title = {{Tides}}, year = 2002, {fields}}}")
    assert output.items == {"k": (f"{{{cited}}}(2002){{{cited}}}", text)}


def test_a_publisher_who_is_the_author_is_named_once(run):
    bib = "@book{k, author = {{Wave Society}}, title = {Rules}, publisher = {Wave Society}, year = 2020}"
    assert run("authoryear", bib).texts == {"k": r"{Wave Society}. (2020). {\em Rules}."}


@pytest.mark.parametrize(
    ("edition", "printed"),
    [("1", "1st"), ("22", "22nd"), ("12", "12th"), ("Third", "3rd"), ("2nd Edition", "2nd"), ("Rev. ed.", "Rev.")],
)
def test_editions(run, edition, printed):
    bib = f"@manual{{k, title = {{T}}, edition = {{{edition}}}}}"
    assert run("authoryear", bib).texts == {"k": rf"{{\em T}} ({printed} ed.). (n.d.)."}


@pytest.mark.parametrize(
    ("entry", "text"),
    [
        (
            "@article{k, year = 2020, journal = {Sea}, volume = 3, number = 2, eid = {e142}, pages = {e142}",
            r"(2020). Tides. {\em Sea}, {\em 3}(2), Article e142.",
        ),
        (
            "@software{k, year = 2020, version = {1.2}, publisher = {Depot}",
            r"(2020). {\em Tides} (Version 1.2) [Computer software]. Depot.",
        ),
        ("@dataset{k, year = 2020, institution = {Depot}", r"(2020). {\em Tides} [Data set]. Depot."),
        ("@misc{k, urldate = {2023-05-04}", r"(n.d.). {\em Tides}. Retrieved May 4, 2023."),
        (
            r"@misc{k, urldate = {2023-05-04}, url = {http://a.org/b_c}, howpublished = {\url{http://a.org/b_c}}",
            r"(n.d.). {\em Tides}. \url{http://a.org/b_c}. Retrieved May 4, 2023.",
        ),
        ("@misc{k, year = 2020, urldate = {2023-05-04}, url = {https://example.org}", r"(2020). {\em Tides}."),
        ("@misc{k, urldate = {2023-05-04}, doi = {10.1/a}", r"(n.d.). {\em Tides}."),
    ],
)
def test_online_works(run, entry, text):
    assert run("authoryear", entry + ", author = {Ann Lee}, title = {Tides}}").texts == {"k": f"Lee, A. {text}"}


def test_an_undated_page_is_retrieved_from_its_address(tmp_path):
    bib = "@online{k, author = {Ann Lee}, title = {Tides}, urldate = {2023-11-14}, url = {https://example.org/~a_b}}"
    (tmp_path / "refs.bib").write_text(bib)
    (entry,) = bibplug.render(tmp_path / "refs.bib", style="authoryear")
    assert " ".join(entry["text"].split()).endswith("Tides. Retrieved November 14, 2023, from https://example.org/~a_b")
    assert entry["html"].count('href="https://example.org/~a_b"') == 1


def test_two_groups_as_authors_have_no_comma_between_them(run):
    text = run("authoryear", works(("k", "{Gull Press} and {Wave Society}", 2020))).texts["k"]
    assert text.startswith(r"{Gull Press} \& {Wave Society}. (2020).")
