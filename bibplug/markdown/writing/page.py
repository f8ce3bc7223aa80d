"""Writing a page's citations and lists as HTML."""

import posixpath
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING
from urllib.parse import quote, unquote

from bibplug.citing.model import Reference
from bibplug.citing.works.site_files import relocated, with_file_links
from bibplug.markdown.planning import PagesPlan
from bibplug.markdown.project import Project
from bibplug.markdown.reading.document import CitationSpot, Document, ListSpot, Spot
from bibplug.planning.anchors import Ids
from bibplug.planning.backlinks import backlinks
from bibplug.planning.results import Bibliography, ListedEntry, PageAnchor, Shown
from bibplug.richtext.operations import unlinked
from bibplug.writers.html import element, to_html
from bibplug.writers.html_lists import entry_html, list_element, tooltip_attributes

if TYPE_CHECKING:
    from bibplug.markdown.writing.contents import Contents

#: Gets the name and the HTML of each part that we write, and gives what to put in the page.
Wrap = Callable[[str, str], str]


def relative_url(target: str, source: str) -> str:
    """The address of one page from another. Both are relative to the site's root, and a folder's ends in a slash."""
    path = posixpath.relpath(f"/{target}", posixpath.dirname(f"/{source}"))
    return f"{path}/" if posixpath.basename(target) in ("", ".") else path


def citation_element(spot: CitationSpot, content: str) -> str:
    """The element round a citation."""
    # Material's search then leaves the label out of the section's title.
    unsearched = ' data-search-exclude="true"' if spot.in_heading and not spot.noted.is_textual else ""
    return f'<span class="bibplug-citation"{unsearched}>{content}</span>'


