"""From a citation as typed to the planner's form of it. Its notes are HTML already, which rich text cannot hold."""

import re

from bibplug.citing.model import Citation, Cited
from bibplug.citing.text.citations import FIRST_IN_SENTENCE
from bibplug.markdown.reading import tokens
from bibplug.patterns import lazy
from bibplug.richtext import RichText

_SLOT = lazy(rf"{tokens.START}(\d+)\x03| {tokens.START}joined(\d+)\x03")
# Pandoc's way to say where a locator ends: [@a{ii, A}, and more].
_BRACED_LOCATOR = lazy(r"[,\s]*+\{((?:[^{}]|\{[^{}]*+\})*+)\}")
_LOCATOR = lazy(
    r"[0-9§¶]|(?:pp?|chaps?|ch|secs?|figs?|vols?|nos?|paras?|cols?|pts?|bks?|ll?|nn?|vv?|eqs?|fols?)\."
    r"|(?:page|chapter|section|figure|volume|number|paragraph|column|part|book|line|note|verse|table)s?\s",
    re.IGNORECASE,
)


class NotedCitation:
    """A citation with a slot in its text for each note."""

    def __init__(self, typed: tokens.TypedCitation) -> None:
        self.is_textual = typed.textual
        self._notes: list[str] = []
        works: list[Cited] = []
        for key, suppress_author, prefix, suffix in typed.works:
            in_own_brackets = typed.textual and not works
            works.append(Cited(key, self._prefix(prefix), self._suffix(suffix, in_own_brackets), suppress_author))
        form = "p"
        if typed.textual:
            form = FIRST_IN_SENTENCE if len(works) > 1 else "t"
        self.citation = Citation(tuple(works), form)

    def with_notes(self, html: str) -> str:
        """The HTML of its text, with the notes in their slots."""
        return _SLOT.sub(lambda slot: self._notes[int(slot[1] or slot[2])], html) if self._notes else html

    def _prefix(self, html: str) -> RichText:
        return (self._slot(html),) if html else ()

    def _suffix(self, html: str, in_own_brackets: bool) -> RichText:
        if not html:
            return ()
        if braced := _BRACED_LOCATOR.match(html):
            html = f",{braced[1]}{html[braced.end() :]}" if braced[1].strip() else html[braced.end() :]
        words = html.lstrip(", \t\n")
        if not words:
            return ()
        if in_own_brackets or html.lstrip().startswith(",") or _LOCATOR.match(words):
            return (self._slot(words),)
        # A suffix that starts with a space gets no separator. One such as ": 33" loses that space again.
        return (" " + self._slot(words, "" if html[0].isspace() else "joined"),)

    def _slot(self, html: str, mark: str = "") -> str:
        self._notes.append(html)
        return f"{tokens.START}{mark}{len(self._notes) - 1}\x03"
