"""The warnings about a page. They come from its record, so a rebuild gives the same ones as a clean build."""

from collections.abc import Sequence

from bibplug.citing.library import Library
from bibplug.diagnostics import Code, Diagnostic, Report
from bibplug.planning.conventions import Conventions, Unlisted
from bibplug.planning.keys import KeyReader
from bibplug.planning.records import CitationRecord, PageRecord, Place
from bibplug.planning.results import Bibliography, ListedEntry, Shown
from bibplug.planning.targets import Targets
from bibplug.richtext import plain_text

_Placed = tuple[ListedEntry, Place]


class Checker:
    """Finds what would mislead a reader."""

    def __init__(
        self,
        library: Library,
        reader: KeyReader,
        targets: Targets,
        conventions: Conventions,
        report: Report,
        *,
        is_complete: bool,
    ) -> None:
        self._library, self._reader, self._targets = library, reader, targets
        self._conventions, self._report = conventions, report
        #: False if entries were lost to an error that has been reported.
        self._is_complete = is_complete

    def check_page(
        self,
        page: str,
        record: PageRecord,
        lists: Sequence[Bibliography],
        citations: Sequence[Shown | None],
        needs_lists: bool,
    ) -> None:
        """Report on a page's lists, and on its citations, of which ``citations`` has the results."""
        warns_of_duplicates = self._conventions.warns_of_duplicates
        labelled = _labelled_entries(lists) if warns_of_duplicates else []
        self._check_repeats(labelled)
        needs_lists = needs_lists and self._conventions.unlisted is Unlisted.MISSING
        for citation, shown in zip(record.citations, citations, strict=True):
            for work in citation.citation.works:
                # A key that led to an entry just as it was typed is sound, though its list may not be.
                if warns_of_duplicates or not (shown and work.key in shown.entries):
                    self._check_key(work.key, page, citation, needs_list=needs_lists and not citation.is_footnote)
            if warns_of_duplicates and shown and shown.text:
                labelled += [(entry, citation.place) for entry in shown.entries.values()]
        self._check_labels(labelled)

    def _check_key(self, typed: str, page: str, citation: CitationRecord, *, needs_list: bool) -> None:
        if not citation.leads_to_list:
            self._check_spelling(typed, citation.place)
        elif target := self._targets.find(typed, page, citation.lists_before):
            prefix = target.entry.bibliography.record.key_prefix
            self._check_spelling(typed.removeprefix(prefix), citation.place)
            if target.rival and self._conventions.warns_of_duplicates:
                self._report_rivals(typed, target.entry.bibliography, target.rival.bibliography)
        elif needs_list and self._reader.readings(typed):
            self._report_unlisted(typed, citation)
        else:
            self._check_spelling(typed, citation.place)

    def _check_spelling(self, typed: str, place: Place) -> None:
        if self._is_complete:
            self._library.resolve(typed, lambda problem: self._report(place.locate(problem, typed)))

    def _report_rivals(self, typed: str, first: Bibliography, second: Bibliography) -> None:
        message = (
            f'duplicate citation for key "{typed}": the lists in {first.page} and {second.page} both hold '
            f"it, and citations from pages that have no such list lead to the next one"
        )
        self._report(second.record.place.locate(Diagnostic(Code.DUPLICATE_CITATION, message)))

    def _report_unlisted(self, typed: str, citation: CitationRecord) -> None:
        if not self._is_complete:
            return
        reason = self._conventions.unlisted_advice
        if self._targets.is_unlabelled(typed):
            if citation.citation.form == "empty":
                return
            reason = self._conventions.unlabelled_advice
        message = f'could not find bibtex key "{typed}" in any list: {reason}'
        self._report(citation.place.locate(Diagnostic(Code.KEY_NOT_FOUND, message, key=typed), typed))

    def _check_repeats(self, listed: Sequence[_Placed]) -> None:
        seen = set()
        for entry, place in listed:
            if not entry.is_chosen:
                continue
            key = entry.prefixed_key
            if key in seen:
                message = f'duplicate local citation for key "{key}": an earlier list on this page holds it too'
                self._report(place.locate(Diagnostic(Code.DUPLICATE_LOCAL_CITATION, message)))
            seen.add(key)

    def _check_labels(self, shown: Sequence[_Placed]) -> None:
        """Two lists may each have a [1], as long as no page shows both."""
        owners: dict[str, ListedEntry] = {}
        warned = set()
        for entry, place in shown:
            reference = entry.reference
            label = plain_text(reference.label)
            owner = owners.setdefault(label, entry).reference
            if owner.key == reference.key or reference.reference_style.by_author or entry in warned:
                continue
            warned.add(entry)
            advice = self._conventions.label_advice
            message = f'duplicate label "{label}" for keys "{owner.key}" and "{reference.key}" on one page: {advice}'
            self._report(place.locate(Diagnostic(Code.DUPLICATE_LABEL, message)))


def _labelled_entries(lists: Sequence[Bibliography]) -> list[_Placed]:
    placed: list[_Placed] = []
    for bibliography in lists:
        record = bibliography.record
        if record.is_citable and record.is_visible:
            placed += [(entry, record.place) for entry in bibliography.entries.values()]
    return placed
