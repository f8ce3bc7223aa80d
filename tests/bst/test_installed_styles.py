"""Every style of the TeX installation, and its large databases, beside the installed BibTeX."""

import pytest

from bibplug.bst import Alphabet, Style
from tests.bst.helpers import assert_same, bibplug, bibtex, installed, run_exactly, write_job
from tests.bst.remake_golden import GOLDEN

pytestmark = pytest.mark.needs("bibtex", "kpsewhich")
SHARES = 8


def compare(folder, style, database):
    write_job(folder, style.read_bytes(), database.read_bytes())
    assert_same(bibplug(folder), bibtex(folder), f"{style.name} with {database.name}")


@pytest.mark.parametrize("share", range(SHARES))
def test_every_style(share, tmp_path):
    styles = sorted(installed("plain.bst").parents[1].rglob("*.bst"))[share::SHARES]
    assert styles
    examples = installed("xampl.bib")
    for style in styles:
        compare(tmp_path, style, examples)


@pytest.mark.parametrize("style", ["alpha", "apalike", "IEEEtran", "ACM-Reference-Format", "apsrev4-2", "jurabib"])
def test_a_damaged_database_with_high_bytes(style, tmp_path):
    compare(tmp_path, installed(f"{style}.bst"), GOLDEN / "refs.bib")


@pytest.mark.parametrize(
    ("style", "database"), [("plain", "tugboat"), ("alpha", "font"), ("plainnat", "texbook3"), ("IEEEtran", "typeset")]
)
def test_large_databases(style, database, tmp_path):
    compare(tmp_path, installed(f"{style}.bst"), installed(f"{database}.bib"))


@pytest.mark.parametrize("style", ["plain", "alpha", "plainnat", "IEEEtran", "apsrev4-2", "apacite"])
def test_the_alphabets_agree_on_ascii(style):
    source, database = installed(f"{style}.bst").read_text("latin-1"), installed("xampl.bib").read_bytes()
    as_bytes, as_text = (run_exactly(Style(source, style, alphabet), database, wrap=True) for alphabet in Alphabet)
    assert "\\bibitem" in as_bytes
    assert as_text == as_bytes
