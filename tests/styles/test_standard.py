"""plain, unsrt, alpha and abbrv give the bytes and the warnings of TeX's styles of those names."""

import pytest

from tests.styles.random_entries import random_database
from tests.styles.remake_golden import GOLDEN, database, golden_files
from tests.styles.runs import STANDARD, in_bibtex, tex_style

pytestmark = pytest.mark.parametrize("style", STANDARD)


def assert_as_tex(style, bib, cite="*"):
    ours, theirs = in_bibtex(style, bib, cite), tex_style(style, bib, cite)
    assert ours.bbl.split("\n") == theirs.bbl.split("\n")
    assert ours.complaints == theirs.complaints
    return ours


def test_golden_files(style, run):
    for name, text in golden_files(style, run(style, database())).items():
        assert text == (GOLDEN / name).read_text(encoding="utf-8")


@pytest.mark.needs("bibtex")
@pytest.mark.parametrize("seed", range(3))
def test_random_entries(style, seed):
    output = assert_as_tex(style, random_database(seed, 500, broken_names=seed == 0))
    assert output.bbl.count("\\bibitem") == 500
    assert output.warnings


@pytest.mark.needs("bibtex")
def test_some_entries_cited_out_of_order(style):
    assert_as_tex(style, random_database(9, 200), ",".join(f"k{number}" for number in range(150, 0, -3)))


@pytest.mark.needs("bibtex")
@pytest.mark.parametrize("size", [0, 1, 9, 10, 26, 27, 40, 99, 100])
def test_widest_label_and_letters_past_z(style, size):
    assert_as_tex(style, "".join(f"@misc{{k{n}, author = {{Jan Berg}}, year = 2002}}\n" for n in range(size)))


@pytest.mark.needs("bibtex")
def test_entries_that_differ_only_past_the_end_of_the_sort_key(style):
    titles = ["Wave " * length + last for length in range(92, 102) for last in "ba"]
    entries = (f"@misc{{k{n}, author = {{Jan Berg}}, title = {{{title}}}}}\n" for n, title in enumerate(titles))
    assert_as_tex(style, "".join(entries))
