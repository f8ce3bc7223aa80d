"""Learning what a site's pages cite before their turn comes, so that a page can be finished at once."""

import posixpath
import re
from collections.abc import Sequence
from html import unescape

from bibplug.diagnostics import BibplugError, Report
from bibplug.markdown.conversion import overriding_publisher
from bibplug.markdown.hosts.base import Host, Page, PageSource
from bibplug.markdown.project import Project, silence
from bibplug.markdown.reading import tokens
from bibplug.markdown.reading.document import Document
from bibplug.markdown.reading.reader import read_document
from bibplug.markdown.reading.titles import as_title
from bibplug.patterns import lazy

#: A page with none of these, and no list command, cites nothing. Most bring in text from elsewhere.
_SIGNS = ("@", "8<", ":::", "{%", "{{", "{!", "exec=")
_TITLE = lazy(r"<h1[^<>]*>(.*?)</h1>", re.DOTALL)
_NOT_WORDS = lazy(r'<a class="(?:headerlink|footnote-ref)"[^<>]*>[^<>]*</a>|<[^<>]*>')


def read_ahead(project: Project, sources: Sequence[PageSource], report: Report = silence) -> list[Document]:
    """A document for each page."""
    signs = (*_SIGNS, project.settings.bib_command, project.settings.full_bib_command)
    documents = []
    for source in sources:
        collector = _Collector(project, source.page, report)
        if "nocite" in source.page.front_matter or any(sign in source.text for sign in signs):
            collector.convert(source)
        documents.append(collector.document or collector.read("", ""))
    return documents


class _Collector:
    """The publisher while one page is read ahead."""

    def __init__(self, project: Project, page: Page, report: Report) -> None:
        self._project, self._page, self._report = project, page, report
        self.document: Document | None = None

    def convert(self, source: PageSource) -> None:
        restore = overriding_publisher.set(self)
        try:
            source.convert()
        except BibplugError:
            raise
        except Exception:  # Another extension's fault, which the host will show when the page has its turn.
            if self._report is not silence:
                raise
        finally:
            overriding_publisher.reset(restore)

    def read(self, html: str, source: str) -> Document:
        document = read_document(html, self._page, source, self._project, self._report)
        document.title, document.html = self._title(html), ""
        return document

    def open_project(self, host: Host) -> Project:
        return self._project

    def publish(self, html: str, source: str, project: Project, host: Host) -> str:
        self.document = self.read(html, source)
        return tokens.restored(html)

    def _title(self, html: str) -> str:
        """By MkDocs' rules."""
        if title := self._page.title or self._page.front_matter.get("title"):
            return str(title)
        if heading := _TITLE.search(html):
            return unescape(_NOT_WORDS.sub("", as_title(heading[1], self._project.library))).strip()
        name = posixpath.splitext(self._page.path)[0]
        if name in ("index", "README"):
            return "Home"
        words = re.sub("[-_]", " ", posixpath.basename(name))
        return words.capitalize() if words.islower() else words
