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

from bibplug.citing.audit import Survey
from bibplug.diagnostics import Report
from bibplug.markdown.build import Build
from bibplug.markdown.hosts.log import MessageLog
from bibplug.markdown.hosts.mkdocs import base_of
from bibplug.markdown.project import Project
from bibplug.mkdocs.plugin import BibplugPlugin
from bibplug.mkdocs.site_config import load_site


def survey(config_file: str, report: Report) -> Survey:
    """Read the site as a build would, and stop before anything is written."""
    # Snippets are looked for from the current folder.
    with tempfile.TemporaryDirectory() as site_dir, chdir(os.path.dirname(config_file)), _no_logging():
        config, options = load_site(config_file, site_dir, report)
        plugin = _Surveyor(report)
        plugin.load_config(options or {})
        config.plugins["bibplug"] = plugin
        config.plugins.on_startup(command="build", dirty=False)
        try:
            with suppress(_AllRead):
                build(config)
            project = plugin.site.build.project
            return Survey(project.sources, project.base, project.settings, plugin.site.build.used_keys())
        except Abort as error:
            # What MkDocs stops for, it logs; what it raises then says only "Aborted".
            raise error.__context__ or error  # noqa: B904 (its own cause must stay)
        finally:
            config.plugins.on_shutdown()


class _AllRead(BaseException):
    """Ends the build. It is no error, so no plugin should hear of it."""


class _Surveyor(BibplugPlugin):  # type: ignore[no-untyped-call]
    def __init__(self, report: Report) -> None:
        super().__init__()
        self._log = MessageLog(report, lambda _: None)

    def new_build(self, options: dict[str, Any], config: MkDocsConfig) -> Build:
        project = Project(options | {"strict_entries": True}, base_of(config), self._log, docs_dir=config.docs_dir)
        return Build(project, can_revisit=True, is_check=True)

    def on_env(self, *arguments: Any, **options: Any) -> None:
        super().on_env(*arguments, **options)
        raise _AllRead


@contextmanager
def _no_logging() -> Iterator[None]:
    disabled = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(disabled)
