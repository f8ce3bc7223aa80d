"""The footnotes that a page has of its own, as the ``footnotes`` extension writes them."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from markdown import Markdown

from bibplug.markdown.hosts.base import processor
from bibplug.patterns import lazy

#: The start of a mark up to its number, and the id of its note.
MARK = lazy(r'(<a class="footnote-ref" href="[^"#]*#([^"]*)"[^<>]*>[^<\d]*)\d+')
# A docstring's notes have the name of its object before their ids.
_ID = r'fn(?![^"]*--fn)[^"]*'
_OPENING = lazy(rf'<div class="footnote">\s*<hr ?/?>\s*<ol>\s*(?=<li id="{_ID}")')
_ITEM = lazy(rf'(?=<li id="({_ID})")')
_LIST_TAG = lazy(r"<ol[\s>]|</ol>(\s*</div>)?")


class OwnFootnotes(NamedTuple):
    """A page cut at its section of footnotes."""

    before: str
    #: The ``li`` of each note, by its id.
    notes: dict[str, str]
    after: str


def footnote_options(md: Markdown) -> Mapping[str, str]:
    """Those of the extension, or none if the converter lacks it."""
    extension = getattr(processor(md.inlinePatterns, "footnote"), "footnotes", None)
    return extension.getConfigs() if extension else {}


def own_footnotes(html: str) -> OwnFootnotes | None:
    """None if the page has no footnotes."""
    if '<div class="footnote">' not in html:
        return None
    for start in list(_OPENING.finditer(html))[-1:]:
        if end := _closing_tags(html, start.end()):
            texts = _ITEM.split(html[start.end() : end.start()])[1:]
            notes = {name: text.rstrip() for name, text in zip(texts[::2], texts[1::2], strict=True)}
            return OwnFootnotes(html[: start.start()], notes, html[end.end() :])
    return None


def end_of_text(html: str) -> int:
    """Where the footnotes start, if they end the page, and else where the page ends."""
    own = own_footnotes(html)
    return len(own.before) if own and not own.after.strip() else len(html)


def _closing_tags(html: str, position: int) -> re.Match[str] | None:
    """A note may hold lists of its own."""
    depth = 1
    for tag in _LIST_TAG.finditer(html, position):
        depth += -1 if tag[0].startswith("</") else 1
        if depth == 0:
            return tag if tag[1] else None
    return None
