"""Text on its way into a pybtex style, and out again.

pybtex reads accents and braces, but no fonts, links, formulas or macros. A field with any of those is read by our own
TeX reader, and the style gets plain characters. Each font, link or formula stands between two marks, which are
private-use characters. When the style's text comes back, each pair of marks becomes its node again.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from urllib.parse import quote

from pybtex import richtext

from bibplug.bib.grammar import braced
from bibplug.citing.works.link_targets import address_url
from bibplug.richtext import Font, Link, Node, RichText, Span, plain_text
from bibplug.richtext.operations import merged, unlinked
from bibplug.urls import safe_url

_FONTS = {
    **dict.fromkeys(("em", "emph", "i"), Font.EMPHASIS),
    **dict.fromkeys(("strong", "b"), Font.STRONG),
    "tt": Font.CODE,
    "sup": Font.SUPERSCRIPT,
    "sub": Font.SUBSCRIPT,
}
_SYMBOLS = {"ndash": "–", "newblock": " ", "nbsp": "\xa0"}

# The opening mark of the node with index n is chr(_FIRST_MARK + n). Every node is closed by _END.
_FIRST_MARK, _END = 0x100000, "\U000ffff0"
_MARKS = re.compile(f"(\\{{?[\U00100000-\U0010fffd]|{_END}\\}}?)")
# A closing mark hides the end of a sentence from pybtex, which then adds a stop of its own.
_SECOND_STOP = re.compile(f"([.?!]{_END}+)\\.")
# The style needs the braces that protect capitals. Our reader would drop them, so these stand in while it reads.
_LEFT, _RIGHT = "\U000ffff1", "\U000ffff2"
_BRACES = str.maketrans(_LEFT + _RIGHT, "{}")
_NO_BRACES = str.maketrans("", "", _LEFT + _RIGHT)
_GROUP = braced(4)
# The group matches what must keep its case: a formula, a command with arguments, a name such as \LaTeX, or braces.
# The last line passes over accents and escaped signs.
_PIECE = re.compile(
    rf"(\$\$[^$]+\$\$|\$[^$]+\$|\\\(.+?\\\)"
    rf"|\\[A-Za-z]{{2,}} ?(?:\[[^]]*\])?{_GROUP}(?: ?{_GROUP})*|\\[A-Z][A-Za-z]{{2,}} ?|{_GROUP})"
    rf"|\\(?:[A-Za-z]+ ?|[\"'`^~=.] ?)(?:{_GROUP})?|\\."
)
_TEX_CHARACTER = re.compile(r"[\\{}%~$`]|-(?=-)")
# It has no scheme, since no colon comes before its first "/", "?" or "#".
_RELATIVE_ADDRESS = re.compile(r"[^:/?#]*+[/?#].*|[^:]+")
_NEEDS_READING = re.compile(r"[\\$%]")


class Carrier:
    """Carries the text of one entry. ``on_bad_link`` hears of each address that cannot be a link."""

    def __init__(self, on_bad_link: Callable[[str], None]) -> None:
        self._on_bad_link = on_bad_link
        self._marked: list[Node] = []

    def for_style(self, typed: str, repaired: str, read: Callable[[str], RichText]) -> str:
        """A field as it was typed if pybtex reads that as we do, and otherwise in a form that it does."""
        if typed == repaired and not _NEEDS_READING.search(typed):
            return typed
        meant = read(repaired)
        for tex in (typed, repaired):
            if _as_pybtex_reads(tex) == meant:
                return tex
        return self._with_marks(read(_PIECE.sub(_with_case_kept, repaired))).translate(_BRACES)

    def from_style(self, text: Any) -> RichText:
        """What a style wrote, with the nodes that were marked."""
        nodes: list[Node] = []
        for node in merged(self._nodes(text)):
            nodes += self._without_marks(node) if isinstance(node, str) else (node,)
        return merged(nodes)

    def _nodes(self, text: Any) -> RichText:
        if isinstance(text, richtext.Symbol):
            return (_SYMBOLS[text.name],)
        if not isinstance(text, richtext.BaseMultipartText):
            return (str(text),)
        if isinstance(text, richtext.Tag) and text.name in _FONTS:
            return (Span(_FONTS[text.name], self.from_style(richtext.Text(*text.parts))),)
        if isinstance(text, richtext.HRef):
            address = plain_text(self._without_marks(str(text.url))).strip()
            if url := _link_address(address):
                return (Link(url, unlinked(self.from_style(richtext.Text(*text.parts)))),)
            self._on_bad_link(address)
        return tuple(node for part in text.parts for node in self._nodes(part))

    def _with_marks(self, text: RichText) -> str:
        pieces = []
        for node in text:
            if isinstance(node, str):
                pieces.append(_TEX_CHARACTER.sub(lambda character: self._mark(character[0], ""), node))
            elif isinstance(node, Span):
                pieces.append(self._mark(node, self._with_marks(node.children)))
            else:
                pieces.append(self._mark(node, _TEX_CHARACTER.sub("", plain_text((node,)).translate(_NO_BRACES))))
        return "".join(pieces)

    def _mark(self, node: Node, content: str) -> str:
        self._marked.append(node)
        return f"{{{chr(_FIRST_MARK + len(self._marked) - 1)}{content}{_END}}}"

    def _without_marks(self, text: str) -> RichText:
        """A style may have cut the text anywhere, so a mark may lack its partner."""
        opened: list[tuple[Node, list[Node]]] = []
        nodes: list[Node] = []
        for index, piece in enumerate(_MARKS.split(_SECOND_STOP.sub(r"\1", text))):
            if index % 2 == 0:
                nodes.append(piece)
            elif 0 <= ord(piece[-1]) - _FIRST_MARK < len(self._marked):
                opened.append((self._marked[ord(piece[-1]) - _FIRST_MARK], nodes))
                nodes = []
            elif opened:
                node, before = opened.pop()
                nodes = [*before, replace(node, children=merged(nodes)) if isinstance(node, Span) else node]
        return merged([*(node for _, before in opened for node in before), *nodes])


def _link_address(address: str) -> str | None:
    """A style is written for its own site, so a relative address, such as ``_static/x.pdf``, stays as it is."""
    # "example.org/x" has lost its scheme, but "data.json" is a file.
    url = address_url(address) if "/" in address else safe_url(address)
    if url is None and _RELATIVE_ADDRESS.fullmatch(address):
        return quote(address, safe="%/:?#[]@!$&'()*+,;=", errors="replace")
    return url


def _as_pybtex_reads(tex: str) -> RichText | None:
    try:
        return (str(richtext.Text.from_latex(tex)),)
    except Exception:  # pybtex and latexcodec each have errors of their own.
        return None


def _with_case_kept(piece: re.Match[str]) -> str:
    return _LEFT + piece[0] + _RIGHT if piece[1] else piece[0]
