"""A real Jupyter Book, which adds sphinxcontrib-bibtex to the extensions by itself."""

import json
import subprocess
import sys

import pytest

from tests.sphinx.helpers import BIB, broken_links, entries_of, links_of, parse_html, text_of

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


def build_book(tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", "-W", tmp_path]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return tmp_path / "_build/html"


def test_a_book_moves_with_one_line(tmp_path):
    built = build_book(tmp_path, FILES)
    intro, refs = (parse_html((built / f"{name}.html").read_text("utf-8")) for name in ("intro", "refs"))
    assert links_of(intro) == [("2002", "refs.html#cite-berg"), ("Adams, 2001", "refs.html#cite-adams")]
    assert "Berg und Wu" in "".join(intro.itertext())
    assert entries_of(refs) == [("cite-berg",), ("cite-adams",)]
    assert not broken_links(built, "[ir]*.html")


def test_pandocs_syntax_in_pages_and_notebooks(tmp_path):
    cells = [
        {"cell_type": "markdown", "metadata": {}, "source": "# Notes\n\n@adams [p. 3] \\@adams"},
        {"cell_type": "code", "metadata": {}, "source": "x[@berg]", "outputs": [], "execution_count": None},
    ]
    metadata = {"nocite": ["dam"], "language_info": {"name": "python"}}
    notebook = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 4}
    files = {
        "_config.yml": CONFIG + "    bibtex_pandoc_citations: true\nexecute: {execute_notebooks: 'off'}\n",
        "_toc.yml": FILES["_toc.yml"] + "- file: notes\n",
        "intro.md": "# Intro\n\n[@berg2; @doi:10.1000/apples] me@berg.org\n",
        "notes.ipynb": json.dumps(notebook),
    }
    built = build_book(tmp_path, FILES | files)
    notes, refs = (parse_html((built / f"{name}.html").read_text("utf-8")) for name in ("notes", "refs"))
    assert "Adams [2001, p. 3] @adams" in map(text_of, notes.iter("p"))
    assert entries_of(refs) == [("cite-berg2",), ("cite-adams",), ("cite-dam",)]
