"""One build of a site: its pages as they are converted, and those that must wait for the rest."""

from collections.abc import Sequence
from html import unescape

from mkdocs.structure.pages import Page

from bibplug.citing.selection import CitedKeys
from bibplug.markdown.alone import render_alone
from bibplug.markdown.document import Document
from bibplug.markdown.footnotes import FootnoteMarkup
from bibplug.markdown.hosts import Host
from bibplug.markdown.layout import Layout
from bibplug.markdown.project import Project
from bibplug.markdown.render import Renderer
from bibplug.markdown.settings import Scope


class Site:
    """The extension's publisher under the plugin.

    A page that depends on no other is finished at once, so that other plugins see it whole. The rest keep their
    stand-ins until every page has been read.
    """

    def __init__(self, project: Project) -> None:
        self.project = project
        #: The keys that each page cites or adds.
        self.keys: dict[str, list[str]] = {}
        self._waiting: dict[str, Document] = {}
        self._markup = FootnoteMarkup()
        self.layout: Layout | None = None

    def open_project(self, host: Host) -> Project:
        """The same for the whole build."""
        return self.project

    def publish(self, project: Project, document: Document, host: Host) -> str:
        """The finished page, or its HTML with stand-ins."""
        page, markup = document.page, FootnoteMarkup.of(host.md)
        if self.layout and page.excerpt_on is not None and page.path in self.layout.pages:
            return Renderer(project, self.layout, document, markup).render(document.html)
        # Other plugins convert text of their own too, which belongs to no page.
        if page.path and page.excerpt_on is None and not self.layout:
            self.keys[page.path] = document.keys
            if self.needs_other_pages(document):
                html, document.html = document.html, ""
                self._waiting[page.path], self._markup = document, markup
                return html
        html = render_alone(project, document, markup)
        host.add_anchors(document.ids)
        return html

    def finish(self, pages: Sequence[Page]) -> None:
        """Finish the pages that have waited. ``pages`` are all of them, in reading order."""
        waiting = [(page, self._waiting[page.file.src_uri]) for page in pages if page.file.src_uri in self._waiting]
        for page, document in waiting:
            document.title = unescape(str(page.title))
        cited = CitedKeys({_name(page): self.keys.get(page.file.src_uri, ()) for page in pages})
        one_list = self.project.settings.scope is Scope.SITE
        self.layout = Layout(self.project, [document for _, document in waiting], cited, one_list=one_list)
        for page, document in waiting:
            page.content = Renderer(self.project, self.layout, document, self._markup).render(page.content or "")
            if page.present_anchor_ids is not None:
                page.present_anchor_ids |= document.ids

    def needs_other_pages(self, document: Document) -> bool:
        """Whether a page must wait until every page has been read."""
        settings, lists = self.project.settings, document.lists
        if settings.scope is Scope.SITE:
            return bool(document.spots or document.keys)
        # A filter can ask what other pages cite, and a page with no list borrows theirs.
        return any(spot.choice for spot in lists) or bool(document.keys and not (lists or settings.bib_by_default))


def _name(page: Page) -> str:
    return page.file.src_uri.rpartition(".")[0]
