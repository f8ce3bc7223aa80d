"""Finding Pandoc's citations in one run of text, in time proportional to its length.

The host has already put the control character STX in place of code, links and HTML tags. Python-Markdown also writes a
backslash escape as the character's number between STX and ETX, and so do the patterns here; more ETX may follow.
"""

import html
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from bibplug.citing.text.citations import FIRST_IN_SENTENCE, WHOLE_ENTRY
from bibplug.patterns import lazy

_LETTER = r"(?:\w|\x0295\x03++)"  # Formatters such as Prettier escape an underscore.
_KEY = lazy(
    rf"@(?:\{{(?P<braced>(?:[^{{}}]|\{{[^{{}}]*+\}})++)\}}|{_LETTER}(?:{_LETTER}|[:.#$%&+?<>~/-](?={_LETTER})|[:/](?=/))*+)"
)
# BibTeX allows keys that Pandoc would cut short, such as O'Neil84 or 2020ApJ...900L..13A.
_WHOLE_WORD = lazy(r"[^\s,;，；@\[\]{}\x02]{1,200}")
_AFTER_A_KEY = ".:!?()*'\"’”"
# Chinese and Japanese put no space before or after a citation.
_UNSPACED = lazy(r"[\u3040-\u9fff]")
_WORD_CHARACTER = lazy(r"\w")
_DASH = lazy(r"(?<![\w-])-@")
_PLUS = lazy(r"(?<![\w+])\+@")
# Such a key can only be meant as a citation, even if no entry has that identifier yet.
_IDENTIFIER = lazy(r"doi:10\.|arxiv:.", re.IGNORECASE)

_OPAQUE = lazy(
    r"""
      \$\$ [^$]++ \$\$
    | (?<!\\) \$ (?!\s) [^$]++ (?<![\s\\]) \$ (?!\d)  # As in Pandoc, so that "$5 or $10" is no formula.
    | \x0240\x03 (?: (?!\x024[01]\x03) . )*+ \x0241\x03  # \( \)
    | \x0291\x03 (?: (?!\x029[13]\x03) . )*+ \x0293\x03  # \[ \]
    | \x0291\x03++ -?@  # \[@key]
    | (?<![@{]) \b (?:https?://|www\.) [^\s\[\];]*+
    | (?P<entity> &\#?\w{1,32}; )
    """,
    re.VERBOSE | re.DOTALL,
)
#: One of these is in all that is opaque. Looking for them is much quicker.
_OPAQUE_SIGNS = ("$", "\x024", "\x029", "://", "www.", "&")
_ENVIRONMENT_EDGE = lazy(r"\\(begin|end)\{")
_DEFUSED = str.maketrans("@[];,", "     ")
_BEFORE_LOCATOR = lazy(r"[ \t]*\n?[ \t]*\[(?![\^\s\]])")
_NOT_A_NOTE = " \t\n,;，；"
_BRACKET = lazy(r"[\[\]]")


class Work(NamedTuple):
    """One key in a citation, and where in the text its notes are."""

    key: str
    suppress_author: bool = False
    prefix: range | None = None
    #: With the comma or space that leads up to it.
    suffix: range | None = None


class Found(NamedTuple):
    """One citation, and where in the text it is."""

    start: int
    end: int
    works: Sequence[Work]
    #: A name in ``citations.FORMS``, or one of the forms that only this syntax has.
    form: str


class _Key(NamedTuple):
    start: int
    end: int
    name: str
    suppress_author: bool
    known: bool


@dataclass(eq=False)
class _Brackets:
    """A pair of square brackets, and the keys that stand directly in it."""

    start: int
    end: int = 0
    keys: list[_Key] = field(default_factory=list)
    holds_citation: bool = False


class Syntax:
    """The reader of citations. ``exists`` says whether a key is known; ``typed`` undoes the host's placeholders."""

    def __init__(self, exists: Callable[[str], object], typed: Callable[[str], str] = str) -> None:
        self._exists, self._typed = exists, typed

    def find(self, text: str, *, textual: bool = True, locators: bool = True) -> list[Found]:
        """The citations in order: those in brackets, and with ``textual`` each ``@key`` that exists.

        With ``locators``, such a key takes the brackets after it: ``@key [p. 3]``.
        """
        view = _defused(text)
        keys = list(self._keys(text, view))
        if not keys:
            return []
        brackets, bare = _sort_into_brackets(view, keys)
        found = {start: _bracketed(view, each) for start, each in brackets.items() if each.keys}
        for key in bare:
            if textual and key.known:
                gap = _BEFORE_LOCATOR.match(view, key.end) if locators else None
                following = brackets.get(gap.end() - 1) if gap else None
                is_locator = following and not _asks_for_entries(view, following)
                found[key.start] = _textual(view, key, following if is_locator else None)
        return list(_outermost(found))

    def _keys(self, text: str, view: str) -> Iterator[_Key]:
        end = -2
        for match in _KEY.finditer(view):
            at = match.start()
            follows_key = at == end + 1  # as in @a/@b
            if (_is_touched(view, at) and not follows_key) or view.startswith("@", match.end()):
                continue
            name, end = self._name(text, match)
            dash = view[at - 1 : at] == "-" and bool(_DASH.match(view, at - 1))
            yield _Key(at - dash, end, name, dash, bool(self._exists(name) or _IDENTIFIER.match(name)))

    def _name(self, text: str, match: re.Match[str]) -> tuple[str, int]:
        """The key, and where it ends."""
        if match["braced"]:
            return " ".join(self._typed(text[slice(*match.span("braced"))]).split()), match.end()
        start, end = match.start() + 1, match.end()
        name = self._typed(text[start:end])
        whole = _WHOLE_WORD.match(match.string, start)
        word = whole[0] if whole else ""
        if word == name and self._exists(name):
            return name, end
        trimmed = word.rstrip(_AFTER_A_KEY)
        for longer in (word, trimmed):
            if start + len(longer) > end and self._exists(longer):
                return longer, start + len(longer)
        if self._exists(name):
            return name, end
        # Underscores may close emphasis, and words may follow with no space.
        for shorter in (text[start:end].rstrip("_"), _UNSPACED.split(text[start:end], 1)[0]):
            if shorter and self._exists(shorter):
                return shorter, start + len(shorter)
        # A slip in such a key should be reported whole.
        return (trimmed, start + len(trimmed)) if start + len(trimmed) > end else (name, end)


