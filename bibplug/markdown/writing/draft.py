"""A page between its reading and its plan. It can be written provisionally, and corrected by a later plan."""

import re
from html import escape
from typing import Any, NamedTuple

from markdown import Markdown

from bibplug.markdown.planning import PagesPlan
from bibplug.markdown.project import Project
from bibplug.markdown.reading.document import Document, ListSpot, Spot, stand_in
from bibplug.markdown.reading.own_footnotes import end_of_text, footnote_options
from bibplug.markdown.reading.tokens import comment
from bibplug.markdown.writing.page import PageWriter, Wrap, citation_element
from bibplug.patterns import lazy

_ENDS_WITH_HEADING = lazy(r"</h[1-6]>(?:\s|<!--(?:(?!-->).)*+-->|</(?:div|section|main)>)*+\Z", re.DOTALL)
_MARKED_PART = lazy(r"<!--bibplug (\w+)-->(.*?)<!--/bibplug-->", re.DOTALL)


class Correction(NamedTuple):
    """A page as the final plan has it."""

    html: str
    #: Whether any part differs from the provisional one.
    has_changed: bool
    #: The table of contents, if it has changed.
    contents: list[dict[str, Any]] | None
    ids: set[str]


class Draft:
    """Made while the page's converter is at hand.

    In a provisional page, each part that we wrote stands between comments. Other plugins may then change the page.
    To correct it, those parts are turned back into stand-ins, and the page is written again.
    """

    def __init__(self, project: Project, document: Document, md: Markdown) -> None:
        self._project, self._document, self._footnote_options = project, document, footnote_options(md)
        # A draft may wait for the whole site, so it holds on to the converter only if it can come to need it.
        self._contents = None
        if project.settings.bib_heading or any("group_by" in dict(each.options) for each in document.lists):
            from bibplug.markdown.writing.contents import Contents

            self._contents = Contents(md)
        #: The parts of the provisional page, by name.
        self._parts: dict[str, str] = {}
        #: The ids that the page had when it was last written.
        self.ids = document.ids
        self._add_end_spot()

    def finished(self, plan: PagesPlan) -> str:
        """The page's HTML."""
        return self._write(plan, self._document.html, lambda name, html: html)

    def provisional(self, foreseen: PagesPlan | None) -> str:
        """The page's HTML as far as it is known. With no plan, each citation reads much as it was typed."""
        if foreseen:
            return self._write(foreseen, self._document.html, self._marked)
        return self._document.fill(self._document.html, lambda spot: self._marked(spot.name, _as_typed(spot)))

    def corrected(self, html: str, plan: PagesPlan) -> Correction:
        """What other plugins have made of the provisional page, as the final plan has it."""
        shown: dict[str, str] = {}
        changed = []

        def take_out(part: re.Match[str]) -> str:
            shown[part[1]] = part[2]
            return stand_in(part[1]) if part[1] in self._document.spots else ""

        def keep_if_right(name: str, new: str) -> str:
            if new == self._parts.get(name):
                return shown.get(name, new)
            changed.append(name)
            return new

        html = self._write(plan, _MARKED_PART.sub(take_out, html), keep_if_right)
        return Correction(html, bool(changed), self._contents.new_table if self._contents else None, self.ids)

    def _write(self, plan: PagesPlan, html: str, wrap: Wrap) -> str:
        writer = PageWriter(self._project, self._document, plan, self._footnote_options, self._contents)
        html = writer.page(html, wrap)
        self.ids = writer.ids
        return self._contents.update(html) if self._contents else html

    def _marked(self, name: str, html: str) -> str:
        self._parts[name] = html
        return comment(f"bibplug {name}") + html + comment("/bibplug")

    def _add_end_spot(self) -> None:
        """The place of the list that the planner may add, or of footnotes that have no other."""
        document = self._document
        end = end_of_text(document.html)
        text, notes = document.html[:end], document.html[end:]
        has_place = any(isinstance(spot, ListSpot) and spot.is_for_footnotes for spot in document.spots.values())
        spot = ListSpot(
            None,
            is_for_footnotes=not has_place,
            follows_heading=bool(_ENDS_WITH_HEADING.match(text, max(0, text.rfind("</h")))),
        )
        document.html = text + document.add(spot) + notes


def _as_typed(spot: Spot) -> str:
    if isinstance(spot, ListSpot):
        return ""
    keys = "; @".join([work.key for work in spot.noted.citation.works])
    return spot.space + citation_element(spot, escape(f"[@{keys}]")) + spot.stop
