"""Lists and citations under CSL styles. The expected citations are what Pandoc itself writes for them."""

import pytest

from bibplug.citing.model import Cited
from bibplug.diagnostics import BibplugError
from bibplug.richtext import Font, Link, Span, plain_text, walk
from bibplug.writers.html_lists import tooltip_attributes
from tests.citing.helpers import WORKS, Site, spaced
from tests.csl.helpers import STYLES, needs_styles

pytestmark = needs_styles


def site(folder, style, bib=WORKS, **settings):
    return Site(folder, bib, style=str(STYLES / f"{style}.csl"), **settings)


@pytest.mark.parametrize(
    ("style", "one", "several", "in_sentence"),
    [
        ("chicago-author-date", "(Berg and Wu 2002b)", "(Berg and Wu 2002b; Müller 2011)", "Berg and Wu (2002b)"),
        ("apa", "(Berg & Wu, 2002b)", "(Berg & Wu, 2002b; Müller, 2011)", "Berg & Wu (2002b)"),
        ("ieee", "[2]", "[2], [5]", "Berg and Wu [2]"),
        ("american-institute-of-physics", "2", "2,5", "Berg and Wu2"),
    ],
)
def test_our_own_code_keeps_to_the_form_of_the_style(tmp_path, style, one, several, in_sentence):
    made = site(tmp_path, style)
    assert (made.cite("waves"), made.cite("waves", "ice"), made.cite("waves", form="t")) == (one, several, in_sentence)


def test_a_raised_range_and_the_users_own_settings(tmp_path):
    (raised,) = site(tmp_path, "american-institute-of-physics").cite_rich("maps", "tides", "waves")
    assert (raised.font, plain_text(raised.children)) == (Font.SUPERSCRIPT, "1–3")
    own = site(tmp_path, "american-institute-of-physics", reference_style="label")
    assert own.cite("maps", "tides", "waves") == "[3, 1, 2]"
    own = site(tmp_path, "chicago-author-date", author_year_separator=", ", brackets="[]")
    assert own.cite(Cited("waves", suffix=("3",))) == "[Berg and Wu, 2002b, 3]"


def test_a_numeric_style_cited_by_author_gets_letters(tmp_path):
    made = site(tmp_path, "nature", reference_style="author_year_round")
    assert (made.cite("waves"), "2002b" in made.texts()["waves"]) == ("(Berg and Wu, 2002b)", True)


def test_a_dash_for_repeated_authors_stays_out_of_cards_and_footnotes(tmp_path):
    made = site(tmp_path, "chicago-author-date")
    second = made.references("tides", "waves")[1]
    assert spaced(second.body).startswith("———. 2002b.")
    assert tooltip_attributes(second)["data-bibplug-card"].startswith("Berg, Jan, and Bo Wu. 2002b.")
    assert spaced(made.alone("waves").body).startswith("Berg, Jan, and Bo Wu. 2002.")
    assert all(text.startswith("Berg") for text in made.texts("tides", "waves", group_by="title").values())


def test_the_settings_of_entries(tmp_path):
    bib = WORKS.replace("title = {Maps}", "title = {Maps of RNA}, isbn = {0-00-0}, pdf = {https://example.org/m.pdf}")
    settings = {"max_authors": 1, "sort_by": "year", "highlight_names": "Ada van der Meer", "label_format": "{key}"}
    made = site(tmp_path, "apa", bib, links=["pdf"], details=True, **settings)
    assert made.labels("ice", "maps") == [("maps", "maps"), ("ice", "ice")]
    body = made.references("maps")[0].body
    assert spaced(body) == "van der Meer, A., et al. (1998). Maps of RNA. Port. ISBN 0-00-0. pdf."
    assert [node.url for node in walk(body) if isinstance(node, Link)] == ["https://example.org/m.pdf"]
    assert any(isinstance(node, Span) and node.font is Font.HIGHLIGHT for node in walk(body))
    assert (made.cite("maps"), made.diagnostics) == ("[maps]", [])


def test_a_setting_that_does_not_work_says_so(tmp_path):
    made = site(tmp_path, "apa", name_format="initials", words={"and": "und", "copy": "Kopieren"})
    made.references("maps")
    assert [each.message.split()[0] for each in made.diagnostics] == ["name_format", "words:"]
    with pytest.raises(BibplugError, match=r"only a \.bst style"):
        made.library.bbl(["maps"])
