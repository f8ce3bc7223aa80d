import os
import subprocess
import sys

import pytest

from bibplug.diagnostics import BibplugError, Code
from bibplug.styles import BUILT_IN, available_styles, find_style


def style_from(path):
    return f"ENTRY {{}} {{}} {{}} % {path}".encode()


@pytest.fixture
def put(tmp_path, monkeypatch):
    """Writes styles that hold their own path, under a current directory of their own."""
    monkeypatch.chdir(tmp_path)

    def put(*paths):
        for path in paths:
            (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / path).write_bytes(style_from(path))

    return put


def refusal(name, directories=()):
    with pytest.raises(BibplugError) as caught:
        find_style(name, directories)
    assert caught.value.diagnostic.code is Code.STYLE_NOT_FOUND
    return caught.value.diagnostic.message


@pytest.mark.parametrize("name", ["plain", "plain.bst"])
def test_a_built_in_comes_before_the_style_of_a_tex_installation(put, name):
    style = find_style(name)
    assert (style.name, style.built_in) == ("plain.bst", True)
    assert b"from bibplug" in style.data


def test_the_order_of_places(put, monkeypatch):
    monkeypatch.setenv("BSTINPUTS", "inputs")
    for path in ("inputs/plain.bst", "second/plain.bst", "first/plain.bst"):
        put(path)
        style = find_style("plain", ["first", "second"])
        assert (style.data, style.built_in) == (style_from(path), False)
        assert os.path.samefile(style.name, path)


@pytest.mark.parametrize("name", ["styles/mine", "styles/mine.bst"])
def test_a_relative_path_starts_from_the_directories_and_then_from_here(put, name):
    put("styles/mine.bst")
    assert find_style(name, ["site"]).data == style_from("styles/mine.bst")
    put("site/styles/mine.bst")
    assert find_style(name, ["site"]).data == style_from("site/styles/mine.bst")


def test_absolute_and_home_paths_with_any_suffix(put, tmp_path, monkeypatch):
    put("home/mine.BST")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    assert find_style(str(tmp_path / "home/mine.BST"), ["site"]).data == style_from("home/mine.BST")
    assert find_style("~/mine.BST", ["site"]).data == style_from("home/mine.BST")


def test_a_bare_name_depends_on_the_current_directory_only_if_there_is_no_other(put):
    put("plain.bst", "site/plain", "site/alpha.bst/file")
    assert not find_style("plain").built_in
    assert find_style("plain", ["site"]).built_in
    assert find_style("alpha", ["site"]).built_in


@pytest.mark.needs("kpsewhich", "bibtex")
def test_tex_is_asked_last(put):
    assert find_style("apalike").name.endswith("apalike.bst")


def test_a_missing_style_says_where_we_looked_and_what_is_near(put, tmp_path, monkeypatch):
    monkeypatch.setenv("BSTINPUTS", "inputs")
    message = refusal("Alhpa", ["site"])
    assert f"{tmp_path / 'site'}, {tmp_path / 'inputs'}" in message
    assert message.endswith("did you mean 'alpha'?")


def test_a_wrong_path_does_not_fall_back_on_a_built_in(put):
    put("styles/journal.bst")
    assert refusal("styles/plain.bst").endswith("did you mean 'plain'?")
    assert refusal("styles/jornal.bst").endswith(f"did you mean {os.path.join('styles', 'journal.bst')!r}?")


@pytest.mark.parametrize("name", ["", "--version", "a\0b", "x" * 5000], ids=["empty", "option", "nul", "long"])
def test_names_that_can_be_no_file(put, name):
    assert "cannot find the style" in refusal(name)


def test_available_styles_are_those_that_would_be_found(put, monkeypatch):
    put("site/mine.bst", "site/notes.txt", "inputs/mine.bst", "inputs/plain.bst")
    monkeypatch.setenv("BSTINPUTS", os.pathsep.join(["inputs", "absent"]))
    own = {"mine": os.path.join("site", "mine.bst"), "plain": os.path.join("inputs", "plain.bst")}
    assert available_styles(["site"]) == {**BUILT_IN, **own}


def test_finding_a_built_in_imports_nothing_slow():
    program = "import sys, bibplug.styles as s; s.find_style('plain'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "bibplug.styles" in modules
    assert not {"subprocess", "difflib"} & set(modules)
