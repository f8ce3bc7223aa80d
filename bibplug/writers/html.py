"""Rich text as HTML."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from html import escape

from bibplug.citing.anchors import entry_anchor
from bibplug.richtext import Font, Link, Math, Node, Ref, RichText, Span, plain_text
from bibplug.writers.delimiters import text_html

#: The element and class of each font. Sphinx's nodes get the same classes.
FONT_MARKUP = {
    Font.EMPHASIS: ("em", ""),
    Font.STRONG: ("strong", ""),
    Font.CODE: ("code", ""),
    Font.SMALL_CAPS: ("span", "bibplug-small-caps"),
    Font.UNDERLINE: ("span", "bibplug-underline"),
    Font.SUBSCRIPT: ("sub", ""),
    Font.SUPERSCRIPT: ("sup", ""),
    Font.HIGHLIGHT: ("strong", "bibplug-highlight"),
    Font.MISSING: ("strong", "bibplug-missing"),
}

#: Gives the attributes of the link to a key's entry, ``href`` among them, or None for no link.
LinkTo = Callable[[str], Mapping[str, str] | None]

# Classes, roles, anchors and tooltips come again and again.
_attribute_value = lru_cache(maxsize=1024)(escape)


def same_page(key: str) -> Mapping[str, str]:
    """A link to an entry on this page."""
    return {"href": f"#{entry_anchor(key)}"}


def element(tag: str, attributes: Mapping[str, str], content: str) -> str:
    """An element around HTML. Empty attributes are left out."""
    return f"<{tag}{_attributes(attributes)}>{content}</{tag}>"


def _attributes(attributes: Mapping[str, str]) -> str:
    written = ""
    for name, value in attributes.items():
        if value:
            written += f' {name}="{_attribute_value(value)}"'
    # On one line, so that a host that indents HTML, or reads it as Markdown, cannot change it.
    return written.replace("\n", "&#10;")


def to_html(text: RichText, link_to: LinkTo = same_page) -> str:
    """Inline HTML."""
    html = ""
    for node in text:
        html += text_html(node) if isinstance(node, str) else _node(node, link_to)
    return html


def _node(node: Node, link_to: LinkTo) -> str:
    if isinstance(node, Span):
        tag, name = FONT_MARKUP[node.font]
        opening = f'{tag} class="{name}"' if name else tag
        return f"<{opening}>{to_html(node.children, link_to)}</{tag}>"
    if isinstance(node, Link):
        return element("a", {"href": node.url}, to_html(node.children, link_to))
    if isinstance(node, Ref):
        content, attributes = to_html(node.children, link_to), link_to(node.key)
        if not attributes:
            return content
        return f'<a class="bibplug-ref" role="doc-biblioref"{_attributes(attributes)}>{content}</a>'
    if isinstance(node, Math):
        from bibplug.writers.mathml import to_mathml

        return to_mathml(node)
    return text_html(plain_text((node,)))
