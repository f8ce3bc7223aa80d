"""Fingerprints, which tell that a page must be written again although its source is as it was."""

from collections.abc import Iterator

from sphinx.application import Sphinx

from bibplug.citing.model import Reference
from bibplug.planning.results import Bibliography, ListedEntry, PageNotes, Shown
from bibplug.richtext import Ref, walk
from bibplug.richtext.operations import unlinked
from bibplug.sphinx.freshness.navigation import Navigation
from bibplug.sphinx.freshness.written_pages import digest
from bibplug.sphinx.planning import SitePlan


def fingerprints(app: Sphinx, plan: SitePlan) -> dict[str, str]:
    """For each page, a digest of all that it shows of the plan, and of nothing else."""
    navigation = Navigation(app, plan)
    contents = _Contents(plan, app.builder.format)
    return {page: digest([*contents.of(page), navigation.seen_from(page)]) for page in plan.order.pages}


class _Contents:
    def __init__(self, plan: SitePlan, output_format: str) -> None:
        self._plan = plan
        self._is_html, self._has_links = output_format == "html", output_format != "text"
        self._has_tooltips = self._is_html and plan.settings.tooltips
        self._links: dict[ListedEntry, str] = {}

    def of(self, page: str) -> Iterator[object]:
        plan = self._plan
        if page not in plan.doctrees:
            return
        record = plan.doctrees[page]
        for mention, shown in zip(record.mentions, plan.citations[page], strict=True):
            if plan.is_visible(mention.conditions):
                yield self._citation(shown)
        yield from self._notes(plan.notes[page])
        for target in sorted(target for kind, target in record.xrefs if kind == "key"):
            yield self._citation(plan.cite_any(page, target))
        for bibliography in plan.lists[page]:
            if bibliography.record.is_visible:
                yield from self._list(bibliography)

    def _citation(self, shown: Shown | None) -> object:
        if not (shown and shown.text):
            return None
        if not self._has_links:
            return unlinked(shown.text), shown.takes_punctuation
        return shown.text, shown.takes_punctuation, shown.anchors, list(map(self._link, shown.entries.values()))

    def _link(self, entry: ListedEntry) -> str:
        if self._has_links and entry not in self._links:
            self._links[entry] = digest((entry.bibliography.page, entry.anchor, self._tooltip(entry.reference)))
        return self._links.get(entry, "")

    def _tooltip(self, reference: Reference) -> object:
        if not self._has_tooltips:
            return None
        shown = self._plan.tooltip(reference)
        return shown.full_body or shown.body, bool(self._plan.settings.tooltips_style or shown.full_body)

    def _notes(self, planned: PageNotes) -> Iterator[object]:
        for note in planned.notes.values():
            yield note.number, note.first_of, note.group, self._text(note.reference), self._tooltip(note.reference)
        if planned.notes:
            yield planned.own_numbers, self._plan.settings.footcite_id, self._plan.settings.footbibliography_id

    def _text(self, reference: Reference) -> object:
        return reference.body, reference.shown_fields, self._is_html and reference.bibtex, self._plan.settings.words

    def _list(self, bibliography: Bibliography) -> Iterator[object]:
        yield self._has_links and bibliography.anchor, bibliography.start, bibliography.settings.words
        yield [(group.heading, group.anchor, len(group.entries)) for group in bibliography.groups]
        for entry in bibliography.entries.values():
            reference = entry.reference
            yield bibliography.record.is_citable and reference.list_label
            yield self._has_links and entry.anchor, self._text(reference)
            yield [(*spot, self._plan.title(spot.page)) for spot in entry.cited_at]
            yield [self._link(bibliography.entries[key]) for key in _cited_within(reference)]


def _cited_within(reference: Reference) -> list[str]:
    texts = (reference.body, *(text for _, text in reference.shown_fields))
    return [node.key for text in texts for node in walk(text) if isinstance(node, Ref)]
