"""Text from a .bib file, a style or a citation stays text in every builder."""

import re
import subprocess
import textwrap
from xml.etree import ElementTree

import pytest

from tests.sphinx.helpers import broken_links, parse_html, text_of, toctree, typeset

# Once read as TeX, this is markup in HTML, LaTeX, roff, Texinfo or reStructuredText.
AS_TYPED = (
    r"""{\textless}script{\textgreater}x{\textless}/script{\textgreater}{\textquotedbl}onload=x ] """
    r"""\textbackslash{}input\{attack\} \% \# \$ \& \_ \^{}\^{}5c @include @\{\} \textbackslash{}fB *a* |b|"""
)
KEY = r"""<b>"'&%#$\attack^~_]@*"""
BIB = (
    rf"""
@misc{{{KEY},
  author = {{{{.so attack}} and {{{AS_TYPED}}}}}, title = {{{{{AS_TYPED}}}}}, year = {{{AS_TYPED}}},
  annote = {{.so attack}}, doi = {{10.1000/<b>"'\attack%#^^5c$&~_@,}},
  url = {{https://example.org/"'><b>\attack%#^^5c$&~_@,[x]}}}}
@misc{{dot, author = {{{{.so attack}}}}, year = 2000, annote = {{'so attack}},
  title = {{\href{{javascript:attack()}}{{link}} \href{{https://example.org/a,b}}{{.so attack, @x}}
    {{\tt .so attack \textbackslash{{}}attack}} \input{{attack}}}}}}
@misc{{maths, author = {{M Ath}}, year = 2000,
  title = {{{{$\frac{{\input{{attack}}}}{{\sqrt{{a+\text{{<b> \) ^^5cattack}}}}}}$}}
    {{$\sqrt[a+b]{{\frac{{\href{{javascript:attack()}}{{x}}}}{{a+\csname attack\endcsname}}}}$}}}}}}
"""
    + "@misc{control, author = {C On}, title = {a\x00b\x0cc\x1b[0m\x85.so attack\u2028.so attack\ufffe}, year = 2000}"
)
CITED = KEY.replace("\\", "\\\\")
PAGES = {
    "p": f"""
        On :cite:t:`{CITED}`
        {"-" * 60}

        :cite:author:`dot` :cite:`{{<b> \\\\attack @x}}{CITED}{{% ]}},maths,control` :footcite:t:`dot,{CITED},maths`

        :cite:`no<b>\\\\attack%@x`
    """,
    "refs": """
        .. bibliography::
           :labelprefix: .<b>\\attack]%@x

        .. bibliography::
           :list: bullet
    """,
}


@pytest.fixture(params=[{"bibtex_key_as_label": True}, {"bibtex_default_style": "authoryear"}], ids=["keys", "names"])
def hostile(site, request):
    settings = {"bibtex_show_fields": ["annote"], "bibtex_copy_bibtex": True, "suppress_warnings": ["bibtex"]}
    return site.create(PAGES, BIB, copyright="2020", **settings, **request.param)


@pytest.mark.parametrize(("builder", "suffix"), [("html", "html"), ("epub", "xhtml")])
def test_html(hostile, builder, suffix):
    build = hostile.build_quietly(builder)
    for page in ("index", *PAGES):
        source = build.raw(f"{page}.{suffix}")
        assert not re.search(r'<b>|<script>x|"onload|="javascript:', source)
        if builder == "epub":
            ElementTree.fromstring(source)
    assert r"\input{attack} % # $ & _" in text_of(parse_html(build.raw(f"refs.{suffix}")))
    assert not broken_links(build.out, f"*.{suffix}")


BREAKS_OUT = (
    r"\textless{}/title\textgreater{}\textless{}img src=x\textgreater{} \textless{}\emph{img src=x}\textgreater{} "
    r"\textquotedbl{} onload=x \&{}lt;"
)
HEADED_PAGE = """
    .. _{name}:

    On :cite:t:`k`
    ==============

    .. contents::

    :ref:`top` and :doc:`top`

    By :footcite:t:`k`
    ------------------

    .. footbibliography::

"""


@pytest.mark.parametrize(
    ("theme", "builder"),
    [
        ("alabaster", "html"),
        ("alabaster", "singlehtml"),
        ("alabaster", "epub"),
        ("furo", "html"),
        ("sphinx_rtd_theme", "html"),
        ("pydata_sphinx_theme", "html"),
        ("pydata_sphinx_theme", "singlehtml"),
    ],
)
def test_the_copies_of_a_heading(site, theme, builder):
    """No file has the markup, not even the search index, whose titles older Sphinx inserts as HTML."""
    pytest.importorskip(theme)
    site.write("refs.bib", f"@misc{{k, author = {{{{{BREAKS_OUT}}}}}, note = {{{BREAKS_OUT}}}, year = 2000}}")
    grouped = ".. bibliography::\n   :group-by: note"
    for name, ending in {"index": toctree("top"), "top": toctree("low"), "low": grouped}.items():
        site.write(name, textwrap.dedent(HEADED_PAGE).format(name=name) + ending)
    site.configure(html_theme=theme, copyright="2020")
    out = site.build_quietly(builder).out
    paths = [path for path in out.iterdir() if path.suffix in (".html", ".xhtml", ".ncx", ".opf", ".js")]
    for path in paths:
        assert not re.search(r'<img src=x|="[^"<>]*" onload', path.read_text("utf-8")), path.name
    page = parse_html(next(out.glob("index.*html")).read_text("utf-8"))
    copies = [text_of(link).replace("\u2060", "") for link in page.iter("a") if text_of(link).startswith("On ")]
    assert copies
    assert all(re.match('On </title><img src=x> <img src=x> ["“”] onload=x &lt;', each) for each in copies), copies


def test_xml(hostile):
    assert "<script>x</script>" in text_of(ElementTree.fromstring(hostile.build_quietly("xml").raw("refs.xml")))


@pytest.mark.needs("latexmk", "pdflatex", "pdftotext")
def test_latex(hostile):
    build = hostile.build_quietly("latex")
    (build.out / "attack.tex").write_text(r"\errmessage{attacked}")
    assert r"\input{attack} % # $ & _" in typeset(build)


def test_man(hostile):
    source = hostile.build_quietly("man").raw("site.1")
    assert "so attack" in source
    assert not re.search(r"^[.']\s*(so|<)|\\attack|\\input", source, re.MULTILINE)


@pytest.mark.needs("makeinfo")
def test_texinfo(hostile):
    out = hostile.build_quietly("texinfo").out
    result = subprocess.run(["makeinfo", "--no-split", "site.texi"], cwd=out, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "@include @{}" in " ".join((out / "site.info").read_text("utf-8").split())
