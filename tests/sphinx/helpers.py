"""Small real Sphinx sites, built in this process."""

import io
import os
import re
import subprocess
import textwrap
import time
from html.parser import HTMLParser
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder

import pytest

pytest.importorskip("sphinx")

from sphinx.application import Sphinx
from sphinx.util.console import nocolor
from sphinx.util.docutils import docutils_namespace, patch_docutils

BIB = r"""
@article{adams, author = {Ann Adams}, title = {Apples}, journal = {Fruit}, year = 2001, doi = {10.1000/apples}}
@article{berg, author = {Bo Berg and Wei Wu}, title = {Berries}, journal = {Fruit}, year = 2002}
@article{berg2, author = {Bo Berg and Wei Wu}, title = {Cherries}, journal = {Fruit}, year = 2002}
@book{dam, author = {Dirk van Dam and Eva Ek and Finn Falk}, title = {Dates}, publisher = {Palm}, year = 2004}
@misc{DBLP:conf/x/Lee+20, author = {Lin Lee}, title = {Lemons}, year = 2020}
"""


class Build(NamedTuple):
    out: Path
    warnings: str
    status: int
    #: The pages that were read, and those that were written.
    read: set
    written: set

    def raw(self, name):
        return (self.out / name).read_text("utf-8")

    def text(self, page="index"):
        """A page of the text builder, on one line."""
        return " ".join(self.raw(f"{page}.txt").split())

    def html(self, page="index"):
        return parse_html(self.raw(f"{page}.html"))

    @property
    def problems(self):
        return [line for line in self.warnings.splitlines() if re.search("WARNING|ERROR", line)]


class Site:
    def __init__(self, root):
        self.root, self.source = root, root / "source"

    def write(self, name, text):
        path = self.source / (name if "." in name else f"{name}.rst")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"), "utf-8")
        # The file system's clock can lag behind the one by which Sphinx notes when it read a page.
        os.utime(path, ns=(time.time_ns(),) * 2)

    def configure(self, code="", **values):
        values = {
            "extensions": ["bibplug"],
            "bibtex_bibfiles": ["refs.bib"],
            "project": "site",
            "version": "1",
        } | values
        self.write("conf.py", "".join(f"{name} = {value!r}\n" for name, value in values.items()) + code)

    def create(self, pages, bib=BIB, code="", **values):
        """``pages`` is the text of the only page, or of each by name. Each gets a title, and ``index`` a toctree."""
        pages = {"index": pages} if isinstance(pages, str) else pages
        if not any(name.startswith("index") for name in pages):
            pages = {"index": toctree(*(name.removesuffix(".md") for name in pages)), **pages}
        for name, text in pages.items():
            title = name.removesuffix(".md").title()
            heading = f"# {title}\n\n" if name.endswith(".md") else f"{title}\n{'=' * len(title)}\n\n"
            self.write(name, heading + textwrap.dedent(text).lstrip("\n") + "\n")
        self.write("refs.bib", bib)
        self.configure(code, **values)
        return self

    def build(self, builder="text", *, into="build", jobs=1, only=(), overrides=None):
        nocolor()
        warnings, read, written = io.StringIO(), set(), set()
        out, cache = self.root / into / builder, self.root / into / "doctrees"
        with patch_docutils(self.source), docutils_namespace():
            app = Sphinx(self.source, self.source, out, cache, builder, overrides, None, warnings, parallel=jobs)
            app.connect("env-before-read-docs", lambda app, env, names: read.update(names))
            app.connect("doctree-resolved", lambda app, doctree, name: written.add(name))
            app.build(filenames=[self.source / f"{name}.rst" for name in only])
        return Build(out, warnings.getvalue(), app.statuscode, read, written)

    def build_quietly(self, builder="text", **options):
        build = self.build(builder, **options)
        assert (build.warnings, build.status) == ("", 0), build.warnings
        return build


def toctree(*names, options=""):
    return f".. toctree::\n   {options}\n\n" + "".join(f"   {name}\n" for name in names) + "\n"


class _Parser(HTMLParser):
    VOID = frozenset(("br", "col", "hr", "img", "input", "link", "meta"))

    def __init__(self):
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag, attributes):
        self.tree.start(tag, {name: value or "" for name, value in attributes})
        if tag in self.VOID:
            self.tree.end(tag)

    def handle_endtag(self, tag):
        if tag not in self.VOID:
            self.tree.end(tag)

    def handle_data(self, data):
        self.tree.data(data)


def parse_html(source) -> Element:
    parser = _Parser()
    parser.feed(source)
    return parser.tree.close()


def by_class(root, name):
    return [each for each in root.iter() if name in each.get("class", "").split()]


def by_role(root, role):
    return root.findall(f".//*[@role='{role}']")


def text_of(element):
    return " ".join("".join(element.itertext()).split())


def ids_of(root):
    return [each.get("id") for each in root.iter() if each.get("id")]


def links_of(root):
    """The text and address of each citation's link."""
    return [(text_of(link), link.get("href")) for link in by_role(root, "doc-biblioref")]


def entries_of(root):
    """The id and label of each entry."""
    return [
        (each.get("id"), *map(text_of, by_class(each, "bibplug-label"))) for each in by_class(root, "bibplug-entry")
    ]


def broken_links(out, pattern="*.html"):
    """Our links, in every page under a folder, that lead to no id or to a repeated one."""
    trees = {path: parse_html(path.read_text("utf-8")) for path in out.rglob(pattern)}
    broken, count = [], 0
    for path, tree in trees.items():
        for link in (each for role in ("doc-biblioref", "doc-backlink", "doc-noteref") for each in by_role(tree, role)):
            name, _, anchor = link.get("href").partition("#")
            target = (path.parent / name).resolve() if name else path
            target = target / "index.html" if target.is_dir() else target
            count += 1
            if target not in trees or ids_of(trees[target]).count(anchor) != 1:
                broken.append((path.name, link.get("href")))
    assert count
    return broken


def typeset(build):
    """The text of the PDF that a LaTeX build makes, on one line. Every link in it must lead somewhere."""
    command = ["latexmk", "-pdf", "-interaction=nonstopmode", "-halt-on-error", "site.tex"]
    result = subprocess.run(command, cwd=build.out, capture_output=True, check=False)
    log = (build.out / "site.log").read_text("latin-1")
    assert result.returncode == 0, log[-2000:]
    assert not re.search("undefined on input line|multiply.defined|Token not allowed", log), log[-4000:]
    return " ".join(subprocess.check_output(["pdftotext", "-layout", "site.pdf", "-"], cwd=build.out).decode().split())
