"""Which works each list holds, and to which list each citation leads: for one page, or for a whole site."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from bibplug.citing.anchors import entry_anchor
from bibplug.citing.model import Reference
from bibplug.citing.selection import CitedKeys, select
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Severity
from bibplug.markdown.document import Document, ListSpot
from bibplug.markdown.project import Project
from bibplug.richtext import Ref, walk


@dataclass(eq=False)
class PlacedList:
    """A reference list on a page."""

    document: Document
    references: dict[str, Reference]
    #: The id of each entry.
    anchors: dict[str, str] = field(default_factory=dict)
    #: For each entry, the page and id of each citation.
    cited_at: dict[str, list[tuple[Document, str]]] = field(default_factory=dict)


@dataclass
class PageLists:
    """The lists of one page."""

    by_spot: dict[ListSpot, PlacedList] = field(default_factory=dict)
    #: The lists of cited works, in order.
    sections: list[PlacedList] = field(default_factory=list)
    #: The list that is added at the end.
    appended: PlacedList | None = None
    #: The best list for each key.
    holders: dict[str, PlacedList] = field(default_factory=dict)
    next_number: int = 1


class Layout:
    """The lists of some pages, which come in reading order. ``cited`` may know of more pages than these."""

    def __init__(self, project: Project, documents: Sequence[Document], cited: CitedKeys, *, one_list: bool) -> None:
        self._project, self._settings, self._cited, self._one_list = project, project.settings, cited, one_list
        self._site_list = cache(lambda style, start: project.library.make_list(cited.in_site(), style, start=start))
        self.documents = documents
        self.pages = {document.page.path: self._place_commands(document) for document in documents}
        # The lists that serve other pages too.
        placed = [each for page in self.pages.values() for each in page.by_spot.items()]
        self._of_the_site = _first_holders(each for spot, each in placed if one_list and not spot.choice)
        lends = one_list or not self._settings.bib_by_default
        self._filtered = _first_holders(each for spot, each in placed if lends and spot.choice)
        if not self._settings.footnotes:
            self._place_the_rest(documents)
            for document in documents:
                self._note_citations(document)

    def target(self, path: str, section: int, key: str) -> PlacedList | None:
        """The list that a citation leads to: the next on its page, the site's, any on its page, or another page's."""
        page = self.pages[path]
        if section < len(page.sections) and key in page.sections[section].references:
            return page.sections[section]
        return self._of_the_site.get(key) or page.holders.get(key) or self._filtered.get(key)

    def _place_commands(self, document: Document) -> PageLists:
        page = PageLists()
        sections = iter(_keys_by_section(document))
        for spot in document.lists:
            references = self._references(document, spot, page.next_number, next(sections) if not spot.choice else ())
            page.by_spot[spot] = placed = PlacedList(document, _by_key(references))
            if not spot.choice:
                page.sections.append(placed)
            if references and not spot.full:
                page.next_number = references[-1].number + 1
        # The lists of cited works come first, so that they get the plain anchors.
        for index, placed in enumerate(dict.fromkeys([*page.sections, *page.by_spot.values()]), 1):
            _claim_anchors(page, placed, index)
        return page

    def _references(self, document: Document, spot: ListSpot, number: int, keys: Sequence[str]) -> list[Reference]:
        library, style = self._project.library, spot.style or document.style
        restarts = spot.full or (self._one_list and not spot.choice)
        start = spot.start if spot.start is not None else 1 if restarts else number
        if spot.choice:
            try:
                keys = select(library, spot.choice, document.name, self._cited)
            except BibplugError as error:
                spot.report(Diagnostic(error.diagnostic.code, error.diagnostic.message))
            return library.make_list(keys, style, closed=True, start=start)
        if self._one_list:
            return self._site_list(style, start)
        return [] if self._settings.footnotes else library.make_list(keys, style, start=start)

    def _place_the_rest(self, documents: Sequence[Document]) -> None:
        """End each page with the works that it cites and no list holds."""
        unlisted = {
            document: keys
            for document in documents
            if (keys := [key for key in document.keys if not self.target(document.page.path, 0, key)])
        }
        if not self._settings.bib_by_default:
            self._report_unlisted(unlisted)
            return
        shared = self._shared_numbering(key for keys in unlisted.values() for key in keys) if self._one_list else None
        for document, keys in unlisted.items():
            page = self.pages[document.page.path]
            if shared is None:
                references = self._project.library.make_list(keys, document.style, start=page.next_number)
            else:
                references = _part_of(shared, keys)
            page.appended = PlacedList(document, _by_key(references))
            _claim_anchors(page, page.appended, len(page.by_spot) + 1)

    def _shared_numbering(self, keys: Iterable[str]) -> dict[str, Reference]:
        """One list for the site, numbered on from the entries that citations already lead to."""
        taken = [self._filtered[key].references[key].number for key in self._cited.in_site() if key in self._filtered]
        return _by_key(self._project.library.make_list(list(keys), start=max(taken, default=0) + 1))

    def _report_unlisted(self, unlisted: dict[Document, list[str]]) -> None:
        for document, keys in unlisted.items():
            if document.page.excerpt_on is None:
                message = (
                    f'"{keys[0]}" is in no list, so it is cited by author and year; '
                    f"add {self._settings.bib_command}, or turn bib_by_default on"
                )
                # mkdocs-bibtex accepts a page like this, so in its scope a strict build must too.
                severity = Severity.WARNING if self._one_list else Severity.NOTE
                self._project.report(Diagnostic(Code.KEY_NOT_FOUND, message, document.page.file, None, severity))

    def _note_citations(self, document: Document) -> None:
        for spot in document.citations:
            for key, anchor in spot.anchors.items():
                if placed := self.target(document.page.path, spot.section, key):
                    placed.cited_at.setdefault(key, []).append((document, anchor))


def _keys_by_section(document: Document) -> list[list[str]]:
    """For each list of cited works, the keys cited since the one before. The last takes the rest of the page too."""
    sections: list[list[str]] = [[] for spot in document.lists if not spot.choice]
    if sections:
        for spot in document.citations:
            sections[min(spot.section, len(sections) - 1)] += spot.anchors
        sections[-1] += document.uncited
    return sections


def _first_holders(lists: Iterable[PlacedList]) -> dict[str, PlacedList]:
    return {key: placed for placed in reversed(list(lists)) for key in placed.references}


def _claim_anchors(page: PageLists, placed: PlacedList, index: int) -> None:
    for key in placed.references:
        wanted = entry_anchor(key, str(index)) if key in page.holders else entry_anchor(key)
        placed.anchors[key] = placed.document.new_id(wanted)
        page.holders.setdefault(key, placed)


def _part_of(references: dict[str, Reference], keys: Iterable[str]) -> list[Reference]:
    """The entries with these keys, and those that they refer to."""
    chosen: dict[str, Reference] = {}
    waiting = list(keys)
    while waiting:
        if (key := waiting.pop()) in references and key not in chosen:
            chosen[key] = references[key]
            waiting += [node.key for node in walk(chosen[key].body) if isinstance(node, Ref)]
    return sorted(chosen.values(), key=lambda reference: reference.number)


def _by_key(references: Iterable[Reference]) -> dict[str, Reference]:
    return {reference.key: reference for reference in references}
