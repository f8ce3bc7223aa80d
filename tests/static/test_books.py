"""The stylesheet outside a browser: in WeasyPrint's PDF, and in an EPUB."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.static.sites import build

EXAMPLE = Path(__file__).parents[2] / "example_site/sphinx"


@pytest.mark.needs("pdftotext")
@pytest.mark.parametrize(
    ("theme", "style", "label"), [("mkdocs", "plain", "[2]"), ("sphinx_rtd_theme", "alpha", "[BW02]")]
)
def test_weasyprint_sets_each_entry_beside_its_label(tmp_path, theme, style, label):
    weasyprint = pytest.importorskip("weasyprint")
    build(tmp_path, theme, "http://127.0.0.1/", style=style)
    pdf = weasyprint.HTML(tmp_path / "out/references.html").write_pdf()
    printed = subprocess.check_output(["pdftotext", "-layout", "-", "-"], input=pdf).decode()
    lines = [" ".join(line.split()) for line in printed.splitlines()]
    assert any(line.startswith(f"{label} Jan Berg and Bo Wu. Tides of the North Sea.") for line in lines)
    assert "It was wet." in " ".join(lines)


@pytest.mark.needs("epubcheck", "java")
def test_epubcheck_accepts_the_example(tmp_path):
    options = ["-q", "-b", "epub", "-d", "doctrees", "-D", "version=1", "-D", "copyright=2020"]
    subprocess.run([sys.executable, "-m", "sphinx", *options, EXAMPLE, "out"], cwd=tmp_path, check=True)
    # Debian's command is a link to the jar, which not every kernel can start.
    program = Path(shutil.which("epubcheck")).resolve()
    command = ["java", "-jar", program] if program.suffix == ".jar" else [program]
    checked = subprocess.run([*command, "--failonwarnings", *tmp_path.glob("out/*.epub")], capture_output=True)
    assert checked.returncode == 0, checked.stderr.decode()
