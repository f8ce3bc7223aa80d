"""The prefixes and suffixes of a citation, on their way through the planner.

They are HTML already. Their plain start becomes text, in which a style can find a locator. Rich text cannot hold the
rest, so a slot stands for that until the citation is written.
"""

import re
from html import unescape

from bibplug.citing.text.locators import with_dashes
from bibplug.citing.text.typed import typed_citation
from bibplug.markdown.reading import tokens
from bibplug.patterns import lazy
from bibplug.richtext import RichText
from bibplug.richtext.operations import merged

# A slot has only capital letters, since Pandoc takes a word with a digit for a page, and capitalises a note.
_TO_LETTERS, _TO_DIGITS = str.maketrans("0123456789", "GHIJKLMNOP"), str.maketrans("GHIJKLMNOP", "0123456789")
_SLOT_START = tokens.START.upper().translate(_TO_LETTERS)
_SLOT = lazy(rf"{_SLOT_START}([G-P]+)\x03")
# A formula that MathJax will find on the page must stay as it was typed, too.
_PLAIN_START = lazy(r"[^<$\\\x02]*")


class NotedCitation:
    """A citation, and the HTML for the slots in its text."""

    def __init__(self, typed: tokens.TypedCitation) -> None:
        self.is_textual = typed.textual
        self._notes: list[str] = []
        self.citation = typed_citation(typed.works, typed.form, self._text)

    def with_notes(self, html: str) -> str:
        """The HTML of its text, with its slots filled."""
        if not self._notes:
            return html
        return _SLOT.sub(lambda slot: self._notes[int(slot[1].translate(_TO_DIGITS))], html)

    def _text(self, html: str) -> RichText:
        plain = _PLAIN_START.match(html)
        assert plain
        rest = html[plain.end() :]
        return merged([with_dashes(unescape(re.sub("[\t\n]", " ", plain[0]))), rest and self._slot(rest)])

    def _slot(self, html: str) -> str:
        self._notes.append(html)
        return f"{_SLOT_START}{str(len(self._notes) - 1).translate(_TO_LETTERS)}\x03"
