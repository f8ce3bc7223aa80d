"""Where the three steps hook into Sphinx."""

from __future__ import annotations

import zlib
from typing import TYPE_CHECKING, Any

from bibplug.collector import collector_paused
from bibplug.sphinx import records
from bibplug.sphinx.domains import CiteDomain, FootCiteDomain
from bibplug.sphinx.freshness.fingerprints import fingerprints
from bibplug.sphinx.freshness.written_pages import WrittenPages
from bibplug.sphinx.peer import take_the_peers_place
from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.reading.directives import BibliographyDirective, FootBibliographyDirective
from bibplug.sphinx.reading.myst import FindCitations
from bibplug.sphinx.reading.recording import record_page
from bibplug.sphinx.reading.roles import CiteRole
from bibplug.sphinx.reporting import inform
from bibplug.sphinx.settings import USED_IN_READING, config_name, defaults
from bibplug.sphinx.site import Site
from bibplug.sphinx.static_files import copy_static_files, link_static_files
from bibplug.sphinx.writing import html, latex, writer_for
from bibplug.sphinx.writing.contents import update_group_headings
from bibplug.sphinx.writing.headings import defuse_searched_headings, update_heading_copies
from bibplug.sphinx.writing.resolving import ResolvePlaceholders
from bibplug.version import __version__

if TYPE_CHECKING:
    from docutils import nodes
    from sphinx.application import Sphinx
    from sphinx.environment import BuildEnvironment
    from sphinx.util.typing import ExtensionMetadata

# After other extensions have had their turn.
_LATE = 900
# Sphinx numbers the sections at 500, and the groups of a list are among them.
_BEFORE_NUMBERING = 499


def register(app: Sphinx) -> ExtensionMetadata:
    """Add the settings, roles, directives and handlers."""
    app.require_sphinx((7, 2))
    if take_the_peers_place(app):
        _register_markup(app)
        _Build().connect(app)
    return {
        "version": __version__,
        "env_version": zlib.crc32(f"{__version__} {records.FORMAT}".encode()),
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }


def _register_markup(app: Sphinx) -> None:
    for name, default in defaults().items():
        # The types are checked when the settings are read, with better messages.
        app.add_config_value(config_name(name), default, "env" if name in USED_IN_READING else "", types=Any)
    app.add_domain(CiteDomain)
    app.add_domain(FootCiteDomain)
    app.add_role("cite", CiteRole("p"))
    app.add_role("footcite", CiteRole("p", is_footnote=True))
    app.add_directive("bibliography", BibliographyDirective)
    app.add_directive("footbibliography", FootBibliographyDirective)
    app.add_transform(FindCitations)
    app.add_post_transform(ResolvePlaceholders)
    html.register(app)
    latex.register(app)


def _part_todos_from_their_pages(env: BuildEnvironment, plan: SitePlan) -> None:
    """Sphinx keeps the very nodes of a page that it has just read, so a list of them would get that page's links."""
    todos = env.domaindata.get("todo", {}).get("todos", {})
    for page in todos.keys() & plan.doctrees.keys():
        todos[page] = [todo.deepcopy() for todo in todos[page]]


class _Build:
    """The handlers of Sphinx's events, in the order in which they run."""

    def __init__(self) -> None:
        self._written: WrittenPages | None = None

    def connect(self, app: Sphinx) -> None:
        app.connect("builder-inited", link_static_files)
        app.connect("builder-inited", copy_static_files, priority=_LATE)
        app.connect("env-get-outdated", self._start)
        app.connect("doctree-read", self._record, priority=_LATE)
        app.connect("env-get-updated", self._plan, priority=_BEFORE_NUMBERING)
        app.connect("doctree-resolved", defuse_searched_headings)
        app.connect("doctree-resolved", self._note_written)
        app.connect("build-finished", self._finish)

    @collector_paused()
    def _start(self, app: Sphinx, env: BuildEnvironment, *_changes: set[str]) -> list[str]:
        """``@word`` is a citation only if the word is a key, so a page is read again when such a key comes or goes."""
        domain = CiteDomain.of(app.env)
        domain.site = Site(app, is_check=domain.is_check)
        if not domain.site.reads_pandoc_citations:
            return []
        find = domain.site.library.database.find  # Opened now, it is not opened again by each parallel reader.
        return [
            page
            for page, record in domain.pages.items()
            if any(bool(find(word)) != was_key for word, was_key in record.keys_asked)
        ]

    def _record(self, app: Sphinx, doctree: nodes.document) -> None:
        page = record_page(app.env, doctree)
        if any(page):
            CiteDomain.of(app.env).pages[app.env.docname] = page

    @collector_paused()
    def _plan(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        domain = CiteDomain.of(env)
        assert domain.site
        plan = SitePlan(app, domain.pages, domain.site)
        domain.writer = writer_for(app.builder, plan)
        update_heading_copies(env, plan, is_html=app.builder.format == "html")
        update_group_headings(env, plan)
        _part_todos_from_their_pages(env, plan)
        self._written = WrittenPages(app, fingerprints(app, plan))
        if domain.site.reporter.failed:
            app.statuscode = 1
        return self._written.outdated

    def _note_written(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        if self._written:
            self._written.note_written(docname)

    def _finish(self, app: Sphinx, exception: Exception | None) -> None:
        writer = CiteDomain.of(app.env).writer
        if exception is None and self._written and writer:
            writer.finish()
            for remark in writer.plan.remarks():
                inform(f"{remark.location}: {remark.message}")
            for line in writer.plan.library.information():
                inform(line)
            self._written.save(writer.copied_from)
