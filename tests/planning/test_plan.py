"""The planner with no site: records in, lists and citations out."""

import pytest

from bibplug.citing.model import Citation, Cited
from bibplug.planning.anchors import Ids
from bibplug.planning.backlinks import backlinks
from bibplug.planning.conventions import AnchorScheme, Borrowing, Conventions, Scope, Unlisted
from bibplug.planning.page_order import PageOrder
from bibplug.planning.plan import Plan
from bibplug.planning.records import CitationRecord, ListRecord, PageRecord
from tests.citing.helpers import Site, spaced

BY_SITE = Conventions()
BY_PAGE = Conventions(Scope.PAGE, Borrowing.NONE, prefers_cited_lists=True, unlisted=Unlisted.APPENDED)


class Here:
    def locate(self, diagnostic, typed=""):
        return diagnostic._replace(file=typed)


def listing(**options):
    return ListRecord(Here(), **options)


def page(*parts, **options):
    """Each part is a list, or the keys of one citation."""
    citations, lists = [], []
    for part in parts:
        if isinstance(part, ListRecord):
            lists.append(part)
        else:
            citations.append(CitationRecord(Citation(tuple(map(Cited, part.split()))), Here(), len(lists)))
    return PageRecord(citations, lists, **options)


@pytest.fixture
def plan(tmp_path):
    def plan(conventions=BY_SITE, only=None, **pages):
        problems = []
        library = Site(tmp_path, style="unsrt").library
        made = Plan(library, pages, PageOrder(pages), conventions, problems.append, lambda *_: problems.append(_), only)
        made.problems = problems
        return made

    return plan


def texts(plan, name):
    return [spaced(shown.text) for shown in plan.citations[name]]


def listed(plan, name):
    return [" ".join(each.entries) for each in plan.lists[name]]


def targets(plan, name):
    return [
        (entry.bibliography.page, entry.anchor) for shown in plan.citations[name] for entry in shown.entries.values()
    ]


def test_one_list_for_the_site_follows_the_order_of_pages(plan):
    made = plan(a=page("maps"), refs=page(listing()), b=page("tides maps"))
    assert (listed(made, "refs"), texts(made, "b")) == (["maps tides"], ["[1, 2]"])
    assert targets(made, "a") == [("refs", "cite-maps")]


def test_lists_by_page_hold_what_was_cited_since_the_last_and_number_on(plan):
    later = listing(start=None)
    made = plan(BY_PAGE, a=page("maps", later, "tides maps", later, "ice maps"), b=page("ice", added_keys=["waves"]))
    assert listed(made, "a") == ["maps", "tides maps ice"]
    assert texts(made, "a") == ["[1]", "[2, 3]", "[3, 4]"]
    assert (listed(made, "b"), made.lists["b"][0].is_appended) == (["ice waves"], True)


@pytest.mark.parametrize("conventions", [BY_SITE, BY_PAGE])
@pytest.mark.parametrize("expression", ["year >", "year > 2000"])
def test_a_bad_filter_lists_the_cited_works_under_any_conventions(plan, conventions, expression):
    made = plan(conventions, a=page("maps", listing(filter=expression)))
    assert listed(made, "a") == ["maps"]
    assert [(each.code, each.file) for each in made.problems] == [("filter_syntax_error", f"filter: {expression}")]


@pytest.mark.parametrize(
    ("unlisted", "text", "problems"),
    [(Unlisted.MISSING, "[ice?]", 1), (Unlisted.BY_AUTHOR, "(Müller, 2011)", 1), (Unlisted.APPENDED, "[1]", 0)],
)
def test_a_work_that_no_list_holds(plan, unlisted, text, problems):
    made = plan(Conventions(unlisted=unlisted), a=page("ice"))
    assert (texts(made, "a"), len(made.problems)) == ([text], problems)


@pytest.mark.parametrize(("prefers", "holder"), [(False, "a"), (True, "refs")])
def test_a_filtered_list_nearby_against_the_sites_list(plan, prefers, holder):
    made = plan(Conventions(prefers_cited_lists=prefers), a=page("ice", listing(filter="True")), refs=page(listing()))
    assert targets(made, "a") == [(holder, "cite-ice")]


