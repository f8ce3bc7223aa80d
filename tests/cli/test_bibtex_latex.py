"""``bibplug bibtex`` standing in for BibTeX in real LaTeX runs."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.needs("pdflatex", "pdftotext")

OURS = [sys.executable, "-m", "bibplug", "bibtex"]
LATEX = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper"]
LATEXMK = ["latexmk", "-norc", "-pdf", "-interaction=nonstopmode", "-e", f"$bibtex = '{' '.join(OURS)} %O %S'"]
PAPER = r"""\documentclass{article}
\usepackage[round]{natbib}
\begin{document}
See \citet{tides}.
\include{chapter}
\bibliographystyle{plainnat}
\bibliography{refs}
\end{document}
"""
DATABASE = """@article{tides, author = {Anna Berg and Li Wu}, title = {Two Tides}, journal = {Shore}, year = 2002}
@book{gulls, author = {Bo Lund}, title = {Gulls}, publisher = {Pier}, year = 1994}
"""


@pytest.fixture
def paper(tmp_path):
    for name, text in {"paper.tex": PAPER, "chapter.tex": r"Also \citep{gulls}.", "refs.bib": DATABASE}.items():
        (tmp_path / name).write_text(text)

    def run(*command, check=True):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=300)
        assert bool(done.returncode) != check, done.stdout + done.stderr
        return " ".join((done.stdout + done.stderr).split())

    return run


def test_pdflatex(paper):
    for command in (LATEX, [*OURS, "paper"], LATEX, LATEX):
        paper(*command)
    text = paper("pdftotext", "paper.pdf", "-")
    for phrase in ("See Berg and Wu (2002).", "Also (Lund, 1994).", "Anna Berg and Li Wu. Two tides. Shore, 2002."):
        assert phrase in text


@pytest.mark.needs("latexmk")
@pytest.mark.parametrize("folder", [".", "out"])
def test_latexmk_learns_from_the_log_which_files_to_watch(paper, tmp_path, folder):
    build = [*LATEXMK, f"-outdir={folder}", "paper"]
    paper(*build)
    assert "(bibplug " in (tmp_path / folder / "paper.blg").read_text()
    assert "Nothing to do" in paper(*build)
    (tmp_path / "refs.bib").write_text(DATABASE.replace("1994", "19940"))
    paper(*build)
    assert "Also (Lund, 19940)." in paper("pdftotext", f"{folder}/paper.pdf", "-")


@pytest.mark.needs("latexmk")
def test_latexmk_sees_an_error_in_the_database(paper, tmp_path):
    (tmp_path / "refs.bib").write_text(DATABASE.replace("{Gulls},", "{Gulls}"))
    assert "Bibtex errors: See file 'paper.blg'" in paper(*LATEXMK, "paper", check=False)
