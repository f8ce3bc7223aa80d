"""Rich text: the neutral tree that the TeX reader makes and every writer reads. Strings in it are always plain text."""

from enum import StrEnum
from typing import Final, TypeAlias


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


class _Value:
    """Never changed, and compared by its slots. As dataclasses, the nodes would take long to import and to make."""

    __slots__: tuple[str, ...] = ()

    def _values(self) -> tuple[object, ...]:
        return tuple([getattr(self, name) for name in self.__slots__])

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._values() == other._values()

    def __hash__(self) -> int:
        return hash(self._values())

    def __repr__(self) -> str:
        return f"{type(self).__name__}{self._values()!r}"


class Span(_Value):
    """Text in another font."""

    __slots__ = __match_args__ = ("font", "children")

    def __init__(self, font: Font, children: "RichText") -> None:
        self.font: Final = font
        self.children: Final = children

    def around(self, children: "RichText") -> "Span":
        return Span(self.font, children)


class Link(_Value):
    """A link out of the site. Whoever makes one has passed its address through ``urls.safe_url``."""

    __slots__ = __match_args__ = ("url", "children")

    def __init__(self, url: str, children: "RichText") -> None:
        self.url: Final = url
        self.children: Final = children

    def around(self, children: "RichText") -> "Link":
        return Link(self.url, children)


class Math(_Value):
    """A formula too complex for Unicode: its TeX, without dollars, and a plain-text stand-in."""

    __slots__ = __match_args__ = ("tex", "text")

    def __init__(self, tex: str, text: str) -> None:
        self.tex: Final = tex
        self.text: Final = text


class Cite(_Value):
    r"""A ``\cite`` inside an entry, as the TeX reader found it. ``citing`` replaces it by text with ``Ref`` nodes."""

    __slots__ = __match_args__ = ("keys", "form", "note")

    def __init__(self, keys: tuple[str, ...], form: str = "p", note: "RichText" = ()) -> None:
        self.keys: Final = keys
        #: The name of one of the citation forms: p, t, alp, author, year, yearpar, label.
        self.form: Final = form
        self.note: Final = note


class Ref(_Value):
    """A link to the entry with this key. The host knows on which page that is."""

    __slots__ = __match_args__ = ("key", "children")

    def __init__(self, key: str, children: "RichText") -> None:
        self.key: Final = key
        self.children: Final = children

    def around(self, children: "RichText") -> "Ref":
        return Ref(self.key, children)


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
