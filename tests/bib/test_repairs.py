"""What each kind of field is like when it reaches a style."""

import pytest

from bibplug.bib.forgiving.repairs import repair

TEXT = {
    "50% of R&D in C# by my_tool": r"50\% of R\&D in C\# by my\_tool",
    "{#MeToo} and {A&B}": r"{{}\#MeToo} and {A\&B}",
    "from $5 to $10": r"from \$5 to \$10",
    "$5-$10 or US$ and CA$ prices": r"\$5-\$10 or US\$ and CA\$ prices",
    "a $100 laptop": r"a \$100 laptop",
    "a $5 {fee$}": r"a \$5 {fee\$}",
    "10^{3} of CO_{2}, 2^8": r"10$^{3}$ of CO$_{2}$, 2{\textasciicircum}8",
    r"$\Lambda$ and \(X_1\)": r"{$\Lambda$} and {{\(X_1\)}}",
    r"$5%$": r"$5\%$",
    r"on \LaTeX\ and \TeX book, \Name{Ann}": r"on {{\LaTeX}}\ and {{\TeX }}book, {{\Name{Ann}}}",
    r"\"Uber \H{o} \c c \'\i \ss e \O": r"{\"U}ber {\H{o}} {\c c} {\'\i}{\ss}e {\O}",
    "see https://a.org/~B_c%20#d&e now_": r"see {https://a.org/~B_c%20#d&e} now\_",
    r"at \${\textbackslash}sqrt\{s\}\$, \${H}{\textasciicircum}2\$, \$k\$": r"at $\sqrt{s}$, {${H}^2$}, $k$",
    r"\${\textbackslash}{Lambda}\$ {\$}\backslashmu{\_}1{\$}": r"{$\Lambda $} $\mu_1$",
    r"$\{$TensorFlow$\}$ and \$$\backslash$ell\_1\$": r"{TensorFlow} and $\ell_1$",
    "about ~5 in Part~2": r"about {\textasciitilde}5 in Part~2",
    "H<sub>2</sub>O in <i>Mus</i> , then": r"{H\textsubscript{2}O} in \textit{Mus}, then",
    "<sup>13</sup>C": r"{{\textsuperscript{13}C}}",
    "{ Silt }: {in } Rivers": "{Silt}: {in } Rivers",
    r"Gau\ss Rules in Stra\ss en": r"Gau{\ss} Rules in Stra{\ss}en",
    r"Caf{\textbackslash}'e src{\textbackslash}.git": r"Caf{\'e} src{\textbackslash}.git",
    "ends in \\": "ends in ",
    "e\u0301\x07x": "é x",
    "<i>E. coli</i>, <b>x<sub>2</sub></b>": r"\textit{E. coli}, \textbf{x\textsubscript{2}}",
    "{<i>Mus</i>}": r"{{}\textit{Mus}}",
    r"{\textless}i{\textgreater}Mus{\textless}/i{\textgreater}": r"\textit{Mus}",
    r"\textlessi\textgreaterMus\textless/i\textgreater": r"\textit{Mus}",
    r"{{$<$i$>$}}a{{$<$/i$>$}}": r"{{}\textit{}a{}}",
    "&lt;i&gt;Mus&lt;/i&gt;": r"\textit{Mus}",
    "<jats:p>An <jats:italic>a</jats:italic></jats:p> <jats:p>b<br/>c</jats:p>": r"An \textit{a} b c",
    '<scp>DNA</scp> <span class="nocase">iOS</span>': "{DNA} {iOS}",
    r"&amp; \&amp; {\&}amp; &amp;amp; &eacute; &#8211; \&\#x3b1; AT&T;": r"\& \& \& \& é – α AT\&T;",
    "&#123;&#92;input&#36;": r"\textbraceleft{}\textbackslash{}input\$",
    "<math><msup><mi>x</mi><mfrac><mn>1</mn><mn>2</mn></mfrac></msup></math>": r"${x}^{\frac{1}{2}}$",
    "<math><mmultiscripts><mi>c</mi><mprescripts/><none/><mn>13</mn></mmultiscripts></math>": "${}^{13}{c}$",
}
CLEAN = [
    r"An {$O(n \log n)$} bound, $a_1^2$, $ x $, $2$, $\sim$10, $^{13}$C and $$y$$",
    r"50\% \& \_ \# \$ {\"o} {\LaTeX} \emph{Mus} {\em Mus} a\\b",
    r"\url{https://a.org/~B_c%20#d} \href{https://a.org/a_b}{x} \path|a_b| \cite[p.~3]{a_b}",
    r"{$ \{ $Meta$ \} $Font}",
    r"M{\^^b a}rz and caf^^e9",
    r"\ensuremath{a_b} and www.a.org/a_b",
    r"from \$5 to \$10, \$5--\$10, US\$/CA\$ and $\{x\}$",
    "p < 0.05, List<T>, a <b> c/d, <script>alert(1)</script>",
]
ADDRESSES = [
    ("url", r"https://a.org/{\~{}}b{\_}c\%20\#d?e{\&}f&amp;g", "https://a.org/~b_c%20#d?e&f&g"),
    ("url", r"\url{https://a.org/$\sim$b\textunderscore c{-}{-}d}", "https://a.org/~b_c--d"),
    ("url", r"\href{https://a.org}{here}", "https://a.org"),
    ("url", "https://a.org/$b$", "https://a.org/$b$"),
    ("doi", r"https://dx.doi.org/10.1000/a\_b", "10.1000/a_b"),
    ("doi", r"doi:10.1002/(SICI)1:3{\textless}1::AID$>$3.0.CO;2-\#", "10.1002/(SICI)1:3<1::AID>3.0.CO;2-#"),
    ("doi", "https://doi.org/10.1000/a%7Bb", "10.1000/ab"),
    ("doi", "10.1000/abc.", "10.1000/abc"),
    ("doi", r"S01(02)3 [pii]\r10.1000/abc [doi]", "10.1000/abc"),
    ("doi", r"10.1000/abc$\backslash$nS0140 [pii]", "10.1000/abc"),
    ("doi", "Artn 17 Doi 10.1000/abc. Epub 2010", "10.1000/abc"),
    ("eprint", r"{hep-th/99\_01}", "hep-th/99_01"),
]


@pytest.mark.parametrize(("typed", "expected"), [*TEXT.items(), *((text, text) for text in CLEAN)])
def test_text(typed, expected):
    assert repair("title", typed) == (expected, "")


@pytest.mark.parametrize(("name", "typed", "expected"), ADDRESSES)
def test_addresses(name, typed, expected):
    assert repair(name, typed) == (expected, "")


@pytest.mark.parametrize("typed", ["1 – 9", "1 - 9", "1 -- 9", "pp. 1--9"])
def test_a_range_of_pages(typed):
    assert repair("pages", typed)[0] == "1--9"
