"""The state that the processors of one converter share."""

from typing import Protocol

from markdown import Markdown

from bibplug.collector import collector_paused
from bibplug.diagnostics import BibplugError
from bibplug.markdown.document import Document
from bibplug.markdown.hosts import Host
from bibplug.markdown.project import Project
from bibplug.markdown.reading import read_document
from bibplug.markdown.titles import as_title, without_dividers


class Publisher(Protocol):
    """What differs between the extension alone, which sees one page, and the MkDocs plugin, which sees them all."""

    def open_project(self, host: Host) -> Project:
        """The settings and library for the next page."""

    def publish(self, project: Project, document: Document, host: Host) -> str:
        """The HTML to give back for a page."""


class Conversion:
    """The conversion of one text after another. Each begins afresh, whether or not the converter was reset."""

    host: Host
    project: Project

    def __init__(self, md: Markdown, publisher: Publisher) -> None:
        self.md, self._publisher = md, publisher
        self._lines: list[str] = []
        #: Until the tree is finished, what comes to be postprocessed is a heading, for a title.
        self.tree_is_finished = False

    def begin(self, lines: list[str]) -> None:
        """Only now has the host added all its processors, by which it is known."""
        self.host, self._lines, self.tree_is_finished = Host.of(self.md), list(lines), False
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
                if not is_whole_text:
                    return as_title(html, self.project.library)
                document = read_document(html, self.host.page(), "\n".join(self._lines), self.project)
                return self._publisher.publish(self.project, document, self.host)
        except BibplugError as error:
            self.host.fail(error)
