"""Pandoc's syntax in MyST. The cases follow the "Citation syntax" section of its manual."""

import re
import subprocess
import sys

import pytest

from tests.sphinx.helpers import BIB, broken_links, by_class, entries_of, parse_html, text_of

pytest.importorskip("myst_parser")

MYST = {
    "extensions": ["bibplug", "myst_parser"],
    "myst_enable_extensions": ["colon_fence", "deflist", "dollarmath", "substitution"],
    "myst_heading_anchors": 2,
    "bibtex_pandoc_citations": True,
}
LIST = "\n\n```{bibliography}\n```\n"
ODD = "@misc{O'Neil84, author={O. Neil}, year=1984} @misc{2020ApJ...9L, author={A. Pew}, year=2020}"

FORMS = {
    "[@adams]": "(Adams, 2001)",
    "[see @adams, pp. 3--5; @dam]": "(see Adams, 2001, pp. 3–5; van Dam et al., 2004)",
    "[see @adams,\np. 3]": "(see Adams, 2001, p. 3)",
    "[-@adams]": "(2001)",
    "[@adams: 33]": "(Adams, 2001: 33)",
    "[@adams and *others*]": "(Adams, 2001 and others)",
    "[@adams{ii, A}, and on]": "(Adams, 2001, ii, A, and on)",
    "@adams": "Adams (2001)",
    "@{adams} [p. 3; see @dam]": "Adams (2001, p. 3; see van Dam et al., 2004)",
    "@doi:10.1000/APPLES. [@{doi:10.1000/apples}, p. 3]": "Adams (2001). (Adams, 2001, p. 3)",
    "Read [+@dam].": "Read van Dam, D., Ek, E., & Falk, F. (2004). Dates. Palm.",
    '[Bo\'s @adams, "*On* it"]': "(Bo’s Adams, 2001, “On it”)",
    "*so [@adams]*": "so (Adams, 2001)",
    "@O'Neil84, @2020ApJ...9L, [@DBLP:conf/x/Lee+20]": "Neil (1984), Pew (2020), (Lee, 2020)",
    "[@adams, quoting {cite:t}`dam`]": "(Adams, 2001, quoting van Dam et al. (2004))",
    "{{ apples }}": "(Adams, 2001)",
    r"\@adams @adams &#64;adams \\@adams": r"@adams Adams (2001) @adams \Adams (2001)",
    r"\[@adams] \[see @adams\] [@adams]": "[@adams] [see Adams (2001)] (Adams, 2001)",
    r"[a](https://example.org/@adams) \@adams": "a @adams",
    r"![@adams](https://example.org/a.png) \@adams [@adams]": "@adams (Adams, 2001)",
    "`[@adams]` <code>@adams</code> <kbd>[@adams]</kbd>": "[@adams] @adams [@adams]",
    "{command}`@adams` {program}`@adams` {mimetype}`@adams` {manpage}`@adams`": "@adams @adams @adams @adams",
    "$[@adams]$": r"\([@adams]\)",
    "[@adams](https://example.org) [ask @adams](index.md)": "@adams ask @adams",
    "me@adams.org https://example.org/@adams @nobody": "me@adams.org https://example.org/@adams @nobody",
}


def paragraphs(page):
    return [text_of(each) for each in page.iter("p")]


def test_forms_and_what_is_no_citation(site):
    page = "\n\n".join(f"Case {source}" for source in FORMS) + "\n\n```\n[@berg]\n```" + LIST
    values = {"bibtex_default_style": "authoryear", "myst_substitutions": {"apples": "[@adams]"}}
    html = site.create({"index.md": page}, BIB + ODD, **MYST, **values).build_quietly("html").html()
    assert [text[5:] for text in paragraphs(html) if text.startswith("Case ")] == list(FORMS.values())
    assert ("cite-berg",) not in entries_of(html)


PLACES = {
    "p.md": """
        (part)=
        ## On @adams [see [there](q.md) @dam]

        | Head [@adams] |
        |---|
        | Cell [@berg] |

        Term [@adams]
        : Text[^own] [see {ref}`there <other>` and $x^2$ @berg, *p.* 3]

        :::{admonition} Title [@adams]
        Body [@dam]
        :::

        ```{table} Caption [@berg]
        | a |
        |---|
        | b |
        ```

        [^own]: Note [@dam]
    """,
    "q.md": "(other)=\n## Other\n\n{ref}`part`\n\n[](p.md#on-adams-see-there-dam)" + LIST,
}


