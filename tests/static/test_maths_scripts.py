"""Text from a .bib file stays text once MathJax or KaTeX has run, and formulas are still typeset."""

import pytest

from tests.static.maths_sites import LIBRARIES, NAME, NOTE, TITLE, WORDS, build

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = [
    pytest.mark.needs("chromium"),
    pytest.mark.skipif(not LIBRARIES.exists(), reason="MathJax and KaTeX are not installed: make browser-libraries"),
]

SITES = [
    ("alabaster", "mathjax3"),
    ("alabaster", "mathjax4"),
    ("mkdocs", "mathjax3"),
    ("material", "mathjax3_arithmatex"),
    ("material", "katex"),
]
TYPESET = ":is(mjx-container, .katex)"
# What a library has made of anything but a formula of ours or of the page's.
STRAY = f"{TYPESET}:not(.math *, .arithmatex *, :has(> mjx-assistive-mml mfrac)), [href^='javascript:void']"
CITATION = "a.bibplug-ref[href$='cite-odd']"


@pytest.fixture
def serve(served):
    """Builds a site, and gives its address."""
    root, address = served
    if not (root / "libraries").exists():
        (root / "libraries").symlink_to(LIBRARIES)

    def serve(theme, setup, footnotes=False):
        name = f"{theme}-{setup}-{footnotes}"
        if not (root / name).exists():
            build(root / name, f"{address}/{name}/out/", theme, setup, footnotes=footnotes)
        return f"{address}/{name}/out/"

    return serve


def typeset(page):
    """Run the library once more, and check that it has taken the page's own formula and no text."""
    page.evaluate("async () => { await typeset(); }")
    expect(page.locator(f":is(.math, .arithmatex) {TYPESET}").first).to_be_attached()
    assert page.locator(STRAY).all_text_contents() == []


@pytest.mark.parametrize("footnotes", [False, True], ids=["list", "footnotes"])
@pytest.mark.parametrize(("theme", "setup"), SITES)
def test_entries_citations_and_fields(serve, visit, theme, setup, footnotes):
    page = visit(serve(theme, setup, footnotes) + "references.html")
    typeset(page)
    text = page.inner_text("body").replace("\xa0", " ")
    assert (TITLE in text, text.count(NAME) >= 2, NOTE in text) == (True, True, True)
    assert page.evaluate("text => window.find(text)", TITLE)
    assert page.evaluate("getSelection().toString()") == TITLE
    formula = page.locator("p", has_text="Bo Wu").locator("mjx-mfrac, mfrac")
    expect(formula.first).to_be_attached()


@pytest.mark.parametrize("name", ["index.html", "references.html"], ids=["carried", "copied"])
@pytest.mark.parametrize(("theme", "setup"), SITES)
def test_a_card(serve, visit, theme, setup, name):
    page = visit(serve(theme, setup) + name)
    typeset(page)
    page.focus(CITATION)
    typeset(page)
    expect(page.locator(".bibplug-card")).to_contain_text(TITLE)


@pytest.mark.parametrize(("theme", "setup"), SITES)
def test_the_copy_button(serve, visit, theme, setup):
    page = visit(serve(theme, setup) + "references.html", permissions=["clipboard-read", "clipboard-write"])
    button = page.locator("#cite-odd .bibplug-copy")
    typeset(page)
    expect(button).to_have_text(WORDS["copy"], use_inner_text=True)
    # The button takes its first words back after a delay, which the test controls.
    page.evaluate("""() => {
        const later = setTimeout;
        window.setTimeout = (action, delay) => (delay === 1500 ? (window.restore = action) : later(action, delay));
    }""")
    button.click()
    expect(button).to_have_text(WORDS["copied"], use_inner_text=True)
    typeset(page)
    page.evaluate("restore()")
    typeset(page)
    expect(button).to_have_text(WORDS["copy"], use_inner_text=True)


def test_a_card_that_has_only_a_title_to_show(serve, visit):
    page = visit(serve("material", "katex"))
    page.locator(CITATION).first.evaluate("link => delete link.dataset.bibplugCard")
    page.focus(CITATION)
    typeset(page)
    expect(page.locator(".bibplug-card")).to_contain_text(TITLE)


@pytest.mark.parametrize("setup", ["mathjax3_arithmatex", "katex"])
def test_after_instant_navigation(serve, visit, setup):
    page = visit(serve("material", setup))
    page.wait_for_load_state("networkidle")
    page.evaluate("window.isSameDocument = true")
    page.click("text=Onward")
    expect(page.locator(f"h1:text('References') + p {TYPESET}")).to_be_attached()
    assert page.evaluate("window.isSameDocument")
    typeset(page)
    expect(page.locator("#cite-odd")).to_contain_text(TITLE)


@pytest.mark.parametrize(("theme", "setup"), SITES)
def test_the_copies_of_a_heading(serve, visit, theme, setup):
    page = visit(serve(theme, setup) + "heading.html")
    typeset(page)
    expect(page.locator("h1", has_text="After")).to_contain_text(NAME)
    expect(page.locator("li > a", has_text="Below Eve").first).to_contain_text("Lab")
