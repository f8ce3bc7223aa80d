"""A CSL style. Each list becomes a document with its real citations, and Pandoc writes both."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from string import ascii_lowercase

from bibplug.citing.formatters.csl_citations import CitationWriter
from bibplug.citing.formatters.interface import NEVER, Job, Style, Written
from bibplug.citing.model import Citation, Cited, PlacedCitation, StyledCitation
from bibplug.citing.text.punctuation import Punctuation
from bibplug.citing.works.works import Works
from bibplug.csl import traits, variants, vocabulary
from bibplug.csl.entries import FormattedEntry, bibliography, without_label
from bibplug.csl.inlines import PandocInlines
from bibplug.csl.locales import choose_locale
from bibplug.csl.pandoc import Document, Json, Pandoc
from bibplug.csl.references import Reference, ReferenceMaker
from bibplug.csl.style import CslFile
from bibplug.csl.traits import CitationKind
from bibplug.csl.variants import Variant
from bibplug.diagnostics import Code, Diagnostic
from bibplug.richtext import RichText, plain_text
from bibplug.settings import ReferenceStyle
from bibplug.tex.model import Item

_OWN_WORDS = ("and", "et al.", "n.d.")
# Notes that are this far apart are not neighbours, so the second gets no "ibid.".
_APART = 4


class CslStyle(Style):
    """``language`` is the site's. CSL knows no crossref, so each entry prints what it inherits."""

    writes_citations = is_slow_to_start = adds_no_second_link = True

    def __init__(self, file: CslFile, language: str, pandoc: Pandoc) -> None:
        self.name, self.paths, self._root, self.pandoc = file.name, file.paths, file.root, pandoc
        self.kind = traits.citation_kind(file.root)
        self.cites_in_notes = self.kind is CitationKind.NOTE
        self.has_list = file.root.find("bibliography") is not None
        self.reference_style, self.punctuation = self._declared_form()
        self.is_sorted, self.has_dashes = traits.sorts_list(file.root), traits.has_dashes(file.root)
        self.prints_locators = "locator" in traits.printed_variables(file.root, "citation")
        self.lists_numbers = "citation-number" in traits.printed_variables(file.root, "bibliography")
        self.inlines = PandocInlines()
        self._locale = choose_locale(language, file.default_locale)
        self._unshown = vocabulary.PROSE - traits.variables(file.root)
        self._has_new_types = traits.tests_for(file.root, vocabulary.OLDER_TYPES)
        self._xml = cache(partial(variants.written, file.root, self._locale))
        self._references: dict[object, Reference] = {}
        self._lists: dict[object, _List] = {}
        self._single_works: Document | None = None

    def start(self, job: Job) -> Callable[[], Written]:
        self._report_unheeded(job.works)
        # Order and years are applied to Pandoc's answer, so a job that changes only those needs no second run.
        question = job.works, job.keys, job.max_authors, job.citations
        if question not in self._lists:
            self._lists[question] = _List(self, job)
        return partial(self._lists[question].written, job)

    def document(self, variant: Variant, references: Sequence[Reference]) -> Document:
        """A document for these works, which is already waiting for Pandoc. All lists of a single work share one."""
        is_shared = variant is Variant.EACH_ALONE
        if is_shared and self._single_works and self._single_works.outcome is None:
            return self._single_works
        xml = self._xml(variant, has_others=is_shared or any(variants.HAS_OTHERS in each for each in references))
        # Inside a link, Pandoc would not move a note's full stop into the quotation marks before it.
        document = self.pandoc.submit(Document(xml, self._locale, links_citations=not self.cites_in_notes))
        if is_shared:
            self._single_works = document
        return document

    def references(self, job: Job) -> list[Reference]:
        """The job's works as CSL has them. They are made once for all the lists that show them alike."""
        works = job.works
        alike = job.max_authors, works.settings.title_case
        new = [key for key in job.keys if (key, alike) not in self._references]
        for entry in works.database.read(vocabulary.SCHEMA, new, works.report, NEVER).entries if new else ():
            changed = works.protected_titles(entry, ("title", "booktitle"))
            changed |= replace(job, name_format="", years={}).changed_fields(entry)
            shown = entry._replace(fields={**entry.fields, **changed})
            maker = ReferenceMaker(shown, partial(works.read_field, entry.key), self.inlines, self._locale)
            reference = self._references[entry.key, alike] = maker.make(self._unshown, works.preprint(entry.key))
            if not self._has_new_types:
                reference["type"] = vocabulary.OLDER_TYPES.get(reference["type"], reference["type"])
        return [self._references[key, alike] for key in job.keys]

    def _declared_form(self) -> tuple[ReferenceStyle, Punctuation]:
        """For the citations that our own code writes, from the attributes of the style's ``citation``."""
        citation, layout = self._root.findall("citation")[0], self._root.findall("citation/layout")[-1]
        if self.kind is CitationKind.NOTE:
            return ReferenceStyle.AUTHOR_YEAR_ROUND, Punctuation()
        # IEEE gives each work its own brackets.
        brackets_each = not layout.get("prefix") and len(layout) == 1 and bool(layout[0].get("prefix"))
        holder = layout[0] if brackets_each else layout
        brackets = holder.get("prefix", "").strip(), holder.get("suffix", "").strip()
        if self.kind is CitationKind.NAMES:
            style = ReferenceStyle.AUTHOR_YEAR if brackets[0] == "[" else ReferenceStyle.AUTHOR_YEAR_ROUND
        elif any(element.get("vertical-align") == "sup" for element in (layout, *layout[:1])):
            style = ReferenceStyle.SUPER
        else:
            style = ReferenceStyle.LABEL
        return style, Punctuation(
            brackets if any(brackets) else None,
            layout.get("delimiter"),
            sort_citations=citation.find("sort") is not None,
            compress_citations=citation.get("collapse") == "citation-number",
            brackets_each=brackets_each,
        )

    def _report_unheeded(self, works: Works) -> None:
        settings, messages = works.settings, []
        if settings.name_format:
            messages.append("name_format does not work under a CSL style, which formats names by itself")
        if words := [f'"{name}"' for name in _OWN_WORDS if name in settings.words]:
            messages.append(f"words: a CSL style takes {', '.join(words)} from the site's language, not from here")
        for message in messages:
            works.report(Diagnostic(Code.BAD_SETTING, message, self.name))


