"""The MkDocs plugin. ProperDocs loads it unchanged."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from mkdocs.config.base import LegacyConfig
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.plugins import BasePlugin, CombinedEvent, event_priority
from mkdocs.structure.files import File, Files
from mkdocs.structure.nav import Navigation
from mkdocs.structure.pages import Page
from mkdocs.structure.toc import get_toc

from bibplug import static
from bibplug.collector import collector_paused
from bibplug.diagnostics import BibplugError, Code, Diagnostic
from bibplug.markdown.build import Build
from bibplug.markdown.extension import EXTENSION_NAMES, BibplugExtension
from bibplug.markdown.hosts.log import MKDOCS_LOG, describe
from bibplug.markdown.hosts.mkdocs import base_of, in_reading_order, language_of
from bibplug.markdown.project import Project
from bibplug.markdown.reading.tokens import with_comments
from bibplug.mkdocs import other_plugins
from bibplug.mkdocs.serving import Watcher, outdate_pages
from bibplug.mkdocs.site import PluginHost, Site

if TYPE_CHECKING:
    from jinja2 import Environment
    from mkdocs.livereload import LiveReloadServer

_ASSETS = {f"assets/bibplug/{path.name}": path for path in static.FILES}


class BibplugPlugin(BasePlugin[LegacyConfig]):  # type: ignore[no-untyped-call]
    """Adds the extension and its files to a site, and finishes the pages that depend on one another."""

    site: Site

    def __init__(self) -> None:
        self._options: dict[str, Any] = {}
        self._dirty = False
        self._watcher = Watcher()

    def load_config(self, options: dict[str, Any], config_file_path: str | None = None) -> tuple[list[Any], list[Any]]:
        """Keep the options for ``MarkdownSettings``, which checks them for every host."""
        self._options = dict(options)
        return super().load_config({}, config_file_path)

    def new_build(self, options: dict[str, Any], config: MkDocsConfig) -> Build:
        """The state of one build."""
        project = Project(options, base_of(config), MKDOCS_LOG, language_of(config), config.docs_dir)
        return Build(project, can_revisit=True)

    def on_startup(self, *, command: str, dirty: bool) -> None:
        """Having this event also keeps the plugin alive from one rebuild to the next."""
        self._dirty = dirty

    def on_config(self, config: MkDocsConfig) -> None:
        """Read the .bib files, and put our extension in place of any that the site lists itself."""
        if "bibtex" in config.plugins:
            message = 'bibplug replaces mkdocs-bibtex, and both would read each citation: take "bibtex" out of plugins'
            raise PluginError(describe(Diagnostic(Code.BAD_SETTING, message)))
        self._watcher.renew()
        options: dict[str, Any] = {}
        for name in EXTENSION_NAMES:
            options |= config.mdx_configs.get(name) or {}
        with _stopping_the_build(), collector_paused():
            build = self.new_build(options | self._options, config)
        self.site = Site(build, config)
        extension = BibplugExtension()
        extension.find_host = lambda md, source: self.site.host(md, source)
        extension.find_build = lambda host: self.site.build
        extension.put_in(config.markdown_extensions)
        if self.site.build.project.settings.assets:
            stylesheet, script = _ASSETS
            if stylesheet not in config.extra_css:
                config.extra_css.insert(0, stylesheet)  # so that the site's own rules win
            if script not in map(str, config.extra_javascript):
                config.extra_javascript.append(script)

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> None:
        """Add the stylesheet and the script, unless the site has files of the same names."""
        if not self.site.build.project.settings.assets:
            return
        for uri, path in _ASSETS.items():
            if files.get_file_from_path(uri) is None:
                files.append(File.generated(config, uri, abs_src_path=str(path)))

    @event_priority(-200)  # after the plugins that make pages or reorder them
    def on_nav(self, nav: Navigation, /, *, config: MkDocsConfig, files: Files) -> None:
        """Learn the reading order."""
        self.site.in_reading_order = lambda: in_reading_order(files, nav.pages)
        if self._dirty:
            outdate_pages(files, self.site.build.project.settings)

    @event_priority(-1000)  # so that the next text to be converted is this page
    def on_page_markdown(self, markdown: str, /, *, page: Page, config: MkDocsConfig, files: Files) -> str:
        """Python-Markdown runs no extension on an empty text, but front matter alone can ask for a list."""
        self.site.current = page
        return "<!-- -->" if "nocite" in page.meta and not markdown.strip() else markdown

    @event_priority(1000)  # before any other plugin sees the page
    def _finish_page(self, html: str, /, *, page: Page, config: MkDocsConfig, files: Files) -> str:
        """mkdocs-jupyter makes its pages without Python-Markdown."""
        if page.file.src_uri not in self.site.build.documents and "jp-RenderedMarkdown" in html:
            from bibplug.markdown.reading.html_text import mark_notebook

            md = other_plugins.notebook_converter(page, config)
            with _stopping_the_build():
                html = mark_notebook(html, self.site.build.project)
                html = self.site.build.add_page(html, page.markdown or "", PluginHost(md, self.site, page))
            html = with_comments(html)
            page.toc = get_toc(vars(md)["toc_tokens"])
        self.site.current = None
        return html

    @event_priority(-100)
    def _untypeset_headings(self, html: str, /, *, page: Page, config: MkDocsConfig, files: Files) -> None:
        other_plugins.untypeset_headings(page)

    on_page_content = CombinedEvent(_finish_page, _untypeset_headings)

    @event_priority(50)  # before mkdocs-autorefs, which resolves the links in notes
    def on_env(self, env: "Environment", /, *, config: MkDocsConfig, files: Files) -> None:
        """Every page has been read, and none is written or indexed yet."""
        with _stopping_the_build(), collector_paused():
            self.site.finish()
        self._watcher.watch(self.site.build.project.watched_paths)

    @event_priority(-50)
    def on_post_build(self, *, config: MkDocsConfig) -> None:
        """Another plugin may have written a page of its own from ours."""
        other_plugins.mend_print_page(config)

    def on_serve(self, server: "LiveReloadServer", /, *, config: MkDocsConfig, builder: object) -> None:
        """Rebuild when a .bib or .bst file changes."""
        self._watcher.start(server)

    def on_shutdown(self) -> None:
        """MkDocs keeps the plugin until the process ends, so let go of the server and of all that the build held."""
        self._watcher = Watcher()
        vars(self).pop("site", None)


@contextmanager
def _stopping_the_build() -> Iterator[None]:
    try:
        yield
    except BibplugError as error:
        raise PluginError(describe(error.diagnostic)) from error
