"""Styles written for pybtex and sphinxcontrib-bibtex, in real builds beside the peer's.

Each build has a process of its own, since a registration lasts as long as the process.
"""

import os
import re
import subprocess
import sys

import pytest

from tests.sphinx.helpers import by_class, by_role, links_of, parse_html, text_of, toctree

pytest.importorskip("sphinxcontrib.bibtex")

BIB = r"""
@article{wu, author = {Wei Wu and Ann B. Lee and J{\"o}rg van M{\"u}ller and Cy Roy}, title = {Tides of {Mars} \& more},
  journal = {Sea}, volume = 3, number = 2, pages = {1--9}, year = 2002, month = mar, doi = {10.1000/a_b},
  abstract = {It is 50\% <b>water.}, pdf = {https://example.org/~wu/a_b%20c.pdf}, shorthand = {TM}}
@book{lee, author = {Lee, Ann B.}, title = {Maps}, publisher = {Port}, year = 1998, isbn = {0-1}, shorthand = {M},
  url = {https://example.org/maps}}
@talk{berg, author = {Berg, Jr., Jan and {Sea and Sky Ltd}}, title = {Waves}, venue = {Troms{\o}}, year = 2011,
  subtitle = {Tall ones}, shorthand = {W}}
"""
STYLES = """
from pybtex.plugin import register_plugin
from pybtex.richtext import HRef, Protected, Symbol, Tag, Text
from pybtex.style.formatting import toplevel
from pybtex.style.formatting.plain import Style as Plain
from pybtex.style.labels import BaseLabelStyle
from pybtex.style.names.plain import NameStyle
from pybtex.style.sorting import BaseSortingStyle
from pybtex.style.template import field, href, join, names, optional, sentence, tag

class Base(Plain):
    def get_talk_template(self, e):
        return toplevel[self.format_names("author"), sentence[field("title"), field("subtitle"), field("venue")]]

def style(name, **attributes):
    register_plugin("pybtex.style.formatting", name, type(name, (Base,), attributes), force=True)

def part(base, **methods):
    return type("Part", (base,), methods)

def labels(label):
    return part(BaseLabelStyle, format_labels=lambda self, entries: map(label, entries))

def bold(self, person, abbr=False):
    name = NameStyle.format(self, person, abbr)
    return tag("strong")[name] if person.last_names == ["Lee"] else name

def et_al(self, role, as_sentence=True):
    from pybtex.style.template import node
    first = node(lambda children, data: self.format_name(data["entry"].persons[role][0], True).format_data(data))
    return sentence[join[first, tag("em")[" et al."]]]

def with_abstract(self, e):
    return join(sep=Symbol("newblock"))[Base.get_article_template(self, e), tag("tt")[field("abstract")]]

def german(self, context):
    entry = context["entry"]
    who = names("author", sep=", ", sep2=" und ").format_data(context)
    title = Text(Protected(entry.fields["title"]), " VORTRAG").lower()
    return Text(who, Symbol("nbsp"), Symbol("ndash"), Tag("sup", HRef("https://example.org/", title)))

def linked(self, e, name, as_sentence=True):
    return sentence[href(join["https://example.org/", e.key])[field(name)]]

style("initials", default_name_style="lastfirst", __init__=lambda self: Base.__init__(self, abbreviate_names=True))
style("etal", format_names=et_al, default_label_style="alpha")
style("surnames", default_label_style=labels(lambda e: e.persons["author"][0].last_names[0] + e.fields["year"]))
style("keys", default_label_style=labels(lambda e: e.key), default_sorting_style="none")
style("shorthands", default_label_style=labels(lambda e: e.fields["shorthand"]))
style("apa", default_sorting_style=part(BaseSortingStyle, sorting_key=lambda self, e: -int(e.fields["year"])))
style("bold", default_name_style=part(NameStyle, format=bold))
style("abstracts", get_article_template=with_abstract)
style("plain", format_web_refs=lambda self, e: sentence[optional[href(field("pdf", raw=True))["PDF"]]])
style("local", format_web_refs=lambda self, e: sentence[href(join["_static/", e.key, ".pdf"])["PDF"]])
style("titles", format_title=linked)
register_plugin("pybtex.style.formatting", "german", type("German", (Plain,), {"format_talk": german}))
"""
NAMES = re.findall(r'(?m)^(?:style\(|register_plugin\("pybtex.style.formatting", )"(\w+)"', STYLES)
REFERENCE_STYLE = """
from dataclasses import dataclass, field
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import BracketStyle, PersonStyle
from sphinxcontrib.bibtex.style.referencing.{module} import {base}ReferenceStyle as Base

def brackets():
    return BracketStyle(left="(", right=")", sep={separator!r})

@dataclass
class Mine(Base):
    bracket_parenthetical: BracketStyle = field(default_factory=brackets)
    bracket_textual: BracketStyle = field(default_factory=brackets)
    bracket_year: BracketStyle = field(default_factory=brackets)
    {more}

register_plugin("sphinxcontrib.bibtex.style.referencing", bibtex_reference_style, Mine)
"""
TEXTUAL_COMMA = "bracket_textual: BracketStyle = field(default_factory=lambda: BracketStyle(left='(', right=')'))"
PEER = {"extensions": ["sphinxcontrib.bibtex"]}


