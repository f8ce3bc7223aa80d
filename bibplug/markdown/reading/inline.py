"""The inline processors, which turn citations into tokens."""

import re
from collections import deque
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from markdown import util
from markdown.inlinepatterns import InlineProcessor

from bibplug.citing.text.syntax import Found, Syntax
from bibplug.citing.text.typed import TypedWork
from bibplug.markdown.reading import tokens
from bibplug.markdown.reading.conversion import Conversion
from bibplug.markdown.reading.tokens import DocstringStart, Kind
from bibplug.patterns import lazy

_Result = tuple[Element | str | None, int | None, int | None]

_ANYWHERE = lazy("")
_ESCAPE = lazy(r"\x02(\d+)\x03+")
# Python-Markdown copies the whole text for each replacement, so past this many they are all made at once.
_CROWDED = 500
# What tags, addresses, line breaks and links start with or hold.
_SIGNS = ("<", "://", "www.", "  \n")
_LINK_LIKE = lazy(r"\[[^\[\]]*+(?:\[|\]\s*+[(\[{])")


class _Cut(NamedTuple):
    """Text to replace. Its place is counted from the end, which earlier replacements do not move."""

    start: int
    end: int
    token: str


def token_cuts(
    text: str, citations: Iterable[Found], typed: Callable[[str], str], origin: DocstringStart | None
) -> list[_Cut]:
    """What replaces all of each citation but its notes. ``typed`` gives the characters behind a piece of the text."""

    def cut(start: int, end: int, kind: Kind, citation: tokens.TypedCitation | None = None) -> _Cut:
        return _Cut(len(text) - start, len(text) - end, tokens.write(kind, typed(text[start:end]), citation))

    cuts = []
    for found in citations:
        works = []
        notes: list[range] = []
        for key, suppress_author, prefix, suffix in found.works:
            works.append(TypedWork(key, suppress_author, "note" if prefix else "", "note" if suffix else ""))
            notes += filter(None, (prefix, suffix))
        citation = tokens.TypedCitation(tuple(works), found.form, origin)
        if not notes:
            cuts.append(cut(found.start, found.end, Kind.WHOLE, citation))
            continue
        cuts.append(cut(found.start, notes[0].start, Kind.OPEN, citation))
        cuts += [cut(before.stop, after.start, Kind.MIDDLE) for before, after in pairwise(notes)]
        cuts.append(cut(notes[-1].stop, found.end, Kind.CLOSE))
    return cuts


def replaced(text: str, cuts: Iterable[_Cut]) -> str:
    """The text with all the cuts made."""
    pieces, position = [], 0
    for cut in cuts:
        pieces += [text[position : len(text) - cut.start], cut.token]
        position = len(text) - cut.end
    return "".join([*pieces, text[position:]])


