"""A site with MathJax or KaTeX, whose .bib file is full of text that looks like their delimiters."""

import json
import subprocess
import sys
from pathlib import Path

LIBRARIES = Path(__file__).with_name("node_modules")

#: What a reader must see.
TITLE = (
    r"A \(\href{javascript:void(0)}{PDF}\) b \[x\] c $y$ d $$z$$ e \begin{equation}w\end{equation} "
    r"f \ref{a} g \eqref{a} h \$ i \\ j"
)
NAME = r"Eve \(n\) $m$ Lab"
NOTE = r"From $5 to $6 \[v\]"
WORDS = {"copy": r"Copy \(c\) $d$", "copied": r"Done \(e\) $f$", "copy_failed": r"Failed \(g\) $h$"}


def _in_tex(text):
    names = {"\\": r"\textbackslash{}", "$": r"\textdollar{}", "{": r"\{", "}": r"\}"}
    return "".join(names.get(character, character) for character in text)


BIB = rf"""
@book{{odd, author = {{{{{_in_tex(NAME)}}}}}, title = {{{{{_in_tex(TITLE)}}}}}, publisher = {{P}}, year = 2001,
  annote = {{{_in_tex(NOTE)}}}}}
@book{{real, author = {{Bo Wu}}, title = {{On $\frac{{a+b}}{{c}}$}}, publisher = {{P}}, year = 2002}}
@book{{inner, author = {{Cy Lee}}, publisher = {{P}}, year = 2003,
  title = {{{{In $\frac{{a+b}}{{\text{{{_in_tex(TITLE)}}}}}$}}}}}}
"""

# Each defines typeset(), which a page calls whenever it has changed.
_MATHJAX = "window.typeset = () => MathJax.startup.promise.then(() => MathJax.typesetPromise());"
_KATEX = r"""
const pairs = [["$$", "$$"], ["$", "$"], ["\\(", "\\)"], ["\\[", "\\]"]];
const delimiters = pairs.map(([left, right]) => ({ left, right, display: left === "$$" || left === "\\[" }));
window.typeset = () => renderMathInElement(document.body, { delimiters });
"""
_ONLY_ARITHMATEX = 'window.MathJax = { options: { ignoreHtmlClass: ".*|", processHtmlClass: "arithmatex" } };'
_LOCAL_FONTS = 'window.MathJax = { loader: { paths: { fonts: "/libraries/@mathjax" } } };'
_ON_NAVIGATION = "window.document$?.subscribe(() => typeset());"

#: The scripts of each library, and the one that sets it up.
SETUPS = {
    "mathjax3": (["mathjax3/es5/tex-mml-chtml.js"], _MATHJAX),
    "mathjax4": (["mathjax4/tex-mml-chtml.js"], _LOCAL_FONTS + _MATHJAX),
    "mathjax3_arithmatex": (["mathjax3/es5/tex-mml-chtml.js"], _ONLY_ARITHMATEX + _MATHJAX),
    "katex": (["katex/dist/katex.min.js", "katex/dist/contrib/auto-render.min.js"], _KATEX),
}


def build(root: Path, url: str, theme: str, setup: str, *, footnotes: bool = False) -> None:
    """Into ``root/out``: index.html cites, references.html has the list, and heading.html cites in a heading."""
    scripts, script = SETUPS[setup]
    host = _sphinx if theme == "alabaster" else _mkdocs
    files, command = host(url, theme, [f"{url.rsplit('/', 3)[0]}/libraries/{name}" for name in scripts], footnotes)
    script += f'addEventListener("DOMContentLoaded", () => {{ {_ON_NAVIGATION} }});'
    for name, text in {**files, "refs.bib": BIB, "docs/static/setup.js": script}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    subprocess.run([sys.executable, "-m", *command], cwd=root, check=True)


def _sphinx(_url, theme, scripts, footnotes):
    config = {
        "extensions": ["bibplug"],
        "html_theme": theme,
        "html_static_path": ["static"],
        "html_js_files": ["setup.js", *scripts[:-1]],
        "mathjax_path": scripts[-1],
        "bibtex_bibfiles": ["../refs.bib"],
        "bibtex_default_style": "plain",
        "bibtex_show_fields": ["annote"],
        "bibtex_copy_bibtex": True,
        "bibtex_words": WORDS,
    }
    role = "footcite" if footnotes else "cite"
    text = f":math:`e^x` by :{role}:t:`odd` and :{role}:p:`real,inner`.\n\n"
    notes, entries = (".. footbibliography::\n\n",) * 2 if footnotes else ("", ".. bibliography::\n")
    toctree = ".. toctree::\n   :hidden:\n\n   references\n"
    files = {
        "docs/conf.py": "\n".join(f"{name} = {value!r}" for name, value in config.items()),
        "docs/index.rst": f"Home\n====\n\n{text}{notes}{toctree}",
        "docs/references.rst": f"References\n==========\n\n{text}{entries}",
        "docs/heading.rst": (
            f":orphan:\n\n.. _top:\n\nAfter :{role}:t:`odd`\n{'=' * 30}\n\n.. contents::\n\n"
            f":math:`e^x`, :ref:`top` and :doc:`heading`.\n\n.. toctree::\n\n   below\n\n{notes}"
        ),
        "docs/below.rst": f"Below :{role}:t:`odd`\n{'=' * 30}\n\n{notes}",
    }
    return files, ["sphinx", "-q", "-W", "docs", "out"]


def _mkdocs(url, theme, scripts, footnotes):
    options = {"mkdocs": {"highlightjs": False}, "material": {"font": False, "features": ["navigation.instant"]}}
    settings = {"footnotes": True} if footnotes else {"scope": "site"}
    settings |= {"copy_bibtex": True, "words": WORDS}
    config = {
        "site_name": "Tides",
        "site_url": url,
        "site_dir": "out",
        "use_directory_urls": False,
        "nav": ["index.md", "references.md"],
        "not_in_nav": "heading.md",
        "theme": {"name": theme, **options[theme]},
        "markdown_extensions": ["footnotes", {"pymdownx.arithmatex": {"generic": True}}],
        "extra_javascript": ["static/setup.js", *scripts],
        "plugins": [{"bibplug": {"bib_file": "refs.bib", "style": "plain", "show_fields": ["annote"], **settings}}],
    }
    text = "$e^x$ by @odd and [@real; @inner].\n\n"
    files = {
        "mkdocs.yml": json.dumps(config),
        "docs/index.md": f"# Home\n\n{text}[Onward](references.md)\n",
        "docs/references.md": f"# References\n\n{text}\\bibliography\n",
        "docs/heading.md": "# After @odd\n\n$e^x$\n\n## Below @odd\n",
    }
    return files, ["mkdocs", "build", "--quiet", "--strict"]
