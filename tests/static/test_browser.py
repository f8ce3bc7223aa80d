"""The stylesheet and the script, in Chromium, on real builds in each theme."""

import re
import subprocess

import pytest

from tests.csl.helpers import STYLES, needs_styles
from tests.static.sites import MKDOCS_THEMES, SPHINX_THEMES, build

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
pytestmark = pytest.mark.needs("chromium")

CARD = ".bibplug-card"
TIDES = "a.bibplug-ref[href$='cite-tides']"
CROWD = "a.bibplug-ref[href$='cite-crowd']"
MAPS = "a.bibplug-ref[href$='cite-maps']"
PHONE = {"has_touch": True, "is_mobile": True, "viewport": {"width": 360, "height": 700}}
TRANSPARENT = "rgba(0, 0, 0, 0)"


@pytest.fixture
def serve(served):
    """Builds a site, and gives its address."""
    root, address = served

    def serve(theme, **settings):
        name = "-".join([theme, *settings])
        url = f"{address}/{name}/out/"
        if not (root / name).exists():
            build(root / name, theme, url, **settings)
        return url

    return serve


@pytest.fixture(params=SPHINX_THEMES + MKDOCS_THEMES)
def site(request, serve):
    return serve(request.param)


def background(locator):
    return locator.evaluate("element => getComputedStyle(element).backgroundColor")


def test_hovering_shows_an_entry_from_another_page(site, visit):
    page = visit(site)
    page.hover(TIDES)
    expect(page.locator(CARD)).to_contain_text("Tides of the North Sea")
    expect(page.locator(f"{CARD} em")).to_have_text("Sea Letters")
    page.hover(f"{CARD} a[href='https://doi.org/10.1000/tides']")
    page.wait_for_timeout(400)
    expect(page.locator(CARD)).to_be_visible()
    page.mouse.move(0, 0)
    expect(page.locator(CARD)).to_have_count(0)

    page.hover("a.bibplug-ref[href$='cite-hostile']")
    expect(page.locator(CARD)).to_contain_text("<img src=x onerror=")
    assert page.evaluate("[window.attacked, document.querySelector('.bibplug-card img')]") == [None, None]


def test_the_keyboard_reaches_the_cards_links_and_escape_closes_it(site, visit):
    page = visit(site + "references.html")
    page.focus(TIDES)
    page.keyboard.press("Tab")
    expect(page.locator(f"{CARD} a")).to_be_focused()
    page.keyboard.press("Escape")
    expect(page.locator(CARD)).to_have_count(0)
    expect(page.locator(TIDES)).to_be_focused()


def test_on_a_phone_one_tap_shows_the_card_and_two_follow_the_link(site, visit):
    page = visit(site, **PHONE)
    page.tap(MAPS)
    box = page.locator(CARD).bounding_box()
    assert 0 <= box["x"] <= box["x"] + box["width"] <= 360
    assert 0 <= box["y"] <= box["y"] + box["height"] <= 700
    assert page.url == site
    page.tap(MAPS)
    expect(page).to_have_url(f"{site}references.html#cite-maps")
    expect(page.locator("#cite-maps")).not_to_have_css("background-color", TRANSPARENT)
    assert background(page.locator("#cite-tides")) == TRANSPARENT
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_without_scripts_the_list_is_aligned_linked_and_has_its_roles(site, visit):
    page = visit(site, java_script_enabled=False)
    expect(page.locator(TIDES)).to_have_attribute("role", "doc-biblioref")
    assert "Tides of the North Sea" in page.get_attribute(TIDES, "title")
    page.click(TIDES)
    expect(page.locator("#cite-tides")).not_to_have_css("background-color", TRANSPARENT)
    expect(page.locator("[role=doc-bibliography] [role=doc-biblioentry]")).to_have_count(4)
    expect(page.locator("#cite-tides [role=doc-backlink]")).to_have_count(2)
    labels, bodies = (
        [each.bounding_box() for each in page.locator(name).all()] for name in (".bibplug-label", ".bibplug-body")
    )
    assert len({box["x"] for box in bodies}) == 1
    assert all(box["x"] + box["width"] <= bodies[0]["x"] for box in labels)


def test_copying_leaves_out_private_fields(site, visit):
    page = visit(site, permissions=["clipboard-read", "clipboard-write"])
    page.click(TIDES)
    page.click("#cite-tides .bibplug-copy")
    expect(page.locator("#cite-tides .bibplug-copy")).to_have_text("Copied")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.startswith("@article{tides,\n")
    assert "{Tides of the {North Sea}}" in copied
    assert "tides.pdf" not in copied


@pytest.mark.parametrize("theme", ["furo", "material"])
def test_the_card_is_dark_on_a_dark_page(serve, visit, theme):
    page = visit(serve(theme), color_scheme="dark")
    page.hover(TIDES)
    assert background(page.locator(CARD)) == background(page.locator("body")) != "rgb(255, 255, 255)"


