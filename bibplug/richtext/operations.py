"""Small operations on rich text."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from bibplug.richtext import Cite, Link, Node, Ref, RichText, Span, plain_text


def joined(parts: Iterable[RichText], separator: str) -> RichText:
    """The parts that are not empty, with the separator between them."""
    nodes: list[Node] = []
    for part in filter(None, parts):
        if nodes and separator:
            nodes.append(separator)
        nodes += part
    return merged(nodes)


def merged(nodes: Iterable[Node]) -> RichText:
    """The same text with no empty strings, and none side by side."""
    result: list[Node] = []
    for node in filter(None, nodes):
        if isinstance(node, str) and result and isinstance(result[-1], str):
            result[-1] += node
        else:
            result.append(node)
    return tuple(result)


def capitalised(text: RichText) -> RichText:
    """With its first letter in upper case."""
    if text and isinstance(first := text[0], str):
        return (first[:1].upper() + first[1:], *text[1:])
    if text and isinstance(first := text[0], Span | Link | Ref):
        return (replace(first, children=capitalised(first.children)), *text[1:])
    return text


def substituted(text: RichText, substitute: Callable[[Node], RichText | None]) -> RichText:
    """With each node replaced by what ``substitute`` gives for it. None keeps the node, and looks inside it."""
    nodes: list[Node] = []
    for node in text:
        if (replacement := substitute(node)) is not None:
            nodes += replacement
        elif isinstance(node, Span | Link | Ref):
            nodes.append(replace(node, children=substituted(node.children, substitute)))
        else:
            nodes.append(node)
    return merged(nodes)


def uncited(text: RichText) -> RichText:
    """With each citation inside it as plain text, for a place that has no list to resolve it."""
    return substituted(text, lambda node: (plain_text((node,)),) if isinstance(node, Cite) else None)


def unlinked(text: RichText) -> RichText:
    """Without its links, for use inside another link."""
    if len(text) == 1 and isinstance(text[0], str) and text[0]:
        return text
    return substituted(text, lambda node: unlinked(node.children) if isinstance(node, Link | Ref) else None)


def wrapped(text: RichText, start: int, end: int, wrap: Callable[[RichText], Node]) -> RichText:
    """With the characters from ``start`` to ``end`` of its plain text inside one new node."""
    head, rest = _split(text, start)
    middle, tail = _split(rest, end - start)
    return (*head, wrap(middle), *tail)


def sliced(text: RichText, start: int, end: int | None = None) -> RichText:
    """The characters from ``start`` to ``end`` of its plain text, in their fonts."""
    head = text if end is None else _split(text, end)[0]
    return _split(head, start)[1]


def stripped(text: RichText, characters: str = " ") -> RichText:
    """Without these characters at either end."""
    nodes = list(text)
    if nodes and isinstance(nodes[0], str):
        nodes[0] = nodes[0].lstrip(characters)
    if nodes and isinstance(nodes[-1], str):
        nodes[-1] = nodes[-1].rstrip(characters)
    return merged(nodes)


def without_full_stop(text: RichText) -> RichText:
    """Without the full stop that it ends with, if it has one."""
    characters = plain_text(text)
    return sliced(text, 0, len(characters) - 1) if characters.endswith(".") else text


def _split(text: RichText, offset: int) -> tuple[RichText, RichText]:
    for index, node in enumerate(text):
        if offset <= 0:
            return text[:index], text[index:]
        length = len(plain_text((node,)))
        if offset < length and isinstance(node, str):
            return (*text[:index], node[:offset]), (node[offset:], *text[index + 1 :])
        if offset < length and isinstance(node, Span | Link | Ref):
            left, right = _split(node.children, offset)
            return (*text[:index], replace(node, children=left)), (replace(node, children=right), *text[index + 1 :])
        offset -= length
    return text, ()