@pytest.mark.parametrize(("borrowing", "holder"), [(Borrowing.NEAREST, "after"), (Borrowing.FIRST, "before")])
def test_two_lists_on_other_pages(plan, borrowing, holder):
    made = plan(Conventions(borrowing=borrowing), before=page(listing()), a=page("ice"), after=page(listing()))
    assert targets(made, "a") == [(holder, "cite-ice")]


def test_a_page_of_publications_is_no_rival_to_the_sites_list(plan):
    made = plan(a=page("ice"), ours=page(listing(filter="True")), refs=page(listing()))
    assert (targets(made, "a"), made.problems) == ([("refs", "cite-ice")], [])


def test_pages_that_are_not_planned_still_count_as_citing(plan):
    made = plan(BY_PAGE, ["refs"], a=page("ice"), refs=page(listing(filter="cited")))
    assert (list(made.lists), listed(made, "refs")) == (["refs"], ["ice"])


def test_back_links(plan):
    made = plan(a=page("ice maps", "ice"), refs=page("tides", "tides waves", "maps", listing()))
    links = {
        key: backlinks(entry, lambda spot: f"{spot.page}#{spot.anchor}", str.upper)
        for key, entry in made.lists["refs"][0].entries.items()
    }
    assert links == {
        "ice": [("a#citeref-ice---1", "A")],
        "maps": [("a#citeref-maps---1", "A"), ("refs#citeref-maps---1", "REFS")],
        "tides": [("refs#citeref-tides---1", "1"), ("refs#citeref-tides---2", "2")],
        "waves": [("refs#citeref-waves---1", "")],
    }


@pytest.mark.parametrize(
    ("scheme", "anchors"),
    [
        (AnchorScheme(), ["cite-ice---1", "cite-maps", "cite-ice---2", "cite-maps---2"]),
        (AnchorScheme(numbers_any_clash=False), ["cite-ice---2", "cite-maps", "cite-ice---2---2", "cite-maps---2"]),
        (AnchorScheme(custom_entry="{}.{}".format), ["ice.1", "maps.1", "ice.2", "maps.2"]),
    ],
)
def test_anchors_avoid_the_pages_ids_and_each_other(plan, scheme, anchors):
    made = plan(BY_SITE._replace(anchors=scheme), a=page("ice maps", listing(), listing(), ids={"cite-ice"}))
    assert [entry.anchor for each in made.lists["a"] for entry in each.entries.values()] == anchors


def test_a_list_with_its_own_options(plan):
    options = (("group_by", "year"), ("reversed", ""), ("max_authors", "1"), ("sort_by", "-year"), ("links", "1 2"))
    made = plan(a=page("maps", listing(filter="year", options=options)), b=page(listing()))
    groups = made.lists["a"][0].groups
    numbers = [(group.heading, group.anchor, [entry.reference.number for entry in group.entries]) for group in groups]
    assert numbers == [
        ("2011", "bibliography-2011", [4]),
        ("2002", "bibliography-2002", [3, 2]),
        ("1998", "bibliography-1998", [1]),
    ]
    bodies = [spaced(made.lists[name][0].entries["maps"].reference.body) for name in "ab"]
    assert [body.partition(" Maps")[0] for body in bodies] == [
        "Ada van der Meer et al.",
        "Ada van der Meer, Cy Lee, and Di Roy.",
    ]
    assert [each.file for each in made.problems] == ["links: 1 2"]


def test_a_broken_style_gives_way_to_the_sites(plan):
    made = plan(a=page("ice", listing(style="gone")))
    assert (texts(made, "a"), [style for _, style in made.problems]) == (["[1]"], ["gone"])


def test_spare_ids_are_not_quadratic():
    ids = Ids({"a---3"})
    assert [ids.claim("a") for _ in range(100_000)][:4] == ["a", "a---2", "a---4", "a---5"]
