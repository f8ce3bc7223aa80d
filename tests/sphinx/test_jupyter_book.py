"""A real Jupyter Book, which adds sphinxcontrib-bibtex to the extensions by itself."""

import subprocess
import sys

import pytest

from tests.sphinx.helpers import BIB, broken_links, entries_of, links_of, parse_html

pytest.importorskip("jupyter_book")

CONFIG = """
title: Book
bibtex_bibfiles: [refs.bib]
sphinx:
  extra_extensions: [bibplug]
  config:
    bibtex_reference_style: author_year
    bibtex_words: {and: und}
"""
FILES = {
    "_config.yml": CONFIG,
    "_toc.yml": "format: jb-book\nroot: intro\nchapters:\n- file: refs\n",
    "refs.bib": BIB,
    "intro.md": "# Intro\n\n{cite:t}`berg` and {cite}`adams`.\n",
    "refs.md": "# References\n\n```{bibliography}\n:style: unsrt\n```\n",
}


def test_a_book_moves_with_one_line(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, "utf-8")
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", "-W", tmp_path]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    built = tmp_path / "_build/html"
    intro, refs = (parse_html((built / f"{name}.html").read_text("utf-8")) for name in ("intro", "refs"))
    assert links_of(intro) == [("2002", "refs.html#cite-berg"), ("Adams, 2001", "refs.html#cite-adams")]
    assert "Berg und Wu" in "".join(intro.itertext())
    assert entries_of(refs) == [("cite-berg",), ("cite-adams",)]
    assert not broken_links(built, "[ir]*.html")
