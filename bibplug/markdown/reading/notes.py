"""From a citation as typed to the planner's form of it.

Its prefixes and suffixes are HTML already. Their plain start becomes text, in which a style can find a locator. Rich
text cannot hold the rest, so a slot stands for that until the citation is written.
"""

import re
from html import unescape

from bibplug.citing.model import Citation, Cited
from bibplug.citing.text.citations import FIRST_IN_SENTENCE
from bibplug.citing.text.locators import BRACED_LOCATOR, is_locator, with_dashes
from bibplug.markdown.reading import tokens
from bibplug.patterns import lazy
from bibplug.richtext import RichText
from bibplug.richtext.operations import merged

# A slot has only capital letters, since Pandoc takes a word with a digit for a page, and capitalises a note.
_TO_LETTERS, _TO_DIGITS = str.maketrans("0123456789", "GHIJKLMNOP"), str.maketrans("GHIJKLMNOP", "0123456789")
_SLOT_START = tokens.START.upper().translate(_TO_LETTERS)
_SLOT = lazy(rf"{_SLOT_START}([G-P]+)\x03| {_SLOT_START}Z([G-P]+)\x03")
# A formula that MathJax will find on the page must stay as it was typed, too.
_PLAIN_START = lazy(r"[^<$\\\x02]*")


class NotedCitation:
    """A citation, and the HTML for the slots in its text."""

    def __init__(self, typed: tokens.TypedCitation) -> None:
        self.is_textual = typed.textual
        self._notes: list[str] = []
        works: list[Cited] = []
        for key, suppress_author, prefix, suffix in typed.works:
            in_own_brackets = typed.textual and not works
            shown_suffix = self._suffix(suffix, in_own_brackets)
            works.append(Cited(key, self._text(prefix), shown_suffix, suppress_author, self._text(suffix)))
        form = "p"
        if typed.textual:
            form = FIRST_IN_SENTENCE if len(works) > 1 else "t"
        self.citation = Citation(tuple(works), form)

    def with_notes(self, html: str) -> str:
        """The HTML of its text, with its slots filled."""
        if not self._notes:
            return html
        return _SLOT.sub(lambda slot: self._notes[int((slot[1] or slot[2]).translate(_TO_DIGITS))], html)

    def _suffix(self, html: str, in_own_brackets: bool) -> RichText:
        if not html:
            return ()
        if braced := BRACED_LOCATOR.match(html):
            html = f",{braced[1]}{html[braced.end() :]}" if braced[1].strip() else html[braced.end() :]
        words = html.lstrip(", \t\n")
        if not words:
            return ()
        if in_own_brackets or html.lstrip().startswith(",") or is_locator(words):
            return self._text(words)
        # A suffix that starts with a space gets no separator. One such as ": 33" loses that space again.
        return merged([" ", *self._text(words)]) if html[0].isspace() else (" " + self._slot(words, "Z"),)

    def _text(self, html: str) -> RichText:
        if not html:
            return ()
        plain = _PLAIN_START.match(html)
        assert plain
        rest = html[plain.end() :]
        return merged([with_dashes(unescape(re.sub("[\t\n]", " ", plain[0]))), rest and self._slot(rest)])

    def _slot(self, html: str, mark: str = "") -> str:
        self._notes.append(html)
        return f"{_SLOT_START}{mark}{str(len(self._notes) - 1).translate(_TO_LETTERS)}\x03"