def run(*arguments, path=""):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(path), *sys.path]), "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.run([sys.executable, "-m", *arguments], capture_output=True, text=True, env=environment)


def build(site, builder="text", *options, into="out", path=""):
    result = run("sphinx", "-q", "-N", "-b", builder, *options, site.source, site.root / into, path=path)
    assert result.returncode == 0, result.stderr
    return result.stderr


def text(site, into="out"):
    return " ".join((site.root / into / "index.txt").read_text("utf-8").split())


def page(site, name="index", into="out"):
    return parse_html((site.root / into / f"{name}.html").read_text("utf-8"))


def described(body):
    """The text, with the markup that a style can ask for."""
    tags = ("a", "em", "strong", "code", "sup")
    marked = [each for each in body.iter() if each.tag in tags and each.get("role") != "doc-backlink"]
    return text_of(body), [(each.tag, each.get("href"), text_of(each)) for each in marked]


def test_each_kind_of_style_gives_the_peers_order_labels_and_text(site):
    pages = {name: f".. bibliography::\n   :all:\n   :style: {name}\n   :keyprefix: {name}-" for name in NAMES}
    site.create(pages, BIB, STYLES)
    assert build(site, "html", "-j", "2") == ""
    site.configure(STYLES, **PEER)
    build(site, "html", into="peer")
    assert len(NAMES) == 12
    for name in NAMES:
        ours = [
            (text_of(by_class(each, "bibplug-label")[0]), described(by_class(each, "bibplug-text")[0]))
            for each in by_class(page(site, name), "bibplug-entry")
        ]
        theirs = [
            (text_of(by_class(each, "label")[0]), described(each.find("p")))
            for each in by_class(page(site, name, "peer"), "citation")
        ]
        assert (len(ours), ours) == (3, theirs), name


