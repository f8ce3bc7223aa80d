r"""Keeping text from being taken for a formula by MathJax or KaTeX.

Both search a page's text for ``\(``, ``\[``, ``$``, ``\begin`` and the like, and KaTeX honours no class that says "not
here". But neither reads a formula across the edge of an element.
"""

from collections.abc import Callable, Iterator
from html import escape

from bibplug.patterns import lazy

# Up to a backslash, or a word with one dollar sign. Words stay whole, since search indexes split at each element.
_PIECE = lazy(r"((?:(?<![^\s\\])[^\s$\\]*+)?(?:\\|\$[^\s$\\]*))")
# What starts a tag or a character reference. A "<" at the end of one text could start a tag with the next.
_MARKUP_START = lazy(r"<(?=[A-Za-z/!?]|$)|&(?=#|\w+;)")
WORD_JOINER = "\u2060"
_SMALL_DOLLAR = "\ufe69"


def has_delimiter(text: str) -> bool:
    """Whether any of this text could start or end a formula."""
    return "$" in text or "\\" in text


def pieces(text: str) -> Iterator[tuple[str, bool]]:
    """The text in pieces, each with whether it needs an element of its own."""
    for index, piece in enumerate(_PIECE.split(text)):
        if piece:
            yield piece, index % 2 == 1


def text_html(text: str) -> str:
    """Plain text as HTML."""
    return in_spans(text, _escape) if has_delimiter(text) else escape(text, quote=False)


def in_spans(text: str, write: Callable[[str], str]) -> str:
    """The pieces, each escaped by ``write``, with a ``span`` round those that need one."""
    return "".join(f"<span>{write(piece)}</span>" if apart else write(piece) for piece, apart in pieces(text))


def _escape(text: str) -> str:
    return escape(text, quote=False)


def defused(text: str) -> str:
    """The text with lookalikes for the delimiters, for a place that allows no elements, such as a page's title."""
    if text.count("$") > 1:
        text = text.replace("$", _SMALL_DOLLAR)
    return text.replace("\\", f"\\{WORD_JOINER}")


def without_markup(text: str) -> str:
    """For a host that takes a title unescaped. The text reads the same, but a browser finds no tag in it."""
    return _MARKUP_START.sub(rf"\g<0>{WORD_JOINER}", text)
