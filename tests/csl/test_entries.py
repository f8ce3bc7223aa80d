"""Single entries. The expected texts follow the APA, Chicago and IEEE manuals."""

import pytest

from bibplug.csl.program import find_pandoc
from bibplug.diagnostics import Code
from bibplug.richtext import Cite, Font, Link, Math, Span, plain_text, walk
from tests.csl.helpers import item, library, needs_pandoc, needs_styles, text, write_style, written

pytestmark = needs_pandoc

ARTICLE = """@article{a, author = {Berg, Jan and Li Wu}, title = {Waves in Shallow Water}, journal = {Ocean Letters},
  year = 2002, month = mar, volume = 3, number = 4, pages = {100--112}}"""


def all_texts(style, entries, **options):
    """The body of each entry, which is given without its type and key, from one run."""
    bib = "".join(f"@book{{k{number}, {fields}}}\n" for number, fields in enumerate(entries))
    (made,) = written(library(style, bib, **options), [f"k{number}" for number in range(len(entries))])
    return [plain_text(each.body) for each in made.items]


@needs_styles
@pytest.mark.parametrize(
    ("style", "bib", "expected"),
    [
        ("apa", ARTICLE, "Berg, J., & Wu, L. (2002). Waves in shallow water. Ocean Letters, 3(4), 100–112."),
        (
            "chicago-author-date",
            ARTICLE,
            "Berg, Jan, and Li Wu. 2002. “Waves in Shallow Water.” Ocean Letters 3 (4): 100–112.",
        ),
        (
            "ieee",
            ARTICLE,
            "J. Berg and L. Wu, “Waves in shallow water,” Ocean Letters, vol. 3, no. 4, pp. 100–112, Mar. 2002.",
        ),
        (
            "apa",
            "@book{a, author={van der Waals, Jr., J. -D.}, title={Gas}, edition={Second}, publisher={P}, year=1999}",
            "van der Waals, J.-D., Jr. (1999). Gas (2nd ed.). P.",
        ),
        (
            "apa",
            "@incollection{a, author={{Acme and Sons}}, title={Part}, pages={1--9}, crossref={b}}"
            "@book{b, editor={Li Wu}, title={The Whole Thing}, publisher={P}, year=2001}",
            "Acme and Sons. (2001). Part. In L. Wu (Ed.), The whole thing (pp. 1–9). P.",
        ),
        (
            "apa",
            "@thesis{a, author={Li Wu and others}, title={Tides}, type={mathesis}, institution={U}, date={2020-05}}",
            "Wu, L., et al. (2020). Tides [Master’s thesis]. U.",
        ),
        (
            "apa",
            "@online{a, author={Li Wu}, title={Tides}, subtitle={A Guide}, date={2020-05-04}, url={https://a.example}}",
            "Wu, L. (2020, May 4). Tides: A guide. https://a.example",
        ),
        (
            "chicago-author-date",
            "@article{a, author={{von Hippel}, F.N.}, title={On ``Spin'' States}, journal={J}, year=1972}",
            "von Hippel, F. N. 1972. “On ‘Spin’ States.” J.",
        ),
    ],
    ids=range(8),
)
def test_an_entry(style, bib, expected):
    assert text(style, bib) == expected


def test_sentence_case_spares_what_bibtex_would_and_what_is_plainly_a_name(tmp_path):
    titles = {
        "The Art of {B}ayes and {Markov Chains}": "The art of Bayes and Markov Chains",
        "Using NumPy for MRI and H2 With Vitamin D": "Using NumPy for MRI and H2 with vitamin D",
        "Tides: A Study of A Long-Term Trend": "Tides: A study of a long-term trend",
        r"Die {\"U}bung \'Ecole Stra{\ss}e Fran\c{c}ais": "Die übung école straße français",
        r"On \emph{Homo Sapiens} and \textrm{Mars} Today": "On Homo Sapiens and Mars today",
        r"The $\Delta$ and $N$ Method in \LaTeX{} Files": "The Δ and N method in LaTeX files",
        r"With \Gaia Data": "With GaiaData",
        "{All Of It Stays}": "All Of It Stays",
        "mnnpy Rules": "mnnpy rules",
    }
    entries = [f"title = {{{title}}}" for title in titles]
    assert all_texts(write_style(tmp_path), entries, macros={"Gaia": "Gaia"}) == list(titles.values())


