"""Filters as the manual of sphinxcontrib-bibtex describes them."""

import pytest

from bibplug.diagnostics import BibplugError
from bibplug.planning.filters import Filter
from bibplug.planning.keys import CitedKeys
from bibplug.planning.selection import Selector
from tests.citing.helpers import WORKS, Site

CITED = CitedKeys({"intro": ["ice", "tides"], "methods": ["waves", "ice", "waves"]})


@pytest.fixture
def chosen(tmp_path):
    library = Site(tmp_path, WORKS + "@Online{Web, title = {Web}, date = {2020-05}, keywords = {ours}}").library
    return lambda expression: " ".join(Selector(library).select(Filter(expression), "methods", CITED))


@pytest.mark.parametrize(
    ("expression", "keys"),
    [
        ("cited", "ice tides waves"),
        ("not cited", "maps buoys Web"),
        ("True", "ice tides waves maps buoys Web"),
        ("False", ""),
        ("docname in docnames", "waves ice"),
        ('type == "book" and docname in docnames', "ice"),
        ('"intro" in docnames', "ice tides"),
        ('{"intro", "methods"} <= docnames', "ice"),
        ('{"intro"} & docnames', "ice tides"),
        ('docname in docnames or key == "web"', "ice waves Web"),
        ('year and (year <= "2002")', "tides waves maps"),
        ('year == "2020"\n and type == "online"', "Web"),
        ('author % "^berg, jan and wu"', "tides waves"),
        ('editor % "Müller"', "ice"),
        (r'title % "^\w{3}$"', "ice Web"),
        ('"ours" in keywords', "Web"),
        ('docnames % "^int"', "ice tides"),
        ('docnames % "^(intro|methods)$" and not docnames % "^m"', "tides"),
    ],
)
def test_expressions(chosen, expression, keys):
    assert chosen(expression) == keys


@pytest.mark.parametrize(
    "expression",
    [
        "",
        "cited and",
        "len(title)",
        "title.upper",
        "[x for x in title]",
        '"a" * 9',
        "cited; True",
        "1 < 2 < 3",
        "year > 2000",
        'title % "("',
        "cited % 1",
        '{"A", "B"} in authors',
        "not " * 5000 + "cited",
        "(" * 5000,
        "\0",
    ],
    ids=lambda expression: repr(expression[:20]),
)
def test_anything_else_is_refused(chosen, expression):
    with pytest.raises(BibplugError, match="filter_syntax_error"):
        chosen(expression)


PEOPLE = {
    "plain": "Wei Li and Bo Wu",
    "initial": "Li, W.",
    "star": "Wei Li* and Bo Wu*",
    "given": "Li, Wei† and Wu, Bo",
    "formula": r"Wei Li$^{*,\dagger}$",
    "raised": r"Wei Li\textsuperscript{\dag}",
    "other": "Wen Li and Wei Lin",
    "inside": "Li Wei and Olivia Wei-Li",
}


@pytest.mark.parametrize("name", ["Wei Li", "Li, Wei", "Wei Li*"])
def test_a_person_is_found_where_highlight_names_finds_them(tmp_path, name):
    bib = "".join(f"@misc{{{key}, author = {{{names}}}, title = {{T}}}}" for key, names in PEOPLE.items())
    site = Site(tmp_path, bib + "@book{edited, editor = {Wei Li}, title = {T}}", highlight_names=name, style="unsrt")
    select = Selector(site.library).select
    hers = ["plain", "initial", "star", "given", "formula", "raised"]
    assert select(Filter(f'"{name}" in authors'), "", CitedKeys({})) == hers
    assert select(Filter(f'"{name}" not in authors'), "", CitedKeys({})) == ["other", "inside", "edited"]
    assert select(Filter(f'"{name}" in editors'), "", CitedKeys({})) == ["edited"]
    is_bold = {
        each.key: any(getattr(node, "font", "") == "highlight" for node in each.body) for each in site.references()
    }
    assert [key for key in is_bold if is_bold[key]] == [*hers, "edited"]
