"""Rich text to the inlines of Pandoc's JSON, and back."""

import re
from collections.abc import Iterable, Mapping, Sequence

from bibplug.csl.pandoc import Json
from bibplug.richtext import Cite, Font, Link, Node, Ref, RichText, Span, plain_text, walk
from bibplug.richtext.operations import joined, merged, stripped, substituted, unlinked
from bibplug.urls import bare_doi, doi_url, safe_url

#: An invisible character that keeps Pandoc from taking the first word of "{von Hippel}" for a particle.
NO_PARTICLE = "\U000e0110"
# What Pandoc writes where a style gives it nothing to show.
_NO_TEXT = "[NO_PRINTED_FORM]"
_FONTS = {
    "Emph": Font.EMPHASIS,
    "Strong": Font.STRONG,
    "SmallCaps": Font.SMALL_CAPS,
    "Underline": Font.UNDERLINE,
    "Subscript": Font.SUBSCRIPT,
    "Superscript": Font.SUPERSCRIPT,
}
_ELEMENTS = {font: element for element, font in _FONTS.items()}
_QUOTES = {"SingleQuote": ("‘", "’"), "DoubleQuote": ("“", "”")}
#: The parts of an entry that a style sets on lines of their own.
_BLOCKS = frozenset({"csl-block", "csl-indent", "csl-left-margin", "csl-right-inline"})
_SPACES = ("Space", "SoftBreak", "LineBreak")
_SPACE = re.compile("( +)")


class PandocInlines:
    """Converts both ways. Formulas, links, code and citations stay here, and Pandoc gets only a stand-in for each."""

    def __init__(self) -> None:
        self._kept: dict[str, Node] = {}
        #: Whether any text that was written had a citation in it.
        self.has_citations = False

    def write(self, text: RichText) -> list[Json]:
        """Pandoc's inlines for the text."""
        inlines: list[Json] = []
        for node in text:
            if isinstance(node, str):
                inlines += [_word_or_space(piece) for piece in _SPACE.split(node) if piece]
            elif isinstance(node, Span) and node.font in _ELEMENTS:
                inlines.append({"t": _ELEMENTS[node.font], "c": self.write(node.children)})
            else:
                inlines.append(self._stand_in(node))
        return inlines

    def _stand_in(self, node: Node) -> Json:
        """It has the node's text, by which Pandoc sorts and punctuates."""
        id = f"kept-{len(self._kept)}"
        self._kept[id] = node
        self.has_citations |= any(isinstance(each, Cite) for each in walk((node,)))
        text = {"t": "Str", "c": plain_text((node,)) or "x"}
        return {"t": "Span", "c": [[id, [], []], [caseless([text])]]}

    def read(self, inlines: Iterable[Json]) -> RichText:
        """The rich text for Pandoc's inlines or paragraphs."""
        return _Reader(self._kept, {}).read(inlines)

    def read_citation(self, block: Json, keys: Mapping[str, str]) -> tuple[RichText, RichText]:
        """A paragraph that cites, and the text of its note if it has one. ``keys`` has the key for each id."""
        reader = _Reader(self._kept, keys)
        text = reader.read([block])
        return tidied(text), tidied(joined(reader.notes, " "))


class _Reader:
    def __init__(self, kept: Mapping[str, Node], keys: Mapping[str, str]) -> None:
        self._kept, self._keys = kept, keys
        self.notes: list[RichText] = []

    def read(self, inlines: Iterable[Json]) -> RichText:
        nodes: list[Node] = []
        words = ""
        for inline in inlines:
            if inline["t"] == "Str":
                words += inline["c"]
            elif inline["t"] in _SPACES:
                words += " "
            else:
                nodes += _visible(words), *self._read_one(inline["t"], inline.get("c"))
                words = ""
        return merged([*nodes, _visible(words)])

    def _read_one(self, element: str, content: Json) -> RichText:
        match element:
            case "Span" if content[0][0] in self._kept:
                return (self._kept[content[0][0]],)
            case "Quoted":
                opening, closing = _QUOTES[content[0]["t"]]
                return (opening, *self.read(content[1]), closing)
            case "Link":
                return self._link(content[2][0], self.read(content[1]))
            case "Span" | "Div" | "Cite":
                return self._read_container(element, content)
            case "Para" | "Plain":
                return self.read(content)
            case "Note":
                self.notes.append(self.read(content))
        children = self.read(content) if element in _FONTS else ()
        return (Span(_FONTS[element], children),) if children else ()

    def _read_container(self, element: str, content: Json) -> RichText:
        text = self.read(content[1])
        if element != "Cite" and not _BLOCKS.isdisjoint(content[0][1]):
            return (" ", *text, " ")
        return text

    def _link(self, address: str, text: RichText) -> RichText:
        if text and (key := self._keys.get(address.removeprefix("#ref-"))):
            return (Ref(key, unlinked(text)),)
        return _link(address, text)


def caseless(inlines: Sequence[Json]) -> Json:
    """Inlines whose letter case no style may change."""
    return {"t": "Span", "c": [["", ["nocase"], []], inlines]}


def quoted(inlines: Sequence[Json]) -> Json:
    """Inlines in quotation marks, which Pandoc makes single inside a style's double ones."""
    return {"t": "Quoted", "c": [{"t": "DoubleQuote"}, inlines]}


def tidied(text: RichText, unwanted: str = "") -> RichText:
    """Without the unwanted characters, doubled spaces, or spaces at either end."""
    if not unwanted and "  " not in plain_text(text):
        return stripped(text)
    removal = dict.fromkeys(map(ord, unwanted))

    def tidy(node: Node) -> RichText | None:
        return (_SPACE.sub(" ", node.translate(removal)),) if isinstance(node, str) else None

    return stripped(substituted(text, tidy))


def _visible(words: str) -> str:
    return words.replace(NO_PARTICLE, "").replace(_NO_TEXT, "")


def _word_or_space(piece: str) -> Json:
    return {"t": "Space"} if piece[0] == " " else {"t": "Str", "c": piece}


def _link(address: str, text: RichText) -> RichText:
    """Pandoc also links a title to a DOI that the style does not print. That is left to the site's ``links``."""
    shown = plain_text(text)
    if not shown or not address.endswith(shown):
        return text
    # Pandoc does not encode a DOI, though it may hold "#" or "?".
    if doi := bare_doi(address.removeprefix("https://doi.org/")):
        return (Link(doi_url(doi), unlinked(text)),)
    # Pandoc puts a scheme before any address that has none that it knows.
    url = safe_url(shown if address == f"https://{shown}" else address)
    return (Link(url, unlinked(text)),) if url else text