class CitationProcessor(InlineProcessor):
    """Reads a run of text once, then makes one replacement each time it is called."""

    def __init__(self, conversion: Conversion) -> None:
        super().__init__("@", conversion.md)
        self._conversion = conversion
        self._syntax = Syntax(conversion.key_exists, self._typed)
        self._pending: deque[_Cut] = deque()

    def reset(self) -> None:
        """Forget a conversion that failed half way."""
        self._pending.clear()

    def getCompiledRegExp(self) -> re.Pattern[str]:
        """While replacements are pending we must be called again, even if no @ is left."""
        return _ANYWHERE if self._pending else self.compiled_re

    def handleMatch(self, m: re.Match[str], data: str) -> _Result:  # type: ignore[override]
        if not self._pending:
            found = [] if self._has_been_read(data) else self._find(data)
            cuts = token_cuts(data, found, self._typed, self._conversion.host.docstring()) if found else []
            if len(cuts) > _CROWDED:
                # Only inside an element does Markdown go on formatting the text.
                span = Element("span")
                span.text = replaced(data, cuts)
                return span, 0, len(data)
            if not cuts:
                return None, m.start(), len(data)
            self._pending += cuts
        cut = self._pending.popleft()
        return cut.token, len(data) - cut.start, len(data) - cut.end

    def _has_been_read(self, data: str) -> bool:
        """Whether the text has our tokens already. Read again without its citations, it could mean something else."""
        if tokens.START in data:
            return True
        if util.STX not in data:
            return False
        stashed = map(self._inline.stashed_nodes.get, util.INLINE_PLACEHOLDER_RE.findall(data))
        return any(isinstance(each, str) and each.startswith(tokens.START) for each in stashed)

    def _find(self, data: str) -> list[Found]:
        settings = self._conversion.project.settings
        in_link = not {"a", "autoref"}.isdisjoint(self._inline.ancestors)
        return self._syntax.find(
            util.INLINE_PLACEHOLDER_RE.sub(self._show_escape, data),
            textual=settings.enable_inline_citations and not in_link,
            locators=not settings.full_inline_citations,
        )

    @cached_property
    def _inline(self) -> Any:
        return self._conversion.md.treeprocessors["inline"]

    def _show_escape(self, placeholder: re.Match[str]) -> str:
        """A backslash escape in place of its placeholder, and just as long."""
        stashed = self._inline.stashed_nodes.get(placeholder[1])
        is_escape = isinstance(stashed, str) and _ESCAPE.fullmatch(stashed)
        return stashed.ljust(len(placeholder[0]), util.ETX) if is_escape else placeholder[0]

    def _typed(self, text: str) -> str:
        """The characters behind Markdown's placeholders."""
        if util.STX not in text:
            return text
        text = _ESCAPE.sub(lambda escape: chr(int(escape[1])), self.unescape(text))
        raw = self._conversion.md.htmlStash.rawHtmlBlocks
        text = util.HTML_PLACEHOLDER_RE.sub(lambda placeholder: str(raw[int(placeholder[1])]), text)
        return re.sub(r"\x02[^\x02\x03]*\x03", "", text)


class EarlyCitationProcessor(CitationProcessor):
    """Takes the citations of a text that can hold no link or tag, and so need not wait for them.

    Python-Markdown's search for links goes through a text with brackets three times, character by character. That
    costs nearly as much as all else that is done for a citation.
    """

    def _find(self, data: str) -> list[Found]:
        must_wait = self._conversion.md.references or any(map(data.__contains__, _SIGNS)) or _LINK_LIKE.search(data)
        return [] if must_wait else super()._find(data)


class NeighbourProcessor(InlineProcessor):
    """Parts a citation from the brackets next to it, since ``[@a] [@b]`` has the form of a reference-style link."""

    def __init__(self, conversion: Conversion) -> None:
        super().__init__(r"\[([^\[\]]*+)\](?=(\s?)\[([^\[\]]*+)\]([(\[]?))", conversion.md)
        self._conversion = conversion
        self._syntax = Syntax(conversion.key_exists)

    def handleMatch(self, m: re.Match[str], data: str) -> _Result:  # type: ignore[override]
        md = self._conversion.md
        could_link = md.references or "mkdocs-autorefs" in md.inlinePatterns
        return ("", m.end(), m.end()) if could_link and self._belong_apart(*m.groups()) else (None, None, None)

    def _belong_apart(self, left: str, space: str, right: str, after: str) -> bool:
        left_keys, right_keys = self._keys(left), self._keys(right)
        if any(map(self._conversion.key_exists, left_keys)) and (space or after):
            return True
        if not right_keys:
            return False
        return bool(space or left_keys or any(map(self._conversion.key_exists, right_keys)))

    def _keys(self, text: str) -> list[str]:
        """What would be cited by brackets around this text, unless it names a link."""
        if "@" not in text or " ".join(text.lower().split()) in self._conversion.md.references:
            return []
        return [work.key for found in self._syntax.find(f"[{text}]") for work in found.works]
