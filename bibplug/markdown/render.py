"""Writing a page's citations and lists into its HTML."""

import posixpath
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from bibplug.citing.backlinks import Backlink, backlinks
from bibplug.citing.model import Reference
from bibplug.markdown.document import CitationSpot, Document, ListSpot
from bibplug.markdown.footnotes import FootnoteMarkup, Footnotes, end_of_text
from bibplug.markdown.layout import Layout, PlacedList
from bibplug.markdown.notes import NotedCitation
from bibplug.markdown.project import Project
from bibplug.richtext.operations import unlinked
from bibplug.settings import ReferenceStyle
from bibplug.writers.html import element, to_html
from bibplug.writers.html_lists import list_html, tooltip_attributes


def relative_url(target: str, source: str) -> str:
    """The address of one page from another. Both are relative to the site's root, and a folder's ends in a slash."""
    path = posixpath.relpath(f"/{target}", posixpath.dirname(f"/{source}"))
    return f"{path}/" if posixpath.basename(target) in ("", ".") else path


class Renderer:
    """Writes one page. An excerpt of a blog post is written with the post's layout, and leads to the post."""

    def __init__(self, project: Project, layout: Layout, document: Document, markup: FootnoteMarkup) -> None:
        self._library, self._settings = project.library, project.settings
        self._layout, self._document, self._page = layout, document, document.page
        self._lists, self._markup = layout.pages[document.page.path], markup
        self._is_excerpt = document.page.excerpt_on is not None
        self._footnotes = (
            Footnotes(project, document, markup, self._address(document)) if self._settings.footnotes else None
        )

    def render(self, html: str) -> str:
        """The finished page, from its HTML with stand-ins."""
        if self._footnotes:
            return self._footnotes.render(html, self._spot)
        html = self._document.fill(html, self._spot)
        if self._lists.appended and not self._is_excerpt:
            end = end_of_text(html, self._markup)
            return "\n".join([html[:end], self._list(self._lists.appended), html[end:]])
        return html

    def _spot(self, spot: CitationSpot | ListSpot) -> str:
        if isinstance(spot, ListSpot):
            return self._list(self._lists.by_spot[spot]) if spot in self._lists.by_spot else ""
        # Material's search then leaves the label out of the section's title.
        attributes = {"data-search-exclude": "true"} if spot.in_heading and not spot.textual else {}
        return element("span", {"class": "bibplug-citation", **attributes}, self._citation(spot))

    def _citation(self, spot: CitationSpot) -> str:
        if spot.textual and self._settings.full_inline_citations:
            body = self._library.alone(spot.works[0].key, self._document.style).body
            return to_html(unlinked(body) if spot.in_link else body)
        citation = NotedCitation(spot)
        if self._footnotes:
            return citation.with_notes(self._footnotes.marks(citation, spot))
        targets = {key: self._layout.target(self._page.path, spot.section, key) for key in spot.anchors}
        references = {key: placed.references[key] if placed else self._unlisted(key) for key, placed in targets.items()}
        anchors = dict(spot.anchors) if self._settings.backlinks and not self._is_excerpt else {}

        def link_to(key: str) -> Mapping[str, str] | None:
            return None if spot.in_link else {"id": anchors.pop(key, ""), **self._link(references[key], targets[key])}

        html = citation.with_notes(to_html(citation.text(self._library, references.get), link_to))
        # A work inside a range, or a citation inside a link, has no link of its own for a back-link to come to.
        return "".join(element("span", {"id": anchor}, "") for anchor in anchors.values()) + html

    def _unlisted(self, key: str) -> Reference:
        """With no list, a label would mean nothing."""
        reference = self._library.alone(key, self._document.style)
        return replace(reference, reference_style=ReferenceStyle.AUTHOR_YEAR_ROUND)

    def _link(self, reference: Reference, placed: PlacedList | None) -> dict[str, str]:
        if placed is None:
            return {"tabindex": "0", **tooltip_attributes(reference, lambda _: None)}
        link = self._entry_link(placed, reference.key) or {}
        if self._settings.tooltips:
            is_here = link["href"].startswith("#")
            link |= tooltip_attributes(reference, None if is_here else partial(self._entry_link, placed))
        return link

    def _entry_link(self, placed: PlacedList, key: str) -> dict[str, str] | None:
        return {"href": self._href(placed.document, placed.anchors[key])} if key in placed.anchors else None

    def _list(self, placed: PlacedList) -> str:
        references, link_to = list(placed.references.values()), partial(self._entry_link, placed)
        if self._is_excerpt:
            return list_html(references, link_to, lambda _: "")
        return list_html(references, link_to, placed.anchors.__getitem__, partial(self._backlinks, placed))

    def _backlinks(self, placed: PlacedList, key: str) -> Sequence[Backlink]:
        citations = placed.cited_at.get(key, ()) if self._settings.backlinks else ()
        return backlinks(citations, placed.document, self._href, lambda page: page.title)

    def _href(self, document: Document, anchor: str) -> str:
        return f"{self._address(document)}#{anchor}"

    def _address(self, document: Document) -> str:
        """Of a page, from where this one is shown; "" for this one."""
        if self._page.excerpt_on is not None:
            return relative_url(document.page.url, self._page.excerpt_on)
        return "" if document.page.path == self._page.path else relative_url(document.page.url, self._page.url)
