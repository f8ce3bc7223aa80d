"""Headings as a page's title, its table of contents and its slugs have them.

A label changes when other citations do, so these have none. ``@key`` leaves its authors, who are part of the sentence.
"""

import re
from html import escape
from xml.etree.ElementTree import Element

from bibplug.citing.library import Library
from bibplug.markdown.reading import tokens
from bibplug.patterns import lazy
from bibplug.richtext import plain_text
from bibplug.writers.delimiters import defused, without_markup

_DIVIDER_TAG = f"bibplug-{tokens.SECRET}"
_DIVIDER = f"<{_DIVIDER_TAG}></{_DIVIDER_TAG}>"
_HEADINGS = frozenset(f"h{level}" for level in range(1, 7))
_CITATION = lazy(rf"(?P<space> ?)(?P<citation>{tokens.CITATION.pattern})")


def divide_headings(root: Element) -> None:
    """End the leading text of each heading before its first token, since mkdocs-autorefs makes a title of that text."""
    for heading in root.iter():
        if heading.tag in _HEADINGS and heading.text and tokens.START in heading.text:
            divider = Element(_DIVIDER_TAG)
            heading.text, start, rest = heading.text.partition(tokens.START)
            divider.tail = start + rest
            heading.insert(0, divider)


def without_dividers(html: str) -> str:
    """Undo ``divide_headings``."""
    return html.replace(_DIVIDER, "")


def as_title(html: str, library: Library) -> str:
    """The HTML of a heading, with no tokens."""
    if tokens.START not in html:
        return html
    has_words = bool(tokens.CITATION.sub("", html).strip())

    def words(match: re.Match[str]) -> str:
        typed = tokens.read_citation(match["citation"])
        if typed is None or (has_words and not typed.textual):
            return ""
        key = library.database.find(typed.works[0].key)
        authors = plain_text(library.works.author_year(key).short) if key else typed.works[0].key
        return match["space"] + escape(_harmless(defused(authors)))

    return tokens.restored(_CITATION.sub(words, html))


def _harmless(text: str) -> str:
    """Text that reads the same, but is no markup even unescaped: a theme's ``striptags`` undoes our escaping."""
    return without_markup(text).replace('"', "”")
