"""Which of a title's capitals a reader sees."""

import random

import pytest

from bibplug.styles import BUILT_IN
from tests.citing.helpers import Site


def printed(folder, title, fields="", **settings):
    bib = f"@article{{k, author = {{Al Aa}}, title = {{{title}}}, journal = {{Sea}}, year = 2020, {fields}}}"
    return Site(folder, bib, **settings).texts()["k"].removeprefix("Al Aa. ").removesuffix(". Sea, 2020.")


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("Mixing of the Deep Water during a Mild Winter", "Mixing of the deep water during a mild winter"),
        ("Direct QR Factorizations for RNA-Seq Data in R", "Direct QR factorizations for RNA-seq data in R"),
        ("Fast 3D Maps with scTool and C++", "Fast 3D maps with scTool and C++"),
        ("RNA Editing by Cas9 on Sentinel-1", "RNA editing by Cas9 on Sentinel-1"),
        ("Towards A Theory of Vitamin A Uptake", "Towards a theory of vitamin A uptake"),
        ("Do Tides Matter? Evidence from Ports", "Do tides matter? Evidence from ports"),
        ("Deep Tides. II. The Cold Sample vs. Warm Models", "Deep tides. II. The cold sample vs. warm models"),
        ("Single-cell Maps of Cells in vivo using Light", "Single-cell maps of cells in vivo using light"),
        ("Fast Methods for Large scale Graph Mining", "Fast methods for large scale graph mining"),
        ("MIXING OF THE DEEP WATER AT LOW pH IN 3D", "Mixing of the deep water at low pH in 3D"),
        (r"Salt in {\'E}tangs of the {Baltic} Coast", "Salt in étangs of the Baltic coast"),
        (r"Notes on \LaTeX\ Tables \& Figures", "Notes on LaTeX tables & figures"),
        (r"Markov Chains for Crohn's Disease in Python", "Markov chains for Crohn’s disease in Python"),
        ("Chapter 3 - Scattering by Waves", "Chapter 3 - Scattering by waves"),
        (r"Wings of {\it Drosophila} Flies", "Wings of Drosophila flies"),
        (r"Mixing by Schr{\"o}der and {\O}rsted near {\v S}ibenik in winter", None),
        ("Mixing of the deep water in the Baltic during a mild winter", None),
        ("Hidden Lee-Wu models", None),
        ("The North Sea Winter Storm index", None),
        ("LAPACK", None),
    ],
)
def test_auto(tmp_path, typed, shown):
    assert printed(tmp_path, typed) == (shown or printed(tmp_path, f"{{{typed}}}", title_case="style"))


@pytest.mark.parametrize(
    ("fields", "is_kept"),
    [
        ("langid = {ngerman}", True),
        ("language = {de}", True),
        ("language = {en-GB}", False),
        ("language = {English}", False),
        ("langid = {american}, language = {German}", False),
    ],
)
def test_a_title_in_another_language_is_left_alone(tmp_path, fields, is_kept):
    assert printed(tmp_path, r"Zur {\"A}ra der Dünen", fields) == (
        "Zur Ära der Dünen" if is_kept else "Zur ära der dünen"
    )


def test_style_and_keep(tmp_path):
    title = "The Deep RNA of the Baltic"
    assert printed(tmp_path, title, title_case="style") == "The deep rna of the baltic"
    assert printed(tmp_path, title, title_case="keep") == title


def test_keep_shows_any_title_as_braces_round_it_would(tmp_path):
    scraps = r"""The a RNA Sea x-Ray É İz {\"U}ber {\"Uber} \v{S}ib {\AA}s {B}al {\it{}Z\"A\c{C}} {\mbox{DNA}}
        \emph{Zea} $H_2$ {\ensuremath{H}} \LaTeX{} {\textendash} : ? ``No'' \& (I)"""
    scraps, chosen = scraps.split(), random.Random(1)
    titles = [" ".join(chosen.choices(scraps, k=5)) for _ in range(150)]

    def texts(braces, title_case):
        entries = (f"@misc{{k{number}, title = {{{braces % title}}}}}" for number, title in enumerate(titles))
        return Site(tmp_path, "".join(entries), style="unsrt", title_case=title_case).texts()

    assert texts("x %s x", "keep") == texts("{x %s x}", "style")


def test_a_thesis_keeps_its_degree(tmp_path):
    bib = "@phdthesis{k, author = {Al Aa}, title = {T}, type = {PhD Thesis}, school = {S}, year = 2020}"
    assert Site(tmp_path, bib).texts()["k"] == "Al Aa. T. PhD thesis, S, 2020."


def test_a_style_can_still_set_a_title_in_upper_case(tmp_path):
    (tmp_path / "loud.bst").write_text(r"""
        ENTRY {title} {} {}
        FUNCTION {article} { "\bibitem{" cite$ * "} " * title "u" change.case$ * write$ newline$ }
        READ ITERATE {article}
    """)
    assert printed(tmp_path, "Maps of the Baltic by scTool", style="loud") == "MAPS OF THE BALTIC BY SCTOOL"


@pytest.mark.parametrize("style", BUILT_IN)
def test_order_and_labels_do_not_depend_on_it(tmp_path, style):
    titles = ["The Zoo", "A Yak", "An RNA Map", r"On {\v S}ibenik tides", "On Table", r"On {\it Zea}", "On Mud", "RNA"]
    bib = "".join(
        f"@misc{{k{n}, author = {{Al Aa}}, title = {{{title}}}, year = 2020}}" for n, title in enumerate(titles)
    )
    auto, style_only, keep = (
        Site(tmp_path, bib, style=style, title_case=choice).labels() for choice in ("auto", "style", "keep")
    )
    assert auto == style_only == keep
