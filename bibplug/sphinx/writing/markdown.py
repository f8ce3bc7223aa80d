"""Anchors and escapes for sphinx-markdown-builder."""

import re
from html import unescape

from docutils import nodes

from bibplug.citing.model import Reference
from bibplug.planning.results import ListedEntry
from bibplug.richtext import Font
from bibplug.sphinx.writing.base import Writer
from bibplug.writers.html import element


class MarkdownWriter(Writer):
    """For the markdown builder."""

    def text(self, text: str) -> nodes.Node:
        # The builder escapes emphasis and code, but would let a tag, an entity or a link through.
        escaped = re.sub(r"&(?=#?\w+;)", "&amp;", text).replace("<", "&lt;").replace("](", "]&#40;")
        return super().text(escaped)

    def span(self, font: Font, children: list[nodes.Node]) -> nodes.Node:
        if font is Font.SUPERSCRIPT:  # The builder would lower it.
            return nodes.inline("", "", nodes.Text("<sup>"), *children, nodes.Text("</sup>"))
        if font is not Font.CODE:
            return super().span(font, children)
        # Markdown reads no entity in code, and a backtick would end the code early.
        plain = nodes.inline("", "", *children)
        if "`" in plain.astext() or plain.next_node(nodes.reference):
            return plain
        return nodes.literal("", unescape(plain.astext()))

    def anchor(self, entry: ListedEntry) -> list[nodes.Node]:
        # The builder writes no ids. The tag shares the entry's line, so that a label such as "1." starts no list.
        tag = element("a", {"id": entry.anchor}, "")
        return [nodes.Text(tag.replace("__", "&#95;&#95;"))]  # The builder would put a backslash between the two.

    def fill_footnote(self, footnote: nodes.Element, reference: Reference, *, is_linked: bool) -> None:
        # The builder would join several ids into one, to which no mark leads.
        del footnote["ids"][1:]
        super().fill_footnote(footnote, reference, is_linked=is_linked)
