"""Reading a site for ``bibplug check``."""

import logging
import os
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from typing import Any

from mkdocs.commands.build import build
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import Abort

from bibplug.citing.model import Survey
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.markdown.hosts.base import MessageLog
from bibplug.markdown.hosts.mkdocs import base_of
from bibplug.markdown.project import Project
from bibplug.mkdocs.plugin import BibplugPlugin
from bibplug.mkdocs.site import Site
from bibplug.mkdocs.site_config import load_site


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
    assert site.plan is not None
    return Survey(site.project.sources, site.project.base, site.project.settings, site.plan.used_keys())


class _AllRead(BaseException):
    """Ends the build. It is no error, so no plugin should hear of it."""


class _Surveyor(BibplugPlugin):  # type: ignore[no-untyped-call]
    def __init__(self, report: Report) -> None:
        super().__init__()
        self._log = MessageLog(report, lambda _: None)

    def new_site(self, options: dict[str, Any], config: MkDocsConfig) -> Site:
        project = Project(options | {"strict_entries": True}, base_of(config), self._log)
        return Site(project, config, is_check=True)

    def on_env(self, *arguments: Any, **options: Any) -> None:
        super().on_env(*arguments, **options)
        raise _AllRead


def _read(config_file: str, site_dir: str, report: Report) -> Site:
    config, options = load_site(config_file, site_dir, report)
    plugin = _Surveyor(report)
    plugin.load_config(options or {})
    config.plugins["bibplug"] = plugin
    config.plugins.on_startup(command="build", dirty=False)
    try:
        with suppress(_AllRead):
            build(config)
    finally:
        config.plugins.on_shutdown()
    return plugin.site


@contextmanager
def _no_logging() -> Iterator[None]:
    disabled = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(disabled)
