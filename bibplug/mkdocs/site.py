"""The plugin as a host: it knows each page from MkDocs' events, and can revisit it when all have been converted."""

from collections.abc import Callable, Iterable, Iterator
from html import unescape
from typing import NoReturn

from markdown import Markdown
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File
from mkdocs.structure.pages import Page
from mkdocs.structure.toc import get_toc

from bibplug.diagnostics import BibplugError, Code, Diagnostic, Severity
from bibplug.markdown.build import Build
from bibplug.markdown.hosts import base
from bibplug.markdown.hosts.log import MKDOCS_LOG, describe
from bibplug.markdown.hosts.mkdocs import page_of, page_sources
from bibplug.markdown.hosts.recognition import host_of
from bibplug.markdown.project import Project
from bibplug.mkdocs import other_plugins


class Site:
    """MkDocs' side of one build."""

    def __init__(self, build: Build, config: MkDocsConfig) -> None:
        self.build, self.config = build, config
        #: Gives the files of the pages. Plugins may go on adding to them.
        self.in_reading_order: Callable[[], list[File]] = list
        #: The page that MkDocs is about to convert.
        self.current: Page | None = None
        #: The ids of each page by its path, which MkDocs' link checker has not all seen.
        self.anchors: dict[str, Iterable[str]] = {}

    def host(self, md: Markdown, source: str) -> base.Host:
        """The host of a page, of an excerpt of one, or of some text that another plugin is converting."""
        return PluginHost(md, self, self.current if self.current and source == self.current.markdown else None)

    def finish(self) -> None:
        """Plan the site, and put the drafts right."""
        build = self.build
        pages = [file.page for file in self.in_reading_order() if file.page and file.src_uri in build.documents]
        for page in pages:
            build.documents[page.file.src_uri].title = unescape(str(page.title))
        build.plan_site([build.documents[page.file.src_uri] for page in pages])
        changed = [page for page in pages if page.file.src_uri in build.drafts and self._correct(page)]
        for page in pages:
            if page.present_anchor_ids is not None:
                page.present_anchor_ids.update(self.anchors.pop(page.file.src_uri, ()))
        if changed and (stale := other_plugins.offer_again(changed, self.config)):
            message = (
                f"{', '.join(stale)} took {len(changed)} page(s) before all their citations were known, as some come "
                "from docstrings or other plugins. The pages are right, but any copy that was kept may not be"
            )
            build.project.report(Diagnostic(Code.BAD_SETTING, message, severity=Severity.NOTE))
        build.project.inform()
        build.documents.clear()  # A server keeps the build until the next edit.

    def _correct(self, page: Page) -> bool:
        correction = self.build.revisit(page.file.src_uri, page.content or "")
        page.content, self.anchors[page.file.src_uri] = correction.html, correction.ids
        if correction.contents is not None:
            page.toc = get_toc(correction.contents)  # type: ignore[arg-type]
        return correction.has_changed


class PluginHost(base.Host):
    """``page`` is None for a text that is not one of the site's pages."""

    def __init__(self, md: Markdown, site: Site, page: Page | None) -> None:
        super().__init__(md, MKDOCS_LOG)
        self._site, self._page = site, page

    @property
    def shows_pages_at_once(self) -> bool:
        return bool(other_plugins.unknown_readers(self._site.config))

    def page(self) -> base.Page:
        if self._page:
            return page_of(self._page.file)
        page = host_of(self.md).page()
        return page._replace(path="") if page.is_in_site else page

    def sources(self, project: Project) -> Iterator[base.PageSource]:
        return page_sources(self._site.in_reading_order(), self._site.config, project)

    def add_anchors(self, ids: Iterable[str]) -> None:
        if self._page:
            self._site.anchors[self._page.file.src_uri] = ids
        else:
            host_of(self.md).add_anchors(ids)

    def with_assets(self, html: str, page: base.Page) -> str:
        """The plugin adds them to the site as files."""
        return html

    def after_page(self, project: Project) -> None:
        """The plugin does this once, when the site is finished."""

    def fail(self, error: BibplugError) -> NoReturn:
        raise PluginError(describe(error.diagnostic)) from error
