"""The labels of unsrtalpha and sample."""

from string import ascii_lowercase

import pytest

from tests.styles.runs import HERE


def works(*rows):
    return "".join(f"@misc{{{key}, author = {{{who}}}, year = {year}, title = {{{key}}}}}\n" for key, who, year in rows)


def test_unsrtalpha_letters_entries_that_are_not_neighbours(run):
    bib = works(("x", "Jan Berg and Bo Wu", 2002), ("y", "Li Chen", 2002), ("z", "Al Bay and Ed West", 2002))
    assert list(run("unsrtalpha", bib, "x,y,z").labels.items()) == [("x", "BW02a"), ("y", "Che02"), ("z", "BW02b")]
    assert list(run("unsrtalpha", bib, "z,y,x").labels.items()) == [("z", "BW02a"), ("y", "Che02"), ("x", "BW02b")]


def test_unsrtalpha_is_alpha_in_another_order(run):
    bib = (HERE / "types.bib").read_text(encoding="utf-8")
    ours, alpha = run("unsrtalpha", bib), run("alpha", bib)
    assert ours.items == alpha.items
    assert list(ours.items) == list(run("unsrt", bib).items) != list(alpha.items)


@pytest.mark.parametrize(("style", "stem"), [("unsrtalpha", "Ber84"), ("sample", "Berg84")])
def test_labels_a_century_apart_are_told_apart(run, style, stem):
    labels = run(style, works(("x", "Jan Berg", 1884), ("y", "Jan Berg", 1984))).labels
    assert labels == {"x": f"{stem}a", "y": f"{stem}b"}


@pytest.mark.parametrize(("style", "stem"), [("unsrtalpha", "Ber02"), ("sample", "Berg02")])
def test_letters_go_on_past_z(run, style, stem):
    output = run(style, works(*((f"k{n:02}", "Jan Berg", 2002) for n in range(54))))
    letters = [*ascii_lowercase, *(f"a{letter}" for letter in ascii_lowercase), "ba", "bb"]
    assert list(output.labels.values()) == [stem + letter for letter in letters]


def test_sample_is_labelled_and_sorted_by_surname_and_year(run):
    bib = works(
        ("k", "Ida Kristiansen", 1974),
        ("j3", "Richard L. Jones and Bo Wu", 1982),
        ("j2", "Richard L. Jones", 1982),
        ("j1", "Richard L. Jones and Al Ash", 1979),
        ("m", r"Eva M{\"u}ller", 1990),
        ("w", "Bo Wu", 2001),
        ("v", "Mia van der Meer", 1992),
    )
    labels = ["Jones79", "Jones82a", "Jones82b", "Krist74", "Meer92", r"M{\"u}lle90", "Wu01"]
    output = run("sample", bib)
    assert list(output.labels.items()) == list(zip(["j1", "j2", "j3", "k", "v", "m", "w"], labels, strict=True))


@pytest.mark.parametrize(
    ("fields", "label"),
    [
        ("author = {Pat O'Brien}", "OBrie10"),
        ("author = {Mei Li-Wong}", "LiWon10"),
        ("author = {{R Core Team}}", "RCore10"),
        ("organization = {The Harbour Office}", "Harbo10"),
        ("key = {Tide tables}", "Tidet10"),
        ("title = {Nobody's}", "mykey10"),
    ],
)
def test_a_sample_label_is_made_of_letters(run, fields, label):
    assert run("sample", f"@manual{{my_key, {fields}, year = 2010}}").labels == {"my_key": label}


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("Richard Lee Jones", "Jones, R. L."),
        ("Jean-Paul Roux", "Roux, J.-P."),
        ("Ford, Jr., Sam", "Ford, S., Jr."),
        ("{Harbour Office}", "{Harbour Office}."),
        ("Jan Berg and Bo Wu and Li Chen", "Berg, J., Wu, B., and Chen, L."),
    ],
)
def test_sample_puts_surnames_first(run, name, printed):
    assert run("sample", f"@misc{{k, author = {{{name}}}}}").texts == {"k": printed}
