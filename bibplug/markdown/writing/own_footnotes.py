"""The footnotes that a page has of its own, as the ``footnotes`` extension writes them."""

import re
from typing import NamedTuple

from markdown import Markdown

from bibplug.markdown.hosts.base import processor
from bibplug.patterns import lazy

_LIST_TAG = lazy(r"<ol[\s>]|</ol>(\s*</div>)?")


class FootnoteMarkup(NamedTuple):
    """The options of the ``footnotes`` extension that show in a page."""

    separator: str = ":"
    superscript_text: str = "{}"
    backlink_text: str = "&#8617;"
    backlink_title: str = "Jump back to footnote {} in the text"

    @classmethod
    def of(cls, md: Markdown) -> "FootnoteMarkup":
        """As the site has set them, if it has the extension at all."""
        extension = getattr(processor(md.inlinePatterns, "footnote"), "footnotes", None)
        options = extension.getConfigs() if extension else {}
        return cls(**{name: options[name.upper()] for name in cls._fields if name.upper() in options})


def end_of_text(html: str, markup: FootnoteMarkup) -> int:
    """Where the footnotes start, if they end the page, and else where the page ends."""
    section = own_notes(html, markup)
    return section[0].start() if section and not html[section[1].end() :].strip() else len(html)


def own_notes(html: str, markup: FootnoteMarkup) -> tuple[re.Match[str], re.Match[str]] | None:
    """The tags that open and close the page's footnotes. A docstring's have other ids, and a note may hold lists."""
    if '<div class="footnote">' not in html:
        return None
    opening = rf'<div class="footnote">\s*<hr ?/?>\s*<ol>\s*(?=<li id="fn{re.escape(markup.separator)})'
    for start in list(re.finditer(opening, html))[-1:]:
        depth = 1
        for tag in _LIST_TAG.finditer(html, start.end()):
            depth += -1 if tag[0].startswith("</") else 1
            if depth == 0:
                return (start, tag) if tag[1] else None
    return None
