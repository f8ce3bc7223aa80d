"""Styles that define their own macros or need a package, run by real BibTeX. The expected text is pdfLaTeX's."""

import subprocess

import pytest

from bibplug.richtext import Link, plain_text, walk
from bibplug.tex import TexReader

BIB = r"""
@article{tides,
  author = {Ren{\'e}e Lef{\`e}vre and J{\"u}rgen von M{\"u}ller and Ford, Jr., Henry},
  title = {Tidal Mixing in the {North Sea}: A Survey of 50\% of the Shelf},
  journal = {Journal of Tides and Winds}, volume = 12, number = 3, pages = {101--118}, month = mar, year = 2019,
  doi = {10.1000/jtw.2019.12}
}
"""
TITLE = "Tidal mixing in the North Sea: A survey of 50% of the shelf"
JOURNAL = "Journal of Tides and Winds"
PRINTED = {
    "apsrev4-2": f"R. Lefèvre, J. von Müller, and H. Ford, Jr., {JOURNAL} 12, 101 (2019).",
    "IEEEtran": f"R. Lefèvre, J. von Müller, and H. Ford, Jr., “{TITLE},” {JOURNAL}, vol. 12, no. 3, pp. 101–118, "
    "Mar. 2019.",
    "apacite": f"Lefèvre, R., von Müller, J., & Ford, H., Jr. (2019, March). {TITLE}. {JOURNAL}, 12(3), 101–118. "
    "doi: 10.1000/jtw.2019.12",
    "agsm": f"Lefèvre, R., von Müller, J. & Ford, Jr., H. (2019), ‘{TITLE}’, {JOURNAL} 12(3), 101–118.",
    "mnras": f"Lefèvre R., von Müller J., Ford Jr. H., 2019, {JOURNAL}, 12, 101",
    "dk-plain": f"Renée Lefèvre, Jürgen von Müller og Henry Ford Jr. {TITLE}. {JOURNAL}, 12(3):101-118, marts 2019.",
}
LINKED = {"apsrev4-2", "apacite", "mnras"}


@pytest.mark.needs("bibtex", "kpsewhich")
@pytest.mark.parametrize("style", PRINTED)
def test_style(tmp_path, style):
    if subprocess.run(["kpsewhich", f"{style}.bst"], capture_output=True).returncode:
        pytest.skip(f"{style} is not installed")
    (tmp_path / "refs.bib").write_text(BIB)
    (tmp_path / "job.aux").write_text(f"\\citation{{*}}\n\\bibdata{{refs}}\n\\bibstyle{{{style}}}\n")
    subprocess.run(["bibtex", "job"], cwd=tmp_path, capture_output=True, check=True)
    (item,) = TexReader().read_bbl((tmp_path / "job.bbl").read_text("latin-1"), pytest.fail)
    assert plain_text(item.body).replace("\xa0", " ") == PRINTED[style]
    urls = [node.url for node in walk(item.body) if isinstance(node, Link)]
    assert urls == ["https://doi.org/10.1000/jtw.2019.12"] * (style in LINKED)
