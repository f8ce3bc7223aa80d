"""Sphinx copies each heading as it reads a page, before any label is known. These copies are put right here.

Some copies reach a page unescaped, as in the PyData theme's top bar and the search results of older Sphinx. So our text
in a heading must be harmless even as HTML.
"""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from bibplug.richtext import plain_text
from bibplug.sphinx.placeholders import is_citation, request_of
from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.records import Request
from bibplug.sphinx.writing.inline import HtmlInlines, Inlines
from bibplug.writers.delimiters import defused, without_markup


class _TitleInlines(Inlines):
    """For a title in HTML, which themes strip of its elements."""

    def text(self, text: str) -> nodes.Node:
        return super().text(without_markup(defused(text)))


def update_heading_copies(env: BuildEnvironment, plan: SitePlan, *, is_html: bool) -> None:
    """Show labels in page titles, toctrees and the text of ``:ref:``. The placeholders stay, for the next build."""
    in_title, in_toc = (_TitleInlines(), HtmlInlines()) if is_html else (Inlines(), Inlines())
    texts: dict[tuple[str, str], str] = {}
    for page, record in plan.doctrees.items():
        if not record.headings:
            continue
        for tree, inlines in ((env.titles[page], in_title), (env.longtitles[page], in_title), (env.tocs[page], in_toc)):
            for node in filter(is_citation, list(tree.findall())):
                node[:] = inlines.convert(plan.copied_text(page, request_of(node)))
        for heading in record.headings:
            text = "".join(_part_text(part, page, plan, in_title) for part in heading.parts).strip()
            texts |= {(page, name): text for name in heading.ids}
    if not texts:
        return
    labels = env.domaindata["std"]["labels"]
    for name, (page, anchor, _) in labels.items():
        if (page, anchor) in texts:
            labels[name] = (page, anchor, texts[page, anchor])
    for page in {page for page, _ in texts}:
        # MyST keeps its own copies, for links such as [](page.md#heading).
        slugs = env.metadata.get(page, {}).get("myst_slugs", {})
        for slug, (line, anchor, text) in slugs.items():
            slugs[slug] = (line, anchor, texts.get((page, anchor), text))


def defuse_searched_headings(app: Sphinx, doctree: nodes.document, _page: str) -> None:
    """The search index takes its titles from the finished page, so there the heading itself is changed."""
    if not getattr(app.builder, "search", False):
        return
    for title in list(doctree.findall(nodes.title)):
        citations = [each for each in title.findall(nodes.inline) if "bibplug-citation" in each["classes"]]
        ours = [title] if "bibplug-group" in title.parent["classes"] else citations
        for text in [text for each in ours for text in each.findall(nodes.Text)]:
            if without_markup(text) != text:
                text.parent.replace(text, nodes.Text(without_markup(text)))


def _part_text(part: str | Request, page: str, plan: SitePlan, inlines: Inlines) -> str:
    return part if isinstance(part, str) else inlines.text(plain_text(plan.copied_text(page, part))).astext()
