"""The .bbl and the log that real BibTeX made from our own styles and database."""

import re

import pytest

from bibplug.bst.program import BUILT_INS
from tests.bst.helpers import bibplug, bibtex
from tests.bst.remake_golden import GOLDEN, STYLES, golden_files


@pytest.mark.parametrize("program", [bibplug, pytest.param(bibtex, marks=pytest.mark.needs("bibtex"))])
@pytest.mark.parametrize("style", STYLES, ids=lambda path: path.stem)
def test_golden_files(program, style, tmp_path):
    for path, text in golden_files(program, style, tmp_path).items():
        assert text.split("\n") == path.read_bytes().decode("latin-1").split("\n"), path.name


def test_the_tour_uses_every_built_in():
    assert set(BUILT_INS) <= set(re.split(r"[\s{}']", (GOLDEN / "tour.bst").read_text()))
