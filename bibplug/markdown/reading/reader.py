"""From a page's HTML with tokens to a ``Document``."""

import re
from bisect import bisect

from bibplug.citing.text.citations import WHOLE_ENTRY
from bibplug.citing.text.front_matter import added_keys, unread_field
from bibplug.diagnostics import BibplugError, Code, Report, did_you_mean
from bibplug.markdown.hosts.base import Page
from bibplug.markdown.project import Project
from bibplug.markdown.reading import tokens
from bibplug.markdown.reading.document import CitationSpot, Document, ListSpot
from bibplug.markdown.reading.notes import NotedCitation
from bibplug.markdown.reading.own_footnotes import MARK, own_footnotes
from bibplug.markdown.reading.places import Places
from bibplug.patterns import lazy
from bibplug.planning.conventions import Scope
from bibplug.planning.list_options import SHARED_LIST_OPTIONS
from bibplug.planning.records import CitationRecord, ListRecord, OwnNote, located
from bibplug.settings.readers import read_count

LIST_OPTIONS = ("filter", "style", "start", *SHARED_LIST_OPTIONS)

_LITERAL_TAGS = "code|kbd|math|pre|samp|script|style|textarea"
# Each choice starts with a plain character, so that the search can skip the text in between.
_EVENT = lazy(
    rf"{tokens.LIST.pattern}(?P<list>)|{tokens.WHOLE}(?P<whole>)|{tokens.NOTED}(?P<noted>)|{tokens.ANY.pattern}"
    rf"|<(?P<closing>/?)(?P<tag>a|autoref|h[1-6]|(?<=/)p|{_LITERAL_TAGS})(?=[\s>])[^<>]*+>"
    r"|<[a-zA-Z][^<>\x02]*+\x02[^<>]*+>"
)
_ID = lazy(r""" id=["']([^"'<>]*)""")
_NO_WORDS = lazy(r"(?:\s|<[^<>]*>)*+")
#: Pandoc's fields of front matter that are not read, and what does their job.
_UNREAD_FIELDS = {"bibliography": "the option bib_file", "csl": 'the option style, or "bib_style:" for one page'}


def read_document(html: str, page: Page, source: str, project: Project, report: Report) -> Document:
    """Read the tokens and the front matter of a page. ``report`` hears of the faults that the planner will not see."""
    return _Reader(page, source, project, report).read(html)


