"""Reading a Zensical site for ``bibplug check``."""

import os
import tomllib
from collections.abc import Mapping
from contextlib import chdir
from importlib import import_module
from pathlib import Path
from typing import Any

import yaml

from bibplug.citing.audit import Survey
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.markdown.build import Build
from bibplug.markdown.extension import EXTENSION_NAMES, BibplugExtension
from bibplug.markdown.hosts import zensical
from bibplug.markdown.hosts.base import named_items, without_inventories
from bibplug.markdown.hosts.log import MessageLog
from bibplug.markdown.project import Project
from bibplug.markdown.reading.ahead import read_ahead


def survey(config_file: str, report: Report) -> Survey:
    """Have Zensical convert each page, and write nothing."""
    base = os.path.dirname(config_file)
    with chdir(base):
        # This also makes the site the one that Zensical's converters work for.
        config = import_module("zensical.config").parse_config(config_file)
        options = {**_options(config, config_file, report), "strict_entries": True}
        if docstrings := config["mdx_configs"].get("zensical.extensions.mkdocstrings"):
            docstrings["handlers"] = without_inventories(docstrings.get("handlers") or {})
        project = Project(options, base, MessageLog(report, lambda _: None), docs_dir=str(zensical.docs_dir_of(config)))
        build = Build(project, is_check=True)
        extension = BibplugExtension()
        extension.find_build = lambda host: build
        extension.put_in(config["markdown_extensions"])
        build.plan_site(read_ahead(project, zensical.page_sources(config, project), project.report))
        zensical.check_files_watched(config, project.watched_paths, project.report)
        return Survey(project.sources, base, project.settings, build.used_keys())


def _options(config: dict[str, Any], config_file: str, report: Report) -> Mapping[str, object]:
    """Those of the extension. A site that has only the plugin is checked as if it had heeded our advice."""
    of_plugin = _plugin_options(config_file)
    listed = [name for name in EXTENSION_NAMES if name in config["markdown_extensions"]]
    if of_plugin is None and not listed:
        message = 'this site does not use bibplug: put "bibplug" and its options in markdown_extensions'
        raise BibplugError(Code.BAD_SETTING, message, config_file)
    if not listed:
        message = (
            'Zensical ignores plugins, and will show raw keys: move "bibplug" and its options to markdown_extensions'
        )
        report(Diagnostic(Code.BAD_SETTING, message, config_file))
    elif of_plugin:
        message = f"Zensical ignores plugins: move {', '.join(of_plugin)} to bibplug in markdown_extensions"
        report(Diagnostic(Code.BAD_SETTING, message, config_file))
    of_extension = config["mdx_configs"].get(listed[0], {}) if listed else {}
    return {**(of_plugin or {}), **of_extension}


def _plugin_options(config_file: str) -> Mapping[str, object] | None:
    """Those of our plugin, if the file names it. Zensical's own reading drops the plugins that it does not have."""
    text = Path(config_file).read_text("utf-8")
    # The base loader builds no objects, so the tags in the file do not matter.
    values = tomllib.loads(text) if config_file.endswith(".toml") else yaml.load(text, yaml.BaseLoader)
    project = values.get("project") or values
    return dict(named_items(project.get("plugins"))).get("bibplug")
