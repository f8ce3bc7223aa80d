"""The Python-Markdown extension, which hands each text to the build that it belongs to."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from markdown import Markdown
from markdown.extensions import Extension

from bibplug.diagnostics import BibplugError, Code, Diagnostic
from bibplug.markdown.build import Build
from bibplug.markdown.hosts.base import Host
from bibplug.markdown.hosts.log import MessageLog
from bibplug.markdown.hosts.recognition import host_of
from bibplug.markdown.project import Project
from bibplug.markdown.reading.conversion import Conversion
from bibplug.markdown.reading.processors import add_processors
from bibplug.planning.conventions import Scope

#: The names under which a site may list the extension.
EXTENSION_NAMES = ("bibplug", "bibplug.markdown.extension", "bibplug.markdown.extension:BibplugExtension")


class BibplugExtension(Extension):
    """Citations and reference lists. The options are those of ``MarkdownSettings``, and are checked on first use."""

    def __init__(self, **options: object) -> None:
        super().__init__()
        #: These give the host of a text, from its converter and source, and the host's build.
        #: The MkDocs plugin has its own of both.
        self.find_host: Callable[[Markdown, str], Host] = lambda md, source: host_of(md)
        self.find_build: Callable[[Host], Build] = partial(_current_build, options)

    def extendMarkdown(self, md: Markdown) -> None:
        add_processors(_WholeConversion(md, self))

    def put_in(self, extensions: list[Any]) -> None:
        """Replace any of ours that a site lists. The list is changed in place, since mkdocstrings holds on to it."""
        others = [each for each in extensions if not (each in EXTENSION_NAMES or isinstance(each, BibplugExtension))]
        extensions[:] = [*others, self]


def makeExtension(**options: object) -> BibplugExtension:
    """For loading by the module's name."""
    return BibplugExtension(**options)


class _WholeConversion(Conversion):
    def __init__(self, md: Markdown, extension: BibplugExtension) -> None:
        super().__init__(md)
        self._extension = extension

    def begin(self, source: str) -> None:
        """Only now has the host added all its processors, by which it is known."""
        super().begin(source)
        self.host, self._source = self._extension.find_host(self.md, source), source
        try:
            self._build = self._extension.find_build(self.host)
            self.project = self._build.project
            if not self.host.keeps_tokens:
                self._build.before_page(self.host)
        except BibplugError as error:
            self.host.fail(error)

    def finish(self, html: str) -> str:
        if self.host.keeps_tokens:
            return html
        try:
            return self._build.add_page(html, self._source, self.host)
        except BibplugError as error:
            self.host.fail(error)


@dataclass(eq=False)
class _Latest:
    """A site's latest build. Hosts make a new extension for each page, and the files should be read only once."""

    build: Build | None = None
    #: The ``Host.build`` that it was made for.
    made_for: object = None


@lru_cache(maxsize=8)
def _latest(options: str, base: str, log: MessageLog) -> _Latest:
    return _Latest()


def _current_build(options: Mapping[str, object], host: Host) -> Build:
    """The last one with these options, unless one of its files has changed or the host has begun another."""
    latest = _latest(repr(options), host.base, host.log)
    if latest.build is None or not latest.build.project.is_current():
        project = Project(options, host.base, host.log, host.language, host.docs_dir)
        _report_limits(project, host)
        latest.build, latest.made_for = Build(project), None
    if host.build is not latest.made_for and not host.keeps_tokens:
        latest.build, latest.made_for = Build(latest.build.project), host.build
    return latest.build


def _report_limits(project: Project, host: Host) -> None:
    if host.changed:
        message = (
            f"this version of {host.changed} does not tell the extension which page it is converting. Paths are "
            "taken from the current folder, front matter is not read, and each page has its own list; update bibplug"
        )
        project.report(Diagnostic(Code.BAD_SETTING, message))
    elif project.settings.scope is Scope.SITE and host.build is None:
        message = "scope: site needs MkDocs, ProperDocs or Zensical; here each page gets its own list"
        project.report(Diagnostic(Code.BAD_SETTING, message))
