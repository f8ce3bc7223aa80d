"""Files as different programs save them."""

import pytest

from bibplug.bib.encoding import decode
from bibplug.diagnostics import Code
from tests.bib.helpers import database

TEXT = "% Notes\n@book{k,\n  title = {Renée – „Gruß“, CAFÉ”}}\n"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp1252"]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_encodings_and_line_endings(encoding, newline):
    data = TEXT.replace("\n", newline).encode(encoding)
    assert decode(data) == TEXT
    assert (database(data).field_line("k", "title"), database(data).diagnostics) == (3, [])


def test_a_mixed_file_is_read_and_pointed_out():
    bib = database("@misc{a, note={Łódź}}\r\n".encode() + "@misc{b, note={Müller}}".encode("cp1252"))
    assert [bib.field(key, "note") for key in "ab"] == ["Łódź", "Müller"]
    assert [(one.code, one.line) for one in bib.diagnostics] == [(Code.ENCODING, 2)]


@pytest.mark.parametrize(("name", "encoding"), [("Петров", "cp1251"), ("Müller", "mac-roman"), ("Wałęsa", "cp1250")])
def test_another_code_page_is_pointed_out_unless_the_file_names_it(name, encoding):
    entry = f"@misc{{k, note={{{name}}}}}".encode(encoding)
    assert [one.code for one in database(entry).diagnostics] == [Code.ENCODING]
    assert database(f"% Encoding: {encoding}\n".encode() + entry).field("k", "note") == name


def test_files_joined_with_their_marks():
    assert decode("a".encode("utf-8-sig") + "b".encode("utf-8-sig")) == "ab"


def test_utf_16_that_is_cut_short():
    bib = database("@misc{k, note=1}\n".encode("utf-16") + b"x")
    assert (bib.keys, [one.code for one in bib.diagnostics]) == (["k"], [Code.ENCODING])
