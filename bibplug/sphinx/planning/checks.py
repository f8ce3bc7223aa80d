"""The warnings about a page. They come from its record, so a rebuild gives the same ones as a clean build."""

from collections.abc import Sequence

from bibplug.diagnostics import Code, Diagnostic, Report
from bibplug.richtext import plain_text
from bibplug.sphinx.planning.bibliographies import Keys
from bibplug.sphinx.planning.directory import Directory
from bibplug.sphinx.planning.model import Bibliography, Entry, Shown
from bibplug.sphinx.planning.shelf import Shelf
from bibplug.sphinx.records import Mention, PageRecord, Place
from bibplug.sphinx.syntax import parse_works


class Checker:
    """Finds what would mislead a reader."""

    def __init__(self, shelf: Shelf, keys: Keys, directory: Directory, report: Report) -> None:
        self._shelf, self._keys, self._directory, self._report = shelf, keys, directory, report

    def check_page(
        self, page: str, record: PageRecord, lists: Sequence[Bibliography], citations: Sequence[Shown | None]
    ) -> None:
        """Report on a page's lists and citations."""
        for bibliography in lists:
            for problem in bibliography.record.options.problems:
                self._report(problem)
        labelled = [
            (entry, each.record.place)
            for each in lists
            if each.is_citable and each.is_visible
            for entry in each.entries.values()
        ]
        self._check_repeats(labelled)
        for mention, shown in zip(record.mentions, citations, strict=True):
            self._check_mention(page, mention)
            if shown and shown.text:
                labelled += [(entry, mention.place) for entry in shown.entries.values()]
        self._check_labels(labelled)

    def _check_mention(self, page: str, mention: Mention) -> None:
        works = parse_works(mention.request.target)
        if not works:
            message = f'malformed citation "{mention.request.target}": write keys between commas, as {{see}}a{{p. 3}},b'
            self._report(mention.place.problem(Code.CITATION_SYNTAX, message))
        for work in works:
            if mention.request.is_footnote:
                if key := self._check_spelling(work.key, mention.place):
                    self._shelf.alone(key)  # for what the style has to say of it
            else:
                self._check_key(work.key, page, mention)

    def _check_key(self, written: str, page: str, mention: Mention) -> None:
        found = self._directory.find(written, page, mention.lists_before)
        if found:
            prefix = found.entry.bibliography.record.options.key_prefix
            self._check_spelling(written.removeprefix(prefix), mention.place)
            if found.rival:
                first, second = found.entry.bibliography, found.rival.bibliography
                message = (
                    f'duplicate citation for key "{written}": the lists in {first.page} and {second.page} both hold '
                    f"it, and citations from pages that have no such list lead to the next one"
                )
                self._report(second.record.place.problem(Code.DUPLICATE_CITATION, message))
        elif not self._keys.readings(written):
            self._check_spelling(written, mention.place)
        elif self._shelf.is_complete and (advice := self._why_unlisted(written, mention)):
            message = f'could not find bibtex key "{written}" in any list: {advice}'
            self._report(mention.place.problem(Code.KEY_NOT_FOUND, message)._replace(key=written))

    def _why_unlisted(self, written: str, mention: Mention) -> str:
        if not self._directory.is_unlabelled(written):
            return "it is in a .bib file, but no bibliography directive selects it"
        return "" if mention.request.form == "empty" else "entries of bullet and enumerated lists cannot be cited"

    def _check_spelling(self, written: str, place: Place) -> str | None:
        def report(diagnostic: Diagnostic) -> None:
            if self._shelf.is_complete:
                self._report(place.locate(diagnostic))

        return self._shelf.library.resolve(written, report)

    def _check_repeats(self, listed: Sequence[tuple[Entry, Place]]) -> None:
        seen = set()
        for entry, place in listed:
            written = entry.bibliography.record.options.key_prefix + entry.reference.key
            if entry.is_chosen and written in seen:
                message = f'duplicate local citation for key "{written}": an earlier list on this page holds it too'
                self._report(place.problem(Code.DUPLICATE_LOCAL_CITATION, message))
            if entry.is_chosen:
                seen.add(written)

    def _check_labels(self, shown: Sequence[tuple[Entry, Place]]) -> None:
        """Two lists may each have a [1], as long as no page shows both."""
        owners: dict[str, Entry] = {}
        warned = set()
        for entry, place in shown:
            reference = entry.reference
            label = plain_text(reference.label)
            first = owners.setdefault(label, entry)
            if first.reference.key != reference.key and not reference.reference_style.by_author and entry not in warned:
                warned.add(entry)
                message = (
                    f'duplicate label "{label}" for keys "{first.reference.key}" and "{reference.key}" on one page: '
                    "give one of their lists a :labelprefix:"
                )
                self._report(place.problem(Code.DUPLICATE_LABEL, message))
