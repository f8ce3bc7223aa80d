"""Where the three steps hook into Sphinx."""

from __future__ import annotations

import shutil
import zlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bibplug import static
from bibplug.collector import collector_paused
from bibplug.diagnostics import Code, Diagnostic
from bibplug.sphinx import records
from bibplug.sphinx.domains import CiteDomain, FootCiteDomain
from bibplug.sphinx.freshness.fingerprints import fingerprints
from bibplug.sphinx.freshness.written_pages import WrittenPages
from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.reading.directives import BibliographyDirective, FootBibliographyDirective
from bibplug.sphinx.reading.footnotes import MakeFootnotes, ReleaseFootnotes
from bibplug.sphinx.reading.recording import record_page
from bibplug.sphinx.reading.roles import CiteRole
from bibplug.sphinx.reporting import Reporter
from bibplug.sphinx.settings import USED_IN_READING, config_name, defaults
from bibplug.sphinx.writing import html, latex, writer_for
from bibplug.sphinx.writing.contents import add_group_headings, remove_group_headings
from bibplug.sphinx.writing.headings import update_heading_copies
from bibplug.sphinx.writing.resolving import ResolvePlaceholders
from bibplug.version import __version__

if TYPE_CHECKING:
    from docutils import nodes
    from sphinx.application import Sphinx
    from sphinx.environment import BuildEnvironment
    from sphinx.util.typing import ExtensionMetadata

_PEER = "sphinxcontrib.bibtex"
# After other extensions have had their turn at a doctree, or at the toctrees.
_LATE = 900
_EARLY = 100


def register(app: Sphinx) -> ExtensionMetadata:
    """Add the settings, roles, directives and handlers."""
    app.require_sphinx((7, 2))
    if _PEER in app.config.extensions or _PEER in app.extensions:
        _refuse_peer(app)
    else:
        _register_markup(app)
        _Build().connect(app)
    return {
        "version": __version__,
        "env_version": zlib.crc32(f"{__version__} {records.FORMAT}".encode()),
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }


def _refuse_peer(app: Sphinx) -> None:
    message = (
        f'bibplug replaces {_PEER}, and both cannot be loaded: remove "{_PEER}" from extensions in conf.py, '
        "along with any extension that loads it"
    )
    app.statuscode = 1
    Reporter([]).fail(Diagnostic(Code.BAD_SETTING, message))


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
    app.add_transform(MakeFootnotes)
    app.add_transform(ReleaseFootnotes)
    app.add_post_transform(ResolvePlaceholders)
    html.register(app)
    latex.register(app)


class _Build:
    """The handlers of Sphinx's events, in the order in which they run."""

    def __init__(self) -> None:
        self._written: WrittenPages | None = None

    def connect(self, app: Sphinx) -> None:
        app.connect("builder-inited", self._add_static_files)
        app.connect("doctree-read", self._record, priority=_LATE)
        app.connect("env-get-updated", self._forget_plan, priority=_EARLY)
        app.connect("env-get-updated", self._plan, priority=_LATE)
        app.connect("doctree-resolved", self._note_written)
        app.connect("build-finished", self._finish)

    def _add_static_files(self, app: Sphinx) -> None:
        if app.builder.format != "html":
            return
        folder = Path(app.outdir, "_static")
        folder.mkdir(parents=True, exist_ok=True)
        for file in static.FILES:
            if file.suffix == ".css":
                app.add_css_file(file.name)
            elif html.runs_scripts(app.builder):
                app.add_js_file(file.name, loading_method="defer")
            else:
                continue
            # Copied this early, a file of the same name in html_static_path replaces ours.
            shutil.copyfile(file, folder / file.name)

    def _record(self, app: Sphinx, doctree: nodes.document) -> None:
        page = record_page(app.env.docname, doctree)
        if any(page):
            CiteDomain.of(app.env).pages[app.env.docname] = page

    def _forget_plan(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        remove_group_headings(env)
        return []

    @collector_paused()
    def _plan(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        domain = CiteDomain.of(env)
        reporter = Reporter(app.config.suppress_warnings)
        plan = SitePlan(app, domain.pages, reporter)
        domain.writer = writer_for(app.builder, plan)
        update_heading_copies(env, plan)
        add_group_headings(env, plan)
        self._written = WrittenPages(app, fingerprints(app, plan))
        if summary := plan.library.untidy_summary():
            reporter.inform(summary)
        if reporter.failed:
            app.statuscode = 1
        return self._written.outdated

    def _note_written(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        if self._written:
            self._written.note_written(docname)

    def _finish(self, app: Sphinx, exception: Exception | None) -> None:
        writer = CiteDomain.of(app.env).writer
        if exception is None and self._written and writer:
            writer.finish()
            self._written.save()
