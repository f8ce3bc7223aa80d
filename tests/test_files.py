import os

import pytest

from bibplug import limits
from bibplug.diagnostics import BibplugError, Code
from bibplug.files import kpsewhich, read_file, search_path


def test_a_file_is_read_as_bytes(tmp_path):
    (tmp_path / "refs.bib").write_bytes(b"\xff\r\n")
    assert read_file(tmp_path / "refs.bib", Code.BIBFILE_ERROR) == b"\xff\r\n"


@pytest.mark.parametrize("name", ["absent.bib", ".", "a\0b"], ids=["absent", "directory", "nul"])
def test_a_failure_has_the_callers_code_and_names_the_file(tmp_path, name):
    with pytest.raises(BibplugError) as caught:
        read_file(tmp_path / name, Code.AUX_ERROR)
    assert (caught.value.diagnostic.code, caught.value.diagnostic.file) == (Code.AUX_ERROR, str(tmp_path / name))


def test_the_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_SIZE", 4)
    path = tmp_path / "refs.bib"
    path.write_bytes(b"1234")
    assert read_file(path, Code.BIBFILE_ERROR) == b"1234"
    path.write_bytes(b"12345")
    with pytest.raises(BibplugError, match=r"limit of 4 bytes \[limit\]"):
        read_file(path, Code.BIBFILE_ERROR)


def test_variables_are_joined_without_empty_elements_or_repeats(monkeypatch):
    monkeypatch.setenv("FIRST", os.pathsep.join(["", "a", "", "b", ""]))
    monkeypatch.setenv("SECOND", "b;c")
    monkeypatch.delenv("UNSET", raising=False)
    assert search_path("FIRST", "UNSET", "SECOND") == ["a", "b", "c"]


def test_home_variables_and_the_index_mark(monkeypatch):
    monkeypatch.setenv("HOME", "/home/someone")
    monkeypatch.setenv("INPUTS", os.pathsep.join(["~/a", "$HOME/b", "!!/c"]))
    assert search_path("INPUTS") == ["/home/someone/a", "/home/someone/b", "/c"]


@pytest.mark.parametrize(
    ("element", "expected"),
    [("top//", ["top", "top/a", "top/a/bst", "top/b"]), ("top//bst", ["top/a/bst"]), ("absent//", [])],
)
def test_a_double_slash_means_any_depth(tmp_path, monkeypatch, element, expected):
    monkeypatch.chdir(tmp_path)
    for directory in ("top/b", "top/a/bst", "top/.git/bst"):
        os.makedirs(directory)
    os.symlink(tmp_path / "top", "top/a/circle")
    monkeypatch.setenv("INPUTS", element)
    assert search_path("INPUTS") == expected


def test_kpsewhich_without_tex(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert kpsewhich("plain.bst") is None


@pytest.mark.needs("kpsewhich", "bibtex")
def test_kpsewhich_with_tex():
    assert os.path.basename(kpsewhich("plain.bst")) == "plain.bst"
    assert kpsewhich("no-such-style.bst") is None
    assert kpsewhich("--var-value=TEXMFDIST") is None