def test_cards_outlive_instant_navigation(serve, visit):
    page = visit(serve("material"))
    page.wait_for_load_state("networkidle")
    page.evaluate("window.sameDocument = true")
    page.click(TIDES)
    expect(page.locator("#cite-tides")).not_to_have_css("background-color", TRANSPARENT)
    page.mouse.move(0, 0)
    page.hover(TIDES)
    expect(page.locator(CARD)).to_contain_text("Tides of the North Sea")
    expect(page.locator(".md-tooltip2--active")).to_be_attached()
    expect(page.locator(".md-tooltip2--active")).to_be_hidden()
    assert page.evaluate("window.sameDocument")


@pytest.mark.parametrize("theme", ["alabaster", "mkdocs"])
def test_an_author_year_list_hangs(serve, visit, theme):
    page = visit(serve(theme, style="authoryear") + "references.html", viewport={"width": 400, "height": 700})
    lines = page.locator("#cite-maps .bibplug-text").evaluate("text => [...text.getClientRects()].map(line => line.x)")
    assert lines[0] < lines[-1]
    expect(page.locator(".bibplug-label")).to_have_count(0)


def wait_until_still(page):
    """MkDocs' own theme scrolls smoothly."""
    position = None
    while position != (position := page.evaluate("scrollY")):
        page.wait_for_timeout(200)


def test_a_backlink_returns_to_the_citation_that_the_reader_came_from(site, visit):
    page = visit(site + "long.html")
    second = page.locator(".bibplug-citation", has=page.locator(MAPS)).last
    second.locator(MAPS).click()
    expect(page.locator("#cite-maps [role=doc-backlink]")).to_have_count(2)
    expect(page.locator(".bibplug-way-back")).to_have_text("Long")
    wait_until_still(page)  # Material takes a click right after a scroll for a step through the history.
    page.click(".bibplug-way-back")
    expect(second).to_have_class(re.compile("bibplug-target"))
    wait_until_still(page)
    assert 100 < second.bounding_box()["y"] < 600
    assert background(second) != TRANSPARENT
    expect(page.locator(CARD)).to_have_count(0)


@needs_styles
@pytest.mark.parametrize("theme", ["furo", "material"])
def test_under_a_note_style_a_backlink_marks_the_notes_number(serve, visit, theme):
    page = visit(serve(theme, style=str(STYLES / "chicago-note-bibliography.csl")) + "references.html")
    page.click("#cite-crowd [role=doc-backlink]:text('Long')")
    expect(page.locator(".bibplug-target")).to_have_text(re.compile(r"^\[?2\]?$"))
    expect(page.locator(".bibplug-target")).to_be_in_viewport()


def test_a_backlink_opens_the_tab_and_the_fold_that_hide_its_citation(serve, visit):
    page = visit(serve("material") + "references.html")
    page.click("#cite-crowd [role=doc-backlink]:text('Tabs')")
    expect(page.locator(".tabbed-block .bibplug-citation")).to_be_in_viewport()


def test_the_card_and_the_focus_outlast_scrolling(serve, visit):
    page = visit(serve("mkdocs") + "long.html")
    page.locator(MAPS).first.focus()
    page.keyboard.press("Tab")
    wait_until_still(page)
    expect(page.locator(CARD, has_text="A wave seen by all")).to_be_in_viewport(ratio=1)
    page.keyboard.press("Tab")
    page.keyboard.press("PageDown")
    wait_until_still(page)
    expect(page.locator(CROWD)).not_to_be_in_viewport()
    expect(page.locator(f"{CARD} a")).to_be_focused()


def test_a_finger_can_miss_a_number_and_the_card_shows_the_title_after_many_names(site, visit):
    page = visit(site + "long.html", **PHONE)
    page.locator(CROWD).evaluate("link => link.scrollIntoView({block: 'center', behavior: 'instant'})")
    box = page.locator(CROWD).bounding_box()
    corner = [box["x"] - 5, box["y"] - 3]
    assert page.evaluate("corner => document.elementFromPoint(...corner).hash", corner) == "#cite-crowd"
    page.touchscreen.tap(*corner)
    expect(page.locator(CARD)).to_contain_text(re.compile(r"^Ann Author0, .*….*Author119\. A wave seen by all"))
    expect(page.locator(f"{CARD} a")).to_be_in_viewport(ratio=1)


def test_links_on_the_marked_entry_are_as_bright_as_its_text(serve, visit):
    page = visit(serve("material") + "references.html#cite-tides", color_scheme="dark")
    colour = page.locator("#cite-tides").evaluate("entry => getComputedStyle(entry).color")
    link = page.locator("#cite-tides .bibplug-text a")
    expect(link).to_have_css("color", colour)
    expect(link).to_have_css("text-decoration-line", "underline")


@pytest.mark.needs("pdftotext")
@pytest.mark.parametrize("theme", ["alabaster", "material"])
def test_a_folded_abstract_is_printed(serve, visit, theme):
    page = visit(serve(theme) + "references.html")
    expect(page.locator(".bibplug-field")).to_be_hidden()
    printed = subprocess.check_output(["pdftotext", "-", "-"], input=page.pdf()).decode()
    assert "It was wet." in " ".join(printed.split())
