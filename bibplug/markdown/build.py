"""One build of a site, which takes in its pages and decides which of them are planned together."""

from collections.abc import Collection

from bibplug.collector import collector_paused
from bibplug.diagnostics import Code, Diagnostic, Report, once
from bibplug.markdown.hosts.base import Host, Page
from bibplug.markdown.planning import PagesPlan
from bibplug.markdown.project import Project, silence
from bibplug.markdown.reading.document import Document
from bibplug.markdown.reading.reader import read_document
from bibplug.markdown.writing.draft import Correction, Draft
from bibplug.planning.conventions import Scope

_MISJUDGED = (
    "this page's citations could not be read ahead from its source, so other pages may show stale numbers; "
    "in MkDocs, add bibplug to plugins"
)


class Build:
    """A page that has no need of the others is planned alone, and finished at once. The rest share one plan.

    A host that ``can_revisit`` its pages gets drafts of those, and has them corrected at the end. Where a page must
    be right as soon as it is converted, the shared plan is foreseen from the site's sources.
    """

    def __init__(self, project: Project, *, can_revisit: bool = False, is_check: bool = False) -> None:
        self.project, self._can_revisit, self._is_check = project, can_revisit, is_check
        #: For a host that can revisit: its pages so far, and those that wait for ``plan_site``, by their paths.
        self.documents: dict[str, Document] = {}
        self.drafts: dict[str, Draft] = {}
        self._shared_plan: PagesPlan | None = None
        # A style that is slow to start should get the lists of many pages at once.
        self._prefers_one_plan = project.settings.scope is Scope.SITE or self._is_slow(project.settings.style)
        # A page that was misjudged is planned twice.
        self._report_once = once(project.report)

    def before_page(self, host: Host) -> None:
        """A host that cannot revisit is read ahead now, since Zensical would lose the state of a half-made page."""
        if self._prefers_one_plan and not self._can_revisit:
            with self.project.lock:
                self._foresee(host)

    def add_page(self, html: str, source: str, host: Host) -> str:
        """The HTML to give back for the text that a host is converting, from that which has our tokens."""
        project, page = self.project, host.page()
        with project.lock, collector_paused():
            document = read_document(html, page, source, project, self._report_for(page))
            if self._can_revisit and page.is_in_site:
                self.documents[page.path] = document
            html = document.html if document.is_plain else self._write(document, host)
            document.html = ""
            host.after_page(project)
        return html

    def plan_site(self, documents: Collection[Document]) -> None:
        """Make the shared plan from all the pages, which come in reading order."""
        if self.drafts or self._is_check:
            self._shared_plan = self._plan_together(documents, self.project.report)

    def revisit(self, path: str, html: str) -> Correction:
        """After ``plan_site``, put right what has become of one of the ``drafts``."""
        assert self._shared_plan is not None
        return self.drafts.pop(path).corrected(html, self._shared_plan)

    def used_keys(self) -> frozenset[str]:
        """After ``plan_site``, the works that a check found cited or listed."""
        assert self._shared_plan is not None
        return self._shared_plan.used_keys()

    def _write(self, document: Document, host: Host) -> str:
        draft = Draft(self.project, document, host.md)
        if not (document.page.is_in_site and self._shares_plan(document)):
            html = draft.finished(self._plan_of_its_own(document))
        elif self._can_revisit:
            self.drafts[document.page.path] = draft
            must_be_right = host.shows_pages_at_once and not self._is_check
            return draft.provisional(self._foreseen(document, host) if must_be_right else None)
        else:
            html = draft.finished(self._foreseen(document, host) or self._plan_again(document))
        host.add_anchors(draft.ids)
        return host.with_assets(html, document.page) if self.project.settings.assets else html

    def _report_for(self, page: Page) -> Report:
        """An excerpt has the faults of its post, which have been reported."""
        return self.project.report if page.excerpt_on is None else silence

    def _shares_plan(self, document: Document) -> bool:
        settings = self.project.settings
        if settings.scope is Scope.SITE or self._is_check:
            return True
        # A filter can ask what other pages cite, and a page with no list borrows theirs. A host that cannot
        # revisit a page may also keep it in a cache, where it would go stale, so there such a page stands alone.
        if any(each.filter not in (None, "False") for each in document.lists):
            return self._can_revisit
        if self._can_revisit and not (document.is_plain or document.lists or settings.bib_by_default):
            return True
        own_styles = filter(None, [document.style, *(each.style for each in document.lists)])
        return self._prefers_one_plan or (self._can_revisit and any(map(self._is_slow, own_styles)))

    def _is_slow(self, style: str) -> bool:
        return self.project.library.styles.find(style).is_slow_to_start

    def _plan_of_its_own(self, document: Document) -> PagesPlan:
        """An excerpt of a blog post cites as the post does."""
        plan = self._shared_plan
        if document.page.excerpt_on is not None and plan and document.name in plan.records:
            return plan
        return self._plan_alone(document, self._report_for(document.page))

    def _foresee(self, host: Host) -> PagesPlan:
        """The shared plan, which until there is a better one is made from the site's sources."""
        if self._shared_plan is None:
            from bibplug.markdown.reading.ahead import read_ahead

            documents = read_ahead(self.project, host.sources(self.project))
            self._shared_plan = self._plan_together(documents, silence if self._can_revisit else self._report_once)
        return self._shared_plan

    def _foreseen(self, document: Document, host: Host) -> PagesPlan | None:
        """The shared plan, unless this page has turned out otherwise than its source."""
        plan = self._foresee(host)
        return plan if plan.serves(document) else None

    def _plan_again(self, document: Document) -> PagesPlan:
        """For a page that was misjudged, and cannot be revisited."""
        if self.project.settings.scope is Scope.PAGE:
            return self._plan_alone(document, self._report_once)
        assert self._shared_plan is not None
        self.project.report(Diagnostic(Code.BAD_SETTING, _MISJUDGED, document.page.file))
        foreseen = self._shared_plan.documents
        document.title = foreseen[document.name].title if document.name in foreseen else document.name
        self._shared_plan = self._plan_together((foreseen | {document.name: document}).values(), silence)
        return self._shared_plan

    def _plan_alone(self, document: Document, report: Report) -> PagesPlan:
        return PagesPlan(self.project, [document], [document], Scope.PAGE, report)

    @collector_paused()
    def _plan_together(self, documents: Collection[Document], report: Report) -> PagesPlan:
        wanted = filter(self._shares_plan, documents)
        return PagesPlan(self.project, documents, wanted, self.project.settings.scope, report)
