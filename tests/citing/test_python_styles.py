"""Styles written for pybtex: which name means one, what it is given, and what comes of its faults."""

import pytest

from bibplug.citing.formatters.finder import StyleFinder
from bibplug.diagnostics import BibplugError, Code
from bibplug.richtext import Font, Link, Math, Span, walk
from bibplug.styles import find_style
from tests.citing.helpers import WORKS, Site

plugin = pytest.importorskip("pybtex.plugin")

from pybtex.richtext import HRef, Text  # noqa: E402
from pybtex.style.formatting.alpha import Style as Alpha  # noqa: E402
from pybtex.style.formatting.unsrt import Style as Unsrt  # noqa: E402
from pybtex.style.labels import BaseLabelStyle  # noqa: E402


@pytest.fixture
def mine(tmp_path, monkeypatch):
    """Makes a site whose style is a subclass with these methods."""
    monkeypatch.setattr(plugin, "_RUNTIME_PLUGINS", {})

    def make(bib=WORKS, base=Unsrt, methods=None, **settings):
        plugin.register_plugin("pybtex.style.formatting", "mine", type("Mine", (base,), methods or {}), force=True)
        return Site(tmp_path, bib, style="mine", **settings)

    return make


@pytest.mark.parametrize(
    ("title", "text"),
    [
        (r"On $\Delta$ and $N$ Body \LaTeX\ Use", "On Δ and N body LaTeX use."),
        (r"\emph{Homo} And {Mars}, \textsc{Abc}", "Homo and Mars, Abc."),
        (r"50% of R&D in DNA_x", "50% of R&D in DNA_x."),
        (r"Sets \{a\} \textbackslash n \textasciitilde{} \$3", r"Sets {a} \n ~ $3."),
        (r"Is It \emph{True?}", "Is it True?"),
        (r"<i>Apis</i> Of {\'E}vora", "Apis of Évora."),
        (r"\'Etude Of Fa\c cades $X$", "Étude of façades X."),
    ],
)
def test_tex_that_pybtex_cannot_read(mine, title, text):
    site = mine(f"@misc{{k, title = {{{title}}}}}")
    assert site.texts() == {"k": text}
    assert site.diagnostics == []


def test_fonts_links_formulas_macros_and_citations_come_through(mine):
    site = mine(
        r"""@misc{k, author = {\textbf{Lee}, Ann}, title = {\emph{A \textbf{b}} $\frac{\sum _{i}x}{y^{z^{2}}}$ \us},
        note = {\href {https://example.org/~a--b%20} {Here}, \cite{j}}, abstract = {\unknown}} @misc{j, title = {J}}""",
        macros={"us": "we"},
    )
    first, second = site.references("k")
    nodes = walk(first.body)
    assert Span(Font.STRONG, ("Lee",)) in nodes
    assert Span(Font.EMPHASIS, ("A ", Span(Font.STRONG, ("b",)))) in nodes
    assert Link("https://example.org/~a--b%20", ("Here",)) in nodes
    assert [node.tex for node in nodes if isinstance(node, Math)] == [r"\frac{\sum _{i}x}{y^{z^{2}}}"]
    assert site.texts("k")["k"].endswith(" we. Here, [2].")
    assert (second.key, site.diagnostics) == ("j", [])


def test_entries_that_would_stop_pybtex(mine):
    site = mine("""
        @article{a, author = {A. Ash}, title = {A}, journaltitle = {Sea} date = {2001-03}, doi = {https://doi.org/10.1/x}}
        @thesis{b, author = {B. Bay}, title = {B}, institution = {Port}, type = {mathesis}, year = 2002}
        @conference{c, author = {C. Cox}, title = {C}, crossref = {p}}
        @proceedings{p, title = {Meeting}, year = 2003}
        @article{d, title = {D}, year = 2004}
        @poem{e, title = {E}}
        @book{f, title = {F}, publisher = {Port}, year = 2006}""")
    assert site.texts(*"abcdef") == {
        "a": "A. Ash. A. Sea, March 2001. doi:10.1/x.",
        "b": "B. Bay. B. Master's thesis, Port, 2002.",
        "c": "C. Cox. C. In Meeting. 2003.",
        "d": "D. 2004.",
        "e": "E.",
        "f": "F. Port, 2006.",
    }
    faults = {(each.key, each.code) for each in site.diagnostics}
    assert faults == {("a", "bib_syntax"), ("d", "missing_field"), ("e", "unknown_type"), ("f", "missing_field")}


@pytest.mark.parametrize("step", ["sort", "format_labels", "format_entry"])
def test_a_fault_is_reported_at_its_entry_and_loses_nothing(mine, step):
    def start(self):
        Alpha.__init__(self)
        usual = getattr(self, step)

        def needs_a_year(*arguments):
            [entry.fields["year"] for entry in (arguments[1:] or arguments[0])]
            return usual(*arguments)

        setattr(self, step, needs_a_year)

    sound = mine(base=Alpha)
    site = mine(base=Alpha, methods={"__init__": start})
    assert site.texts() == sound.texts()
    others = [[each for each in made.labels() if each[0] != "buoys"] for made in (site, sound)]
    assert others[0] == others[1]
    (fault,) = site.diagnostics
    assert (fault.code, fault.file[-8:], fault.line) == (Code.STYLE_ERROR, "refs.bib", 5)
    assert "KeyError: 'year' (test_python_styles.py, line" in fault.message