class PageWriter:
    """Writes one page, once, from its plan. An excerpt of a blog post leads to the post."""

    def __init__(
        self,
        project: Project,
        document: Document,
        plan: PagesPlan,
        footnote_options: Mapping[str, str],
        contents: "Contents | None",
    ) -> None:
        self._project, self._settings, self._document, self._plan = project, project.settings, document, plan
        self._contents = contents
        self._is_excerpt = document.page.excerpt_on is not None
        self._links_files = bool(project.library.site_files and project.library.site_files.has_found_any)
        #: The ids that the page has.
        self.ids = Ids(document.ids)
        self._footnotes = None
        if (notes := plan.notes[document.name]).notes:
            from bibplug.markdown.writing.footnotes import Footnotes

            here = {name: note._replace(reference=self._here(note.reference)) for name, note in notes.notes.items()}
            notes, address = replace(notes, notes=here), self._address(document)
            self._footnotes = Footnotes(notes, document, self._settings, footnote_options, self.ids, address)
        self.ids |= plan.anchors.ids[document.name]

    def page(self, html: str, wrap: Wrap) -> str:
        """The page's HTML with its stand-ins replaced."""

        def write(spot: Spot) -> str:
            return wrap(spot.name, self._list_at(spot) if isinstance(spot, ListSpot) else self._citation_at(spot))

        return self._footnotes.render(html, write, wrap) if self._footnotes else self._document.fill(html, write)

    def _citation_at(self, spot: CitationSpot) -> str:
        shown = self._shown(spot)
        space, text, stop = shown.in_sentence(spot.space, spot.stop, follows_full_stop=spot.follows_full_stop)
        if spot.touches_citation and shown.is_raised:
            space = " "  # Two superscripts would read as one number.
        if self._links_files:
            text = with_file_links(text, self._file_address)
        anchors = dict(shown.anchors)

        def link_to(key: str) -> Mapping[str, str] | None:
            return {"id": anchors.pop(key, ""), **self._link(shown, key)}

        if shown.notes and self._footnotes:
            html = self._footnotes.marks(text, in_link=spot.in_link)
        else:
            html = to_html(unlinked(text) if spot.in_link else text, link_to)
        # A work inside a range or a note, or a citation inside a link, has no link for a back-link to come to.
        spare_anchors = "".join([element("span", {"id": anchor}, "") for anchor in anchors.values()])
        return space + citation_element(spot, spare_anchors + spot.noted.with_notes(html)) + stop

    def _shown(self, spot: CitationSpot) -> Shown:
        name, record = self._document.name, self._document.citations[spot.position]
        if self._is_excerpt:
            # The plan may be that of the whole post, with which the excerpt starts.
            records = self._plan.records[name].citations
            if spot.position >= len(records) or records[spot.position].citation != record.citation:
                return self._plan.cite(name, record.citation, record.lists_before)
        shown = self._plan.citations[name][spot.position] or Shown((), {})
        return shown._replace(anchors={}) if self._is_excerpt else shown

    def _list_at(self, spot: ListSpot) -> str:
        lists = self._plan.lists[self._document.name]
        if spot.position is None:
            has_one = lists and lists[-1].is_appended and not self._is_excerpt
            return f"\n{self._appended_list(lists[-1], spot)}\n" if has_one else ""
        if self._is_excerpt and self._plan.documents[self._document.name] is not self._document:
            return ""  # It is the site's list, which no excerpt should repeat.
        return self._list(lists[spot.position], spot)

    def _link(self, shown: Shown, key: str) -> dict[str, str]:
        if key in shown.unlisted:
            return {
                "tabindex": "0",
                **tooltip_attributes(self._here(shown.unlisted[key], in_card=True), lambda _: None),
            }
        entry = shown.entries[key]
        link = {"href": self._href(PageAnchor(entry.bibliography.page, entry.anchor))}
        if not self._settings.tooltips:
            return link
        reference = self._here(entry.reference, in_card=True)
        if link["href"].startswith("#"):
            return link | tooltip_attributes(reference)
        link_in_card = partial(self._entry_link, entry.bibliography, in_card=True)
        return link | tooltip_attributes(reference, link_in_card)

    def _entry_link(self, holder: Bibliography, key: str, *, in_card: bool = False) -> dict[str, str] | None:
        entry = holder.entries.get(key)
        return {"href": self._href(PageAnchor(holder.page, entry.anchor), in_card=in_card)} if entry else None

    def _appended_list(self, bibliography: Bibliography, spot: ListSpot) -> str:
        """It needs setting off from the text, unless a heading does that."""
        title = self._settings.bib_heading
        if spot.follows_heading or not title:
            return self._list(bibliography, spot, is_set_off=not spot.follows_heading)
        assert self._contents is not None
        anchor = self.ids.claim(self._contents.slug(title), "bibliography")
        return self._contents.heading(self._contents.top_level + 1, anchor, title) + self._list(bibliography, spot)

    def _list(self, bibliography: Bibliography, spot: ListSpot, *, is_set_off: bool = False) -> str:
        blocks = []
        for group in bibliography.groups:
            first = group.entries[0].reference
            heading = ""
            if group.heading:
                assert self._contents is not None
                heading = self._contents.heading(spot.heading_level + 1, group.anchor, group.heading)
            entries = [self._entry(entry) for entry in group.entries]
            blocks.append(heading + list_element(first, entries, is_set_off=is_set_off))
        return "\n".join(blocks)

    def _entry(self, entry: ListedEntry) -> str:
        words, link_to = entry.bibliography.settings.words, partial(self._entry_link, entry.bibliography)
        if self._is_excerpt:
            return entry_html(self._here(entry.reference), words, "", link_to)
        links = backlinks(entry, self._href, lambda page: self._plan.documents[page].title)
        return entry_html(self._here(entry.reference), words, entry.anchor, link_to, links)

    def _here(self, reference: Reference, *, in_card: bool = False) -> Reference:
        """A reference whose links to the site's files hold on this page."""
        return relocated(reference, partial(self._file_address, in_card=in_card)) if self._links_files else reference

    def _file_address(self, path: str, *, in_card: bool = False) -> str:
        page = self._document.page
        source = page.path if page.links_by_path and not in_card else page.url
        if page.excerpt_on is not None:
            source = page.excerpt_on
        return relative_url(quote(path), quote(unquote(source)))

    def _href(self, spot: PageAnchor, *, in_card: bool = False) -> str:
        """A card is the value of an attribute, so no host converts the links in it."""
        page, other = self._document.page, self._plan.documents[spot.page]
        if page.links_by_path and not in_card and other.page.path != page.path:
            return f"{quote(relative_url(other.page.path, page.path))}#{spot.anchor}"
        return f"{self._address(other)}#{spot.anchor}"

    def _address(self, other: Document) -> str:
        """Of a page, from where this one is shown; "" for this one."""
        page = self._document.page
        if page.excerpt_on is not None:
            return relative_url(other.page.url, page.excerpt_on)
        return "" if other.page.path == page.path else relative_url(other.page.url, page.url)
