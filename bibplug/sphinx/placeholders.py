"""The marks that reading leaves in a doctree.

They are attributes on standard nodes, so that any extension can copy or show a doctree before it is resolved.
"""

from collections.abc import Iterator
from typing import TypeGuard

from docutils import nodes
from sphinx import addnodes

from bibplug.sphinx.records import Request

#: On an ``inline``: the fields of a ``Request``.
REQUEST = "bibplug_request"
#: On a ``container``: the ``ListDirective`` that it stands for.
LIST = "bibplug_list"
#: On a ``container``: it is a place for footnotes. The value is its index among the page's ``footbibliography``
#: directives, or None for the place that takes the remaining notes.
NOTES = "bibplug_notes"
#: On each of these: the name of its page, which a builder that merges pages would lose.
PAGE = "bibplug_page"
#: On a citation or list: its index in the page's record. Copies, such as those in a table of contents, have none.
INDEX = "bibplug_index"
#: On an ``inline`` in a citation: it holds markup from a prefix or suffix that rich text cannot, such as a reference to
#: a figure. The value is the address of the ``Link`` that stands for it until the citation has been written.
KEPT = "bibplug_kept"
KEPT_SCHEME = "bibplug-kept:"
#: On a document, until its record is made: the values for the fields of these names in ``DoctreeRecord``.
KEYS_ASKED, UNREAD = "bibplug_keys_asked", "bibplug_unread"


def citation(request: Request, page: str, source: str = "", text: str = "") -> nodes.inline:
    """The placeholder of a citation."""
    node = nodes.inline(source, text, support_smartquotes=False)
    node[REQUEST], node[PAGE] = tuple(request), page
    return node


def is_citation(node: nodes.Node) -> TypeGuard[nodes.inline]:
    """Whether this is the placeholder of a citation."""
    return isinstance(node, nodes.inline) and REQUEST in node.attributes


def request_of(node: nodes.Element) -> Request:
    """What a citation's placeholder asks for."""
    return Request(*node[REQUEST])


def ancestors(node: nodes.Node) -> Iterator[nodes.Element]:
    """The elements around a node, innermost first."""
    parent = node.parent
    while parent is not None:
        yield parent
        parent = parent.parent


def conditions(node: nodes.Node) -> tuple[str, ...]:
    """The expressions of the ``only`` directives around a node."""
    return tuple(each["expr"] for each in ancestors(node) if isinstance(each, addnodes.only))


def elements(root: nodes.Element) -> list[nodes.Element]:
    """The elements of a tree in document order, but for those in definitions of substitutions, which never show."""
    found, stack = [], [root]
    while stack:
        node = stack.pop()
        if not isinstance(node, nodes.substitution_definition):
            found.append(node)
            stack += [child for child in reversed(node.children) if isinstance(child, nodes.Element)]
    return found
