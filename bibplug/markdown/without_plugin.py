"""The extension by itself, in a host that gives it one page at a time."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial

from bibplug.diagnostics import Code, Diagnostic
from bibplug.markdown.hosts.base import Host, MessageLog, PageSource
from bibplug.markdown.planning import PagesPlan, plan_alone
from bibplug.markdown.project import Project, silence
from bibplug.markdown.read_ahead import read_ahead
from bibplug.markdown.reading.document import Document
from bibplug.markdown.reading.reader import read_document
from bibplug.markdown.writing.assets import embedded_assets
from bibplug.markdown.writing.page import PageWriter
from bibplug.planning.conventions import Scope

#: A build that converts no more pages than this, as after an edit, starts Pandoc for each.
_FEW_PAGES = 2


class WithoutPlugin:
    """The extension's own publisher."""

    def __init__(self, options: Mapping[str, object]) -> None:
        self._options = options

    def open_project(self, host: Host) -> Project:
        """The last project with these options, unless one of its files has changed."""
        self._site = _site_for(repr(self._options), host.base, host.log)
        return self._site.open(self._options, host)

    def publish(self, html: str, source: str, project: Project, host: Host) -> str:
        """The finished page, which carries the stylesheet and script if it needs them."""
        page = host.page()
        is_excerpt = page.excerpt_on is not None
        document = read_document(html, page, source, project, project.report_for(page))
        finished = document.html
        if not document.is_plain:
            writer = PageWriter(project, document, host.md)
            finished = writer.finished(self._site.plan_for(document, project))
            host.add_anchors(writer.ids)
        host.watch(project.newly_read())
        host.after_last_page(project.inform)
        if document.is_plain or not project.settings.assets:
            return finished
        # An excerpt loses its end.
        return f"{embedded_assets()}\n{finished}" if is_excerpt else f"{finished}\n{embedded_assets()}"


class _Site:
    """What outlasts one page. Hosts make a new extension for each, and the files should be read only once."""

    def __init__(self) -> None:
        self._project: Project | None = None
        self._build: object = None
        self._pages_begun = 0
        #: With ``scope: site``, the plan for all pages.
        self._plan: PagesPlan | None = None

    def open(self, options: Mapping[str, object], host: Host) -> Project:
        if not (self._project and self._project.is_current()):
            self._project = Project(options, host.base, host.log, host.language)
            self._build = None
            _report_limits(self._project, host)
        project = self._project
        if host.makes_fragment:
            return project
        if host.build is not self._build:
            self._build, self._plan, self._pages_begun = host.build, None, 0
        self._pages_begun += 1
        if project.settings.scope is Scope.SITE and self._pages_begun == 1:
            host.watch_pages()
            host.read_site(partial(self._plan_site, project))
        elif project.settings.scope is Scope.PAGE and project.runs_pandoc and self._pages_begun == _FEW_PAGES + 1:
            # The plan is thrown away, but the library keeps what Pandoc has made for it.
            host.read_site(lambda sources: PagesPlan(project, read_ahead(project, sources), Scope.PAGE, silence))
        return project

    def _plan_site(self, project: Project, sources: Sequence[PageSource]) -> None:
        self._plan = PagesPlan(project, read_ahead(project, sources), Scope.SITE, project.report)

    def plan_for(self, document: Document, project: Project) -> PagesPlan:
        plan = self._plan
        if plan is None or not document.page.path:
            return plan_alone(project, document)
        foreseen = plan.documents.get(document.name)
        if foreseen and document.page.excerpt_on is not None:
            return plan
        if plan.serves(document):
            return plan
        message = (
            "this page's citations could not be read ahead from its source, so other pages may show "
            "stale numbers; in MkDocs, add bibplug to plugins"
        )
        project.report(Diagnostic(Code.BAD_SETTING, message, document.page.file))
        document.title = foreseen.title if foreseen else document.name
        documents = plan.documents | {document.name: document}
        self._plan = PagesPlan(project, list(documents.values()), Scope.SITE, silence)
        return self._plan


@lru_cache(maxsize=8)
def _site_for(options: str, base: str, log: MessageLog) -> _Site:
    return _Site()


def _report_limits(project: Project, host: Host) -> None:
    if host.changed:
        message = (
            f"this version of {host.changed} does not tell the extension which page it is converting. Paths are "
            "taken from the current folder, front matter is not read, and each page has its own list; update bibplug"
        )
        project.report(Diagnostic(Code.BAD_SETTING, message))
    elif project.settings.scope is Scope.SITE and host.build is None:
        message = "scope: site needs MkDocs, ProperDocs or Zensical; here each page gets its own list"
        project.report(Diagnostic(Code.BAD_SETTING, message))
