"""Writing a page's citations and lists as HTML."""

import posixpath
import re
from collections.abc import Callable, Mapping
from functools import partial
from urllib.parse import quote

from markdown import Markdown

from bibplug.markdown.planning import PagesPlan
from bibplug.markdown.project import Project
from bibplug.markdown.reading.document import CitationSpot, Document, ListSpot
from bibplug.markdown.writing.contents import Contents, ListHeading
from bibplug.markdown.writing.own_footnotes import FootnoteMarkup, end_of_text
from bibplug.patterns import lazy
from bibplug.planning.anchors import Ids
from bibplug.planning.backlinks import backlinks
from bibplug.planning.results import Bibliography, ListedEntry, PageAnchor, Shown
from bibplug.richtext import Font, RichText, Span
from bibplug.richtext.operations import unlinked
from bibplug.writers.html import element, to_html
from bibplug.writers.html_lists import entry_html, list_element, tooltip_attributes

#: A part of a page that depends on the plan. None stands for the list that may be added at the end.
Part = CitationSpot | ListSpot | None

_ENDS_WITH_HEADING = lazy(r"</h[1-6]>(?:\s|<!--(?:(?!-->).)*+-->|</(?:div|section|main)>)*+\Z", re.DOTALL)


def relative_url(target: str, source: str) -> str:
    """The address of one page from another. Both are relative to the site's root, and a folder's ends in a slash."""
    path = posixpath.relpath(f"/{target}", posixpath.dirname(f"/{source}"))
    return f"{path}/" if posixpath.basename(target) in ("", ".") else path


