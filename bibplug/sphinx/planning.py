"""Giving the planner a site's records and Sphinx's conventions."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, cast

from docutils.nodes import make_id
from sphinx.builders.singlehtml import SingleFileHTMLBuilder

from bibplug.citing.model import Citation, Cited, Reference
from bibplug.citing.text.punctuation import Punctuation
from bibplug.diagnostics import Code, Diagnostic
from bibplug.planning.conventions import AnchorScheme, Conventions
from bibplug.planning.page_order import PageOrder
from bibplug.planning.plan import Plan
from bibplug.planning.records import CitationRecord, PageRecord
from bibplug.planning.results import Shown
from bibplug.richtext import Font, RichText, Span
from bibplug.richtext.operations import joined, unlinked
from bibplug.sphinx.library import open_library, with_style_advice
from bibplug.sphinx.reading.roles import FOOTNOTE_FORMS
from bibplug.sphinx.settings import SphinxSettings, fill, read_settings
from bibplug.sphinx.syntax import parse_works

if TYPE_CHECKING:
    from collections.abc import Mapping

    from sphinx.application import Sphinx

    from bibplug.sphinx.records import DoctreeRecord, Mention, Request
    from bibplug.sphinx.reporting import Reporter


class Note(NamedTuple):
    """One work in a footnote citation. An unknown work has all its text before the mark, and no mark."""

    key: str
    before: RichText
    reference: Reference | None
    after: RichText


class SitePlan(Plan):
    """The plan for one builder, and the text of what only Sphinx has: footnote roles and copies of headings."""

    def __init__(
        self, app: Sphinx, doctrees: Mapping[str, DoctreeRecord], reporter: Reporter, *, is_check: bool = False
    ) -> None:
        env = app.env
        settings = read_settings(app.config, reporter.fail)
        if is_check:
            settings = replace(settings, strict_entries=True)
        library = open_library(settings, str(app.confdir), app.config.language or "", reporter)
        order = PageOrder.of_tree(app.config.root_doc, env.toctree_includes, env.all_docs)
        self.settings = cast(SphinxSettings, library.settings)
        #: What reading left of each page, in reading order.
        self.doctrees = {page: doctrees[page] for page in order.pages if page in doctrees}
        #: Whether all pages become one HTML file.
        self.is_one_file = isinstance(app.builder, SingleFileHTMLBuilder)
        #: The title of a page as plain text, once the labels in headings are in place.
        self.title = cache(lambda page: str(env.titles[page].astext()))
        self._tags = app.builder.tags

        def on_broken_style(diagnostic: Diagnostic, style: str) -> None:
            reporter.fail(with_style_advice(diagnostic, style))

        records = {}
        for page, doctree in self.doctrees.items():
            records[page] = self._page_record(doctree, is_in_output=page in order.paths or not self.is_one_file)
        super().__init__(library, records, order, self._conventions(app), reporter.warn, on_broken_style)
        for doctree in self.doctrees.values():
            self._check_markup(doctree, reporter)
        if tooltips_style := self.settings.tooltips_style:
            self.formatter.prepare((tooltips_style, self.settings, [key]) for key in sorted(self.used_keys()))

    def shown(self, page: str, request: Request, index: int | None = None) -> Shown:
        """What a role shows. ``index`` is its place among the page's citations, which a copy does not have."""
        works = parse_works(request.target)
        if not works:
            return Shown(_missing(request.target), {})
        planned = None if index is None else self.citations[page][index]
        return planned or self.cite(page, Citation(works, request.form))

    def cite_any(self, page: str, target: str) -> Shown | None:
        """What ``:any:`` shows, if it names listed works to the letter."""
        works = parse_works(target)
        shown = self.cite(page, Citation(works))
        return shown if any(work.key in shown.entries for work in works) else None

    def notes(self, request: Request) -> list[Note]:
        """What a footnote citation shows around each of its marks."""
        works = list({work.key: work for work in parse_works(request.target)}.values())
        if not works:
            return [Note(request.target, _missing(request.target), None, ())]
        form = FOOTNOTE_FORMS[request.form]
        # Only the first name gets the capital that a form such as "cauthor" asks for.
        notes = [self._note(works[0], form), *(self._note(work, form.removeprefix("c")) for work in works[1:])]
        if form == "empty":
            return notes
        comma = ", " if self.settings.separator is None else self.settings.separator
        return [*(note._replace(after=(*note.after, comma)) for note in notes[:-1]), notes[-1]]

    def copied_text(self, page: str, request: Request) -> RichText:
        """What a citation in a heading shows where the heading is repeated: no links, and no footnote marks."""
        if request.is_footnote:
            return joined([(*note.before, *note.after) for note in self.notes(request)], "")
        return unlinked(self.shown(page, request).text)

    def tooltip(self, reference: Reference) -> Reference:
        """A reference as its tooltip shows it."""
        style = self.settings.tooltips_style
        return self.formatter.alone(reference.key, style) if style else reference

    def footnote(self, typed: str) -> Reference | None:
        """The text of a footnote, or None for an unknown key."""
        key = self.library.database.find(typed)
        return self.formatter.alone(key) if key else None

    def is_visible(self, conditions: tuple[str, ...]) -> bool:
        """Whether this builder keeps what stands in ``only`` directives with these expressions."""
        try:
            return all(map(self._tags.eval_condition, conditions))
        except Exception:  # Sphinx warns of a malformed expression, and keeps the content
            return True

    def _conventions(self, app: Sphinx) -> Conventions:
        settings = self.settings

        def custom_entry(key: str, number: int) -> str:
            return settings.cite_id and make_id(fill(settings.cite_id, key=key, bibliography_count=number))

        def custom_list(number: int) -> str:
            return make_id(fill(settings.bibliography_id, bibliography_count=number))

        return Conventions(
            unlisted_advice="it is in a .bib file, but no bibliography directive selects it",
            footnote_advice="use the footcite roles, or set bibtex_reference_style",
            has_backlinks=app.builder.format == "html",
            anchors=AnchorScheme(self.is_one_file, custom_entry, custom_list),
        )

    def _page_record(self, doctree: DoctreeRecord, *, is_in_output: bool) -> PageRecord:
        citations = [
            _citation_record(mention, is_visible=is_in_output and self.is_visible(mention.conditions))
            for mention in doctree.mentions
        ]
        lists = [
            directive.record._replace(is_visible=is_in_output and self.is_visible(directive.conditions))
            for directive in doctree.lists
        ]
        return PageRecord(citations, lists, ids=doctree.ids)

    def _check_markup(self, doctree: DoctreeRecord, reporter: Reporter) -> None:
        for directive in doctree.lists:
            for problem in directive.problems:
                reporter.warn(problem)
        for request, place, *_ in doctree.mentions:
            if not parse_works(request.target):
                message = f'malformed citation "{request.target}": write keys between commas, as {{see}}a{{p. 3}},b'
                reporter.warn(place.problem(Code.CITATION_SYNTAX, message))
            elif request.is_footnote:
                self.notes(request)  # for what the style has to say of the entries

    def _note(self, work: Cited, form: str) -> Note:
        reference = self.footnote(work.key)
        words = self.library.cite(Citation((Cited(work.key),), form), lambda _: reference)
        before = joined([work.prefix, unlinked(words) if reference else _missing(work.key)], " ")
        after = (Punctuation().under(self.settings).note_separator, *work.suffix) if work.suffix else ()
        return Note(work.key, before, reference, after)


def _citation_record(mention: Mention, *, is_visible: bool) -> CitationRecord:
    """A footnote citation brings no work into a list."""
    request = mention.request
    works = parse_works(request.target)
    is_listed = bool(works) and not request.is_footnote
    citation = Citation(works, request.form)
    return CitationRecord(citation, mention.place, mention.lists_before, is_listed, is_listed, is_visible)


def _missing(text: str) -> RichText:
    return (Span(Font.MISSING, (f"{text}?",)),)