def _is_touched(text: str, at: int) -> bool:
    """Whether this is the @ of an e-mail address or a path."""
    before = text[at - 1 : at]
    if before.isalnum():
        return not _UNSPACED.match(before)
    return before == "@" or (before in tuple("._+/-") and bool(_WORD_CHARACTER.match(text[at - 2 : at - 1])))


def _defused(text: str) -> str:
    """The same text, but with nothing that counts as syntax inside formulas, addresses and entities."""

    def defuse(match: re.Match[str]) -> str:
        is_opaque = not match["entity"] or html.unescape(match[0]) != match[0]
        return match[0].translate(_DEFUSED) if is_opaque else match[0]

    if "\\begin{" in text:
        text = _without_environments(text)
    return _OPAQUE.sub(defuse, text) if any(map(text.__contains__, _OPAQUE_SIGNS)) else text


def _without_environments(text: str) -> str:
    """Defuse each outermost ``\\begin`` to its ``\\end``."""
    pieces = []
    position = start = depth = 0
    for edge in _ENVIRONMENT_EDGE.finditer(text):
        if edge[1] == "begin":
            start = start if depth else edge.start()
            depth += 1
        elif depth:
            depth -= 1
            if depth == 0:
                pieces += [text[position:start], text[start : edge.start()].translate(_DEFUSED)]
                position = edge.start()
    return "".join([*pieces, text[position:]])


def _sort_into_brackets(view: str, keys: Sequence[_Key]) -> tuple[dict[int, _Brackets], list[_Key]]:
    """The pairs of brackets with no citation nested in them, by where they start, and the keys that are in none."""
    closed: dict[int, _Brackets] = {}
    bare: list[_Key] = []
    stack = [_Brackets(-1)]

    def pass_over(start: int, end: int) -> None:
        for match in _BRACKET.finditer(view, start, end):
            if match[0] == "[":
                stack.append(_Brackets(match.start()))
            elif len(stack) > 1:
                inner = stack.pop()
                inner.end = match.end()
                stack[-1].holds_citation |= inner.holds_citation or bool(inner.keys)
                if inner.holds_citation:
                    bare.extend(inner.keys)
                else:
                    closed[inner.start] = inner

    position = max(view.find("["), 0)
    for key in keys:
        pass_over(position, key.start)
        stack[-1].keys.append(key)
        position = key.end
    pass_over(position, len(view))
    return closed, bare + [key for unclosed in stack for key in unclosed.keys]


def _asks_for_entries(view: str, brackets: _Brackets) -> bool:
    return any(_PLUS.match(view, key.start - 1) for key in brackets.keys)


def _bracketed(view: str, brackets: _Brackets) -> Found:
    keys, form = brackets.keys, "p"
    if _asks_for_entries(view, brackets):
        keys = [key._replace(start=key.start - 1) if _PLUS.match(view, key.start - 1) else key for key in keys]
        form = WHOLE_ENTRY
    return Found(brackets.start, brackets.end, _works(view, keys, brackets.start + 1, brackets.end - 1), form)


def _textual(view: str, key: _Key, brackets: _Brackets | None) -> Found:
    if brackets is None:
        return Found(key.start, key.end, [Work(key.name, key.suppress_author)], "t")
    # As if the key stood just inside the brackets.
    moved = key._replace(start=brackets.start + 1, end=brackets.start + 1)
    works = _works(view, [moved, *brackets.keys], moved.start, brackets.end - 1)
    return Found(key.start, brackets.end, works, FIRST_IN_SENTENCE if len(works) > 1 else "t")


def _works(view: str, keys: Sequence[_Key], start: int, end: int) -> list[Work]:
    """Share out the text between ``start`` and ``end`` among the keys, as their notes."""
    works = []
    current, prefix = keys[0], _note(view, start, keys[0].start, leading=False)
    for previous, key in pairwise(keys):
        between = view[previous.end : key.start]
        if not key.known and ";" not in between and between.strip(_NOT_A_NOTE):
            continue  # a word of the note, such as someone's handle
        divider = view.rfind(";", current.end, key.start)
        divider = max(view.rfind(",", current.end, key.start), current.end) if divider < 0 else divider
        works.append(Work(current.name, current.suppress_author, prefix, _note(view, current.end, divider)))
        current, prefix = key, _note(view, divider, key.start, leading=False)
    return [*works, Work(current.name, current.suppress_author, prefix, _note(view, current.end, end))]


def _note(view: str, start: int, end: int, *, leading: bool = True) -> range | None:
    """Where the words are, if there are any. ``leading`` keeps the comma or space before them."""
    text = view[start:end]
    if not text.strip(_NOT_A_NOTE):
        return None
    if leading:
        return range(start, start + len(text.rstrip(" \t\n;")))
    return range(end - len(text.lstrip(_NOT_A_NOTE)), start + len(text.rstrip()))


def _outermost(found: dict[int, Found]) -> Iterator[Found]:
    """In order, and without the brackets that a textual citation has taken."""
    end = 0
    for start in sorted(found):
        if start >= end:
            yield found[start]
            end = found[start].end
