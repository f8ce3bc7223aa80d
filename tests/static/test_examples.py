"""The example sites, as a newcomer sees them."""

import subprocess
import sys
from pathlib import Path

import pytest

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.needs("chromium")

EXAMPLES = Path(__file__).parents[2] / "example_site"


def test_no_page_of_the_sphinx_example_scrolls_sideways_on_a_phone(served, visit):
    root, address = served
    subprocess.run([sys.executable, "-m", "sphinx", "-q", EXAMPLES / "sphinx", root / "sphinx"], check=True)
    page = visit(f"{address}/sphinx/", is_mobile=True, viewport={"width": 360, "height": 700})
    widths = set()
    for source in EXAMPLES.glob("sphinx/*.rst"):
        page.goto(f"{address}/sphinx/{source.stem}.html")
        widths.add(page.evaluate("document.documentElement.scrollWidth"))
    assert widths == {360}


def test_the_mkdocs_example_has_years_in_its_contents_and_a_search(served, visit):
    root, address = served
    options = ["-q", "-f", EXAMPLES / "mkdocs/mkdocs.yml", "-d", root / "mkdocs"]
    subprocess.run([sys.executable, "-m", "mkdocs", "build", *options], check=True)
    page = visit(f"{address}/mkdocs/publications.html")
    expect(page.locator(".bs-sidebar a", has_text="1987")).to_be_visible()
    page.goto(f"{address}/mkdocs/index.html?q=Elektrodynamik")
    expect(page.locator("#mkdocs-search-results")).to_contain_text("Einstein")
