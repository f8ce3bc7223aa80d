"""Finding Pandoc, and what becomes of its failures."""

import os
import sys

import pytest

from bibplug.csl import pandoc
from bibplug.csl.program import find_pandoc
from bibplug.diagnostics import BibplugError, Code
from tests.csl.helpers import has_pandoc, library, needs_pandoc, style_text, text, write_style

posix = pytest.mark.skipif(os.name != "posix", reason="the stand-in for Pandoc is a script")


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Hides every real Pandoc, and installs a script in its place."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("PYPANDOC_PANDOC", raising=False)
    monkeypatch.setattr(sys, "path", [str(tmp_path)])

    def install(version, action="", folder=tmp_path):
        script = f"import sys, time\nif '--version' in sys.argv: sys.exit(print('pandoc {version}'))\n{action}"
        (folder / "pandoc").write_text(f"#!{sys.executable}\n{script}\n")
        (folder / "pandoc").chmod(0o755)

    return install


@posix
@pytest.mark.parametrize(("version", "obstacle"), [(None, "none was found"), ("2.9.2.1", "is version 2.9.2.1")])
def test_without_a_recent_pandoc_the_error_says_how_to_get_one(stand_in, tmp_path, version, obstacle):
    if version:
        stand_in(version)
    assert not has_pandoc()
    with pytest.raises(BibplugError, match=f"{obstacle}; install Pandoc 2.17 or later"):
        library(write_style(tmp_path))


@posix
def test_pypandocs_own_serves_in_place_of_an_old_one_without_an_import(stand_in, tmp_path):
    (tmp_path / "pypandoc/files").mkdir(parents=True)
    (tmp_path / "pypandoc/__init__.py").write_text("raise AssertionError")
    stand_in("2.9")
    stand_in("3.6", folder=tmp_path / "pypandoc/files")
    assert has_pandoc()


@posix
def test_the_newest_is_taken_unless_the_environment_names_one(stand_in, tmp_path, monkeypatch):
    folders = [tmp_path / name for name in ("old", "new", "middle")]
    for folder, version in zip(folders, ("2.17.1", "3.10", "3.9"), strict=True):
        folder.mkdir()
        stand_in(version, folder=folder)
    monkeypatch.setenv("PATH", os.pathsep.join(map(str, folders)))
    assert find_pandoc().version == (3, 10)
    monkeypatch.setenv("PYPANDOC_PANDOC", str(folders[2] / "pandoc"))
    assert find_pandoc().version == (3, 9)


@posix
@pytest.mark.parametrize(
    ("action", "code", "message"),
    [
        ("sys.exit('out of\\n  luck')", Code.STYLE_ERROR, "cannot run this style: out of luck"),
        ("print('[1, 2]')", Code.STYLE_ERROR, "is not a document"),
        ("time.sleep(60)", Code.LIMIT, "was stopped"),
    ],
)
def test_a_failure_is_one_error_at_the_style(stand_in, tmp_path, monkeypatch, action, code, message):
    stand_in("3.6", action)
    if code is Code.LIMIT:
        monkeypatch.setattr(pandoc, "SECONDS", 0.2)
    with pytest.raises(BibplugError, match=message) as caught:
        text(write_style(tmp_path), "@misc{a, title={T}}")
    assert (caught.value.diagnostic.code, caught.value.diagnostic.file) == (code, str(tmp_path / "own.csl"))


@needs_pandoc
def test_pandocs_own_complaint_is_passed_on(tmp_path):
    with pytest.raises(BibplugError, match="nonesuch"):
        text(write_style(tmp_path, entry="<nonesuch/>"), "@misc{a, title={T}}")


@needs_pandoc
def test_pandoc_follows_no_link_in_a_style(tmp_path, server):
    link = f'<link href="{server.url}/parent" rel="independent-parent"/>'
    (tmp_path / "own.csl").write_text(style_text().replace("<info>", f"<info>{link}"))
    assert text(tmp_path / "own.csl", "@misc{a, title={T}}") == "T"
    assert not server.requests
