"""Text from a .bib file stays text wherever a host copies a heading: title, navigation, contents, meta tags, search."""

import json

import pytest
from bs4 import BeautifulSoup

from tests.mkdocs.helpers import MATERIAL

BIB = r"""
@misc{tag, title = {T}, topic = {\textless{}img src=live\textgreater{}},
  author = {{A\textless{}/title\textgreater{}\textless{}img src=live\textgreater{}
    \textquotedbl{} live=\textquotedbl{}}}}
@misc{entity, title = {T}, topic = {\&{}lt;img src=live\&{}gt;}, author = {{B \&{}lt;img src=live\&{}gt;}}}
"""
# Material's social plugin writes the first tag. Sites that write their own often have the second.
META_TAGS = """
    {% extends "base.html" %}
    {% block extrahead %}{% if page %}
    <meta property="og:title" content="{{ page.title }}">
    <meta name="twitter:title" content="{{ page.title | striptags }}">
    {% endif %}{% endblock %}
    """
FILES = {
    "refs.bib": BIB,
    "overrides/main.html": META_TAGS,
    "index.md": "# Home",
    "a.md": "# On @tag\n\n## Again @tag\n\n### Below\n\nText.",
    "b.md": "# On @entity\n\n## Again @entity\n\n### Below\n\nText.",
    "c.md": "# Works\n\n[TOC]\n\n\\full_bibliography\ngroup_by: topic",
    "blog/index.md": "# Blog",
    "blog/posts/post.md": "---\ndate: 2024-01-01\n---\n# On @tag\n\nText.",
}
WITH_TITLES = MATERIAL | {"features": ["navigation.footer", "navigation.path"]}


@pytest.mark.parametrize(
    ("host", "theme", "plugins"),
    [
        ("mkdocs", {"name": "mkdocs"}, []),
        ("mkdocs", {"name": "readthedocs"}, []),
        ("mkdocs", WITH_TITLES, ["blog", "typeset"]),
        ("properdocs", WITH_TITLES, ["blog"]),
        ("zensical", WITH_TITLES, ["blog"]),
    ],
)
def test_no_copy_of_a_heading_has_live_markup(site, host, theme, plugins):
    pytest.importorskip(host)
    config = {
        "site_name": "Site",
        "theme": theme | {"custom_dir": "overrides"},
        "plugins": ["search", *plugins, "bibplug"],
        "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib", "scope": "site"}}],
    }
    site.write(FILES | {"mkdocs.yml": json.dumps(config)})
    status, output = site.run(host, "build", "-f", "mkdocs.yml")
    assert status == 0, output
    for path in (site.root / "site").rglob("*.html"):
        html = path.read_text("utf-8")
        assert "<img src=live" not in html, path
        assert not BeautifulSoup(html, "html.parser").select("[live]"), path
    titles = [site.page(name).whole.title.string.replace("\u2060", "").strip() for name in "ab"]
    assert titles == ["On A</title><img src=live> ” live=” - Site", "On B &lt;img src=live&gt; - Site"]
    assert site.page("a").attributes("h2", "id") == ["again-atitleimg-srclive-live"]
    # The search of MkDocs' own themes escapes what it shows. Material's shows its index as HTML.
    if theme is WITH_TITLES:
        (index,) = (site.root / "site").rglob("search*.json")
        entries = str(json.loads(index.read_text("utf-8")))
        assert ("img src=live" in entries, "<img" in entries) == (True, False)
