"""The state that the processors of one converter share."""

from contextvars import ContextVar
from typing import Protocol

from markdown import Markdown

from bibplug.collector import collector_paused
from bibplug.diagnostics import BibplugError
from bibplug.markdown.hosts import host_of
from bibplug.markdown.hosts.base import Host
from bibplug.markdown.project import Project
from bibplug.markdown.reading.titles import as_title, without_dividers


class Publisher(Protocol):
    """What differs between the extension alone, the MkDocs plugin, and a reading of pages ahead of their turn."""

    def open_project(self, host: Host) -> Project:
        """The settings and library for the next page."""

    def publish(self, html: str, source: str, project: Project, host: Host) -> str:
        """The HTML to give back for a text, from that which has our tokens."""


#: Takes over every conversion while it is set. A host makes its converters itself, so there is no other way in.
overriding_publisher: ContextVar[Publisher | None] = ContextVar("overriding_publisher", default=None)


class Conversion:
    """The conversion of one text after another. Each begins afresh, whether or not the converter was reset."""

    host: Host
    project: Project

    def __init__(self, md: Markdown, publisher: Publisher) -> None:
        self.md, self._own_publisher = md, publisher
        self._source = ""
        #: Until the tree is finished, what comes to be postprocessed is a heading, for a title.
        self.tree_is_finished = False

    @property
    def _publisher(self) -> Publisher:
        return overriding_publisher.get() or self._own_publisher

    def begin(self, lines: list[str]) -> None:
        """Only now has the host added all its processors, by which it is known."""
        self.host, self._source, self.tree_is_finished = host_of(self.md), "\n".join(lines), False
        try:
            self.project = self._publisher.open_project(self.host)
        except BibplugError as error:
            self.host.fail(error)

    def key_exists(self, key: str) -> bool:
        """Whether the .bib files have a key, in any letter case."""
        return self.project.library.database.find(key) is not None

    def postprocess(self, html: str) -> str:
        """Replace the tokens, unless they are on their way to another converter."""
        html = without_dividers(html)
        is_whole_text, self.tree_is_finished = self.tree_is_finished, False
        if not hasattr(self, "project") or (is_whole_text and self.host.makes_fragment):
            return html
        try:
            with self.project.lock, collector_paused():
                if is_whole_text:
                    return self._publisher.publish(html, self._source, self.project, self.host)
                return as_title(html, self.project.library)
        except BibplugError as error:
            self.host.fail(error)
