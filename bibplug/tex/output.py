"""What has been typeset: stretches of text, each in one style, and the tree of rich text that they make."""

from enum import Enum
from typing import NamedTuple, TypeAlias

from bibplug.richtext import Cite, Font, Link, Math, Node, RichText, Span
from bibplug.tex.addresses import find_urls
from bibplug.tex.limits import SCRIPT_DEPTH
from bibplug.tex.tokens import BREAK, restore
from bibplug.tex.typography import NO_BREAK_SPACE, finish


class Target(NamedTuple):
    """Where text links to. With no address, it is text that must not become a link."""

    url: str | None


NO_LINK = Target(None)


class Case(Enum):
    UPPER = "upper"
    LOWER = "lower"


Mark: TypeAlias = Font | Target | Case
#: Outermost first.
Style: TypeAlias = tuple[Mark, ...]

_SCRIPTS = (Font.SUBSCRIPT, Font.SUPERSCRIPT)


def with_mark(style: Style, mark: Mark) -> Style:
    """Only scripts nest in their own kind, and only so far. Links never do."""
    if mark in _SCRIPTS:
        is_allowed = sum(map(style.count, _SCRIPTS)) < SCRIPT_DEPTH
    elif isinstance(mark, Target):
        is_allowed = not is_linked(style)
    else:
        is_allowed = mark not in style
    return (*style, mark) if is_allowed else style


def without(style: Style, *marks: Mark) -> Style:
    return tuple([mark for mark in style if mark not in marks]) if style else style


def without_fonts(style: Style, *fonts: Mark) -> Style:
    """A font that was set outside a link stays, since ending it would cut the link in two."""
    start = next((at for at, mark in enumerate(style) if isinstance(mark, Target) and mark.url), 0)
    return style[:start] + without(style[start:], *fonts)


def is_linked(style: Style) -> bool:
    return Target in map(type, style)


class Output:
    """Text is appended to ``parts`` as it was typed. Ligatures and white space are dealt with at the end."""

    def __init__(self) -> None:
        self.style: Style = ()
        self.parts: list[str] = []
        self.stretches: list[tuple[Style, list[str] | Math | Cite]] = [(self.style, self.parts)]

    def set_style(self, style: Style) -> None:
        if style != self.style:
            self._start(style)

    def _start(self, style: Style) -> None:
        self.style, self.parts = style, []
        self.stretches.append((style, self.parts))

    def write(self, text: str, style: Style) -> None:
        """Add text in another style than the current one."""
        outer = self.style
        self.set_style(style)
        self.parts.append(text)
        self.set_style(outer)

    def add(self, node: Math | Cite) -> None:
        self.stretches.append((self.style, node))
        self._start(self.style)

    def unskip(self) -> None:
        """Take back the spaces at the end."""
        for _, content in reversed(self.stretches[-_LOOK_BACK:]):
            if not isinstance(content, list):
                return
            while content and content[-1][-1:] in ("", " ", BREAK):
                if kept := content.pop().rstrip(" " + BREAK):
                    content.append(kept)
            if content:
                return

    def truncate(self, length: int) -> None:
        """Keep only the first so many characters."""
        for position, (_, content) in enumerate(self.stretches):
            if isinstance(content, list):
                content[:] = ["".join(content)[:length]]
                length -= len(content[0])
            length -= 1
            if length <= 0:
                del self.stretches[position + 1 :]
                return

    def tail(self) -> str:
        """The last few characters, as typed."""
        text = ""
        for _, content in self.stretches[-_LOOK_BACK:]:
            if isinstance(content, list):
                text += "".join([part[-_LOOK_BACK:] for part in content[-_LOOK_BACK:]])
            else:
                text += "x"  # A formula or a citation counts as a word.
        return restore(text)

    def last_character(self) -> str:
        return self.tail()[-1:]

    def rich_text(self) -> RichText:
        tree = _Tree()
        for style, content in self.stretches:
            if isinstance(content, list):
                if typed := "".join(content):
                    _add_text(tree, style, typed)
            else:
                # A citation is a link of its own.
                kept = (Font,) if isinstance(content, Cite) else (Font, Target)
                tree.add(tuple([mark for mark in style if isinstance(mark, kept)]), content)
        return tree.finish()


# How far commands that depend on the preceding text look. Without a bound, a row of them would be quadratic.
_LOOK_BACK = 12


def _add_text(tree: "_Tree", style: Style, typed: str) -> None:
    shown = without(style, Case.UPPER, Case.LOWER)
    done = 0
    if ":" in typed and not is_linked(style):
        for start, end, address, url in find_urls(typed):
            tree.add_text(shown, _styled(typed[done:start], style))
            tree.add((*shown, Target(url)), address)
            done = end
    tree.add_text(shown, _styled(typed[done:], style))


def _styled(typed: str, style: Style) -> str:
    text = finish(typed, ligatures=Font.CODE not in style)
    if Case.UPPER in style:
        return text.upper()
    if Case.LOWER in style:
        return text.lower()
    return text


class _Tree:
    """Builds nested nodes from stretches. A space between two goes outside the spans that end or start there."""

    def __init__(self) -> None:
        self._style: Style = ()
        #: The children so far of the root, and of each open span.
        self._levels: list[list[Node]] = [[]]
        #: The text that is not yet among them.
        self._text: list[str] = []
        self._space = ""
        self._is_empty = True

    def add_text(self, style: Style, text: str) -> None:
        if not text:
            return
        if text[0] in _SPACES and self._space != NO_BREAK_SPACE:
            self._space = text[0]
        if core := text.strip(_SPACES):
            self.add(style, core)
            self._space = text[-1] if text[-1] in _SPACES else ""

    def add(self, style: Style, node: str | Math | Cite) -> None:
        if NO_LINK in style:
            style = without(style, NO_LINK)
        while self._style != style[: len(self._style)]:
            self._close()
        if self._space and not self._is_empty:
            self._text.append(self._space)
        self._space, self._is_empty = "", False
        for _ in style[len(self._style) :]:
            self._flush()
            self._levels.append([])
        self._style = style
        if isinstance(node, str):
            self._text.append(node)
        else:
            self._flush()
            self._levels[-1].append(node)

    def _flush(self) -> None:
        if self._text:
            self._levels[-1].append("".join(self._text))
            self._text.clear()

    def _close(self) -> None:
        self._flush()
        mark, children = self._style[-1], tuple(self._levels.pop())
        self._style = self._style[:-1]
        if isinstance(mark, Font):
            self._levels[-1].append(Span(mark, children))
        elif isinstance(mark, Target) and mark.url:
            self._levels[-1].append(Link(mark.url, children))

    def finish(self) -> RichText:
        while self._style:
            self._close()
        self._flush()
        return tuple(self._levels[0])


_SPACES = " " + NO_BREAK_SPACE
