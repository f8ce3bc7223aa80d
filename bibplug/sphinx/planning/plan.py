"""What every list and citation of a site comes to."""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import cache
from typing import TYPE_CHECKING

from docutils.nodes import make_id
from sphinx.builders.singlehtml import SingleFileHTMLBuilder

from bibplug.citing.anchors import citation_anchor, entry_anchor
from bibplug.citing.model import Citation, Cited, Reference
from bibplug.richtext import Font, RichText, Span, plain_text
from bibplug.richtext.operations import joined, unlinked
from bibplug.sphinx.anchors import Anchors
from bibplug.sphinx.planning.bibliographies import Chooser, Keys
from bibplug.sphinx.planning.checks import Checker
from bibplug.sphinx.planning.directory import Directory
from bibplug.sphinx.planning.model import Bibliography, Entry, Note, Shown, Spot
from bibplug.sphinx.planning.outline import Outline
from bibplug.sphinx.planning.shelf import Shelf
from bibplug.sphinx.reading.roles import FOOTNOTE_FORMS
from bibplug.sphinx.records import PageRecord, Request
from bibplug.sphinx.settings import fill, read_settings
from bibplug.sphinx.syntax import parse_works

if TYPE_CHECKING:
    from collections.abc import Mapping

    from sphinx.application import Sphinx

    from bibplug.sphinx.reporting import Reporter


