"""Pages one at a time, as the extension sees them without the plugin."""

from collections.abc import Mapping
from functools import lru_cache

from bibplug.citing.selection import CitedKeys
from bibplug.diagnostics import Code, Diagnostic, Report
from bibplug.markdown.assets import embedded_assets
from bibplug.markdown.document import Document
from bibplug.markdown.footnotes import FootnoteMarkup
from bibplug.markdown.hosts import Host
from bibplug.markdown.layout import Layout
from bibplug.markdown.project import Project
from bibplug.markdown.render import Renderer
from bibplug.markdown.settings import Scope


def render_alone(project: Project, document: Document, markup: FootnoteMarkup) -> str:
    """A page's HTML, as if the site had no other page."""
    if not (document.spots or document.keys):
        return document.html
    layout = Layout(project, [document], CitedKeys({document.name: document.keys}), one_list=False)
    return Renderer(project, layout, document, markup).render(document.html)


def report_site_scope(project: Project) -> None:
    """Warn if a site with no plugin asks for what only the plugin can do."""
    if project.settings.scope is Scope.SITE:
        message = "scope: site needs the MkDocs plugin; the extension alone gives each page its own list"
        project.report(Diagnostic(Code.BAD_SETTING, message))


@lru_cache(maxsize=8)
def _shelf(options: str, base: str, report: Report) -> list[Project]:
    """Room for one project. Hosts make a new extension for each page, and the files should be read only once."""
    return []


class PageByPage:
    """The publisher of the extension alone."""

    def __init__(self, options: Mapping[str, object]) -> None:
        self._options = options

    def open_project(self, host: Host) -> Project:
        """The last project with these options, unless one of its files has changed."""
        shelf = _shelf(repr(self._options), host.base, host.report)
        if not (shelf and shelf[0].is_current()):
            shelf[:] = [Project(self._options, host.base, host.report)]
            report_site_scope(shelf[0])
        return shelf[0]

    def publish(self, project: Project, document: Document, host: Host) -> str:
        """The finished page, which carries the stylesheet and script if it needs them."""
        html = render_alone(project, document, FootnoteMarkup.of(host.md))
        host.watch(project.newly_read())
        host.add_anchors(document.ids)
        if not project.settings.assets or html == document.html:
            return html
        # An excerpt loses its end.
        parts = [html, embedded_assets()]
        return "\n".join(parts if document.page.excerpt_on is None else reversed(parts))
