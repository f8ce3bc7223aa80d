"""What MyST does differently from reStructuredText."""

import re

import pytest

from tests.sphinx.helpers import broken_links, by_class, entries_of, links_of, text_of

pytest.importorskip("myst_parser")

MYST = {"extensions": ["bibplug", "myst_parser"], "myst_enable_extensions": ["colon_fence", "substitution"]}


def test_options_substitutions_and_links(site):
    page = """
        {{ apples }} {cite}`a-berg` [](#adams) [these words](adams)

        :::{bibliography} refs.bib
        :filter: docname in docnames
        :labelprefix: A
        :::

        ```{bibliography}
        :filter: '"index" in docnames'
        :keyprefix: a-
        :style: unsrt
        ```
    """
    build = site.create({"index.md": page}, myst_substitutions={"apples": "{cite}`adams`"}, **MYST).build_quietly(
        "html"
    )
    assert entries_of(build.html()) == [("cite-adams", "[AAda01]"), ("cite-a-berg", "[1]")]
    assert [text for text, _ in links_of(build.html())] == ["AAda01", "1", "AAda01", "these words"]
    assert not broken_links(build.out)


def test_links_to_a_heading_show_its_labels(site):
    pages = {
        "p.md": "(part)=\n## On {cite:t}`adams`\n\n[](#part) [mine](#part)\n\n```{bibliography}\n```",
        "q.md": "[](#part) {ref}`part`",
    }
    build = site.create(pages, **MYST).build_quietly("html")
    shown = [text_of(link) for page in ("p", "q") for link in by_class(build.html(page), "std-ref")]
    assert shown == ["On Adams [Ada01]"] * 3
    assert "mine" in text_of(build.html("p"))
    assert not build.html("p").findall(".//a//a")


def test_warnings_have_the_right_lines(site):
    page = """
        One line,
        {cite}`no4`

        ```{note}
        - An item
          {footcite}`no8`
        ```

        ```{bibliography}
        :all:

        no14
        ```
    """
    warnings = site.create({"index.md": page}, **MYST).build().warnings
    assert sorted(re.findall(r'index.md:(\d+): .*"no(\d+)"', warnings)) == [("14", "14"), ("4", "4"), ("8", "8")]
