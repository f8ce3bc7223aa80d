"""Each case is TeX and the text that pdfLaTeX prints for it. Where pdfLaTeX is installed, it checks the cases too."""

import re
import subprocess
import unicodedata

import pytest

from tests.tex.helpers import printed

TEXT = [
    (r"Ren\'ee M\"uller Fran\c{c}ois Dvo\v{r}\'ak Ji\v r\'{\i} Erd\H{o}s", "Renée Müller François Dvořák Jiří Erdős"),
    (r"Troms\o{} Stra\ss e \AE{}sop \oe uvre \~n", "Tromsø Straße Æsop œuvre ñ"),
    (r"a-b 1--2 c---d -{}- ``x'' `y' it's !`si?`", "a-b 1–2 c—d -- “x” ‘y’ it’s ¡si¿"),
    (r"50\% \& \#1 \$2 \{a\}", "50% & #1 $2 {a}"),
    (r"\texttt{a--b} \verb|\x{%|", r"a--b \x{%"),
    ("a% a comment\n  b {}% another\nc", "ab c"),
    (r"M{\^^b a}rz ^^41", "März A"),
    (r"etc.\@ and etc.\@and", "etc. and etc.and"),
    (r"\char65 \char`\B\char'103\char" '"44 ' r"\symbol{69}", "ABCDE"),
    (r"\uppercase{ab\'e} \MakeUppercase{\ae b} \MakeLowercase{\O B}", "ABÉ ÆB øb"),
    (r"a \unskip, b\hskip 1em plus .5em minus .4em\relax c\penalty0 d\kern-.1em e\hspace*{1em}f", "a, b cde f"),
    (r"a\discretionary{-}{}{x}b \hbox to 2em{c} \raisebox{0pt}[0pt]{d}\phantom{e}", "axb c d"),
    (r"\setbox0=\hbox{a}b\copy0\box0", "baa"),
]
MACROS = [
    (r"\newcommand{\x}[2][d]{(#1,#2)}\x{a}\x[b]c\x[{]}]{e}", "(d,a)(b,c)(],e)"),
    (r"\newcommand\x{a}\providecommand\x{b}\x\renewcommand*\x{c}\x", "ac"),
    (r"\providecommand{\emph}[1]{no}\emph{yes}", "yes"),
    (r"\def\x#1.#2;;{#2#1}\x ab.c;d;;e", "c;dabe"),
    (r"\def\x(#1){[#1]}\x({a)b})", "[a)b]"),
    (r"\def\x#1{\def\y##1{#1##1}}\x a\y b", "ab"),
    (r"\def\x{a}\edef\y{\x\noexpand\x}\def\x{b}\y", "ab"),
    (r"\def\x{a}\let\y=\x\def\x{b}\y\x", "ab"),
    (r"\def\x{a}{\def\x{b}\x\gdef\y{c}}\x\y", "bac"),
    (r"\def\x{a}{\def\x{b}{\global\def\x{c}}}\x", "c"),
    (r"\def\x{a}\begingroup\def\x{b}\aftergroup\x\endgroup\bgroup c\egroup", "ac"),
    (r"\expandafter\def\csname a b\endcsname{c}\csname a b\endcsname\csname nothing\endcsname", "c"),
    (r"\def\x{\futurelet\n\y}\def\y{\ifx\n!Y\else N\fi}\x!\x?", "Y!N?"),
    (r"\makeatletter\def\x{\@ifnextchar[{A}{B}}\x [\x c\def\y{\@ifstar{S}{T}}\y*\y d", "A[BcSTd"),
    (r"\makeatletter\@ifundefined{nothing}{a}{b}\@ifundefined{emph}{c}{d}", "ad"),
    (r"\makeatletter\@tfor\x:=a{bc}\do{(\x)}\@for\x:=d,ef\do{[\x]}", "(a)(bc)[d][ef]"),
    (r"\newenvironment{e}[1]{(#1}{)}\begin{e}{a}b\end{e}", "(ab)"),
    (r"\def\x#1{\expandafter\y\string#1}\def\y#1{}\x\abc", "abc"),
    (r"\DeclareRobustCommand\x{a}\chardef\y=98 \x\y", "ab"),
]
CONDITIONALS = [
    (r"\ifx\nothing\undefined a\else b\fi\ifx\emph\undefined c\else d\fi", "ad"),
    (r"\expandafter\ifx\csname nothing\endcsname\relax a\fi\ifx\relax\undefined b\fi", "a"),
    (r"\def\x{ab}\def\y#1{\def\z{a#1}}\y b\ifx\x\z same\fi", "same"),
    (r"\iffalse a\iftrue b\else c\fi\else d\fi", "d"),
    (r"\ifnum 10>9 a\fi\ifnum1=2\else b\fi\ifodd3 c\fi\ifdim 1in>2cm d\fi", "abcd"),
    (r"\ifcase2 a\or b\or c\else d\fi\ifcase7 a\or b\else e\fi\ifcase-1 a\or b\fi", "ce"),
    (r"\def\x{a}\if a\x b\fi\if ab c\fi\ifcat ab d\fi\unless\ifx ab e\fi", "b d e"),
    (r"\newif\ifq\ifq a\fi\qtrue\ifq b\fi{\qfalse}\ifq c\fi", "bc"),
    (r"\ifdefined\nothing a\fi\ifcsname emph\endcsname b\fi\ifmmode c\fi$\ifmmode d\fi$", "bd"),
    (r"\ifthenelse{\equal{a}{a}\and\not 1>2}{yes}{no}", "yes"),
    (r"a.\ifnum\spacefactor>1000 b\fi,\sfcode`1=1007 1\ifnum\spacefactor=1007 c\fi", "a.b,1c"),
]
NUMBERS = [
    (r"\newcounter{n}\setcounter{n}{3}\stepcounter{n}\then\roman{n}\Alph{n}", "4ivD"),
    (r"\newcount\n\n=7 \advance\n by -2 \multiply\n 3 \divide\n 2 \the\n", "7"),
    (r"\newcount\n\loop\advance\n1 \number\n\ifnum\n<4 \repeat", "1234"),
    (r"\the\numexpr 2*(3+4)-7/2\relax", "10"),
    (r"\spaceskip=\fontdimen2\font plus 4\fontdimen3\font minus \fontdimen4\font\relax a", "a"),
]
APACITE = [
    (r"\APACrefYearMonthDay{2019}{{\APACmonth{03}}}{7} \APACrefYearMonthDay{2019}{}{}", "(2019, March 7) (2019)"),
    (r"\PrintOrdinal{2} \PrintOrdinal{11} \PrintOrdinal{23} \PrintOrdinal{New} \BCnt{2}", "2nd 11th 23rd New b"),
    (r"\APACjournalVolNumPages{J}{1}{2}{3} \APACjournalVolNumPages{J}{}{}{3}", "J, 1(2), 3 J, 3"),
    (r"\APACbVolEdTRpgs{a}{b}{c} \APACbVolEdTRpgs{}{}{c}\APACbVolEdTRpgs{}{}{}", "(a; b, c) (c)"),
    (r"\APACtypeAddressSchool{a}{b}{c} \APACaddressPublisher{a}{b} \APACaddressSchool{}{b}", "(a, c, b) a: b b"),
    (r"\APACorigyearnote{1900}{a} \APACorigyearnote{\bibnodate}{a}", "(Original work published 1900; a) (a)"),
    (r"\APACorigjournalnote{1900}{J}{1}{2}{3}{a}", "(Reprinted from J, 1900, 1[2], 3; a)"),
]
CASES = TEXT + MACROS + CONDITIONALS + NUMBERS + APACITE