def test_places_and_markup_in_notes(site):
    build = site.create(PLACES, bibtex_default_style="unsrt", **MYST).build_quietly("html", jobs=2)
    heading = "On Adams [1, see there 2]"
    text = text_of(build.html("p"))
    for shown in (heading, "Head [1]", "Cell [3]", "Term [1]", "Title [1]", "Body [2]", "Caption [3]", "Note [2]"):
        assert shown in text
    [noted] = [each for each in by_class(build.html("p"), "bibplug-citation") if text_of(each).startswith("[see")]
    assert text_of(noted) == r"[see there and \(x^2\) 3, p. 3]"
    assert [link.get("href") for link in noted.iter("a")] == ["q.html#other", "q.html#cite-berg"]
    assert noted.find("em").text == "p."
    assert paragraphs(build.html("q")).count(heading) == 2
    assert not broken_links(build.out)
    latex = site.build_quietly("latex").raw("site.tex")
    assert "@" not in latex.partition(r"\begin{document}")[2]
    assert "bibplug-kept" not in latex + build.raw("p.html")


def test_a_translation_cites_in_its_own_order(site):
    values = {"bibtex_default_style": "unsrt", "language": "de", "locale_dirs": ["locales"]}
    site.create({"index.md": "First [@adams], then [@dam]." + LIST}, **MYST, **values)
    message = 'msgid "First [@adams], then [@dam]."\nmsgstr "Erst [@dam, S. 3], dann [@adams]."'
    site.write("locales/de/LC_MESSAGES/index.po", message)
    assert "Erst [1, S. 3], dann [2]." in site.build_quietly().text()


def test_an_edit_to_the_database_changes_what_is_a_citation(site):
    pages = {"o.md": "[@adams]", "p.md": "## On @new [@dam]", "q.md": "[](p.md#on-new-dam)" + LIST}
    site.create(pages, bibtex_default_style="unsrt", **MYST)
    assert "On @new [2]" in site.build_quietly().text("q")
    site.write("refs.bib", BIB + "@misc{new, author = {Ned New}, title = {News}, year = 2020}")
    build = site.build_quietly(jobs=2)
    assert build.read == {"p"}
    assert "On New [2, 3]" in build.text("q")
    site.write("o.md", "# O\n\n[@adams; @berg]")
    assert "On New [3, 4]" in site.build_quietly().text("q")
    site.write("refs.bib", BIB)
    assert "On @new [3]" in site.build_quietly().text("p")


def test_nocite_and_the_lines_of_warnings(site):
    site.create({"p.md": "", "q.md": "", "r.md": "", "refs": "[@berg2]\n\n.. bibliography::"}, **MYST)
    site.write("p.md", "---\ntitle: P\nnocite: [adams, no3]\n---\n# P\n\nOne\\\n*two\n[@no9]* [@no9b] @doi:10.1000/no9")
    site.write("q.md", '---\nnocite: "@dam, @{berg}"\n---\n# Q')
    site.write("r.md", "---\nnocite:\n---\n# R")
    build = site.build("html")
    assert [anchor for anchor, _ in entries_of(build.html("refs"))] == ["cite-adams", "cite-berg", "cite-dam"]
    assert sorted(re.findall(r"p.md:(\d+): .*?no(\d)", build.warnings)) == [("3", "3"), *[("9", "9")] * 3]
    assert len(build.problems) == 4


def sphinx_build(site):
    command = [sys.executable, "-m", "sphinx", "-W", site.source, site.root / "out"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return [line for line in result.stdout.splitlines() if line.startswith("bibplug:")]


def test_what_was_written_for_pandoc_and_is_not_read_gets_a_line(site):
    site.create({"p.md": "", "q.md": "[@berg]"}, extensions=MYST["extensions"])
    site.write("p.md", "---\nbibliography: refs.bib\ncsl: apa.csl\n---\n# P\n\n`[@dam]` [@nobody]\n[@adams]")
    for _ in ("clean", "again"):
        unread, bibliography, csl = sphinx_build(site)
        assert re.search(r"p.md:8: \[@adams\].*bibtex_pandoc_citations = True", unread)
        assert re.search(r"p.md:2: .*bibtex_bibfiles", bibliography)
        assert re.search(r"p.md:3: .*bibtex_default_style", csl)
    assert "[@berg]" in paragraphs(parse_html((site.root / "out/q.html").read_text("utf-8")))
