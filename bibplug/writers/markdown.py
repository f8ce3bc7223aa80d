"""Rich text and reference lists as Markdown that CommonMark and Python-Markdown read alike."""

import re
from collections.abc import Sequence

from bibplug.citing.anchors import entry_anchor
from bibplug.citing.model import Reference
from bibplug.patterns import lazy
from bibplug.richtext import Font, Link, Math, Node, Ref, RichText, Span, plain_text
from bibplug.writers.delimiters import in_spans
from bibplug.writers.html import FONT_MARKUP, element, to_html

# Not every dialect takes a backslash before the second group, so those become entities.
_ESCAPES = {ord(each): f"\\{each}" for each in "\\`*_[]{}#"} | {ord(each): f"&#{ord(each)};" for each in "$~^|@"}
_ESCAPES |= {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;"}
_MARKERS = {Font.EMPHASIS: "*", Font.STRONG: "**"}
_BLOCK_START = lazy(r"^([0-9]+(?=[.)])|(?=[-+=:!]))(.)")


def to_markdown(text: RichText) -> str:
    """Inline Markdown, with HTML for what Markdown cannot say."""
    parts = [""]
    for node in text:
        written = _node(node, after_marker=parts[-1].endswith("*"))
        if written.startswith("[") and parts[-1].endswith("!"):  # or the link would be an image
            parts[-1] = f"{parts[-1][:-1]}&#33;"
        parts.append(written)
    return "".join(parts)


def _node(node: Node, after_marker: bool) -> str:
    if isinstance(node, Span):
        content = to_markdown(node.children)
        # Asterisks are only sure to work right against a word, and with none nearby.
        if node.font in _MARKERS and not after_marker and "*" not in content and (content[:1] + content[-1:]).isalnum():
            return _MARKERS[node.font] + content + _MARKERS[node.font]
        tag, name = FONT_MARKUP[node.font]
        return element(tag, {"class": name}, content)
    if isinstance(node, Link | Ref):
        address = node.url if isinstance(node, Link) else f"#{entry_anchor(node.key)}"
        address = re.sub(r"[()']", lambda found: f"%{ord(found[0]):02X}", address)
        return f"[{to_markdown(node.children)}]({re.sub(r'&(?=[#0-9A-Za-z]+;)', '&amp;', address)})"
    if isinstance(node, Math):
        # Markdown is still read between inline tags.
        return re.sub(r"[\\`*_\[\]$~^|]", lambda found: f"&#{ord(found[0])};", to_html((node,)))
    return in_spans(plain_text((node,)), lambda piece: piece.translate(_ESCAPES))


def list_markdown(references: Sequence[Reference]) -> str:
    """A paragraph for each entry, and a quotation for each field shown under it."""
    blocks = []
    for reference in references:
        anchor = element("a", {"id": entry_anchor(reference.key)}, "")
        # A label such as "1." would start a Markdown list.
        label = _as_no_block(to_markdown(reference.list_label)) + " " if reference.list_label else ""
        blocks.append(anchor + label + to_markdown(reference.body))
        for _, text in reference.shown_fields:
            blocks.append("> " + _as_no_block(to_markdown(text)))
    return "\n\n".join(blocks)


def _as_no_block(markdown: str) -> str:
    return _BLOCK_START.sub(lambda found: f"{found[1]}&#{ord(found[2])};", markdown)
