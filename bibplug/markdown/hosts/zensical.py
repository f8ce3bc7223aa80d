"""Zensical, which shows no log, counts no warning of an extension, and does not convert a page that it has cached."""

import atexit
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property, partial
from importlib import import_module
from pathlib import Path
from types import TracebackType
from typing import Any, NoReturn
from urllib.parse import quote

from markdown import Markdown

from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity
from bibplug.markdown.hosts.base import Host, Page, PageSource, processor_with
from bibplug.markdown.hosts.log import MessageLog, describe
from bibplug.markdown.project import Project
from bibplug.patterns import lazy
from bibplug.planning.conventions import Scope

_FRONT_MATTER = lazy(r"---[ \t]*\n(.*?\n)(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.DOTALL)
_INDEXES = ("index.md", "README.md")
#: The versions whose cache our tests have seen. In no other do we touch it.
_KNOWN_CACHES = ("0.1.6",)
# A cached page names its source near its start.
_CACHE_HEAD = 2_000


class _Run:
    """The messages of this process, and what must happen when it ends. Zensical has no event for the end of a build."""

    def __init__(self) -> None:
        self.config: Mapping[str, Any] = {}
        #: The path of the page that is being converted.
        self.page = ""
        self.is_reading_ahead = False
        self.last_action: Callable[[], None] = lambda: None
        self._warned_pages: list[str] = []
        atexit.register(self._end)

    @cached_property
    def build_flags(self) -> Mapping[str, object] | None:
        """Those of ``zensical build``, or None under any other command. They do not reach the configuration."""
        if sys.argv[1:2] != ["build"]:
            return None
        # Pages are converted in another thread than the command's, so its parser is asked again.
        command = import_module("zensical.main").cli.commands["build"]
        return dict(command.make_context("build", sys.argv[2:], resilient_parsing=True).params)

    @property
    def is_build(self) -> bool:
        return self.build_flags is not None

    def warn(self) -> None:
        """Count a warning about the current page."""
        flags = self.build_flags
        if not self._warned_pages and flags is not None and (flags.get("strict") or self.config.get("strict")):
            # At exit it would be too late to change the status, so the command calls us when it returns.
            import_module("zensical.main").cli.result_callback()(self._abort)
        self._warned_pages.append(self.page)

    def _abort(self, *results: object, **options: object) -> NoReturn:
        atexit.unregister(self._end)
        self._end()
        sys.exit(f"bibplug: aborted with {len(self._warned_pages)} warning(s) in strict mode")

    def _end(self) -> None:
        self.last_action()
        if not self._warned_pages:
            return
        version = import_module("zensical").version()
        if version in _KNOWN_CACHES:
            self._forget_warned_pages()
        else:
            _TERMINAL.inform(
                f"Zensical {version} has not been tested, so its cache is left as it is. "
                "A page that it has cached does not warn again: build with --clean to hear every warning"
            )

    def _forget_warned_pages(self) -> None:
        """Take them out of the cache, so that the next build converts them, and warns, again."""
        names = [json.dumps({"Source": path}, ensure_ascii=False, separators=(",", ":")) for path in self._warned_pages]
        for file in Path(self.config.get("root_dir", ""), ".cache").glob("[0-9]*"):
            with suppress(OSError):
                with file.open("rb") as content:
                    head = content.read(_CACHE_HEAD).decode(errors="replace")
                if any(name in head for name in names):
                    file.unlink()


_run = _Run()


def _report(diagnostic: Diagnostic) -> None:
    print(describe(diagnostic), file=sys.stderr)
    if diagnostic.severity is not Severity.NOTE:
        _run.warn()


_TERMINAL = MessageLog(_report, lambda message: print(f"bibplug: {message}", file=sys.stderr))


def _show_without_traceback(error: BibplugError) -> None:
    """Zensical ends the build by raising an error of its own that quotes ours, and Python would print all of that."""
    usual_hook = sys.excepthook

    def hook(kind: type[BaseException], raised: BaseException, traceback: TracebackType | None) -> None:
        if str(error) in str(raised):
            print(describe(error.diagnostic), file=sys.stderr)
        else:
            usual_hook(kind, raised, traceback)

    sys.excepthook = hook


def zensical_host(md: Markdown) -> Host:
    """The host of a converter that has processors from Zensical."""
    context = processor_with(md, "zensical", "page", "config")
    if context and isinstance(context.config, Mapping) and {"root_dir", "docs_dir"} <= context.config.keys():
        return ZensicalHost(md, context.config, context.page)
    # Other hosts can load Zensical's extensions too.
    is_running = "zensical.markdown.render" in sys.modules
    return Host(md, _TERMINAL, changed="zensical") if is_running else Host(md)


class ZensicalHost(Host):
    """From the configuration and the page of Zensical's rendering context."""

    def __init__(self, md: Markdown, config: Mapping[str, Any], page: Any) -> None:
        super().__init__(md, _TERMINAL)
        self._config, self._page = config, page
        _run.config, _run.page = config, page.path

    @property
    def base(self) -> str:
        return os.path.abspath(str(self._config["root_dir"]))

    @property
    def language(self) -> str:
        return str(self._config.get("theme", {}).get("language") or "")

    @property
    def docs_dir(self) -> str:
        return str(docs_dir_of(self._config))

    @property
    def build(self) -> object:
        return self._config

    @property
    def keeps_tokens(self) -> bool:
        return _run.is_reading_ahead or super().keeps_tokens

    def page(self) -> Page:
        file = str(docs_dir_of(self._config) / self._page.path)
        return Page(self._page.path, self._page.url, file, self._page.meta, links_by_path=True)

    def sources(self, project: Project) -> Iterator[PageSource]:
        yield from page_sources(self._config, project)
        # Each conversion makes its page the current one, for docstrings and cross-references.
        for extension in self._config["markdown_extensions"]:
            if "page" in getattr(extension, "_kwargs", ()):
                extension._kwargs["page"] = self._page
        import_module("zensical.extensions.autorefs").set_autorefs_page(self._page)
        _run.page = self._page.path

    def after_page(self, project: Project) -> None:
        check_files_watched(self._config, project.newly_read(), self.log.report)
        _run.last_action = project.inform

    def fail(self, error: BibplugError) -> NoReturn:
        if _run.is_build:
            _show_without_traceback(error)
        raise error


def _check_pages_watched(config: Mapping[str, Any], report: Report) -> None:
    """With one numbering, an edit to one page changes others. Only ``watch`` makes Zensical convert those again."""
    for name in _unwatched(config, [str(docs_dir_of(config))]):
        message = f'add "{name}" to `watch` in the configuration, or with scope: site Zensical will show stale numbers'
        report(Diagnostic(Code.BAD_SETTING, message))


def check_files_watched(config: Mapping[str, Any], paths: Iterable[str], report: Report) -> None:
    """Zensical knows nothing of the .bib and .bst files."""
    for name in _unwatched(config, paths):
        message = f'add "{name}" to `watch` in the configuration, or Zensical will not see it change'
        report(Diagnostic(Code.BAD_SETTING, message, severity=Severity.NOTE))


def _unwatched(config: Mapping[str, Any], paths: Iterable[str]) -> Iterator[str]:
    for path in paths:
        watched = (Path(config["root_dir"], each).resolve() for each in config.get("watch", ()))
        if not any(map(Path(path).resolve().is_relative_to, watched)):
            yield Path(os.path.relpath(path, config["root_dir"])).as_posix()


def page_sources(config: Mapping[str, Any], project: Project) -> Iterator[PageSource]:
    """A site's pages in reading order, each to be converted by Zensical itself, with its docstrings and macros."""
    if project.settings.scope is Scope.SITE:
        _check_pages_watched(config, project.report)
    on_disk = list(_page_paths(config))
    titles = dict(_nav_titles(config["nav"]))
    for path in dict.fromkeys([*(path for path in titles if path in on_disk), *on_disk]):
        file = docs_dir_of(config) / path
        text, front_matter = _split_front_matter(file.read_text("utf-8-sig", "replace"))
        page = Page(path, _url(path, config["use_directory_urls"]), str(file), front_matter, titles.get(path, ""))
        yield PageSource(page, text, partial(_html_with_tokens, text, page))


def _html_with_tokens(text: str, page: Page) -> str:
    render = import_module("zensical.markdown.render").render
    _run.is_reading_ahead = True
    try:
        return str(render(text, page.path, page.url, json.dumps(page.front_matter, default=str))["content"])
    finally:
        _run.is_reading_ahead = False


def docs_dir_of(config: Mapping[str, Any]) -> Path:
    return Path(os.path.abspath(os.path.join(config["root_dir"], config["docs_dir"])))


def _page_paths(config: Mapping[str, Any]) -> Iterator[str]:
    """In the order of a site with no ``nav``: a folder's index, its other pages, then its folders."""
    patterns = [".*", "/templates/", config.get("exclude_docs") or ""]
    if _run.is_build:
        patterns.append(config.get("draft_docs") or "")
    excluded = import_module("pathspec").GitIgnoreSpec.from_lines("\n".join(patterns).splitlines())
    docs_dir = docs_dir_of(config)
    for folder, folders, files in os.walk(docs_dir, followlinks=True):
        folders.sort()
        for name in sorted(files, key=lambda name: (name not in _INDEXES, name)):
            path = Path(folder, name).relative_to(docs_dir).as_posix()
            is_hidden_by_index = name == "README.md" and "index.md" in files
            if name.endswith(".md") and not is_hidden_by_index and not excluded.match_file(path):
                yield path


def _nav_titles(items: Iterable[Any]) -> Iterator[tuple[str, str]]:
    for item in items:
        if isinstance(item, list):
            yield from _nav_titles(item)
            continue
        if item["url"]:
            yield item["url"].removeprefix("./"), item["title"] or ""
        yield from _nav_titles(item["children"])


def _url(path: str, use_directory_urls: bool) -> str:
    folder, slash, name = path.rpartition("/")
    if name in _INDEXES:
        name = "" if use_directory_urls else "index.html"
    else:
        name = name.removesuffix(".md") + ("/" if use_directory_urls else ".html")
    return quote(folder + slash + name)


def _split_front_matter(text: str) -> tuple[str, dict[str, object]]:
    import yaml

    if found := _FRONT_MATTER.match(text):
        with suppress(yaml.YAMLError):
            if isinstance(values := yaml.safe_load(found[1]), dict):
                return text[found.end() :], values
    return text, {}
