"""The ``cite`` and ``footcite`` domains."""

from collections.abc import Iterable
from typing import Any, ClassVar, cast

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.builders import Builder
from sphinx.domains import Domain
from sphinx.environment import BuildEnvironment

from bibplug.citing.text.citations import FORMS, WHOLE_ENTRY
from bibplug.citing.text.footnotes import FOOTNOTE_FORMS
from bibplug.sphinx.reading.roles import CiteRole
from bibplug.sphinx.records import DoctreeRecord
from bibplug.sphinx.site import Site
from bibplug.sphinx.writing.base import Writer


class CiteDomain(Domain):
    """Keeps the record of each page between builds."""

    name = "cite"
    label = "BibTeX citations"
    roles = {form: CiteRole(form) for form in (*FORMS, WHOLE_ENTRY)}  # noqa: RUF012
    initial_data: ClassVar[dict[str, Any]] = {"pages": {}}

    # Sphinx pickles only ``data``, so the database behind these stays out of the cache.
    is_check = False
    #: Set before any page is read.
    site: Site | None = None
    #: Set once all pages are read.
    writer: Writer | None = None

    @classmethod
    def of(cls, env: BuildEnvironment) -> "CiteDomain":
        """The domain of a build."""
        return cast(CiteDomain, env.get_domain(cls.name))

    @property
    def pages(self) -> dict[str, DoctreeRecord]:
        """The record of each page that has anything to record."""
        return cast("dict[str, DoctreeRecord]", self.data["pages"])

    def clear_doc(self, docname: str) -> None:
        self.pages.pop(docname, None)

    def merge_domaindata(self, docnames: Iterable[str], otherdata: dict[str, Any]) -> None:
        self.pages.update({name: otherdata["pages"][name] for name in docnames if name in otherdata["pages"]})

    def resolve_any_xref(
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        target: str,
        node: pending_xref,
        contnode: nodes.Element,
    ) -> list[tuple[str, Any]]:
        title = contnode.astext() if node.get("refexplicit") else None
        citation = self.writer and self.writer.any_citation(fromdocname, target, title)
        return [("cite:p", citation)] if citation else []


class FootCiteDomain(Domain):
    """Only a home for the ``footcite:*`` roles."""

    name = "footcite"
    label = "BibTeX footnote citations"
    roles = {form: CiteRole(form, is_footnote=True) for form in FOOTNOTE_FORMS}  # noqa: RUF012

    def merge_domaindata(self, docnames: Iterable[str], otherdata: dict[str, Any]) -> None:
        pass

    def resolve_any_xref(self, *args: object, **kwargs: object) -> list[tuple[str, Any]]:
        return []
