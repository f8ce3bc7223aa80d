"""One build of a site: its pages as they are converted, and putting right those that depend on the others."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from html import unescape

from markdown import Markdown
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.nav import Navigation
from mkdocs.structure.pages import Page
from mkdocs.structure.toc import get_toc

from bibplug.diagnostics import Code, Diagnostic, Report, Severity
from bibplug.markdown.hosts.base import Host
from bibplug.markdown.hosts.mkdocs import in_reading_order, page_of, page_sources
from bibplug.markdown.planning import PagesPlan, depends_on_other_pages, plan_alone
from bibplug.markdown.project import Project, silence
from bibplug.markdown.reading.document import Document
from bibplug.markdown.reading.reader import read_document
from bibplug.markdown.writing.page import PageWriter, Part
from bibplug.mkdocs import other_plugins
from bibplug.patterns import lazy

_MARKED_PART = lazy(r"<!--bibplug (\d+)-->(.*?)<!--/bibplug-->", re.DOTALL)


class _Draft:
    """A page that depends on others. Each part that does stands between comments, so that it can be replaced."""

    def __init__(self, writer: PageWriter, foreseen: PagesPlan | None) -> None:
        self.writer, self._foreseen = writer, foreseen
        self._parts: list[tuple[Part, str]] = []

    def write(self) -> str:
        """The page, as far as it can be foreseen."""
        return self.writer.with_contents(self.writer.page(self._marked))

    def corrected(self, html: str, plan: PagesPlan) -> tuple[str, bool]:
        """What other plugins have made of the draft, with the parts as the plan has them, and whether any changed."""
        final = [self.writer.part(plan, part) for part, _ in self._parts]
        changed = {str(index): new for index, new in enumerate(final) if new != self._parts[index][1]}
        html = _MARKED_PART.sub(lambda found: changed.get(found[1], found[2]), html)
        return html, bool(changed)

    def _marked(self, part: Part) -> str:
        if self._foreseen:
            html = self.writer.part(self._foreseen, part)
        else:
            html = self.writer.document.as_typed(part) if part else ""
        self._parts.append((part, html))
        return f"<!--bibplug {len(self._parts) - 1}-->{html}<!--/bibplug-->"


class Site:
    """The extension's publisher under the plugin.

    A page that depends on no other is finished at once. The rest are drafts until every page has been read. If another
    plugin takes each page as it comes, the sources are read ahead, so that the drafts are already right.
    """

    def __init__(self, project: Project, config: MkDocsConfig, *, is_check: bool = False) -> None:
        self.project, self._config, self._is_check = project, config, is_check
        self._in_reading_order: Callable[[], list[File]] = list
        #: The page that MkDocs is about to convert.
        self.current: Page | None = None
        #: For the pages that depend on others, once all have been read.
        self.plan: PagesPlan | None = None
        self._documents: dict[str, Document] = {}
        self._writers: dict[str, PageWriter] = {}
        self._drafts: dict[str, _Draft] = {}

    def learn_order(self, nav: Navigation, files: Files) -> None:
        """The pages in the navigation come first. Plugins may go on adding to both."""
        self._in_reading_order = lambda: in_reading_order(files, nav.pages)

    def open_project(self, host: Host) -> Project:
        """The same for the whole build."""
        return self.project

    def publish(self, html: str, source: str, project: Project, host: Host) -> str:
        """The HTML of a page, of an excerpt of one, or of some text that another plugin has converted."""
        if self.current and source == self.current.markdown:
            return self.add_page(self.current, html, host.md)
        page = host.page()
        is_excerpt = page.excerpt_on is not None
        document = read_document(html, page, source, project, project.report_for(page))
        if document.is_plain:
            return document.html
        writer = PageWriter(project, document, host.md)
        if is_excerpt and self.plan and document.name in self.plan.records:
            return writer.finished(self.plan)
        html = writer.finished(plan_alone(project, document))
        host.add_anchors(writer.ids)
        return html

    def add_page(self, page: Page, html: str, md: Markdown) -> str:
        """A page's HTML with its tokens replaced."""
        project, path = self.project, page.file.src_uri
        document = read_document(html, page_of(page.file), page.markdown or "", project, project.report)
        self._documents[path] = document
        if document.is_plain:
            html, document.html = document.html, ""
            return html
        writer = self._writers[path] = PageWriter(project, document, md)
        if self._is_dependent(document):
            foreseen = self._foreseen if self._foreseen and self._foreseen.serves(document) else None
            self._drafts[path] = _Draft(writer, foreseen)
            html = self._drafts[path].write()
        else:
            html = writer.finished(plan_alone(project, document))
        document.html = ""
        return html

    def has_page(self, page: Page) -> bool:
        """Whether the extension has seen a page."""
        return page.file.src_uri in self._documents

    def after_page(self, page: Page) -> None:
        """Tell MkDocs' link checker of the ids that it has not seen."""
        self.current, path = None, page.file.src_uri
        writer = self._writers.get(path) if path in self._drafts else self._writers.pop(path, None)
        if writer and page.present_anchor_ids is not None:
            page.present_anchor_ids |= writer.ids

    def finish(self) -> None:
        """Put the drafts right."""
        pages = [file.page for file in self._in_reading_order() if file.page and file.src_uri in self._documents]
        for page in pages:
            self._documents[page.file.src_uri].title = unescape(str(page.title))
        documents = [self._documents[page.file.src_uri] for page in pages]
        if self._drafts or self._is_check:
            self.plan = self._new_plan(documents, self.project.report)
        changed = [page for page in pages if self.plan and self._correct(page, self.plan)]
        if changed and (stale := other_plugins.offer_again(changed, self._config)):
            message = (
                f"{', '.join(stale)} took {len(changed)} page(s) before all their citations were known, as some come "
                "from docstrings or other plugins. The pages are right, but any copy that was kept may not be"
            )
            self.project.report(Diagnostic(Code.BAD_SETTING, message, severity=Severity.NOTE))
        self.project.inform()

    @cached_property
    def _foreseen(self) -> PagesPlan | None:
        settings = self.project.settings
        # A draft shows these entries at once, so Pandoc must have had them all beforehand.
        needs_entries = self.project.runs_pandoc and (settings.footnotes or settings.full_inline_citations)
        if self._is_check or not (needs_entries or other_plugins.unknown_readers(self._config)):
            return None
        from bibplug.markdown.read_ahead import read_ahead

        return self._new_plan(read_ahead(self.project, page_sources(self._in_reading_order(), self._config)), silence)

    def _new_plan(self, documents: Sequence[Document], report: Report) -> PagesPlan:
        return PagesPlan(self.project, documents, self.project.settings.scope, report, self._is_dependent)

    def _is_dependent(self, document: Document) -> bool:
        if self._is_check or self.project.runs_pandoc:
            return True
        return depends_on_other_pages(document, self.project.settings)

    def _correct(self, page: Page, plan: PagesPlan) -> bool:
        draft = self._drafts.pop(page.file.src_uri, None)
        if draft is None:
            return False
        writer, old_headings = draft.writer, draft.writer.all_headings()
        page.content, has_changed = draft.corrected(page.content or "", plan)
        if writer.all_headings() != old_headings:
            tokens = writer.contents.tokens(writer.all_headings(), page.content)
            page.content, page.toc = writer.contents.show(tokens, page.content), get_toc(tokens)  # type: ignore[arg-type]
        if page.present_anchor_ids is not None:
            page.present_anchor_ids |= writer.ids
        return has_changed
