"""What holds for every built-in style."""

import re
import subprocess
from pathlib import Path

import pytest

import bibplug.styles
from bibplug.files import kpsewhich
from bibplug.styles import BUILT_IN
from bibplug.styles.recipes import RECIPES
from tests.styles.random_entries import TYPES, random_database
from tests.styles.runs import HERE, STANDARD, in_bibtex

EXAMPLE = (HERE.parents[1] / "example_site" / "refs.bib").read_text(encoding="utf-8")
EVERY_TYPE = (HERE / "types.bib").read_text(encoding="utf-8")
OUR_OWN = [style for style in BUILT_IN if style not in STANDARD]


def test_every_part_is_in_some_recipe():
    parts = Path(bibplug.styles.__file__).with_name("parts")
    files = {path.relative_to(parts).with_suffix("").as_posix() for path in parts.rglob("*.bst")}
    assert files == {part for recipe in RECIPES.values() for part in recipe.entries + recipe.listing}


@pytest.mark.parametrize("style", BUILT_IN)
def test_sound_entries_give_no_warning_and_end_ready_for_a_link(run, style):
    bib = EXAMPLE + EVERY_TYPE
    output = run(style, bib)
    assert output.warnings == []
    assert len(output.texts) == bib.count("\n@")
    assert [text for text in output.texts.values() if not text.endswith(".") or "http" in text or "10.1" in text] == []


@pytest.mark.parametrize("style", OUR_OWN)
def test_required_fields_are_those_of_the_standard_styles(run, style):
    bib = "".join(f"@{kind}{{{kind}, key = {{K}}}}\n" for kind in TYPES)
    required = set(run("unsrt", bib).warnings)
    assert "empty journal in article" in required
    assert set(run(style, bib).warnings) == required


@pytest.mark.parametrize("style", OUR_OWN)
def test_any_choice_of_fields_runs_without_a_fault_of_the_style(run, style):
    output = run(style, random_database(1, 300))
    assert output.bbl.count("\\bibitem") == 300
    assert "while executing" not in output.log
    assert output.bbl.count("{") == output.bbl.count("}")


@pytest.mark.parametrize("style", ["ieee", "authoryear"])
def test_a_missing_field_leaves_no_stray_punctuation(run, style):
    fields = re.findall(r"(\w+) = ", EVERY_TYPE)
    bib = "".join(
        re.sub(r"@(\w+)\{", rf"@\1{{no-{field}-", EVERY_TYPE).replace(f" {field} = ", " unused = ")
        for field in sorted(set(fields))
    )
    stray = re.compile(r"^[,.:;]|[,:;(] ?[,.:;)]| [,.:;]|\(\)|\[\]|\{\\em \}|``''|\.\.|\.''\.|[,:;]$")
    assert [text for text in run(style, bib).texts.values() if stray.search(text)] == []


@pytest.mark.needs("bibtex", "pdflatex")
@pytest.mark.parametrize("style", OUR_OWN)
def test_latex_can_typeset_the_list(style, tmp_path):
    if not kpsewhich("natbib.sty"):
        pytest.skip("natbib is not installed")
    quirks = (HERE / "golden" / "quirks.bib").read_text(encoding="utf-8")
    output = in_bibtex(style, EXAMPLE + EVERY_TYPE + quirks + "@misc{odd, title = {A [B] (C)}, year = {[1999]}}")
    options = "" if style == "authoryear" else "[numbers]"
    citations = "".join(f"\\citep{{{key}}}\n" for key in output.items)
    document = f"\\documentclass{{article}}\\usepackage{options}{{natbib}}\\begin{{document}}\n{citations}{output.bbl}"
    (tmp_path / "list.tex").write_text(document + "\\end{document}\n", encoding="utf-8")
    for _ in range(2):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "list"]
        latex = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=120)
        assert latex.returncode == 0, latex.stdout[-1000:]
    assert "undefined" not in latex.stdout