class _Reader:
    def __init__(self, page: Page, source: str, project: Project, report: Report) -> None:
        self._document = Document(page, has_footnotes=bool(project.settings.footnotes))
        self._settings, self._library = project.settings, project.library
        self._report = project.library.sifted(report)
        self._places = Places(page, source, project.library.database.find)
        self._heading_level = 1
        # The tags of interest that are open.
        self._in_link = self._in_heading = False
        self._literal_tag = ""

    def read(self, html: str) -> Document:
        document = self._document
        has_tokens = tokens.START in html
        if has_tokens or "nocite" in document.page.front_matter:
            document.ids.update(_ID.findall(html))
        self._read_front_matter()
        document.html = _EVENT.sub(self._event, html) if has_tokens else html
        if document.citations:
            self._read_own_footnotes()
            document.take_in_neighbours()
        return document

    def _read_own_footnotes(self) -> None:
        """Which notes the page has, in the order of their marks, and which citations stand in them."""
        document = self._document
        own = own_footnotes(document.html)
        if own is None:
            return
        text = own.before + own.after
        cited = [(start, spot.position) for start, spot in document.spots_in(text) if isinstance(spot, CitationSpot)]
        notes: dict[str, OwnNote] = {}
        for mark in MARK.finditer(text):
            earlier = bisect(cited, (mark.start(), 0))
            notes.setdefault(mark[2], OwnNote(mark[2], cited[earlier - 1][1] + 1 if earlier else 0))
        for name in [*(mark[2] for mark in MARK.finditer("".join(own.notes.values()))), *own.notes]:
            notes.setdefault(name, OwnNote(name, len(document.citations)))
        document.own_notes = [note for note in notes.values() if note.name in own.notes]
        for name, html in own.notes.items():
            for start, spot in document.spots_in(html):
                if isinstance(spot, CitationSpot):
                    record, is_first = document.citations[spot.position], bool(_NO_WORDS.fullmatch(html, 0, start))
                    document.citations[spot.position] = record._replace(own_note=name, opens_own_note=is_first)

    def _event(self, match: re.Match[str]) -> str:
        if match.lastgroup == "list":
            return self._document.add(self._list(tokens.read_list(match[0])))
        if match.lastgroup in ("whole", "noted") and not self._literal_tag:
            typed = tokens.read_citation(match[0])
            if typed and not (typed.textual and self._in_link and not self._in_heading):
                return self._document.add(self._citation(typed))
        if match["tag"]:
            self._follow_tag(match["tag"], bool(match["closing"]), match[0])
        return tokens.restored(match[0]) if tokens.START in match[0] else match[0]

    def _follow_tag(self, tag: str, closing: bool, whole: str) -> None:
        if tag in ("a", "autoref"):
            self._in_link = not closing and (tag == "autoref" or "href" in whole)
        elif tag[0] == "h":
            self._in_heading, self._heading_level = not closing, int(tag[1])
        elif tag == "p":
            self._literal_tag = ""  # An author's unclosed tag ends with its paragraph.
        elif self._literal_tag in ("", tag):
            self._literal_tag = "" if closing else tag

    def _citation(self, typed: tokens.TypedCitation) -> CitationSpot:
        document, noted = self._document, NotedCitation(typed)
        shows_entry = typed.form == WHOLE_ENTRY or (typed.textual and self._settings.full_inline_citations)
        record = CitationRecord(
            noted.citation._replace(form=WHOLE_ENTRY) if shows_entry else noted.citation,
            self._places.at(typed.origin),
            lists_before=len(document.lists),
            leads_to_list=not (shows_entry or document.has_footnotes),
            is_counted=not shows_entry,
            is_footnote=document.has_footnotes and not shows_entry,
        )
        document.citations.append(record)
        return CitationSpot(len(document.citations) - 1, noted, self._in_link, self._in_heading)

    def _list(self, typed: tokens.TypedList) -> ListSpot:
        record = ListRecord(self._places.at(typed.origin), start=None)
        options = dict(typed.options)
        if "filter" in options:
            record = record._replace(filter=options["filter"])
        elif typed.full:
            record = record._replace(filter="True", start=1, series="full")
        elif self._settings.scope is Scope.SITE:
            record = record._replace(start=1)
        for name, value in typed.options:
            try:
                record = self._with_option(record, name, value)
            except BibplugError as error:
                self._report(located(record.place, error, f"{name}: {value}"))
        is_for_footnotes = self._notes_replace_list() and record.filter is None
        self._document.lists.append(record._replace(filter="False") if is_for_footnotes else record)
        return ListSpot(len(self._document.lists) - 1, self._heading_level, is_for_footnotes)

    def _notes_replace_list(self) -> bool:
        """A note style may have only short notes, so it keeps its list."""
        if not (self._document.has_footnotes and self._settings.scope is Scope.PAGE):
            return False
        return not self._library.styles.find(self._document.style or self._settings.style).cites_in_notes

    def _with_option(self, record: ListRecord, name: str, value: str) -> ListRecord:
        if name not in LIST_OPTIONS:
            raise BibplugError(Code.BAD_SETTING, f'a list has no option "{name}"{did_you_mean(name, LIST_OPTIONS)}')
        if name in SHARED_LIST_OPTIONS:
            return record._replace(options=(*record.options, (name, value)))
        if name == "style":
            self._library.styles.find(value)
            return record._replace(style=value)
        if name == "start":
            try:
                return record._replace(start=read_count(value))
            except ValueError as error:
                raise BibplugError(Code.BAD_SETTING, f"start must be {error}, not {value!r}") from None
        return record

    def _read_front_matter(self) -> None:
        document = self._document
        for style in _values(document.page.front_matter.get("bib_style"))[:1]:
            try:
                self._library.styles.find(style)
                document.style = style
            except BibplugError as error:
                self._report(located(self._places.at(None), error, "bib_style:"))
        place, nocite = self._places.at(None), _values(document.page.front_matter.get("nocite"))
        document.added_keys = added_keys(
            nocite, self._library, lambda problem: self._report(place.locate(problem, problem.key or ""))
        )
        for name, instead in _UNREAD_FIELDS.items():
            if document.page.front_matter.get(name):
                self._report(place.locate(unread_field(name, instead), f"{name}:"))


def _values(value: object) -> list[str]:
    """The strings in a value of the front matter, which may be one or a list."""
    values = value if isinstance(value, list) else [value]
    return [str(each) for each in values if each not in (None, "")]
