"""Learning what a site's pages cite before their turn comes, so that a page can be finished at once."""

import posixpath
import re
from collections.abc import Iterable
from html import unescape

from bibplug.citing.library import Library
from bibplug.diagnostics import BibplugError, Report
from bibplug.markdown.hosts.base import Page, PageSource
from bibplug.markdown.project import Project, silence
from bibplug.markdown.reading.document import Document
from bibplug.markdown.reading.reader import read_document
from bibplug.markdown.reading.titles import as_title
from bibplug.markdown.settings import MarkdownSettings
from bibplug.patterns import lazy

#: A page with none of these, and no list command, cites nothing. Most bring in text from elsewhere.
_SIGNS = ("@", "8<", ":::", "{%", "{{", "{!", "exec=")
_TITLE = lazy(r"<h1[^<>]*>(.*?)</h1>", re.DOTALL)
_NOT_WORDS = lazy(r'<a class="(?:headerlink|footnote-ref)"[^<>]*>[^<>]*</a>|<[^<>]*>')


def read_ahead(project: Project, sources: Iterable[PageSource], report: Report = silence) -> list[Document]:
    """A document for each page."""
    documents = []
    for source in sources:
        html = _html_with_tokens(source, project.settings, is_quiet=report is silence)
        document = read_document(html, source.page, source.text, project, report)
        document.title, document.html = _title(html, source.page, project.library), ""
        documents.append(document)
    return documents


def _html_with_tokens(source: PageSource, settings: MarkdownSettings, *, is_quiet: bool) -> str:
    signs = (*_SIGNS, settings.bib_command, settings.full_bib_command)
    if "nocite" not in source.page.front_matter and not any(sign in source.text for sign in signs):
        return ""
    try:
        return source.convert()
    except Exception as error:
        if isinstance(error, BibplugError) or not is_quiet:
            raise
        return ""  # It is another extension's fault, which the host will show when the page has its turn.


def _title(html: str, page: Page, library: Library) -> str:
    """By MkDocs' rules."""
    if title := page.title or page.front_matter.get("title"):
        return str(title)
    if heading := _TITLE.search(html):
        return unescape(_NOT_WORDS.sub("", as_title(heading[1], library))).strip()
    name = posixpath.splitext(page.path)[0]
    if name in ("index", "README"):
        return "Home"
    words = re.sub("[-_]", " ", posixpath.basename(name))
    return words.capitalize() if words.islower() else words