class PageWriter:
    """Writes one page, from the converter that made it. An excerpt of a blog post leads to the post."""

    def __init__(self, project: Project, document: Document, md: Markdown) -> None:
        self._project, self._settings, self.document = project, project.settings, document
        self._markup = FootnoteMarkup.of(md)
        # A writer may wait for the whole site, so it holds on to the converter only if it can come to need it.
        has_groups = any("group_by" in dict(each.options) for each in document.lists)
        self._contents = Contents(md) if has_groups or self._settings.bib_heading else None
        #: The ids that the page has, and the headings that its lists have brought.
        self.ids = Ids(document.ids)
        self.headings: dict[Part, list[ListHeading]] = {}
        self._is_excerpt = document.page.excerpt_on is not None
        self._ends_with_heading = False

    @property
    def contents(self) -> Contents:
        """For a page whose lists bring headings."""
        assert self._contents is not None
        return self._contents

    def finished(self, plan: PagesPlan) -> str:
        """The page's HTML. Its converter gets the new table of contents."""
        return self.with_contents(self.page(partial(self.part, plan)))

    def page(self, write_part: Callable[[Part], str]) -> str:
        """The page's HTML, with each part that depends on the plan as ``write_part`` gives it."""
        document = self.document
        footnotes = None
        if self._settings.footnotes:
            from bibplug.markdown.writing.footnotes import Footnotes

            footnotes = Footnotes(self._project, document, self.ids, self._markup, self._address(document))

        def write(spot: CitationSpot | ListSpot) -> str:
            if isinstance(spot, ListSpot):
                return write_part(spot)
            if spot.noted.is_textual and self._settings.full_inline_citations:
                content = self._whole_entry(spot)
            elif footnotes:
                content = footnotes.marks(spot)
            else:
                content = write_part(spot)
            # Material's search then leaves the label out of the section's title.
            unsearched = ' data-search-exclude="true"' if spot.in_heading and not spot.noted.is_textual else ""
            return f'<span class="bibplug-citation"{unsearched}>{content}</span>'

        if footnotes:
            return footnotes.render(write)
        end = end_of_text(document.html, self._markup)
        text, notes = document.html[:end], document.html[end:]
        self._ends_with_heading = bool(_ENDS_WITH_HEADING.match(text, max(0, text.rfind("</h"))))
        return document.fill(text, write) + write_part(None) + document.fill(notes, write)

    def part(self, plan: PagesPlan, part: Part) -> str:
        """The HTML of one part."""
        if isinstance(part, CitationSpot):
            return self._citation(plan, part)
        self.headings[part] = []
        self.ids |= plan.anchors.ids[self.document.name]
        lists = plan.lists[self.document.name]
        if part is None:
            has_one = lists and lists[-1].is_appended and not self._is_excerpt
            return f"\n{self._appended_list(plan, lists[-1])}\n" if has_one else ""
        if self._is_excerpt and plan.documents[self.document.name] is not self.document:
            return ""  # It is the site's list, which no excerpt should repeat.
        return self._list(plan, lists[part.position], part)

    def all_headings(self) -> list[ListHeading]:
        """Those that the lists have brought."""
        return [heading for headings in self.headings.values() for heading in headings]

    def with_contents(self, html: str) -> str:
        """The page's HTML, after putting the lists' headings in the table of contents."""
        if headings := self.all_headings():
            return self.contents.show(self.contents.tokens(headings, html), html)
        return html

    def _whole_entry(self, spot: CitationSpot) -> str:
        library, typed = self._project.library, spot.noted.citation.works[0].key
        key = library.database.find(typed)
        body: RichText = library.alone(key, self.document.style).body if key else (Span(Font.MISSING, (f"{typed}?",)),)
        return to_html(unlinked(body) if spot.in_link else body)

    def _citation(self, plan: PagesPlan, spot: CitationSpot) -> str:
        name, record = self.document.name, self.document.citations[spot.position]
        planned = None if self._is_excerpt else plan.citations[name][spot.position]
        shown = planned or plan.cite(name, record.citation, record.lists_before)
        anchors = dict(shown.anchors)

        def link_to(key: str) -> Mapping[str, str] | None:
            return None if spot.in_link else {"id": anchors.pop(key, ""), **self._link(plan, shown, key)}

        html = spot.noted.with_notes(to_html(shown.text, link_to))
        # A work inside a range, or a citation inside a link, has no link of its own for a back-link to come to.
        return "".join([element("span", {"id": anchor}, "") for anchor in anchors.values()]) + html

    def _link(self, plan: PagesPlan, shown: Shown, key: str) -> dict[str, str]:
        if key in shown.unlisted:
            return {"tabindex": "0", **tooltip_attributes(shown.unlisted[key], lambda _: None)}
        entry = shown.entries[key]
        link = {"href": self._href(plan, PageAnchor(entry.bibliography.page, entry.anchor))}
        if not self._settings.tooltips:
            return link
        if link["href"].startswith("#"):
            return link | tooltip_attributes(entry.reference)
        link_in_card = partial(self._entry_link, plan, entry.bibliography, in_card=True)
        return link | tooltip_attributes(entry.reference, link_in_card)

    def _entry_link(
        self, plan: PagesPlan, holder: Bibliography, key: str, *, in_card: bool = False
    ) -> dict[str, str] | None:
        entry = holder.entries.get(key)
        return {"href": self._href(plan, PageAnchor(holder.page, entry.anchor), in_card=in_card)} if entry else None

    def _appended_list(self, plan: PagesPlan, bibliography: Bibliography) -> str:
        """It needs setting off from the text, unless a heading does that."""
        title = self._settings.bib_heading
        if self._ends_with_heading or not title:
            return self._list(plan, bibliography, None, is_set_off=not self._ends_with_heading)
        level = self.contents.top_level + 1
        anchor = Ids(plan.anchors.ids[self.document.name]).claim(self.contents.slug(title), "bibliography")
        self.ids.add(anchor)
        return self._heading(None, ListHeading(level, anchor, title)) + self._list(plan, bibliography, None)

    def _list(
        self, plan: PagesPlan, bibliography: Bibliography, part: ListSpot | None, *, is_set_off: bool = False
    ) -> str:
        blocks = []
        for group in bibliography.groups:
            first = group.entries[0].reference
            heading = ""
            if part and group.heading:
                heading = self._heading(part, ListHeading(part.heading_level + 1, group.anchor, group.heading))
            entries = [self._entry(plan, entry) for entry in group.entries]
            blocks.append(heading + list_element(first, entries, is_set_off=is_set_off))
        return "\n".join(blocks)

    def _heading(self, part: Part, heading: ListHeading) -> str:
        self.headings[part].append(heading)
        return self.contents.html(heading) + "\n"

    def _entry(self, plan: PagesPlan, entry: ListedEntry) -> str:
        words, link_to = entry.bibliography.settings.words, partial(self._entry_link, plan, entry.bibliography)
        if self._is_excerpt:
            return entry_html(entry.reference, words, "", link_to)
        links = backlinks(entry, partial(self._href, plan), lambda page: plan.documents[page].title)
        return entry_html(entry.reference, words, entry.anchor, link_to, links)

    def _href(self, plan: PagesPlan, spot: PageAnchor, *, in_card: bool = False) -> str:
        """A card is the value of an attribute, so no host converts the links in it."""
        page, other = self.document.page, plan.documents[spot.page]
        if page.links_by_path and not in_card and other.page.path != page.path:
            return f"{quote(relative_url(other.page.path, page.path))}#{spot.anchor}"
        return f"{self._address(other)}#{spot.anchor}"

    def _address(self, other: Document) -> str:
        """Of a page, from where this one is shown; "" for this one."""
        page = self.document.page
        if page.excerpt_on is not None:
            return relative_url(other.page.url, page.excerpt_on)
        return "" if other.page.path == page.path else relative_url(other.page.url, page.url)
