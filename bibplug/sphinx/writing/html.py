"""The markup that ``writers.html_lists`` describes, as nodes, so that it is searched, linked and typeset by Sphinx."""

from collections.abc import Mapping, Sequence
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.writers.html5 import HTML5Translator

from bibplug.citing.model import Reference
from bibplug.citing.works.site_files import relocated
from bibplug.planning.backlinks import backlinks
from bibplug.planning.results import ListedEntry, PageAnchor, Shown
from bibplug.richtext import FileLink, Math, RichText
from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.writing.base import Writer
from bibplug.sphinx.writing.inline import HtmlInlines, printable
from bibplug.sphinx.writing.site_files import file_address, publish_files
from bibplug.writers.html import element
from bibplug.writers.html_lists import (
    backlinks_html,
    copy_attributes,
    entry_attributes,
    is_folded,
    list_attributes,
    tooltip_attributes,
)

#: On each of these nodes: the attributes of its HTML element, but for the node's own ids and classes.
_ATTRIBUTES = "html_attributes"
#: On a node: HTML to end its content with, which the search index does not see.
_TAIL = "html_tail"
# The second is the class that themes and stylesheets written for sphinxcontrib-bibtex know.
_CITATION_CLASSES = ("bibplug-citation", "bibtex-citation")


class bibplug_block(nodes.container):
    """A ``div``."""


class bibplug_item(nodes.list_item):
    """An ``li``."""


class bibplug_line(nodes.paragraph):
    """A ``p``."""


class bibplug_details(nodes.container):
    """A ``details``."""


class bibplug_summary(nodes.paragraph):
    """A ``summary``."""


class bibplug_link(nodes.reference):
    """An ``a`` that leads to an entry."""


class bibplug_mark(nodes.footnote_reference):
    """The mark of a footnote, with a tooltip."""


_TAGS = {
    bibplug_block: "div",
    bibplug_item: "li",
    bibplug_line: "p",
    bibplug_link: "a",
    bibplug_details: "details",
    bibplug_summary: "summary",
}


def register(app: Sphinx) -> None:
    """Teach the HTML builders these nodes. One that does not learn them treats each as its base class."""
    for kind in _TAGS:
        app.add_node(kind, override=True, html=(_visit, _depart))
    app.add_node(bibplug_mark, override=True, html=(_visit_mark, _depart_mark))


def runs_scripts(builder: Builder) -> bool:
    """Whether this HTML is for a browser. An EPUB would have to declare its scripts."""
    return not builder.name.startswith("epub")


def _visit(translator: HTML5Translator, node: nodes.Element) -> None:
    attributes: dict[str, str] = dict(node.get(_ATTRIBUTES, {}))
    attributes["class"] = " ".join([*node["classes"], *attributes.get("class", "").split()])
    if isinstance(node, nodes.reference):
        attributes["href"] = node.get("refuri") or f"#{node['refid']}"
    first, *others = node["ids"] or [""]
    tag = _TAGS[type(node)]
    translator.body += [element("span", {"id": name}, "") for name in others]
    translator.body.append(_opening(tag, {"id": first, **attributes}) + ">")


def _opening(tag: str, attributes: Mapping[str, str]) -> str:
    """A start tag up to its closing bracket. An EPUB is XML, which has no place for a control character."""
    return printable(element(tag, attributes, "").removesuffix(f"></{tag}>"))


def _depart(translator: HTML5Translator, node: nodes.Element) -> None:
    ending = "" if isinstance(node, nodes.Inline) else "\n"
    translator.body.append(f"{node.get(_TAIL, '')}</{_TAGS[type(node)]}>{ending}")


def _visit_mark(translator: HTML5Translator, node: nodes.footnote_reference) -> None:
    start = len(translator.body)
    translator.visit_footnote_reference(node)
    translator.body[start] = translator.body[start].replace("<a", _opening("a", node[_ATTRIBUTES]), 1)


def _depart_mark(translator: HTML5Translator, node: nodes.footnote_reference) -> None:
    translator.depart_footnote_reference(node)


def _block(attributes: Mapping[str, str], *children: nodes.Node, **others: Any) -> nodes.Element:
    return bibplug_block("", *children, **{_ATTRIBUTES: attributes}, **others)


