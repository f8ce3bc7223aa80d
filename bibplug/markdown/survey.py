"""Reading a Zensical site for ``bibplug check``."""

import os
from collections.abc import Mapping
from contextlib import chdir
from typing import Any

from bibplug.citing.model import Survey
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.markdown.extension import EXTENSION_NAMES
from bibplug.markdown.hosts import zensical
from bibplug.markdown.hosts.base import MessageLog, without_inventories
from bibplug.markdown.planning import PagesPlan
from bibplug.markdown.project import Project
from bibplug.markdown.read_ahead import read_ahead
from bibplug.planning.conventions import Scope


def survey(config_file: str, report: Report) -> Survey:
    """Have Zensical convert each page, and write nothing."""
    config_file, found = os.path.abspath(config_file), list[Diagnostic]()
    try:
        with chdir(os.path.dirname(config_file)):
            site = _read(config_file, found.append)
    except BibplugError:
        raise
    except Exception as error:  # extensions may raise anything
        reason = " ".join(str(error).split()) or type(error).__name__
        raise BibplugError(Code.BAD_SETTING, f"Zensical cannot read this site: {reason}", config_file) from None
    for diagnostic in found:
        report(diagnostic)
    return site


def _read(config_file: str, report: Report) -> Survey:
    config = zensical.load_config(config_file)
    options = _options(config, config_file, report)
    if docstrings := config["mdx_configs"].get("zensical.extensions.mkdocstrings"):
        docstrings["handlers"] = without_inventories(docstrings.get("handlers") or {})
    project = Project(
        {**options, "strict_entries": True}, os.path.dirname(config_file), MessageLog(report, lambda _: None)
    )
    documents = read_ahead(project, zensical.page_sources(config), project.report)
    if project.settings.scope is Scope.SITE:
        zensical.check_pages_watched(config, project.report)
        plans = [PagesPlan(project, documents, Scope.SITE, project.report)]
    else:
        plans = [PagesPlan(project, [document], Scope.PAGE, project.report) for document in documents]
    zensical.check_files_watched(config, project.watched_paths, project.report)
    used_keys = frozenset[str]().union(*(plan.used_keys() for plan in plans))
    return Survey(project.sources, project.base, project.settings, used_keys)


def _options(config: dict[str, Any], config_file: str, report: Report) -> Mapping[str, object]:
    """Those of the extension. A site that has only the plugin is checked as if it had heeded our advice."""
    of_plugin = zensical.plugin_options(config_file, "bibplug")
    listed = [name for name in EXTENSION_NAMES if name in config["markdown_extensions"]]
    if of_plugin is None and not listed:
        message = 'this site does not use bibplug: put "bibplug" and its options in markdown_extensions'
        raise BibplugError(Code.BAD_SETTING, message, config_file)
    if not listed:
        message = (
            'Zensical ignores plugins, and will show raw keys: move "bibplug" and its options to markdown_extensions'
        )
        report(Diagnostic(Code.BAD_SETTING, message, config_file))
        config["markdown_extensions"].append(EXTENSION_NAMES[0])
    elif of_plugin:
        message = f"Zensical ignores plugins: move {', '.join(of_plugin)} to bibplug in markdown_extensions"
        report(Diagnostic(Code.BAD_SETTING, message, config_file))
    of_extension = config["mdx_configs"].get(listed[0], {}) if listed else {}
    return {**(of_plugin or {}), **of_extension}
