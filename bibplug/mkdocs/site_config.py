"""Loading a site's configuration where not all that it names is installed, as in a job that only runs checks."""

from collections.abc import Iterator
from typing import Any

import yaml
from markdown import Markdown
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import get_plugins
from mkdocs.utils import get_theme_names
from mkdocs.utils.yaml import get_yaml_loader, yaml_load

from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity
from bibplug.markdown.extension import EXTENSION_NAMES
from bibplug.markdown.hosts.base import named_items, without_inventories

#: Plugins that would take long, write beside the site or go to the network, without adding a citation.
_NEEDLESS = ("git", "htmlproofer", "info", "optimize", "privacy", "projects", "rss", "search", "social")
_MISSING = object()

Options = dict[str, Any]
_Named = tuple[str, Options]


def load_site(config_file: str, site_dir: str, report: Report) -> tuple[MkDocsConfig, Options | None]:
    """The configuration without the bibplug plugin, and that plugin's options if the site has it."""
    config = MkDocsConfig(config_file_path=config_file)
    with open(config_file, "rb") as file:
        values = _without_missing(yaml_load(file, _loader(config)))
    values = values if isinstance(values, dict) else {}
    plugins, extensions = list(_plugins(values.get("plugins"))), list(named_items(values.get("markdown_extensions")))
    ours = dict(plugins).get("bibplug")
    if ours is None and not any(name in EXTENSION_NAMES for name, _ in extensions):
        message = 'this site does not use bibplug: put "bibplug" in plugins, in place of any "bibtex"'
        raise BibplugError(Code.BAD_SETTING, message, config_file)

    theme = _usable_theme(values.get("theme"))
    installed = {name for full in get_plugins() for name in (full, f"/{full}", full.removeprefix(f"{theme['name']}/"))}
    plugins = [(name, _offline(name, options)) for name, options in plugins if _is_needed(name)]
    absent = [name for name, _ in plugins if name not in installed]
    absent += [name for name, _ in extensions if not _is_extension(name)]
    for name in absent:
        message = f'"{name}" is not installed, so any citations that it would add are not checked'
        report(Diagnostic(Code.BAD_SETTING, message, config_file, severity=Severity.NOTE))

    values |= {"site_dir": site_dir, "strict": False, "watch": [], "theme": theme}
    values["plugins"] = [{name: options} for name, options in plugins if name not in absent]
    values["markdown_extensions"] = [{name: options} for name, options in extensions if name not in absent]
    config.load_dict(values)
    for name, error in config.validate()[0]:
        raise BibplugError(Code.BAD_SETTING, f"MkDocs refuses the value of {name}: {error}", config_file)
    return config, ours


def _usable_theme(theme: Any) -> Options:
    options = theme if isinstance(theme, dict) else {"name": theme}
    return options if options.get("name") in get_theme_names() else {"name": "mkdocs"}


def _loader(config: MkDocsConfig) -> Any:
    """MkDocs' own, but a ``!!python/name`` that cannot be imported is no error."""
    loader: Any = get_yaml_loader(config=config)

    def forgiving(construct: Any) -> Any:
        def construct_or_miss(*arguments: object) -> object:
            try:
                return construct(*arguments)
            except yaml.constructor.ConstructorError:
                return _MISSING

        return construct_or_miss

    for prefix in ("tag:yaml.org,2002:python/name:", "tag:yaml.org,2002:python/object/apply:"):
        loader.add_multi_constructor(prefix, forgiving(loader.yaml_multi_constructors[prefix]))
    return loader


def _without_missing(value: Any) -> Any:
    """An option that names something absent falls back on its default."""
    if isinstance(value, dict):
        return {name: _without_missing(each) for name, each in value.items() if each is not _MISSING}
    if isinstance(value, list):
        return [_without_missing(each) for each in value if each is not _MISSING]
    return value


def _plugins(items: Any) -> Iterator[_Named]:
    """With those in Material's groups. bibplug counts even if it is switched off, as a site may do to serve faster."""
    for name, options in named_items(items):
        if name in ("group", "material/group"):
            members = _plugins(options.get("plugins"))
            yield from (member for member in members if options.get("enabled") or member[0] == "bibplug")
        elif name == "bibplug":
            yield name, {option: value for option, value in options.items() if option != "enabled"}
        else:
            yield name, options


def _is_needed(plugin: str) -> bool:
    return plugin != "bibplug" and plugin.rpartition("/")[2].partition("-")[0] not in _NEEDLESS


def _offline(plugin: str, options: Options) -> Options:
    if plugin != "mkdocstrings":
        return options
    return options | {"handlers": without_inventories(options.get("handlers"))}


def _is_extension(name: str) -> bool:
    try:
        Markdown().build_extension(name, {})
    except ImportError:
        return False
    except Exception:  # It is there, and wants its options.
        return True
    return True
