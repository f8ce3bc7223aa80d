"""A file that is no style is never quoted, and every style is still taken for one."""

import pytest

from bibplug.citing.library import Library
from bibplug.diagnostics import BibplugError, Code
from bibplug.settings import Settings
from bibplug.styles import find_style
from tests.bst.helpers import installed

STYLE = 'ENTRY {title} {} {}\nFUNCTION {misc} { "x" write$ }\nREAD\n'


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("private.txt", "hunter2 is the password\n\nread hunter2\n\nsort hunter2"),
        ("private.bst", "hunter2: x\n% ENTRY {title} {} {}"),
        ("private.conf", 'entry {\n  hunter2 = "x"\n}\n\nstrings { hunter2 }'),
        ("private.js", "function hunter2() {}\nfunction {hunter2}"),
        ("private.py", 'hunter2 = "FUNCTION {a} {}"'),
        ("private.bin", "hunter2=1\0TITLE=ENTRY {a} {} {}\0"),
        ("empty.bst", ""),
    ],
)
def test_another_file_gets_one_message_that_quotes_none_of_it(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises(BibplugError, match=f'"{name}" is not a BibTeX style') as caught:
        find_style(str(tmp_path / name))
    diagnostic = caught.value.diagnostic
    assert (diagnostic.code, diagnostic.file) == (Code.STYLE_ERROR, str(tmp_path / name))
    assert "hunter2" not in repr(diagnostic)


@pytest.mark.parametrize(
    "data",
    [
        STYLE.encode("utf-8-sig"),
        STYLE.encode("utf-16"),
        b"From: a stray line\r\r" + STYLE.lower().replace("\n", "\r").encode(),
        b"STRINGS{s}Entry % fields\n{title % {\n}\n\n{}{}",
    ],
    ids=["mark", "utf-16", "stray", "comments"],
)
def test_a_style_can_have_any_suffix_and_layout(tmp_path, data):
    (tmp_path / "mine.txt").write_bytes(data)
    assert find_style("mine.txt", [tmp_path]).data == data


@pytest.mark.parametrize(
    ("source", "fault"), [(STYLE.replace("ENTRY", "ENTYR"), "entyr is an illegal"), ("ENTRY {title", "Illegal end")]
)
def test_a_style_with_a_fault_keeps_its_messages(tmp_path, source, fault):
    (tmp_path / "faulty.bst").write_text(source)
    (tmp_path / "refs.bib").write_text("@misc{a, title = {A}}")
    problems = []
    with pytest.raises(BibplugError, match="writes no list"):
        Library(["refs.bib"], str(tmp_path), Settings(), problems.append).make_list(["a"], "faulty")
    assert (fault in problems[0].message, problems[0].line) == (True, 1)


@pytest.mark.needs("bibtex", "kpsewhich")
def test_every_installed_style_is_taken_for_one():
    paths = list(installed("plain.bst").parents[1].rglob("*.bst"))
    assert paths
    for path in paths:
        assert find_style(str(path)).data == path.read_bytes()