def test_a_style_that_cannot_start_or_compare(mine):
    with pytest.raises(BibplugError, match="mine cannot start: PluginNotFound"):
        mine(methods={"default_label_style": "lost"})
    sorting = type("Sorting", (plugin.Plugin,), {"sort": lambda self, entries: sorted(entries)})
    site = mine(methods={"default_sorting_style": sorting})
    assert site.labels("ice", "maps") == [("ice", "1"), ("maps", "2")]
    assert ["fails to sort or label a list: TypeError" in each.message for each in site.diagnostics] == [True]


def test_output_is_text_and_an_unsafe_address_is_no_link(mine):
    def misc(self, label, entry):
        formatted = Unsrt.format_entry(self, label, entry)
        formatted.text = Text(entry.fields["title"], r" \emph{", HRef("javascript:x", "<b>"))
        return formatted

    site = mine("@misc{k, title = {On DNA}}", methods={"format_entry": misc})
    assert site.references()[0].body == (r"On DNA \emph{<b>",)
    assert "javascript:x" in site.diagnostics[0].message


@pytest.mark.parametrize(
    ("address", "url"),
    [
        ("_static/a b.pdf", "_static/a%20b.pdf"),
        ("../papers/x.pdf#page=2", "../papers/x.pdf#page=2"),
        ("/files/a:b.pdf", "/files/a:b.pdf"),
        ("#code", "#code"),
        ("data.json", "data.json"),
        ("example.org/x", "https://example.org/x"),
        (" java\nscript:a/b", None),
        ("C:/papers/x.pdf", None),
    ],
)
def test_a_style_can_link_within_its_site(mine, address, url):
    def misc(self, label, entry):
        formatted = Unsrt.format_entry(self, label, entry)
        formatted.text = Text(HRef(address, "PDF"))
        return formatted

    site = mine("@misc{k, title = {T}}", methods={"format_entry": misc})
    assert site.references()[0].body == (Link(url, ("PDF",)) if url else "PDF",)
    assert len(site.diagnostics) == (0 if url else 1)


@pytest.mark.parametrize(
    ("settings", "key", "start"),
    [
        ({"max_authors": 1}, "maps", "Ada van der Meer et al. Maps."),
        ({"max_authors": 2, "words": {"et al.": "u. a."}}, "maps", "Ada van der Meer, Cy Lee u. a. Maps."),
        ({"words": {"and": "und"}}, "maps", "Ada van der Meer, Cy Lee und Di Roy. Maps."),
        ({"name_format": "surname_initials"}, "ice", "Müller, E., editor. Ice."),
        ({"reference_style": "author_year"}, "waves", "Jan Berg and Bo Wu. Waves. Sea, October 2002b."),
        ({"max_authors": 1}, "r", "Al Ash et al. On DNA. Technical Report, Port, 2001."),
        ({"title_case": "keep"}, "k", "Big DNA Tests."),
        ({"title_case": "style"}, "k", "Big dna tests."),
        ({"details": ["isbn"], "links": ["pdf"]}, "k", "Big DNA tests. ISBN 0-1. pdf."),
    ],
)
def test_settings_change_the_text_and_not_the_labels(mine, settings, key, start):
    bib = WORKS + "@misc{k, title = {Big DNA Tests}, isbn = {0-1}, pdf = {https://example.org/}}"
    bib += "@report{r, author = {Al Ash and Bo Bay}, title = {On DNA}, institution = {Port}, year = 2001}"
    labels = dict(mine(bib, Alpha).labels())
    site = mine(bib, Alpha, **settings)
    assert site.texts()[key].startswith(start)
    assert dict(site.labels()) == labels


def test_numbers_follow_the_list_and_labels_lose_their_tex(mine):
    site = mine(sort_by=["-year"], highlight_names=["Eva Müller"])
    assert site.labels("maps", "ice", start=4) == [("ice", "4"), ("maps", "5")]
    assert any(isinstance(node, Span) and node.font is Font.HIGHLIGHT for node in site.references("ice")[0].body)

    class Surnames(BaseLabelStyle):
        def format_labels(self, entries):
            return [entry.persons["editor"][0].last_names[0] for entry in entries]

    assert mine(methods={"default_label_style": Surnames}).labels("ice") == [("ice", "Müller")]


def test_a_replaced_part_of_pybtexs_own_style_makes_it_the_sites(mine, tmp_path):
    assert Site(tmp_path, style="unsrt").library.styles.find("unsrt").name == "unsrt.bst"
    keys = type("Keys", (BaseLabelStyle,), {"format_labels": lambda self, entries: [each.key for each in entries]})
    plugin.register_plugin("pybtex.style.labels", "number", keys, force=True)
    assert Site(tmp_path, style="unsrt").labels("ice") == [("ice", "ice")]


def test_a_package_comes_after_our_styles_and_the_sites_files_and_before_tex(tmp_path, monkeypatch):
    info = tmp_path / "styles-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: styles\nVersion: 1\n")
    points = [f"{name} = pybtex.style.formatting.plain:Style" for name in ("chicago", "apa", "ieee", "own")]
    (info / "entry_points.txt").write_text("\n".join(["[pybtex.style.formatting]", *points, "broken = lost:Style"]))
    for name in ("own", "in-tex"):
        (tmp_path / f"{name}.bst").write_bytes(find_style("plain").data)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr("bibplug.styles.search.kpsewhich", lambda name: str(tmp_path / "in-tex.bst"))
    finder = StyleFinder(str(tmp_path), pytest.fail)
    names = [finder.find(name).name for name in ("chicago", "apa", "ieee", "own", "plain")]
    assert names == ["chicago", "apa", "ieee.bst", str(tmp_path / "own.bst"), "plain.bst"]
    with pytest.raises(BibplugError, match="broken of an installed package cannot be loaded: ModuleNotFoundError"):
        finder.find("broken")
