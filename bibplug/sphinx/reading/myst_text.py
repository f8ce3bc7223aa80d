"""The children of one element of a MyST page: as a text for the parser, and with placeholders for what it finds."""

import re
from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from itertools import takewhile

from docutils import nodes

from bibplug.citing.text.locators import with_dashes
from bibplug.citing.text.syntax import Found
from bibplug.citing.text.typed import TypedWork, typed_citation
from bibplug.patterns import lazy
from bibplug.richtext import Font, Link, Node, RichText, Span
from bibplug.richtext.operations import merged
from bibplug.sphinx.placeholders import KEPT, citation
from bibplug.sphinx.reading.recording import source_place
from bibplug.sphinx.records import Request, SourcePlace

# MyST makes a node of each HTML tag, and leaves what stands between two tags as text.
_NOT_PROSE_TAG = lazy(r"<(/?)(?:a(?=>|\s[^>]*href)|code|kbd|math|pre|samp|script|style|textarea)[\s>]", re.IGNORECASE)
#: In the text of an element, this stands for a child that is no text.
CHILD = "\x02"
# In the text of a note, a child is written with its position, by which it is found again.
_NUMBERED_CHILD = lazy(r"\x02(\d+)\x03")
_NEXT_WORD = r"(?=(?P<word>[^\W_]+|.?))"
_SIGN = lazy(rf"[@\[]{_NEXT_WORD}")
_SIGN_IN_SOURCE = lazy(
    rf"""
      \\\\  # An escaped backslash escapes nothing.
    | (?: !\[ [^\[\]]*+ )? \]\( [^()\s]*+  # An address, and the description of an image, are not part of the text.
    | (?P<escape> \\\[-?(?=@) | \\ | (?=&) )?  # In \[@key], the @ counts as escaped.
      (?P<sign> [@\[] | &\#0*64; | &commat; ) {_NEXT_WORD}
    """,
    re.VERBOSE,
)


def escaped_signs(block: nodes.Element) -> dict[int, list[int]]:
    """The positions of each @ and [ that was escaped, by the id of their text node.

    MyST drops the backslash, so only the block's source has it. A sign in the text is matched to one in the source by
    the word that follows it.
    """
    if "\\" not in block.rawsource and "&" not in block.rawsource:
        return {}
    typed: defaultdict[str, deque[bool]] = defaultdict(deque)
    for sign in _SIGN_IN_SOURCE.finditer(block.rawsource):
        if sign["sign"]:
            typed[("[" if sign["sign"] == "[" else "@") + sign["word"]].append(sign["escape"] is not None)
    escaped = defaultdict(list)
    for text in block.findall(nodes.Text):
        for sign in _SIGN.finditer(text):
            waiting = typed[sign[0] + sign["word"]]
            if waiting and waiting.popleft():
                escaped[id(text)].append(sign.start())
    return dict(escaped)


class Run:
    """The children of ``element``. ``block`` is the paragraph or heading that it is, or that it stands in."""

    def __init__(self, element: nodes.Element, block: nodes.Element, escaped: dict[int, list[int]]) -> None:
        self.element, self._place = element, source_place(element)
        self._breaks_before = sum(map(_breaks, takewhile(lambda node: node is not element, block.findall())))
        #: The position of each line break.
        self._breaks: list[int] = []
        #: The children that are no text, by the position of the character that stands for each.
        self._children: dict[int, nodes.Element] = {}
        self._text = ""
        #: The text for the parser. It hides each sign that is escaped, or that stands in HTML's tags for code or links.
        self.view = ""
        is_prose = True
        for child in element.children:
            text = CHILD if isinstance(child, nodes.Element) else str(child)
            if isinstance(child, nodes.Element):
                self._children[len(self._text)] = child
                self._breaks += [len(self._text)] * sum(map(_breaks, child.findall()))
            self._breaks += [len(self._text) + match.start() for match in re.finditer("\n", text)]
            if isinstance(child, nodes.raw) and (tag := _NOT_PROSE_TAG.match(child.astext())):
                is_prose = bool(tag[1])
            characters = list(text if is_prose else text.replace("@", CHILD))
            for position in escaped.get(id(child), ()):
                characters[position] = CHILD
            self._text += text
            self.view += "".join(characters)

    def place(self, position: int) -> SourcePlace:
        """Where the character at this position was typed."""
        file, line = self._place
        return SourcePlace(file, line and line + self._breaks_before + bisect_left(self._breaks, position))

    def mark(
        self, citations: list[Found], page: str, new_address: Callable[[], str], polish: Callable[[str], str]
    ) -> None:
        """Put each citation's nodes inside a placeholder. ``polish`` gets the text of each note."""
        children: list[nodes.Node] = []
        end = 0
        for found in citations:
            placeholder = citation(self._request(found, new_address, polish), page)
            placeholder.source, placeholder.line = self.place(found.start)
            placeholder += self._nodes(found.start, found.end)
            children += [*self._nodes(end, found.start), placeholder]
            end = found.end
        self.element[:] = [*children, *self._nodes(end, len(self._text))]

    def _nodes(self, start: int, end: int) -> Iterator[nodes.Node]:
        for position in [*filter(self._children.__contains__, range(start, end)), end]:
            if start < position:
                yield nodes.Text(self._text[start:position])
            if position < end:
                yield self._children[position]
            start = position + 1

    def _request(self, found: Found, new_address: Callable[[], str], polish: Callable[[str], str]) -> Request:
        markup: dict[int, RichText] = {}
        for position in filter(self._children.__contains__, range(found.start, found.end)):
            markup[position], self._children[position] = _as_rich_text(self._children[position], new_address)

        def typed(note: range | None) -> str:
            pieces = [f"{CHILD}{each}\x03" if each in markup else self._text[each] for each in note or ()]
            return polish("".join(pieces))

        def read(note: str) -> RichText:
            text, *rest = _NUMBERED_CHILD.split(note)
            parts: list[Node] = [_plain(text)]
            for position, after in zip(rest[::2], rest[1::2], strict=True):
                parts += [*markup.get(int(position), ()), _plain(after)]
            return merged(parts)

        works = [
            TypedWork(work.key, work.suppress_author, typed(work.prefix), typed(work.suffix)) for work in found.works
        ]
        cited = typed_citation(works, found.form, read).works
        return Request(found.form, self.view[found.start : found.end].replace(CHILD, ""), typed_works=cited)


def _breaks(node: nodes.Node) -> int:
    """How many lines of the source end in this very node. MyST writes a hard break twice, for HTML and for LaTeX."""
    return node.count("\n") if isinstance(node, nodes.Text) and node.parent.get("format") != "latex" else 0


def _plain(text: str) -> str:
    return with_dashes(text.replace("\n", " ").replace("\t", " "))


def _as_rich_text(node: nodes.Element, new_address: Callable[[], str]) -> tuple[RichText, nodes.Element]:
    """The rich text for some markup in a note, and the node to keep for it. See ``placeholders.KEPT``."""
    is_plain = all(isinstance(child, nodes.Text) for child in node.children)
    if is_plain and isinstance(node, nodes.emphasis | nodes.strong):
        font = Font.STRONG if isinstance(node, nodes.strong) else Font.EMPHASIS
        return (Span(font, (_plain(node.astext()),)),), node
    holder = nodes.inline("", "", node)
    holder[KEPT] = new_address()
    words = "" if isinstance(node, nodes.raw) else _plain(node.astext())
    return (Link(holder[KEPT], merged([words])),), holder
