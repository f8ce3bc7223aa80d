"""Rich text as standard inline nodes."""

from collections.abc import Mapping

from docutils import nodes

from bibplug.patterns import lazy
from bibplug.planning.results import ListedEntry
from bibplug.richtext import FileLink, Font, Link, Math, Node, Ref, RichText, Span, plain_text
from bibplug.writers.delimiters import has_delimiter, pieces
from bibplug.writers.html import FONT_MARKUP

_NODE_FOR_TAG: Mapping[str, type[nodes.TextElement]] = {
    "em": nodes.emphasis,
    "strong": nodes.strong,
    "code": nodes.literal,
    "span": nodes.inline,
    "sub": nodes.subscript,
    "sup": nodes.superscript,
}
# A line break starts a command in a man page, docutils takes NUL for an escape, and XML forbids most of the others.
_CONTROL = lazy(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """With a space for each control character."""
    return text if text.isprintable() else _CONTROL.sub(" ", text)


class Inlines:
    """Makes no links within the site, and sets formulas as text, so that its nodes can stand anywhere."""

    def convert(self, text: RichText, entries: Mapping[str, ListedEntry] | None = None) -> list[nodes.Node]:
        """The nodes for some text. ``entries`` tells where each ``Ref`` leads."""
        return [made for node in text for made in self._convert(node, entries or {})]

    def _convert(self, node: Node, entries: Mapping[str, ListedEntry]) -> list[nodes.Node]:
        if isinstance(node, str):
            return [self.text(node)]
        if isinstance(node, Math):
            return [self.formula(node)]
        if not isinstance(node, Span | Link | Ref):
            return [self.text(plain_text((node,)))]
        children = self.convert(node.children, entries)
        if isinstance(node, Span):
            return [self.span(node.font, children)]
        if isinstance(node, FileLink):
            return self.link_to_file(node, children)
        if isinstance(node, Link):
            return [self.link(node.url, children)]
        if node.key in entries:
            return self.link_to(entries[node.key], children)
        return self.link_to_note(node.key, children)

    def text(self, text: str) -> nodes.Node:
        """Plain text."""
        return nodes.Text(printable(text))

    def span(self, font: Font, children: list[nodes.Node]) -> nodes.Node:
        """Text in another font."""
        tag, name = FONT_MARKUP[font]
        return _NODE_FOR_TAG[tag]("", "", *children, classes=[name] if name else [])

    def link(self, url: str, children: list[nodes.Node]) -> nodes.Node:
        """A link out of the site."""
        return nodes.reference("", "", *children, refuri=url)

    def link_to_file(self, link: FileLink, children: list[nodes.Node]) -> list[nodes.Node]:
        """A link to a file of the site, which only HTML can have."""
        return [*children, self.text(link.stand_in)]

    def formula(self, formula: Math) -> nodes.Node:
        """A formula."""
        return self.text(formula.text)

    def link_to(self, entry: ListedEntry, children: list[nodes.Node]) -> list[nodes.Node]:
        """A link to an entry."""
        return children

    def link_to_note(self, name: str, children: list[nodes.Node]) -> list[nodes.Node]:
        """A link from one footnote to another."""
        return children


class HtmlInlines(Inlines):
    """For a page on which MathJax or KaTeX may run."""

    def text(self, text: str) -> nodes.Node:
        if not has_delimiter(text):
            return nodes.Text(printable(text))
        parted = nodes.inline()
        for piece, apart in pieces(printable(text)):
            parted += nodes.inline("", piece) if apart else nodes.Text(piece)
        return parted