@pytest.mark.parametrize(("tex", "expected"), CASES)
def test_we_print_it(tex, expected):
    assert printed(tex) == expected


def _without_spaces(text):
    # In a PDF, spaces are a guess and an accent is a character of its own.
    return re.sub(r"\s", "", unicodedata.normalize("NFC", text.replace("ı", "i")))


@pytest.mark.needs("pdflatex", "pdftotext", "kpsewhich")
@pytest.mark.parametrize(("package", "cases"), [("ifthen", CASES[: -len(APACITE)]), ("apacite", APACITE)])
def test_latex_prints_it(tmp_path, package, cases):
    if subprocess.run(["kpsewhich", f"{package}.sty"], capture_output=True).returncode:
        pytest.skip(f"{package} is not installed")
    body = "".join(f"CASE{{{tex}}}\\par\\global\\let\\x\\undefined\\global\\let\\y\\undefined\n" for tex, _ in cases)
    start = f"\\documentclass{{article}}\\usepackage{{{package}}}\\pagestyle{{empty}}\\begin{{document}}\n"
    (tmp_path / "cases.tex").write_text(f"{start}{body}\\end{{document}}\n")
    subprocess.run(["pdflatex", "-interaction=batchmode", "cases"], cwd=tmp_path, check=True, capture_output=True)
    text = subprocess.check_output(["pdftotext", "-raw", "cases.pdf", "-"], cwd=tmp_path, encoding="utf-8")
    assert _without_spaces(text).split("CASE")[1:] == [_without_spaces(expected) for _, expected in cases]
