"""Giving the planner a site's records and Sphinx's conventions."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import cast

from docutils.nodes import make_id
from sphinx.application import Sphinx
from sphinx.builders.singlehtml import SingleFileHTMLBuilder

from bibplug.citing.model import Citation, Reference
from bibplug.citing.text.citations import WHOLE_ENTRY, missing
from bibplug.citing.text.front_matter import added_keys, unread_field
from bibplug.diagnostics import Code, Diagnostic, Severity
from bibplug.planning.conventions import AnchorScheme, Conventions
from bibplug.planning.page_order import PageOrder
from bibplug.planning.plan import Plan
from bibplug.planning.records import CitationRecord, OwnNote, PageRecord
from bibplug.planning.results import Shown
from bibplug.richtext import RichText
from bibplug.richtext.operations import unlinked
from bibplug.sphinx.library import with_style_advice
from bibplug.sphinx.records import DoctreeRecord, Mention, Request
from bibplug.sphinx.reporting import Reporter
from bibplug.sphinx.settings import SphinxSettings, fill
from bibplug.sphinx.site import Site
from bibplug.sphinx.syntax import parse_works

#: Pandoc's fields of front matter that are not read, and what does their job.
_UNREAD_FIELDS = {"bibliography": "bibtex_bibfiles in conf.py", "csl": "bibtex_default_style in conf.py"}


class SitePlan(Plan):
    """The plan for one builder, and the text of the copies that Sphinx makes of headings."""

    def __init__(self, app: Sphinx, doctrees: Mapping[str, DoctreeRecord], site: Site) -> None:
        env, library, reporter = app.env, site.library, site.reporter
        order = PageOrder.of_tree(app.config.root_doc, env.toctree_includes, env.all_docs)
        self.settings = cast(SphinxSettings, library.settings)
        #: What reading left of each page, in reading order.
        self.doctrees = {page: doctrees[page] for page in order.pages if page in doctrees}
        #: Whether all pages become one HTML file.
        self.is_one_file = isinstance(app.builder, SingleFileHTMLBuilder)
        #: The title of a page as plain text, once the labels in headings are in place.
        self.title = cache(lambda page: str(env.titles[page].astext()))
        self._tags, self._site = app.builder.tags, site
        self._originals = cache(self._find_originals)

        def on_broken_style(diagnostic: Diagnostic, style: str) -> None:
            reporter.fail(with_style_advice(diagnostic, style))

        records = {}
        for page, doctree in self.doctrees.items():
            records[page] = self._page_record(doctree, is_in_output=page in order.paths or not self.is_one_file)
        super().__init__(library, records, order, self._conventions(app), reporter.warn, on_broken_style)
        for doctree in self.doctrees.values():
            self._check_markup(doctree, reporter)
        for key in sorted(self.used_keys()) if self.settings.tooltips_style else ():
            self.formatter.start_alone(key, self.settings.tooltips_style)

    def shown(self, page: str, request: Request, index: int | None = None) -> Shown:
        """What a citation shows. ``index`` is its place among the page's citations, which a copy does not have."""
        works = request.works
        if not works:
            return Shown(missing(request.target), {})
        if index is not None:
            planned = self.citations[page][index]
        elif planned := self._originals(page).get(request):
            planned = planned.as_copy()
        if planned:
            return planned
        return Shown((), {}) if request.is_footnote else self.cite(page, Citation(works, request.form))

    def cite_any(self, page: str, target: str) -> Shown | None:
        """What ``:any:`` shows, if it names listed works to the letter."""
        works = parse_works(target)
        shown = self.cite(page, Citation(works))
        return shown if any(work.key in shown.entries for work in works) else None

    def copied_text(self, page: str, request: Request) -> RichText:
        """What a citation in a heading shows where the heading is repeated: no links, and no footnote marks."""
        return unlinked(self.shown(page, request).text)

    def tooltip(self, reference: Reference) -> Reference:
        """A reference as its tooltip shows it."""
        style = self.settings.tooltips_style
        return self.formatter.alone(reference.key, style) if style else reference

    def is_visible(self, conditions: tuple[str, ...]) -> bool:
        """Whether this builder keeps what stands in ``only`` directives with these expressions."""
        try:
            return all(map(self._tags.eval_condition, conditions))
        except Exception:  # Sphinx warns of a malformed expression, and keeps the content
            return True

    def remarks(self) -> Iterator[Diagnostic]:
        """What was written for Pandoc and has not been read. Each kind is told once, at its first place."""
        records = self.doctrees.values()
        unread = [(key, place) for each in records for key, place in each.unread if self.library.database.find(key)]
        for key, place in unread[:1]:
            message = f"[@{key}] is shown as it was typed; set bibtex_pandoc_citations = True to make it a citation"
            yield place.locate(Diagnostic(Code.CITATION_SYNTAX, message, severity=Severity.NOTE))
        for name, instead in _UNREAD_FIELDS.items():
            places = [field.place for each in records for field in each.front_matter if field.name == name]
            yield from (place.locate(unread_field(name, instead)) for place in places[:1])

    def _conventions(self, app: Sphinx) -> Conventions:
        settings = self.settings

        def custom_entry(key: str, number: int) -> str:
            return settings.cite_id and make_id(fill(settings.cite_id, key=key, bibliography_count=number))

        def custom_list(number: int) -> str:
            return make_id(fill(settings.bibliography_id, bibliography_count=number))

        return Conventions(
            unlisted_advice="it is in a .bib file, but no bibliography directive selects it",
            unlabelled_advice="entries of bullet and enumerated lists cannot be cited",
            label_advice="give one of their lists a :labelprefix:",
            has_backlinks=app.builder.format == "html",
            anchors=AnchorScheme(self.is_one_file, custom_entry, custom_list),
        )

    def _find_originals(self, page: str) -> dict[Request, Shown]:
        """For each request on a page, what its first visible citation shows."""
        originals: dict[Request, Shown] = {}
        for index, mention in enumerate(self.doctrees[page].mentions if page in self.doctrees else ()):
            if (shown := self.citations[page][index]) and self.is_visible(mention.conditions):
                originals.setdefault(mention.request, shown)
        return originals

    def _page_record(self, doctree: DoctreeRecord, *, is_in_output: bool) -> PageRecord:
        citations = [self._citation_record(mention, is_in_output=is_in_output) for mention in doctree.mentions]
        own_notes: dict[str, OwnNote] = {}
        for name, citations_before, conditions in doctree.own_marks:
            if self.is_visible(conditions):
                own_notes.setdefault(name, OwnNote(name, citations_before))
        lists = [
            directive.record._replace(is_visible=is_in_output and self.is_visible(directive.conditions))
            for directive in doctree.lists
        ]
        return PageRecord(
            citations,
            lists,
            self._added_keys(doctree),
            ids=doctree.ids,
            own_notes=list(own_notes.values()),
            fixed_note_numbers=doctree.fixed_note_numbers,
            linked_keys=[work.key for kind, target in doctree.xrefs if kind == "key" for work in parse_works(target)],
        )

    def _citation_record(self, mention: Mention, *, is_in_output: bool) -> CitationRecord:
        request, is_visible = mention.request, self.is_visible(mention.conditions)
        # What a false "only" hides cites nothing, except for ``bibplug check``, which speaks for every build.
        works = request.works if is_visible or self._site.is_check else ()
        # A footnote and a whole entry show their works themselves.
        is_listed = bool(works) and not request.is_footnote and request.form != WHOLE_ENTRY
        return CitationRecord(
            Citation(works, request.form),
            mention.place,
            mention.lists_before,
            leads_to_list=is_listed,
            is_counted=is_listed,
            is_visible=is_visible and is_in_output,
            is_footnote=bool(works) and request.is_footnote,
            note_group=mention.note_group,
            own_note=mention.own_note,
            opens_own_note=mention.opens_own_note,
        )

    def _added_keys(self, doctree: DoctreeRecord) -> list[str]:
        site = self._site
        nocite = next((field for field in doctree.front_matter if field.name == "nocite"), None)
        if not (nocite and site.reads_pandoc_citations and site.library.is_complete):
            return []
        report = site.library.sifted(site.reporter.warn)
        return added_keys(nocite.values, site.library, lambda problem: report(nocite.place.locate(problem)))

    def _check_markup(self, doctree: DoctreeRecord, reporter: Reporter) -> None:
        for directive in doctree.lists:
            for problem in directive.problems:
                reporter.warn(problem)
        for request, place, *_ in doctree.mentions:
            if not request.works:
                message = f'malformed citation "{request.target}": write keys between commas, as {{see}}a{{p. 3}},b'
                reporter.warn(place.problem(Code.CITATION_SYNTAX, message))
