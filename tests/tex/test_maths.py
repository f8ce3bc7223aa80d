import random
import re
import subprocess

import pytest
from latex2mathml.converter import convert

from bibplug.richtext import Math, plain_text, walk
from bibplug.tex import TexReader
from bibplug.tex.maths import symbols
from tests.tex.helpers import read, shown


def with_scripts(tex):
    return shown(tex).replace("<superscript>", "^(").replace("<subscript>", "_(").replace("</>", ")")


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        (r"$\Lambda$CDM \(\alpha\)-helix \ensuremath{\beta} \gamma", "ΛCDM α-helix β γ"),
        ("$E=mc^2$", "E = mc^(2)"),
        ("CO$_2$ $^{13}$C $x_{i+1}^{-2}$", "CO_(2) ^(13)C x_(i+1)^(−2)"),
        (r"$e^+e^-\to\mu^+\mu^-$", "e^(+)e^(−) → μ^(+)μ^(−)"),
        (r"$-1$ $\sim$5 $>$10 $1,000$ $(a,b)$", "−1 ∼5 >10 1,000 (a, b)"),
        (r"$\mathbb{R}^n$ $\mathcal{O}(n\log n)$ $\mathfrak{g}$ ${\cal H}$", "ℝ^(n) 𝒪(n log n) 𝔤 ℋ"),
        (r"${\rm H_2O}$ $\mathrm{Fe}_{1-x}$ $T_{\text{eff}}$", "H_(2)O Fe_(1−x) T_(eff)"),
        (r"$f'$ $f^\prime$ $90^\circ$ $\bar p$ $\hat{a}$ $\not=$", "f′ f′ 90° p̄ â ≠"),
        (r"$\sqrt2$ $\sqrt{s_{NN}}$ $\left(a\right)$", "√2 √s_(NN) (a)"),
        (r"$\mathbf{k}$ $\mbox{\it a b}$ $\mathrm{\AA}$", "<strong>k) <emphasis>a b) Å"),
        (r"\MakeUppercase{a $\alpha b$}", "A αb"),
        (r"\ce{H2O} \ce{SO4^2-} \ce{Na+} \ce{Li0.5CoO2}", "H_(2)O SO_(4)^(2−) Na^(+) Li_(0.5)CoO_(2)"),
        (r"\SI{1.5e3}{\kilo\metre\per\second} \qty{5}{\degreeCelsius}", "1.5 × 10^(3)~km~s^(−1) 5~°C"),
    ],
)
def test_a_simple_formula_is_text(tex, expected):
    assert with_scripts(tex) == expected


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        (r"$\frac12$", Math(r"\frac{1}{2}", "1/2")),
        (r"$$a+b \over c$$", Math(r"\frac{a+b}{c}", "(a + b)/c")),
        (r"\def\f#1{\sqrt{#1+y}}$\f x$", Math(r"\sqrt{x+y}", "√(x + y)")),
        (r"$\sum_{i=1}^n i$", Math(r"\sum _{i=1}^{n}i", "∑_(i=1)^n i")),
        (r"$\frac{α}{\text{a b}}$", Math(r"\frac{\alpha }{\text{a b}}", "α/(a b)")),
    ],
)
def test_any_other_is_a_node(tex, expected):
    assert read(tex) == (expected,)


@pytest.mark.parametrize(
    "attack",
    [
        r"\input{secret}",
        r"\href{javascript:a}{b}",
        r"\text{$\url{http://a.example}$}",
        r"\text{\textbackslash input\{secret\}}",
        r"\string\input",
        r"\char92 input",
        r"\csname write\endcsname18{a}",
        r"\) \end{document}",
        r"\begin{a\}\textbackslash input}b\end{a}",
        "^^5cinput a",
    ],
)
def test_only_known_maths_is_handed_on(attack):
    text = TexReader().read_text(rf"$\frac{{1}}{{x{attack}}}$", [].append)
    assert plain_text(text).startswith("1/")
    for node in text:
        assert isinstance(node, str | Math)
        if isinstance(node, Math):
            assert set(re.findall(r"\\([a-zA-Z]+|.)", node.tex)) <= {"frac", "text", "backslash", "begin", "end"}
            assert set(re.findall(r"\\(?:begin|end)\{(.*?)\}", node.tex)) <= {"matrix"}


def random_formulas():
    """The TeX that we hand on for every symbol, and for many jumbles of commands."""
    parts = [*symbols.ALPHABETS, *symbols.ACCENTS, *symbols.FRACTIONS, *symbols.DECLARATIONS, *"{{}}^_^_&'[(|<a1"]
    parts += [r"\sqrt", r"\left", r"\right", r"\over", r"\not", r"\\", r"\text", r"\,", r"\%", r"\sum", r"\dots"]
    parts += [r"\begin{pmatrix}", r"\begin{cases}", r"\end{cases}", r"\relax"]
    rng = random.Random(1)
    sources = [" ".join(rng.choices(parts, k=rng.randint(1, 9))) for _ in range(1500)]
    reader = TexReader()
    texts = [
        reader.read_text(rf"$\frac12 {tex}$", [].append) for tex in [*sources, *symbols.SYMBOLS, *symbols.FUNCTIONS]
    ]
    formulas = [node.tex for text in texts for node in walk(text) if isinstance(node, Math)]
    assert len(formulas) > 1000
    return formulas


def test_latex2mathml_knows_all_that_is_handed_on():
    assert [tex for tex in random_formulas() if re.search(r"\\[a-zA-Z]", convert(tex))] == []


@pytest.mark.needs("pdflatex")
def test_latex_compiles_all_that_is_handed_on(tmp_path):
    body = "".join(f"\\({tex}\\)\\par\n" for tex in random_formulas())
    start = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    (tmp_path / "maths.tex").write_text(f"{start}\n{body}\\end{{document}}\n")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "maths"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-1000:]
