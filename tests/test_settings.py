import pytest

from bibplug.diagnostics import BibplugError
from bibplug.settings import Settings


@pytest.mark.parametrize(
    ("name", "given", "read"),
    [
        ("links", False, ()),
        ("links", "arXiv", ("arxiv",)),
        ("brackets", "()", ("(", ")")),
        ("brackets", "", ("", "")),
        ("brackets", ["<<", ">>"], ("<<", ">>")),
        ("max_authors", "3", 3),
        ("newest_first", "1", True),
        ("highlight_names", "Ann Lee", ("Ann Lee",)),
        ("encoding", "Latin2", "iso8859-2"),
        ("style", None, "plain"),
    ],
)
def test_values(name, given, read):
    assert getattr(Settings.read({name: given}), name) == read


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("links", ["isbn"]),
        ("brackets", "("),
        ("brackets", 3),
        ("max_authors", -1),
        ("max_authors", True),
        ("newest_first", "yes"),
        ("newest_first", []),
        ("reference_style", "apa"),
        ("macros", {"two words": "x"}),
        ("macros", ["R"]),
        ("encoding", "klingon"),
        ("encoding", "rot13"),
        ("style", 3),
    ],
)
def test_a_bad_value_names_the_option_as_the_host_spells_it(name, given):
    with pytest.raises(BibplugError, match=f"bibtex_{name} must be"):
        Settings.read({name: given}, "bibtex_{}".format)


def test_an_unknown_option_gets_a_suggestion():
    with pytest.raises(BibplugError, match='did you mean "max_authors"'):
        Settings.read({"max_author": 3})