def test_only_english_titles_change_case(tmp_path):
    entries = ["title={Die Welt}, langid={ngerman}", "title={The World}, language={English}", "title={Das Meer}"]
    assert all_texts(write_style(tmp_path), entries) == ["Die Welt", "The world", "Das meer"]
    assert all_texts(write_style(tmp_path), entries, language="de") == ["Die Welt", "The world", "Das Meer"]


def test_a_style_does_not_change_the_case_of_what_is_in_braces(tmp_path):
    style = write_style(tmp_path, entry='<text variable="title" text-case="title"/>')
    assert text(style, "@misc{a, title={Using {scipy} daily}}") == "Using scipy Daily"


def test_the_capitals_that_title_case_protects_are_kept(tmp_path):
    assert text(write_style(tmp_path), "@misc{a, title={On Mars}}", title_case="keep") == "On Mars"


@pytest.mark.parametrize("kind", ["misc", "software", "online", "dataset", "unpublished"])
def test_a_loose_type_keeps_its_publisher_and_its_journal_apart(tmp_path, kind):
    style = write_style(tmp_path, entry='<text variable="container-title" suffix="|"/><text variable="publisher"/>')
    assert text(style, f"@{kind}{{a, author={{Li Wu}}, title={{T}}, journal={{J}}, publisher={{P}}}}") == "J|P"


def test_dates(tmp_path):
    parts = '<date-part name="year"/><date-part name="month" prefix=" "/><date-part name="day" prefix=" "/>'
    style = write_style(tmp_path, entry=f'<date variable="issued">{parts}</date>')
    dates = {
        "year=2002": "2002",
        "year=2002, month=3": "2002 March",
        "year=2002, month={4 March}": "2002 March 4",
        "year=2002, month=mar, day=4": "2002 March 4",
        "year=2002, month={Winter}": "2002 Winter",
        "date={2002-03-04}": "2002 March 4",
        "date={2002/2004}": "2002–2004",
        "year={2002--2004}": "2002–2004",
        "year=2001, date={2002-03}": "2001",
        "date={2002-99-99}": "2002",
        "year={in press}": "in press",
    }
    assert all_texts(style, list(dates)) == list(dates.values())


def test_text_is_not_read_as_markup(tmp_path):
    entry = '<names variable="author" suffix="|"/><text variable="title" suffix="|"/><text variable="publisher"/>'
    shown = "<i>x</i> *y* [z](w) @b &amp;"
    # In a macro, since the repairs would turn the tags of a field into TeX.
    macros = {"markup": shown.replace("&", r"\&")}
    bib = r"@book{a, author={{\markup}}, title={\markup}, publisher={\markup}}"
    assert item(write_style(tmp_path, entry=entry), bib, macros=macros).body == (f"{shown}|{shown}|{shown}",)


def test_formulas_citations_fonts_and_links_survive_a_change_of_case(tmp_path):
    style = write_style(tmp_path, entry='<text variable="title" text-case="uppercase"/>')
    title = r"a $\frac{x}{y^2}$ \cite[p. 3]{b} \texttt{code} \href{https://a.example/x}{link}"
    _, formula, _, cite, _, code, _, link = item(style, f"@misc{{a, title={{{title}}}}}").body
    assert isinstance(formula, Math)
    assert formula.tex.startswith(r"\frac{x}")
    assert cite == Cite(("b",), "p", ("p. 3",))
    assert code == Span(Font.CODE, ("code",))
    assert link == Link("https://a.example/x", ("link",))


@pytest.mark.parametrize(
    ("variable", "field", "urls"),
    [
        ("URL", "url={https://a.example/a_b?c=1}", ["https://a.example/a_b?c=1"]),
        ("URL", r"howpublished={\url{https://a.example/}}", ["https://a.example/"]),
        ("URL", "eprint={2201.13055}, archiveprefix={arXiv}", ["https://arxiv.org/abs/2201.13055"]),
        ("URL", "url={javascript:alert(1)}", []),
        ("URL", "url={file:///notes.txt}", []),
        ("DOI", "doi={10.1000/a#b}", ["https://doi.org/10.1000/a%23b"]),
        ("title", "title={T}, doi={10.1000/a}", []),
    ],
)
def test_only_safe_addresses_that_the_style_prints_are_links(tmp_path, variable, field, urls):
    body = item(write_style(tmp_path, entry=f'<text variable="{variable}"/>'), f"@misc{{a, {field}}}").body
    assert body != ("a",)
    assert [node.url for node in walk(body) if isinstance(node, Link)] == urls


