"""The repairs beside BibTeX's own reading, on the large and carefully kept databases that TeX installs."""

import re
import subprocess
from pathlib import Path

import pytest

from bibplug.bib.forgiving.repairs.names.parts import is_organization
from bibplug.bib.forgiving.standard import LINK_FIELDS, STANDARD
from bibplug.bst.names import format_name, split_names
from bibplug.diagnostics import Code
from tests.bib.helpers import exact, forgiving

FILES = ["tugboat", "typeset", "font", "texbook1", "texbook2", "texbook3", "printing-history", "epodd", "texgraph"]
SCHEMA = STANDARD._replace(fields=STANDARD.fields - LINK_FIELDS - {"annote", "month"})
# What BibTeX takes for a surname and is none: the end of a given name such as "Chih-sung", and an initial.
NO_SURNAME = re.compile(r"[A-Z]\w+-[a-z]+ |^\w+( \w+)? [A-Z]\.( [A-Z]\.)?$")


def letters(text):
    """Without commands, braces, accents and punctuation, which repairs may spell in other ways."""
    text = re.sub(r"\\[`'^~=.\"] ?\{?\\?[A-Za-z]|\\[cuvHk][ {]\\?[A-Za-z]|\\[A-Za-z]+", "", text)
    return re.sub(r"[^A-Za-z0-9]", "", text)


def surname(name):
    return letters(format_name(name, "{vv }{ll}"))


@pytest.fixture(scope="module", params=FILES)
def pairs(request):
    """Each entry as BibTeX reads it, and as a style gets it from a site."""
    path = subprocess.run(["kpsewhich", f"{request.param}.bib"], capture_output=True, text=True).stdout.strip()
    if not path:
        pytest.skip(f"{request.param}.bib is not installed")
    data = Path(path).read_bytes()
    theirs, _ = exact(data, schema=SCHEMA)
    ours, problems = forgiving(data, schema=SCHEMA)
    assert [one for one in problems if one.code in (Code.BIB_SYNTAX, Code.BAD_NAME)] == []
    assert list(ours) == list(theirs)
    return [(theirs[key], ours[key]) for key in theirs]


@pytest.mark.needs("kpsewhich")
def test_people_keep_their_number_and_their_surnames(pairs):
    for theirs, ours in pairs:
        for field in ("author", "editor"):
            if field not in theirs.fields:
                continue
            typed, mended = split_names(theirs.fields[field]), split_names(ours.fields[field])
            assert len(mended) == len(typed), theirs.key
            for before, after in zip(typed, mended, strict=True):
                assert sorted(letters(after)) == sorted(letters(before)), theirs.key
                if not NO_SURNAME.search(before) and not is_organization(before):
                    assert surname(after) == surname(before), theirs.key


@pytest.mark.needs("kpsewhich")
def test_no_text_is_lost_and_no_formula_is_undone(pairs):
    for theirs, ours in pairs:
        everything = " ".join(map(letters, ours.fields.values())).lower()
        for name, text in theirs.fields.items():
            if name in ("title", "booktitle", "journal", "note", "pages", "year") and name in ours.fields:
                assert letters(text) in letters(ours.fields[name]), (theirs.key, name)
                assert ours.fields[name].count(r"\$") == text.count(r"\$"), (theirs.key, name)
            elif name not in (
                "author",
                "editor",
                "edition",
                "address",
            ):  # A child's location beats its parent's address
                assert letters(text).lower() in everything, (theirs.key, name)
