"""The headings that lists bring, made as the ``toc`` extension makes its own, and put in its table of contents.

They depend on the entries, which are known only after that extension has done its work.
"""

import re
from collections.abc import Iterable, Iterator
from html import escape
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.extensions.toc import nest_toc_tokens, slugify
from markdown.util import AMP_SUBSTITUTE

from bibplug.markdown.hosts.base import processor
from bibplug.writers.delimiters import defused

#: One line of a table of contents, as ``Markdown.toc_tokens`` has it.
Token = dict[str, Any]

_DEEPEST = 6


class _Heading(NamedTuple):
    level: int
    anchor: str
    #: As HTML.
    text: str


class Contents:
    """One page's table of contents. It remembers the table as the author's own headings made it."""

    def __init__(self, md: Markdown) -> None:
        self._md = md
        self._toc = processor(md.treeprocessors, "toc")
        self._own = list(_flattened(getattr(md, "toc_tokens", ())))
        #: The HTML that a [TOC] marker has become.
        self._shown = str(getattr(md, "toc", "")).strip()
        self._added: list[_Heading] = []
        self._in_table: list[_Heading] = []
        #: The table, if the last ``update`` changed it.
        self.new_table: list[Token] | None = None

    @property
    def top_level(self) -> int:
        """The level of a page's title."""
        return 1 + self._toc.base_level if self._toc else 1

    def slug(self, text: str) -> str:
        """The id that the site would give a heading."""
        return str(self._toc.slugify(text, self._toc.sep)) if self._toc else slugify(text, "-")

    def heading(self, level: int, anchor: str, text: str) -> str:
        """The HTML of a heading that a list brings. ``update`` will put it in the table."""
        # The serializer would leave an entity as it is.
        heading = _Heading(min(level, _DEEPEST), anchor, escape(defused(text), quote=False))
        self._added.append(heading)
        element = Element(f"h{heading.level}", id=anchor)
        element.text = heading.text
        if self._toc and self._toc.use_anchors:
            self._toc.add_anchor(element, anchor)
        if self._toc and self._toc.use_permalinks:
            self._toc.add_permalink(element, anchor)
        return self._serialized(element) + "\n"

    def update(self, html: str) -> str:
        """After a page has been written, bring the table up to date: the converter's, and that of a [TOC] marker."""
        headings, self._added = self._added, []
        self.new_table = None if headings == self._in_table else self._table(headings, html)
        self._in_table = headings
        if self.new_table is None or not self._toc:
            return html
        old, self._shown = self._shown, self._serialized(self._toc.build_toc_div(self.new_table)).strip()
        vars(self._md).update(toc_tokens=self.new_table, toc=f"{self._shown}\n")
        return html.replace(old, self._shown) if old else html

    def _table(self, headings: Iterable[_Heading], html: str) -> list[Token]:
        """The table with these headings in it, each where the page's HTML has it."""
        tokens = [dict(token) for token in self._own]
        for level, anchor, name in headings:
            if not self._toc or self._toc.toc_top <= level <= self._toc.toc_bottom:
                tokens.append({"level": level, "id": anchor, "name": name, "html": name, "data-toc-label": ""})
        positions = {found[1]: found.start() for found in re.finditer(r'<h[1-6] [^<>]*?\bid="([^"]*)"', html)}
        position, order = 0, {}
        for token in tokens:
            # One whose heading cannot be found stays behind the one before it.
            position = order[token["id"]] = positions.get(token["id"], position)
        tokens.sort(key=lambda token: order[token["id"]])
        return list(nest_toc_tokens(tokens))  # type: ignore[arg-type]

    def _serialized(self, element: Element) -> str:
        return self._md.serializer(element).replace(AMP_SUBSTITUTE, "&")


def _flattened(tokens: Iterable[Token]) -> Iterator[Token]:
    for token in tokens:
        yield {name: value for name, value in token.items() if name != "children"}
        yield from _flattened(token["children"])