class _List:
    """One list's part of a document: its references, its citations, and then some questions about each work."""

    def __init__(self, style: CslStyle, job: Job) -> None:
        self._style, self._works = style, job.works
        references = style.references(job)
        is_single = len(job.keys) == 1 and not job.citations
        self._document = style.document(Variant.EACH_ALONE if is_single else Variant.AS_IT_IS, references)
        # The ids are padded, in case Pandoc settles a tie by them.
        self._ids = {key: f"{number:07}" for number, key in enumerate(job.keys, len(self._document.references))}
        self._references = {
            key: {**reference, "id": self._ids[key]} for key, reference in zip(job.keys, references, strict=True)
        }
        self._document.references += self._references.values()
        self._writer = CitationWriter(
            style.kind, style.prints_locators, self._ids, style.inlines, lambda key: job.works.author_year(key).short
        )
        if style.kind is CitationKind.NUMBER and not style.is_sorted and not is_single:
            # The works must be numbered in our order, also where our own code writes the first citation of one.
            self._add_citation(PlacedCitation(Citation(tuple(map(Cited, job.keys))), 1))
        #: The index of each citation's paragraph.
        self._citations = [self._add_citation(placed) for placed in job.citations]
        self._questions = {key: self._add_questions(key, job) for key in self._keys_to_ask_about(job)}
        self._without_dashes: Document | None = None
        if style.has_dashes and _repeats_names(references):
            self._without_dashes = style.document(Variant.WITHOUT_DASHES, references)
            self._without_dashes.references += self._references.values()

    def written(self, job: Job) -> Written:
        """Pandoc's answer, in the job's order and with its years."""
        style = self._style
        blocks = style.pandoc.result(self._document, style.name)
        texts = self._texts(self._document)
        has_own_order = style.is_sorted or style.lists_numbers
        order = list(texts) if has_own_order else [key for key in job.keys if key in texts]
        items = {key: self._item(key, blocks) for key in [*order, *(key for key in job.keys if key not in texts)]}
        entries = {key: self._entry(texts.get(key, ()), item, blocks) for key, item in items.items()}
        whole = self._texts(self._without_dashes) if self._without_dashes else {}
        full_bodies = {key: self._entry(text, items[key], blocks).body for key, text in whole.items()}

        keys = list(job.arrange(list(items))) if job.arrange else list(items)
        # A dash for repeated names holds only in the style's own order.
        bodies = {key: entry.body for key, entry in entries.items()} | (full_bodies if job.arrange else {})
        for key, year in job.years.items():
            bodies[key] = _with_year_letter(full_bodies.get(key, bodies[key]), self._works.plain(year))
        return Written(
            [replace(items[key], body=bodies[key]) for key in keys],
            style.is_sorted,
            next(iter(entries.values())).brackets,
            bodies | full_bodies,
            self._styled_citations(job, blocks) if self._counts_upwards(entries) else (),
        )

    def _add_citation(self, placed: PlacedCitation) -> int | None:
        if not self._writer.can_write(placed.citation):
            return None
        self._document.blocks.append(self._writer.block(placed))
        return len(self._document.blocks) - 1

    def _keys_to_ask_about(self, job: Job) -> Sequence[str]:
        """The works that our own code may have to cite. Asking about all would make a usual list much slower."""
        style = self._style
        if style.cites_in_notes:
            # A note style that describes no list has the first note of each work for its entry.
            return () if style.has_list or job.citations else job.keys
        if style.kind is not CitationKind.NAMES:
            return job.keys if style.kind is CitationKind.LABEL else ()
        if not job.citations or style.is_overruled_by(job.works.settings) or style.inlines.has_citations:
            return job.keys
        unwritten = [placed for placed, index in zip(job.citations, self._citations, strict=True) if index is None]
        wanted = {work.key for placed in unwritten for work in placed.citation.works}
        return [key for key in job.keys if key in wanted]

    def _add_questions(self, key: str, job: Job) -> slice:
        blocks, start = self._document.blocks, len(self._document.blocks)
        last_note = job.citations[-1].note_number if job.citations else 0
        blocks += self._writer.questions(key, last_note + _APART * (start + 1))
        return slice(start, len(blocks))

    def _texts(self, document: Document) -> dict[str, RichText]:
        """The text of each entry, in the style's order."""
        blocks = self._style.pandoc.result(document, self._style.name)
        return bibliography(blocks, self._style.inlines, {id: key for key, id in self._ids.items()})

    def _item(self, key: str, blocks: Sequence[Json]) -> Item:
        """How the style cites a work. The body is still empty."""
        if key not in self._questions:
            return Item(key, ())
        answers = blocks[self._questions[key]]
        if self._style.kind is CitationKind.NAMES:
            return Item(key, (), author_year=self._writer.author_year(answers, self._works.author_year(key)))
        if self._style.kind is CitationKind.LABEL:
            return Item(key, (), label=self._writer.mark(answers[0]))
        return Item(key, ())

    def _entry(self, text: RichText, item: Item, blocks: Sequence[Json]) -> FormattedEntry:
        if self._style.lists_numbers:
            entry = without_label(text, r"\d+")
        elif item.label:
            entry = without_label(text, re.escape(plain_text(item.label)))
        else:
            entry = FormattedEntry(text)
        return entry if entry.body else FormattedEntry(self._stand_in(item.key, blocks))

    def _stand_in(self, key: str, blocks: Sequence[Json]) -> RichText:
        """The text for a work that the style gives no entry."""
        style = self._style
        if style.cites_in_notes and not style.has_list:
            return style.inlines.read_citation(blocks[self._questions[key]][0], {})[1] if key in self._questions else ()
        self._works.report_no_item(key, style.name)
        return style.inlines.read(self._references[key].get("title", ())) or (key,)

    def _counts_upwards(self, entries: Mapping[str, FormattedEntry]) -> bool:
        """Our lists count from 1, so the citations of a style that counts in another way would not match them."""
        if self._style.kind is not CitationKind.NUMBER:
            return True
        return all(entry.label in ("", str(number)) for number, entry in enumerate(entries.values(), 1))

    def _styled_citations(self, job: Job, blocks: Sequence[Json]) -> list[StyledCitation | None]:
        styled: list[StyledCitation | None] = []
        previous: Sequence[Cited] = ()
        for placed, index in zip(job.citations, self._citations, strict=True):
            styled.append(None if index is None else self._writer.read(placed, blocks[index], previous))
            previous = previous if index is None else placed.citation.works
        return styled


def _repeats_names(references: Sequence[Reference]) -> bool:
    """Whether two works start with the same person, so that one of them may get a dash."""
    firsts = [str((each.get("author") or each.get("editor") or each.get("title") or [""])[0]) for each in references]
    return len(set(firsts)) < len(firsts)


def _with_year_letter(body: RichText, lettered: str) -> RichText:
    """For a style that cites by number, and so gives no letters. Its year is the last one in plain type."""
    year = re.compile(rf"(?<![\w/–-]){re.escape(lettered.rstrip(ascii_lowercase))}(?![\w/–-])")
    for index, node in reversed(list(enumerate(body))):
        if isinstance(node, str) and (found := list(year.finditer(node))):
            start, end = found[-1].span()
            return (*body[:index], node[:start] + lettered + node[end:], *body[index + 1 :])
    return body
