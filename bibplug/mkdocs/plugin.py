"""The MkDocs plugin. ProperDocs loads it unchanged."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mkdocs.config.base import LegacyConfig
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.plugins import BasePlugin, event_priority
from mkdocs.structure.files import File, Files
from mkdocs.structure.nav import Navigation

from bibplug import static
from bibplug.diagnostics import BibplugError, Report
from bibplug.markdown.extension import BibplugExtension
from bibplug.markdown.hosts import MKDOCS_LOGGER, describe, log
from bibplug.markdown.project import Project
from bibplug.mkdocs.site import Site

if TYPE_CHECKING:
    from jinja2 import Environment
    from mkdocs.livereload import LiveReloadServer

#: The names under which a site may list the extension as well.
EXTENSION_NAMES = ("bibplug", "bibplug.markdown.extension", "bibplug.markdown.extension:BibplugExtension")

_ASSETS = {f"assets/bibplug/{path.name}": path for path in static.FILES}


class BibplugPlugin(BasePlugin[LegacyConfig]):  # type: ignore[no-untyped-call]
    """Adds the extension and its files to a site, and finishes the pages that depend on one another."""

    site: Site

    def __init__(self) -> None:
        self.report: Report = partial(log, MKDOCS_LOGGER)
        self._options: dict[str, Any] = {}
        self._nav: Navigation | None = None
        self._dirty = False
        self._server: LiveReloadServer | None = None
        self._watched: set[str] = set()

    def load_config(self, options: dict[str, Any], config_file_path: str | None = None) -> tuple[list[Any], list[Any]]:
        """Keep the options for ``MarkdownSettings``, which checks them for every host."""
        self._options = dict(options)
        return super().load_config({}, config_file_path)

    def new_site(self, project: Project) -> Site:
        """The state of one build."""
        return Site(project)

    def on_startup(self, *, command: str, dirty: bool) -> None:
        """Having this event also keeps the plugin alive from one rebuild to the next."""
        self._dirty = dirty

    def on_config(self, config: MkDocsConfig) -> None:
        """Read the .bib files, and put our extension in place of any that the site lists itself."""
        options: dict[str, Any] = {}
        for name in EXTENSION_NAMES:
            options |= config.mdx_configs.get(name) or {}
        with _stopping_the_build():
            base = os.path.dirname(os.path.abspath(config.config_file_path or "mkdocs.yml"))
            self.site = self.new_site(Project(options | self._options, base, self.report))
        extension = BibplugExtension()
        extension.publisher = self.site
        # In place, since mkdocstrings holds on to the list.
        extensions: list[Any] = config.markdown_extensions
        extensions[:] = [*(each for each in extensions if not _is_ours(each)), extension]
        if self.site.project.settings.assets:
            stylesheet, script = _ASSETS
            if stylesheet not in config.extra_css:
                config.extra_css.insert(0, stylesheet)  # so that the site's own rules win
            if script not in map(str, config.extra_javascript):
                config.extra_javascript.append(script)

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> None:
        """Add the stylesheet and the script, unless the site has files of the same names."""
        for uri, path in _ASSETS.items() if self.site.project.settings.assets else ():
            if files.get_file_from_path(uri) is None:
                files.append(File.generated(config, uri, abs_src_path=str(path)))

    @event_priority(-200)  # after the plugins that make pages or reorder them
    def on_nav(self, nav: Navigation, /, *, config: MkDocsConfig, files: Files) -> None:
        """Learn the reading order."""
        self._nav = nav
        for file in files.documentation_pages() if self._dirty else ():
            self._outdate(file)

    @event_priority(50)  # before mkdocs-autorefs, which resolves the links in notes
    def on_env(self, env: "Environment", /, *, config: MkDocsConfig, files: Files) -> None:
        """Every page has been read, and none is written or indexed yet."""
        in_nav = [page.file for page in self._nav.pages] if self._nav else []
        pages = {file.src_uri: file.page for file in (*in_nav, *files) if file.page}
        with _stopping_the_build():
            self.site.finish(list(pages.values()))
        self._watch()

    def on_serve(self, server: "LiveReloadServer", /, *, config: MkDocsConfig, builder: object) -> None:
        """Rebuild when a .bib or .bst file changes."""
        self._server, self._watched = server, set()
        self._watch()

    def _watch(self) -> None:
        """After each build, since an edit may have named a new file."""
        for path in self.site.project.watched_paths if self._server else ():
            if self._server and path not in self._watched:
                self._watched.add(path)
                self._server.watch(path)

    def _outdate(self, file: File) -> None:
        """Have --dirty rebuild a page that cites or lists, since its numbers depend on more than its own file."""
        if file.is_modified():
            return
        settings = self.site.project.settings
        source, built = file.content_bytes, Path(file.abs_dest_path).read_bytes()
        may_cite = any(word.encode() in source for word in ("@", settings.bib_command, settings.full_bib_command))
        if may_cite or b"nocite" in source or b"bibplug-" in built:
            os.utime(file.abs_dest_path, (0, 0))


def _is_ours(extension: object) -> bool:
    return extension in EXTENSION_NAMES or isinstance(extension, BibplugExtension)


@contextmanager
def _stopping_the_build() -> Iterator[None]:
    try:
        yield
    except BibplugError as error:
        raise PluginError(describe(error.diagnostic)) from error