def test_macros_are_read_and_only_faults_in_what_may_be_shown_are_reported(tmp_path):
    style = write_style(tmp_path, entry='<text variable="container-title" suffix=" "/><text variable="title"/>')
    bib = r"""@preamble{"\newcommand{\own}{mine}"}
@article{a, journal={\mnras}, title={\own\ \odd{text}}, abstract={\unseen}}"""
    heard = []
    assert text(style, bib, report=heard.append) == "MNRAS mine text"
    assert [(each.code, each.file, each.line, each.key) for each in heard] == [(Code.UNKNOWN_MACRO, "refs.bib", 2, "a")]


@needs_styles
def test_a_work_with_only_a_note_shows_it_and_one_with_nothing_is_cited_by_its_key():
    assert text("apa", "@misc{a, note={See the appendix}}") == "See the appendix. (n.d.)."
    assert item("apa", "@misc{a, year=2002}").author_year.short == ("a",)


def test_a_work_that_the_style_leaves_out_keeps_its_title_with_a_warning(tmp_path):
    heard = []
    style = write_style(tmp_path, entry='<text variable="publisher"/>')
    assert text(style, "@misc{a, title={Tides}}", report=heard.append) == "Tides"
    assert [each.code for each in heard] == [Code.NO_LIST]


@needs_styles
@pytest.mark.parametrize(("language", "word"), [("de", " und "), ("pt_BR", " e "), ("zh_CN", "和"), ("xx", " and ")])
def test_the_sites_language_picks_the_words(language, word):
    assert word in text("ieee", ARTICLE, language=language)


@needs_styles
def test_no_link_is_added_to_one_that_the_style_printed():
    bib = """@article{a, author={A Bo}, title={T}, journal={J}, year=2000, doi={10.1/x}, url={https://example.org/t}}"""

    def addresses(style, **settings):
        (only,) = library(style, bib, **settings).make_list(["a"])
        return [node.url for node in walk(only.body) if isinstance(node, Link)]

    assert addresses("apa") == ["https://doi.org/10.1/x"]
    assert addresses("apa", links=True) == ["https://doi.org/10.1/x", "https://example.org/t"]


@pytest.mark.parametrize(
    "fields",
    [
        "journal = {arXiv preprint arXiv:2101.01234}",
        "journal = {CoRR}, volume = {abs/2101.01234}",
        "journal = {arXiv e-prints}, eprint = {2101.01234}, archiveprefix = {arXiv}, pages = {arXiv:2101.01234}",
        "eprint = {2101.01234}, eprinttype = {arxiv}",
        "doi = {10.48550/arXiv.2101.01234}, publisher = {arXiv}",
        "url = {https://arxiv.org/abs/2101.01234}",
    ],
)
@pytest.mark.parametrize("kind", ["article", "misc"])
def test_an_arxiv_entry_is_a_preprint(tmp_path, kind, fields):
    variables = "".join(
        f'<text variable="{name}"/>' for name in ("publisher", "number", "container-title", "volume", "page")
    )
    entry = f'<choose><if type="article"><group delimiter="|">{variables}</group></if></choose>'
    assert text(write_style(tmp_path, entry=entry), f"@{kind}{{a, title={{T}}, {fields}}}") == "arXiv|arXiv:2101.01234"


def test_a_published_article_with_an_arxiv_number_is_no_preprint(tmp_path):
    entry = '<choose><if type="article-journal"><text variable="container-title"/></if></choose>'
    bib = "@article{a, title={T}, journal={Sea}, eprint={2101.01234}, archiveprefix={arXiv}}"
    assert text(write_style(tmp_path, entry=entry), bib) == "Sea"


@pytest.mark.parametrize(
    ("kind", "older"), [("standard", "report"), ("performance", "speech"), ("periodical", "article-journal")]
)
def test_a_new_type_is_kept_for_a_style_that_knows_such(tmp_path, kind, older):
    for tested in (kind, older):
        entry = f'<choose><if type="{tested}"><text value="{tested}"/></if></choose>'
        assert text(write_style(tmp_path, entry=entry), f"@{kind}{{a, title={{T}}}}") == tested


@pytest.mark.parametrize(("language", "word"), [("hi", "व"), ("gl", "e"), ("ms", "dan")])
def test_a_language_whose_locale_needs_its_region(tmp_path, language, word):
    if language != "hi" and find_pandoc().version < (3, 9):
        pytest.skip("this Pandoc lacks the locale")
    assert text(write_style(tmp_path, entry='<text term="and"/>'), "@misc{a, title={T}}", language=language) == word
