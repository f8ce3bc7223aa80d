"""Giving the planner the records of Markdown pages, and the conventions that mkdocs-bibtex's users know."""

from collections.abc import Iterable

from bibplug.diagnostics import BibplugError, Diagnostic, Report
from bibplug.markdown.project import Project
from bibplug.markdown.reading.document import Document
from bibplug.markdown.settings import MarkdownSettings
from bibplug.planning.conventions import AnchorScheme, Borrowing, Conventions, Scope, Unlisted
from bibplug.planning.page_order import PageOrder
from bibplug.planning.plan import Plan

_ANCHORS = AnchorScheme(numbers_any_clash=False, counts_first_citation=False, marks_every_citation=True)


class PagesPlan(Plan):
    """The plan for the ``wanted`` pages. The ``citing`` ones come in reading order, and include those."""

    def __init__(
        self, project: Project, citing: Iterable[Document], wanted: Iterable[Document], scope: Scope, report: Report
    ) -> None:
        self.documents = {document.name: document for document in citing}
        records = {name: document.record for name, document in self.documents.items()}
        only = {document.name for document in wanted}
        conventions = _conventions(project.settings, scope)
        super().__init__(project.library, records, PageOrder(records), conventions, report, _stop, only)

    def serves(self, document: Document) -> bool:
        """Whether it was made for a reading of the page that asks for the same as this one."""
        return document.name in self.records and self.documents[document.name].requests == document.requests


def _conventions(settings: MarkdownSettings, scope: Scope) -> Conventions:
    has_own_lists = scope is Scope.PAGE and settings.bib_by_default
    return Conventions(
        scope=scope,
        borrowing=Borrowing.NONE if has_own_lists else Borrowing.FIRST,
        prefers_cited_lists=True,
        unlisted=Unlisted.APPENDED if settings.bib_by_default else Unlisted.BY_AUTHOR,
        unlisted_advice=f"add {settings.bib_command}, or turn bib_by_default on",
        follows_note_styles=settings.footnotes is not False,
        has_plain_marks=False,
        warns_of_duplicates=False,
        sorts_numbers=False,
        anchors=_ANCHORS,
    )


def _stop(diagnostic: Diagnostic, style: str) -> None:
    raise BibplugError(diagnostic.code, diagnostic.message, diagnostic.file, diagnostic.line)
