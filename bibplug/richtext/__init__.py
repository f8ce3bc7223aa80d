"""Rich text: the neutral tree that the TeX reader makes and every writer reads. Strings in it are always plain text."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias


class Font(StrEnum):
    """How a span is set."""

    EMPHASIS = "emphasis"
    STRONG = "strong"
    CODE = "code"
    SMALL_CAPS = "small-caps"
    UNDERLINE = "underline"
    SUBSCRIPT = "subscript"
    SUPERSCRIPT = "superscript"
    #: A name that the site asked to have picked out.
    HIGHLIGHT = "highlight"
    #: The visible mark left by a citation of an unknown key.
    MISSING = "missing"


@dataclass(frozen=True, slots=True)
class Span:
    """Text in another font."""

    font: Font
    children: "RichText"


@dataclass(frozen=True, slots=True)
class Link:
    """A link to a web address or a file. Whoever makes one has checked its address, as with ``urls.safe_url``."""

    url: str
    children: "RichText"


@dataclass(frozen=True, slots=True)
class FileLink(Link):
    """A link to a file of the site. Its ``url`` is the path from the root of the sources, which a host relocates."""

    #: What follows the children in an output that cannot have the file.
    stand_in: str = ""


@dataclass(frozen=True, slots=True)
class Math:
    """A formula too complex for Unicode: its TeX, without dollars, and a plain-text stand-in."""

    tex: str
    text: str


@dataclass(frozen=True, slots=True)
class Cite:
    r"""A ``\cite`` inside an entry, as the TeX reader found it. ``citing`` replaces it by text with ``Ref`` nodes."""

    keys: tuple[str, ...]
    #: The name of one of the citation forms: p, t, alp, author, year, yearpar, label.
    form: str = "p"
    note: "RichText" = ()


@dataclass(frozen=True, slots=True)
class Ref:
    """A link to the entry with this key. The host knows on which page that is."""

    key: str
    children: "RichText"


Node: TypeAlias = str | Span | Link | Math | Cite | Ref
RichText: TypeAlias = tuple[Node, ...]
_PARENTS = (Span, Link, Ref)


def plain_text(text: RichText) -> str:
    """The characters alone."""
    characters = ""
    for node in text:
        if isinstance(node, str):
            characters += node
        elif isinstance(node, _PARENTS):
            characters += plain_text(node.children)
        elif isinstance(node, Math):
            characters += node.text
        else:
            characters += f"[{', '.join(node.keys)}]"
    return characters


def walk(text: RichText) -> list[Node]:
    """Every node, parents first."""
    nodes: list[Node] = []
    for node in text:
        nodes.append(node)
        if isinstance(node, _PARENTS):
            nodes += walk(node.children)
    return nodes
