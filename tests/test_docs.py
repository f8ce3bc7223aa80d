"""The manual says what the code does."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from bibplug.styles import BUILT_IN

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("name", ["settings.md", "citing.md", "warnings.md", "limits.md"])
def test_the_tables_are_current(name):
    page = (ROOT / "docs" / name).read_text("utf-8")
    assert "| --- |" in page
    current = runpy.run_path(str(ROOT / "docs/tools/tables.py"))["with_current_tables"](page)
    assert page == current, "run python docs/tools/tables.py"


def test_the_manual_builds_without_warnings(tmp_path):
    subprocess.run([sys.executable, "-m", "mkdocs", "build", "--strict", "-d", tmp_path], cwd=ROOT, check=True)
    assert 'id="cite-knuth1984"' in (tmp_path / "index.html").read_text("utf-8")
    assert (tmp_path / "styles.html").read_text("utf-8").count('role="doc-bibliography"') == len(BUILT_IN)