def test_footnotes_tooltips_an_edit_to_a_module_and_check(site):
    pages = {"p": ":cite:`lee` :footcite:`berg`", "q": ".. bibliography::"}
    code = "import os, sys\nsys.path.insert(0, os.path.dirname(__file__))"
    values = {"extensions": ["bibplug", "mine"], "bibtex_default_style": "keys", "bibtex_tooltips_style": "initials"}
    site.create(pages, BIB + "@talk{lost, title = {T}, author = {A}, subtitle = {S}}", code, **values)
    setup = "def setup(app):\n    return {}\n"
    site.write("mine.py", STYLES + setup)
    assert build(site, "html") == ""
    assert links_of(page(site, "p"))[0][0] == "lee"
    assert "Waves, Tall ones, Tromsø." in text_of(page(site, "p"))
    assert "Lee, A. B. Maps" in " ".join(by_role(page(site, "p"), "doc-biblioref")[0].get("title").split())

    site.write("mine.py", STYLES.replace("lambda e: e.key", "lambda e: e.key.upper() + e.fields['year']") + setup)
    assert build(site, "html") == ""
    assert links_of(page(site, "p"))[0][0] == "LEE1998"
    assert "[LEE1998]" in text_of(page(site, "q"))

    faults = run("bibplug", "check", site.source).stdout.splitlines()
    assert len(faults) == 2
    assert "refs.bib:8: warning: the style keys fails on \"lost\": KeyError: 'year' (mine.py, line" in faults[0]
    assert "empty venue in lost" in faults[1]


def test_an_edit_to_the_styles_in_conf_py_reaches_every_page(site):
    def configure(label, separator):
        reference_style = REFERENCE_STYLE.format(module="label", base="Label", separator=separator, more="")
        code = STYLES.replace("lambda e: e.key", label) + reference_style
        site.configure(code, bibtex_default_style="keys", bibtex_reference_style="mine")

    site.create({"index": ":cite:`lee,wu`\n\n" + toctree("refs"), "refs": ".. bibliography::"}, BIB)
    configure("lambda e: e.key", ", ")
    assert build(site) == ""
    assert "(lee, wu)" in text(site)
    configure("lambda e: e.fields['shorthand']", " | ")
    assert build(site) == ""
    assert "(M | TM)" in text(site)
    assert "[TM] Wei Wu" in (site.root / "out/refs.txt").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "module", "base", "separator", "more"),
    [
        ("author_year_round", "author_year", "AuthorYear", ", ", ""),
        ("mine", "author_year", "AuthorYear", "; ", "author_year_sep: str = ' '\n    post_text_sep: str = ': '"),
        ("mine", "author_year", "AuthorYear", "; ", TEXTUAL_COMMA),
        ("mine", "label", "Label", " | ", ""),
        ("mine", "super_", "Super", ", ", ""),
    ],
)
def test_a_reference_style_gives_the_peers_citations(site, name, module, base, separator, more):
    code = REFERENCE_STYLE.format(module=module, base=base, separator=separator, more=more)
    citations = ":cite:p:`adams,berg` :cite:t:`adams,berg` :cite:p:`{see}adams{p. 3}` :cite:yearpar:`adams` END"
    values = {"bibtex_reference_style": name, "bibtex_default_style": "plain"}
    site.create(citations + "\n\n.. bibliography::", code=code, **values)
    assert build(site) == ""
    site.configure(code, **values, **PEER)
    build(site, into="peer")
    assert text(site).partition("END")[0] == text(site, "peer").partition("END")[0]


def test_a_reference_style_that_does_more_gets_one_warning_and_a_setting_wins(site):
    more = "person: PersonStyle = field(default_factory=lambda: PersonStyle(sep2=' & '))\n    def inner(self, role): 0"
    code = REFERENCE_STYLE.format(module="author_year", base="AuthorYear", separator="; ", more=more)
    site.create(":cite:`adams,berg`\n\n.. bibliography::", code=code, bibtex_reference_style="x", bibtex_separator="/")
    (warning,) = build(site).splitlines()
    assert all(words in warning for words in ("method inner, person", "bibtex_brackets", "bibtex_words"))
    assert "(Adams, 2001/Berg and Wu, 2002)" in text(site)


def test_a_site_without_a_python_style_imports_neither_package(site):
    code = "import atexit, sys\natexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    site.create(":cite:`adams` :footcite:`berg`\n\n.. bibliography::\n   :style: apa", code=code)
    loaded = build(site, "html").split()
    assert "bibplug.citing.formatters.finder" in loaded
    assert [name for name in loaded if name.startswith(("pybtex", "sphinxcontrib.bibtex"))] == []
