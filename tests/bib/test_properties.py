"""Seeded properties of the two readings."""

import subprocess
from pathlib import Path
from random import Random

import pytest

from bibplug.bib.exact.reader import read_exact
from bibplug.bib.forgiving.export import to_bibtex
from bibplug.bib.forgiving.repairs import repair
from bibplug.bib.forgiving.scanner import balance
from bibplug.bib.forgiving.standard import STANDARD, words
from tests.bib import generate
from tests.bib.helpers import database, exact, files, forgiving

PIECES = [
    *"{}\\$%&_#^~<>/,;= '\"é\xa0²|i-",
    *sorted(words(r"<i> </i> <sub> </sub> $\less$ {\textgreater} {$<$ &amp; &#123; \' \v \i \TeX \url http://a \$")),
    *sorted(words(r"<math> </math> <msub> </msub> \( \) \ifmmode \else \fi 10.1/ %7B doi.org/ 2020 jan Ab </a>")),
    *(" and ", "et al.", "<a href='", "family=", "given=", r"{\$}", r"{\textbackslash}", r"$\{$", r"$\}$"),
    *("A.", "AB", "Jr.", "III", " & ", "林", "Team", "cited By 1", "Publisher: ", "OCLC: ", "Conference of ", "arXiv:"),
]
FIELDS = sorted(
    words("author title subtitle titleaddon doi url month date year edition type eprint eprinttype arxivid journal")
    | words("journaltitle journalsubtitle volume pmid crossref xdata pages version")
    | words("collaboration translator note pubstate publisher organization howpublished university articleno city")
)
TYPES = ["thesis", "patent", "article", "misc", "book", "unpublished", "inproceedings"]


def odd_text(random):
    return balance("".join(random.choices(PIECES, k=random.randint(0, 10))))


@pytest.mark.parametrize("first", [0, 200])
def test_a_clean_database_reads_the_same_both_ways(first):
    for seed in range(first, first + 200):
        random = Random(seed)
        text, keys = generate.clean_database(random)
        cite, least = random.sample(keys, random.randint(1, len(keys))), random.randint(1, 3)
        ours, theirs = (read(text, cite=cite, min_crossrefs=least) for read in (forgiving, exact))
        assert (list(ours[0].values()), ours[1]) == (list(theirs[0].values()), []), f"seed {seed}"
        assert database(text).preamble == read_exact(files(text), cite, STANDARD, lambda _: None).preamble


@pytest.mark.needs("kpsewhich")
def test_bibtexs_own_example_reads_the_same_both_ways():
    path = subprocess.run(["kpsewhich", "xampl.bib"], capture_output=True, text=True).stdout.strip()
    if not path:
        pytest.skip("xampl.bib is not installed")
    data = Path(path).read_bytes()
    assert len(exact(data)[0]) > 30
    assert forgiving(data) == exact(data)


def test_damage_to_one_entry_costs_no_other():
    for seed in range(500):
        random = Random(seed)
        hurt = generate.damage(random, '@book{hurt,\n title = {A {B}},\n note = "C" # jan,\n year = 1999\n}')
        entries, _ = forgiving(f"@misc{{before, note=1}}\n{hurt}\n@misc{{after,\n note={{2}}}}\n".encode("latin-1"))
        assert [entries[key].fields for key in ("before", "after")] == [{"note": "1"}, {"note": "2"}], f"seed {seed}"


def test_damaged_text_gives_balanced_fields_and_located_problems():
    for seed in range(500):
        random = Random(seed)
        text = generate.damage(random, generate.odd_database(random))
        for read in (forgiving, exact):
            entries, problems = read(text.encode("latin-1"))
            assert all(balance(value) == value for entry in entries.values() for value in entry.fields.values()), seed
            assert all(one.file == "refs.bib" and 1 <= one.line <= len(text) for one in problems), seed


def test_repairs_keep_braces_balanced():
    for seed in range(3000):
        text = odd_text(Random(seed))
        for name in ("title", "author", "doi"):
            mended = repair(name, text)[0]
            assert balance(mended) == mended, f"{name} of seed {seed}"


def test_one_field_is_that_of_the_whole_entry_and_an_export_reads_back():
    for seed in range(500):
        random = Random(seed)
        fields = "".join(f", {name}={{{odd_text(random)}}}" for name in random.sample(FIELDS, 6))
        text = f"@{random.choice(TYPES)}{{k{fields}}}"
        bib, whole = database(text), database(text).entry("k").fields
        assert all(bib.field("k", name) == whole.get(name) for name in [*FIELDS, "archiveprefix"]), f"seed {seed}"
        printed = forgiving(text)[0]["k"].fields
        assert all(balance(value) == value for value in (*whole.values(), *printed.values())), f"seed {seed}"
        assert database(to_bibtex(bib, "k")).written("k").fields.items() <= bib.written("k").fields.items()
