"""From a page's HTML with tokens to a ``Document``, with a warning for each unknown key and bad option."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from bibplug.citing.anchors import citation_anchor
from bibplug.citing.filters import Filter
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, did_you_mean
from bibplug.markdown import tokens
from bibplug.markdown.document import CitationSpot, Document, ListSpot
from bibplug.markdown.hosts import Page
from bibplug.markdown.places import Places
from bibplug.markdown.project import Project
from bibplug.settings import read_count

LIST_OPTIONS = ("filter", "style", "start")

_LITERAL_TAGS = "code|kbd|math|pre|samp|script|style|textarea"
# Each choice starts with a plain character, so that the search can skip the text in between.
_EVENT = re.compile(
    rf"{tokens.LIST.pattern}(?P<list>)|{tokens.WHOLE}(?P<whole>)|{tokens.NOTED}(?P<noted>)|{tokens.ANY.pattern}"
    rf"|<(?P<closing>/?)(?P<tag>a|autoref|h[1-6]|(?<=/)p|{_LITERAL_TAGS})(?=[\s>])[^<>]*+>"
    r"|<[a-zA-Z][^<>\x02]*+\x02[^<>]*+>"
)
_ID = re.compile(r""" id=["']([^"'<>]*)""")
_UNCITED_KEY = re.compile(r"@?\{([^{}]+)\}|@?([^\s,;\[\]]+)")


def read_document(html: str, page: Page, source: str, project: Project) -> Document:
    """Read the tokens and the front matter of a page, and report what is wrong with them."""
    return _Reader(page, source, project).read(html)


class _Reader:
    def __init__(self, page: Page, source: str, project: Project) -> None:
        self._document = Document(page)
        self._project, self._library = project, project.library
        self._places = Places(page.file, source, project.library.database.find)
        self._reported: set[Diagnostic] = set()
        self._times_cited: Counter[str] = Counter()
        self._section = 0
        #: The tags of interest that are open.
        self._link = self._heading = False
        self._literal = ""

    def read(self, html: str) -> Document:
        document = self._document
        has_tokens = tokens.START in html
        if has_tokens or "nocite" in document.page.front_matter:
            document.ids.update(_ID.findall(html))
        document.html = _EVENT.sub(self._event, html) if has_tokens else html
        self._read_front_matter()
        return document

    def _event(self, match: re.Match[str]) -> str:
        if match.lastgroup == "list":
            return self._document.add(self._list(match[0]))
        if match.lastgroup in ("whole", "noted") and not self._literal and (typed := tokens.read_citation(match[0])):
            is_link_text = typed.textual and self._link and not self._heading
            if not is_link_text:
                keys = "; @".join([work.key for work in typed.works])
                return self._document.add(self._citation(typed), f"[@{keys}]")
        if match["tag"]:
            self._follow_tag(match["tag"], bool(match["closing"]), match[0])
        return tokens.restored(match[0]) if tokens.START in match[0] else match[0]

    def _follow_tag(self, tag: str, closing: bool, whole: str) -> None:
        if tag in ("a", "autoref"):
            self._link = not closing and (tag == "autoref" or "href" in whole)
        elif tag[0] == "h":
            self._heading = not closing
        elif tag == "p":
            self._literal = ""  # An author's unclosed tag ends with its paragraph.
        elif self._literal in ("", tag):
            self._literal = "" if closing else tag

    def _citation(self, typed: tokens.TypedCitation) -> CitationSpot:
        works, anchors = [], {}
        is_entry = typed.textual and self._project.settings.full_inline_citations
        for work in typed.works:
            key = self._library.resolve(work.key, partial(self._report, work.key, typed.origin))
            works.append(work._replace(key=key or work.key))
            if key and key not in anchors and not is_entry:
                self._times_cited[key] += 1
                scope = [str(self._times_cited[key])] if self._times_cited[key] > 1 else []
                anchors[key] = self._document.new_id(citation_anchor(key, *scope))
        self._document.keys += anchors
        return CitationSpot(works, typed.textual, anchors, self._section, self._link, self._heading)

    def _list(self, text: str) -> ListSpot:
        typed = tokens.read_list(text)
        spot = ListSpot(Filter("True") if typed.full else None, self._project.report, full=typed.full)
        for name, value in typed.options.items():
            report = partial(self._report, f"{name}: {value}", typed.origin)
            try:
                spot = self._with_option(spot, name, value, report)
            except BibplugError as error:
                report(Diagnostic(error.diagnostic.code, error.diagnostic.message))
                spot.choice = Filter("False") if name == "filter" else spot.choice
        self._section += spot.choice is None
        return spot

    def _with_option(self, spot: ListSpot, name: str, value: str, report: Report) -> ListSpot:
        if name == "filter":
            return replace(spot, choice=Filter(value), report=report, full=False)
        if name == "style":
            self._library.style_file(value)
            return replace(spot, style=value)
        if name != "start":
            raise BibplugError(Code.BAD_SETTING, f'a list has no option "{name}"{did_you_mean(name, LIST_OPTIONS)}')
        try:
            return replace(spot, start=read_count(value))
        except ValueError as error:
            raise BibplugError(Code.BAD_SETTING, f"start must be {error}, not {value!r}") from None

    def _read_front_matter(self) -> None:
        document = self._document
        for style in _values(document.page.front_matter.get("bib_style"))[:1]:
            try:
                self._library.style_file(style)
                document.style = style
            except BibplugError as error:
                self._report("bib_style:", None, Diagnostic(error.diagnostic.code, error.diagnostic.message))
        for value in _values(document.page.front_matter.get("nocite")):
            for braced, plain in _UNCITED_KEY.findall(value):
                document.uncited += self._uncited(braced or plain)
        document.keys += document.uncited

    def _uncited(self, key: str) -> Sequence[str]:
        if key == "*":
            return self._library.database.keys
        found = self._library.resolve(key, partial(self._report, key, None))
        return [found] if found else []

    def _report(self, word: str, origin: tokens.Origin | None, diagnostic: Diagnostic) -> None:
        if self._document.page.excerpt_on is not None:
            return  # The post has said it all.
        file, line = self._places.of(word, origin)
        shown_on = f" (in a docstring on {self._document.page.path})" if origin and self._document.page.path else ""
        diagnostic = diagnostic._replace(file=file or "<string>", line=line, message=diagnostic.message + shown_on)
        if diagnostic not in self._reported:
            self._reported.add(diagnostic)
            self._project.report(diagnostic)


def _values(value: object) -> list[str]:
    """The strings in a value of the front matter, which may be one or a list."""
    return [str(each) for each in (value if isinstance(value, list) else [value]) if each not in (None, "")]