class HtmlWriter(Writer, HtmlInlines):
    """For the HTML builders, EPUB among them."""

    links_in_headings = True

    def __init__(self, builder: Builder, plan: SitePlan) -> None:
        super().__init__(builder, plan)
        self._uris: dict[tuple[str, str], str] = {}

    def citation(self, shown: Shown) -> nodes.Element:
        children = self.convert(shown.text, shown.entries)
        return nodes.inline("", "", *children, ids=list(shown.anchors.values()), classes=list(_CITATION_CLASSES))

    def footnote_citation(self, children: Sequence[nodes.Node], anchors: list[str]) -> nodes.Element:
        return nodes.inline("", "", *children, ids=anchors, classes=[_CITATION_CLASSES[0]])

    def labelled_list(self, entries: Sequence[ListedEntry]) -> nodes.Element:
        blocks = super().labelled_list(entries).children
        return _block(list_attributes(entries[0].reference), _block({"role": "list"}, *blocks))

    def entry(self, entry: ListedEntry) -> list[nodes.Element]:
        content: list[nodes.Node] = [_block({"class": "bibplug-body"}, *self._lines(entry))]
        if label := self.label(entry.reference):
            content[:0] = [nodes.inline("", "", *self.convert(label), classes=["bibplug-label"]), nodes.Text(" ")]
        attributes = entry_attributes(entry.reference, entry.bibliography.settings.words)
        return [_block(attributes, *content, ids=[entry.anchor])]

    def list_item(self, entry: ListedEntry) -> nodes.Element:
        # Sphinx's own list is no DPUB-ARIA bibliography, and our stylesheet should leave its layout alone.
        attributes = copy_attributes(entry.reference, entry.bibliography.settings.words)
        return bibplug_item("", *self._lines(entry), ids=[entry.anchor], **{_ATTRIBUTES: attributes})

    def fill_footnote(self, footnote: nodes.Element, reference: Reference, *, is_linked: bool) -> None:
        lines = self.paragraphs(reference, None)
        attributes = copy_attributes(reference, self.plan.settings.words)
        footnote.extend([_block(attributes, *lines)] if attributes else lines)

    def footnote_mark(self, mark: nodes.Element, reference: Reference) -> nodes.Element:
        if not self.plan.settings.tooltips:
            return mark
        made = bibplug_mark("", "", *mark.children, **mark.attributes)
        made["classes"].append("bibplug-ref")
        made[_ATTRIBUTES] = self._tooltip(reference, {}, is_near=True)
        return made

    def text_line(self, text: RichText, entries: Mapping[str, ListedEntry]) -> nodes.Element:
        return bibplug_line("", "", nodes.inline("", "", *self.convert(text, entries), classes=["bibplug-text"]))

    def shown_field(self, caption: str, text: RichText, entries: Mapping[str, ListedEntry]) -> nodes.Element:
        content = self.convert(text, entries)
        # Not every e-reader can open what is folded.
        if is_folded(text) and runs_scripts(self.builder):
            summary = bibplug_summary("", "", self.text(caption), classes=["bibplug-caption"])
            field = bibplug_line("", "", *content, classes=["bibplug-field"])
            return bibplug_details("", summary, field, classes=["bibplug-shown"])
        lead = nodes.inline("", "", self.text(f"{caption}:"), classes=["bibplug-caption"])
        inline_field = nodes.inline("", "", *content, classes=["bibplug-field"])
        return bibplug_line("", "", lead, nodes.Text(" "), inline_field, classes=["bibplug-shown"])

    def formula(self, formula: Math) -> nodes.Node:
        # Before 8.2, Sphinx loads MathJax only for the pages that had a formula when they were read.
        page = self.builder.config.root_doc if self.plan.is_one_file else self.page
        self.builder.env.domaindata["math"].get("has_equations", {})[page] = True
        return super().formula(formula)

    def link_to(self, entry: ListedEntry, children: list[nodes.Node]) -> list[nodes.Node]:
        if not (address := self.address(entry)):
            return children
        attributes = {"role": "doc-biblioref"}
        if self.plan.settings.tooltips:
            attributes |= self._tooltip(entry.reference, entry.bibliography.entries, is_near="refid" in address)
        classes = ["bibplug-ref", "reference", "internal"]
        return [bibplug_link("", "", *children, internal=True, classes=classes, **address, **{_ATTRIBUTES: attributes})]

    def link_to_file(self, link: FileLink, children: list[nodes.Node]) -> list[nodes.Node]:
        if not runs_scripts(self.builder):  # An EPUB can hold no file that its reader cannot show.
            return super().link_to_file(link, children)
        return [self.link(self._file_address(link.url), children)]

    def finish(self) -> None:
        if runs_scripts(self.builder):
            publish_files(self.builder, self.plan)

    def address(self, entry: ListedEntry) -> dict[str, str]:
        if not entry.bibliography.record.is_visible:
            return {}
        uri = self._uri(entry.bibliography.page)
        return {"refid": entry.anchor} if uri is None else {"refuri": f"{uri}#{entry.anchor}"}

    def _href(self, spot: PageAnchor) -> str:
        return f"{self._uri(spot.page) or ''}#{spot.anchor}"

    def _uri(self, page: str) -> str | None:
        """The address of a page, or None if it is in this very file."""
        if page == self.page or self.plan.is_one_file:
            return None
        if (self.page, page) not in self._uris:
            self._uris[self.page, page] = self.builder.get_relative_uri(self.page, page)
        return self._uris[self.page, page]

    def _tooltip(self, reference: Reference, entries: Mapping[str, ListedEntry], *, is_near: bool) -> dict[str, str]:
        def link_to(key: str) -> dict[str, str] | None:
            entry = entries.get(key)
            return {"href": self._href(PageAnchor(entry.bibliography.page, entry.anchor))} if entry else None

        needs_card = runs_scripts(self.builder) and (not is_near or self.plan.settings.tooltips_style)
        shown, files = self.plan.tooltip(reference), self.plan.library.site_files
        if files and files.has_found_any:
            shown = relocated(shown, self._file_address)
        return tooltip_attributes(shown, link_to if needs_card else None)

    def _file_address(self, path: str) -> str:
        return file_address(self.builder, self.builder.config.root_doc if self.plan.is_one_file else self.page, path)

    def _lines(self, entry: ListedEntry) -> list[nodes.Element]:
        lines = self.paragraphs(entry.reference, entry.bibliography)
        if links := backlinks(entry, self._href, self.plan.title):
            lines[0][_TAIL] = f" {backlinks_html(links, entry.bibliography.settings.words)}"
        return lines
