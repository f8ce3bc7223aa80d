import pytest

from bibplug.diagnostics import Code
from bibplug.richtext import plain_text
from bibplug.tex import TexReader
from tests.tex.helpers import marked, read_list, shown


def only_item(bbl):
    (item,) = TexReader().read_bbl(bbl, [].append)
    return item


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        (r"\bibitem[Lee et~al.(2002)Lee, Wu, and Oz]{k}", ("Lee et~al.", "Lee, Wu, and Oz", "2002")),
        (r"\bibitem[{M{\"u}ller(2002{\natexlab{a}})}]{k}", ("Müller", "Müller", "2002a")),
        ("\\bibitem [{\\citenamefont {Lee}(2002)}]%\n  {k}", ("Lee", "Lee", "2002")),
        (r"\bibitem[{Lab (UK)}(2002)]{k}", ("Lab (UK)", "Lab (UK)", "2002")),
        (r"\bibitem[Lab (UK)(2002)]{k}", ("Lab (UK)", "Lab (UK)", "2002")),
        (r"\bibitem[L[eslie](2002)]{k}", ("L[eslie]", "L[eslie]", "2002")),
        (r"\bibitem[Lee()]{k}", ("Lee", "Lee", "")),
        (r"\bibitem[Lee, Jr. and Wu, 2002b]{k}", ("Lee, Jr. and Wu", "Lee, Jr. and Wu", "2002b")),
        (r"\bibitem[Lee, ]{k}", ("Lee", "Lee", "")),
        (r"\bibitem[Lee, Wu e Oz 2002]{k}", ("Lee, Wu e Oz", "Lee, Wu e Oz", "2002")),
        (r"\bibitem[\protect\citeauthoryear{Lee and Wu}{Lee+}{2002}]{k}", ("Lee+", "Lee and Wu", "2002")),
        (r"\bibitem[\protect\citeauthoryear{Lee}{2002}]{k}", ("Lee", "Lee", "2002")),
        (r"\bibitem[\protect\citeauthoryear{}{Lee}{2002}]{k}", ("Lee", "Lee", "2002")),
        (r"\bibitem[\protect\astroncite{Lee}{2002}]{k}", ("Lee", "Lee", "2002")),
        (r"\bibitem[\protect\citename{Lee, }2002]{k}", ("Lee", "Lee", "2002")),
        (r"\harvarditem[Lee+]{Lee \harvardand\ Wu}{2002}{k}", ("Lee+", "Lee & Wu", "2002")),
        (r"\harvarditem{Lee}{2002}{k}", ("Lee", "Lee", "2002")),
        (r"\bibitem[{Lee\jbdy{2002}}{}{{0}{}{book}{2002}{}}{{Title}{}}]{k}", ("Lee", "Lee", "2002")),
        (
            "\\bibitem [\\protect \\citeauthoryear {%\nLee%\n}{%\nLee%\n}{%\n"
            "{\\protect \\APACyear {2002}}%\n{\\protect \\APACexlab {{\\protect \\BCnt {2}}}}}]{%\nk}",
            ("Lee", "Lee", "2002b"),
        ),
    ],
)
def test_names_and_year(start, expected):
    item = only_item(start + " Body.")
    named = item.author_year
    assert (item.key, item.body, item.label) == ("k", ("Body.",), None)
    assert tuple(map(marked, (named.short, named.long, named.year))) == expected


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("Knu84", "Knu84"),
        (r"ABC{\etalchar{+}}99", "ABC<superscript>+</>99"),
        (r"{\"O}{\AA}{\o}99", "ÖÅø99"),
        ("ISO 9001", "ISO 9001"),
        ("http://a.example", "http://a.example"),
    ],
)
@pytest.mark.parametrize("head", ["", r"\newcommand{\etalchar}[1]{$^{#1}$}"])
def test_labels(head, label, expected):
    item = only_item(f"{head}\n\\bibitem[{label}]{{k}} Body.")
    assert (marked(item.label), item.author_year) == (expected, None)


def test_a_label_that_the_style_cut_short_loses_nothing_else():
    item = only_item(r"\bibitem[Lee({\rm 19)]{k} Body.")
    assert (item.key, item.body) == ("k", ("Body.",))


@pytest.mark.parametrize("key", ["DBLP:conf/x/Lee+20", "a_b--c", "müller~1", "a&b#c$", "a%20b"])
def test_a_key_is_kept_as_typed(key):
    item = only_item(f"\\bibitem{{{key}}}\nBody.")
    assert (item.key, item.label, item.author_year) == (key, None, None)


def test_text_outside_the_items_is_dropped():
    bbl = r"""Before \begin{thebibliography}{9} first
% \bibitem{comment} No.
\bibitem{a} A. \item[Heading] between
\bibitem{b} B.
\end{thebibliography} after"""
    assert [(item.key, item.body) for item in TexReader().read_bbl(bbl, pytest.fail)] == [
        ("a", ("A.",)),
        ("b", ("B.",)),
    ]


def test_a_styles_own_item_command():
    bbl = r"\def\entry#1#2{\bibitem{#1}#2.}\entry{a}{A}\entry{b}{B}"
    reader = TexReader()
    for _ in range(2):
        assert [plain_text(item.body) for item in reader.read_bbl(bbl, pytest.fail)] == ["A.", "B."]


def test_no_items():
    assert TexReader().read_bbl("<html><p>Not a list</p></html>", pytest.fail) == []


@pytest.mark.parametrize("fault", [r"{\em a", "a}", "$a", r"a\iffalse b", r"\emph{a", r"a\begin{quote}", r"\url{a"])
def test_a_fault_is_reported_and_stays_in_its_item(fault):
    items, problems = read_list(fault, "b $c$ {d}")
    assert "a" in plain_text(items[0].body)
    assert items[1].body == ("b c d",)
    assert {(problem.code, problem.key) for problem in problems} == {(Code.TEX_SYNTAX, "k0")}


def test_an_item_can_define_a_macro_for_later_ones_but_not_change_latex():
    items, problems = read_list(r"\def\x{a}\def\emph#1{}\let\bibitem\relax\bf", r"\emph{\x}")
    assert (marked(items[1].body), problems) == ("<emphasis>a</>", [])


def test_citations():
    tex = r"\cite[p.~3]{a, b} \citet*{c} \citep[see][]{d} \citeauthor{e} \citeyearpar{f}"
    assert shown(tex) == "<cite:p a,b p.~3> <cite:t c> see <cite:p d> <cite:author e> <cite:yearpar f>"


def test_an_item_that_was_read_before_still_follows_the_items_ahead_of_it():
    reader = TexReader()

    def texts(*sources):
        problems = []
        bbl = "".join(f"\n\\bibitem{{{key}}}\n{source}\n" for key, source in sources)
        return [plain_text(item.body) for item in reader.read_bbl(bbl, problems.append)], len(problems)

    uses, defines = ("u", r"\LaTeX\ \apj"), ("d", r"\def\apj{mine}x")
    for _ in range(2):
        assert texts(uses) == (["LaTeX ApJ"], 0)
        assert texts(defines, uses) == (["x", "LaTeX mine"], 0)
        assert texts(("w", r"\odd{y}")) == (["y"], 1)