class Plan:
    """Depends only on the records, files and settings as they now are, never on what an earlier build did."""

    def __init__(self, app: Sphinx, records: Mapping[str, PageRecord], reporter: Reporter) -> None:
        env = app.env
        self.settings = read_settings(app.config, reporter.fail)
        self.shelf = Shelf(self.settings, str(app.confdir), reporter)
        self.outline = Outline(app.config.root_doc, env.toctree_includes, env.all_docs)
        #: The pages that have a record, in reading order.
        self.records = {page: records[page] for page in self.outline.pages if page in records}
        self.lists: dict[str, list[Bibliography]] = {}
        #: What each of a page's mentions shows. None stands for a footnote citation.
        self.citations: dict[str, list[Shown | None]] = {}
        #: Whether all pages become one HTML file, with one set of ids.
        self.is_one_file = isinstance(app.builder, SingleFileHTMLBuilder)
        #: The title of a page as plain text, once the labels in headings are in place.
        self.title = cache(lambda page: str(env.titles[page].astext()))
        self._tags = app.builder.tags
        self._has_backlinks = self.settings.backlinks and app.builder.format == "html"
        self._site_anchors = Anchors(name for record in self.records.values() for name in record.ids)

        prefixes = {each.options.key_prefix for record in self.records.values() for each in record.lists}
        self._keys = Keys(self.shelf, prefixes)
        self._directory = Directory(self.shelf.library, self._keys, self.outline)
        self._checker = Checker(self.shelf, self._keys, self._directory, reporter.warn)
        written = {page: _written_keys(record) for page, record in self.records.items()}
        chooser = Chooser(self.shelf, self._keys.by_prefix(written), reporter.warn)
        for page in self.records:
            self._make_lists(page, chooser)
        for page in self.records:
            self._make_citations(page)

    def cite(self, page: str, request: Request, lists_before: int = 0) -> Shown:
        """What a citation on a page shows."""
        works = parse_works(request.target)
        if not works:
            return Shown(_missing(request.target), {})
        found = ((work.key, self._directory.find(work.key, page, lists_before)) for work in works)
        entries = {key: each.entry for key, each in found if each}
        references = {key: entry.reference for key, entry in entries.items()}
        return Shown(self.shelf.library.cite(Citation(works, request.form), references.get), entries)

    def cite_any(self, page: str, target: str) -> Shown | None:
        """What ``:any:`` shows, if it names listed works to the letter. It brings no work into a list."""
        shown = self.cite(page, Request("p", target)) if parse_works(target) else None
        is_exact = shown and any(written.endswith(entry.reference.key) for written, entry in shown.entries.items())
        return shown if is_exact else None

    def notes(self, request: Request) -> list[Note]:
        """What a footnote citation shows around each of its marks."""
        works = list({work.key: work for work in parse_works(request.target)}.values())
        if not works:
            return [Note(request.target, _missing(request.target), None, ())]
        form = FOOTNOTE_FORMS[request.form]
        notes = [self._note(work, form if work is works[0] else form.removeprefix("c")) for work in works]
        if form == "empty":
            return notes
        comma = ", " if self.settings.separator is None else self.settings.separator
        return [*(note._replace(after=(*note.after, comma)) for note in notes[:-1]), notes[-1]]

    def copied_text(self, page: str, request: Request) -> RichText:
        """What a citation in a heading shows where the heading is repeated: no links, and no footnote marks."""
        if request.is_footnote:
            return tuple(node for note in self.notes(request) for node in (*note.before, *note.after))
        return unlinked(self.cite(page, request).text)

    def heading_text(self, page: str, parts: tuple[str | Request, ...]) -> str:
        """A heading as plain text."""
        return "".join(part if isinstance(part, str) else plain_text(self.copied_text(page, part)) for part in parts)

    def tooltip(self, reference: Reference) -> Reference:
        """A reference as its tooltip shows it."""
        style = self.settings.tooltips_style
        return self.shelf.alone(reference.key, style) if style else reference

    def footnote(self, written: str) -> Reference | None:
        """The text of a footnote, or None for an unknown key."""
        key = self.shelf.library.database.find(written)
        return self.shelf.alone(key) if key else None

    def is_visible(self, conditions: tuple[str, ...]) -> bool:
        """Whether this builder keeps what stands in ``only`` directives with these expressions."""
        try:
            return all(map(self._tags.eval_condition, conditions))
        except Exception:  # Sphinx warns of a malformed expression, and keeps the content
            return True

    def scope(self, page: str) -> tuple[str, ...]:
        """What a page adds to its anchors: its name, where it shares a file with the others."""
        return (page,) if self.is_one_file and page != self.outline.pages[0] else ()

    def _is_shown(self, page: str, conditions: tuple[str, ...]) -> bool:
        return self.is_visible(conditions) and (page in self.outline.paths or not self.is_one_file)

    def _make_lists(self, page: str, chooser: Chooser) -> None:
        anchors = self._site_anchors if self.is_one_file else Anchors(self.records[page].ids)
        next_number: defaultdict[str, int] = defaultdict(lambda: 1)
        self.lists[page] = []
        for index, record in enumerate(self.records[page].lists):
            kind, is_shown = record.options.kind, self._is_shown(page, record.conditions)
            start = record.options.start or next_number[kind]
            made = Bibliography(page, index, record, chooser.filter_of(record), is_shown, start)
            keys = chooser.choose(made)
            chosen = set(keys)
            for reference in chooser.format(made, keys):
                anchor = self._entry_anchor(made, reference.key, anchors) if is_shown else ""
                made.entries[reference.key] = Entry(reference, made, anchor, reference.key in chosen)
            if is_shown and (name := make_id(fill(self.settings.bibliography_id, bibliography_count=index + 1))):
                made.anchor = anchors.claim(name)
            next_number[kind] = start + len(made.entries)
            self.lists[page].append(made)
            self._directory.add(made)

    def _entry_anchor(self, holder: Bibliography, key: str, anchors: Anchors) -> str:
        written, scope, count = holder.record.options.key_prefix + key, self.scope(holder.page), holder.index + 1
        custom = self.settings.cite_id and make_id(fill(self.settings.cite_id, key=written, bibliography_count=count))
        return anchors.claim(custom, entry_anchor(written, *scope), entry_anchor(written, *scope, str(count)))

    def _make_citations(self, page: str) -> None:
        self.citations[page] = []
        times_cited: Counter[str] = Counter()
        for mention in self.records[page].mentions:
            shown = None if mention.request.is_footnote else self.cite(page, mention.request, mention.lists_before)
            if shown and shown.text and self._has_backlinks and self._is_shown(page, mention.conditions):
                shown = shown._replace(anchors=self._link_back(page, shown, times_cited))
            self.citations[page].append(shown)
        self._checker.check_page(page, self.records[page], self.lists[page], self.citations[page])

    def _link_back(self, page: str, shown: Shown, times_cited: Counter[str]) -> tuple[str, ...]:
        anchors = []
        for written, entry in shown.entries.items():
            if page != entry.bibliography.page and entry.backlinks and entry.backlinks[-1].page == page:
                continue
            times_cited[written] += 1
            # The count always comes last, so that a page named "2" cannot be taken for one.
            anchors.append(citation_anchor(written, *self.scope(page), str(times_cited[written])))
            entry.backlinks.append(Spot(page, anchors[-1]))
        return tuple(anchors)

    def _note(self, work: Cited, form: str) -> Note:
        reference = self.footnote(work.key)
        words = self.shelf.library.cite(Citation((Cited(work.key),), form), lambda _: reference)
        before = joined([work.prefix, unlinked(words) if reference else _missing(work.key)], " ")
        after = (self.settings.note_separator, *work.suffix) if work.suffix else ()
        return Note(work.key, before, reference, after)


def _written_keys(record: PageRecord) -> list[str]:
    """Footnote citations bring no work into a list."""
    requests = (mention.request for mention in record.mentions if not mention.request.is_footnote)
    return [work.key for request in requests for work in parse_works(request.target)]


def _missing(text: str) -> RichText:
    return (Span(Font.MISSING, (f"{text}?",)),)
