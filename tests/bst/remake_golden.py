"""Remake the .bbl and .blg files in golden/ with real BibTeX: python -m tests.bst.remake_golden"""

import tempfile
from pathlib import Path

from tests.bst.helpers import bibtex, write_job

GOLDEN = Path(__file__).parent / "golden"
STYLES = sorted(GOLDEN.glob("*.bst"))


def golden_files(program, style, folder):
    write_job(folder, style.read_bytes(), (GOLDEN / "refs.bib").read_bytes())
    outcome = program(folder)
    return {style.with_suffix(".bbl"): outcome.bbl, style.with_suffix(".blg"): outcome.blg}


if __name__ == "__main__":
    for style in STYLES:
        with tempfile.TemporaryDirectory() as folder:
            for path, text in golden_files(bibtex, style, Path(folder)).items():
                path.write_bytes(text.encode("latin-1"))
