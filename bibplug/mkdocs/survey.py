"""Reading a site for ``bibplug check``."""

import logging
import os
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from typing import Any

from mkdocs.commands.build import build
from mkdocs.exceptions import Abort

from bibplug.citing.model import Survey
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.markdown.alone import report_site_scope
from bibplug.markdown.document import Document
from bibplug.markdown.project import Project
from bibplug.mkdocs.lenient import load_site
from bibplug.mkdocs.plugin import BibplugPlugin
from bibplug.mkdocs.site import Site


def survey(config_file: str, report: Report) -> Survey:
    """Read the site as a build would, and stop before anything is written."""
    config_file, found = os.path.abspath(config_file), list[Diagnostic]()
    try:
        # Snippets are looked for from the current folder.
        with tempfile.TemporaryDirectory() as site_dir, chdir(os.path.dirname(config_file)), _no_logging():
            site = _read(config_file, site_dir, found.append)
    except BibplugError:
        raise
    except (Exception, SystemExit) as error:  # hooks and plugins may raise anything
        # What MkDocs stops for, it logs; what it raises then says only "Aborted".
        cause = error.__context__ if isinstance(error, Abort) and error.__context__ else error
        if isinstance(cause.__cause__, BibplugError):
            raise cause.__cause__ from None
        reason = " ".join(str(cause).split()) or type(cause).__name__
        raise BibplugError(Code.BAD_SETTING, f"MkDocs cannot read this site: {reason}", config_file) from None
    for diagnostic in found:
        report(diagnostic)
    return Survey(site.project.sources, site.project.base, site.project.settings, _used_keys(site))


class _AllRead(BaseException):
    """Ends the build. It is no error, so no plugin should hear of it."""


class _WholeSite(Site):
    def needs_other_pages(self, document: Document) -> bool:
        return True  # so that the layout has every page


class _Surveyor(BibplugPlugin):  # type: ignore[no-untyped-call]
    def new_site(self, project: Project) -> Site:
        return _WholeSite(project)

    def on_env(self, *arguments: Any, **options: Any) -> None:
        super().on_env(*arguments, **options)
        raise _AllRead


def _read(config_file: str, site_dir: str, report: Report) -> Site:
    config, options = load_site(config_file, site_dir, report)
    plugin = _Surveyor()
    plugin.report = report
    plugin.load_config(options or {})
    config.plugins["bibplug"] = plugin
    config.plugins.on_startup(command="build", dirty=False)
    try:
        with suppress(_AllRead):
            build(config)
    finally:
        config.plugins.on_shutdown()
    if options is None:
        report_site_scope(plugin.site.project)
    return plugin.site


@contextmanager
def _no_logging() -> Iterator[None]:
    disabled = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(disabled)


def _used_keys(site: Site) -> frozenset[str]:
    """A work is used if it is cited, or if a list shows it."""
    assert site.layout is not None
    find, documents = site.project.library.database.find, site.layout.documents
    cited = (find(work.key) for document in documents for spot in document.citations for work in spot.works)
    added = (key for document in documents for key in document.keys)
    listed = (key for page in site.layout.pages.values() for key in page.holders)
    return frozenset((*filter(None, cited), *added, *listed))
