"""Citations as footnotes, in the markup of Python-Markdown's own, and in one numbering with them.

This works on HTML, since the citations in docstrings reach a page only after its own footnotes are made.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from html import escape

from bibplug.citing.anchors import entry_anchor
from bibplug.citing.model import Citation, Reference
from bibplug.citing.text.punctuation import Punctuation
from bibplug.markdown.project import Project
from bibplug.markdown.reading import tokens
from bibplug.markdown.reading.document import CitationSpot, Document, ListSpot, Spot
from bibplug.markdown.writing.own_footnotes import FootnoteMarkup, own_notes
from bibplug.patterns import lazy
from bibplug.planning.anchors import Ids
from bibplug.planning.keys import counted_keys
from bibplug.richtext import Font, Node, Ref, RichText, Span
from bibplug.richtext.operations import joined, unlinked
from bibplug.settings import ReferenceStyle
from bibplug.writers.html import element, to_html
from bibplug.writers.html_lists import shown_fields_html

_PLACE = f"{tokens.START}footnotes\x03"
_MARK = lazy(r'(<a class="footnote-ref" href="[^"#]*#([^"]*)"[^<>]*>[^<\d]*)\d+')
_BACKLINK_TITLE = lazy(r'(<a class="footnote-backref" [^<>]*?title="[^"\d]*)\d+')
# Material looks a note up by the link's fragment, without decoding it.
_UNCHANGED_IN_URL = lazy(r"[\w.:+/~!$()*=@-]+", re.ASCII)


class Footnotes:
    """The footnotes of one page. ``address`` is that of the page, if it is shown elsewhere as an excerpt."""

    def __init__(self, project: Project, document: Document, ids: Ids, markup: FootnoteMarkup, address: str) -> None:
        self._library, self._settings = project.library, project.settings
        self._document, self._page_ids, self._markup, self._address = document, ids, markup, address
        self._prefix = f"fn{markup.separator}"
        #: The id of each work's note.
        self._ids = {key: self._new_id(key) for key in self._known(counted_keys(document.record))}
        self._numbers: dict[str, int] = {}
        self._times_marked: Counter[str] = Counter()

    def render(self, html: str, render_spot: Callable[[Spot], str], wrap: Callable[[str, str], str]) -> str:
        """The finished page. The notes go at the author's place marker, or else at the list command, or else last."""
        if not self._ids:
            return self._document.fill(html, render_spot)
        html, notes = self._take_out_notes(html)
        is_placed = _PLACE in html
        for text in (html, *notes.values()):
            self._number(text, notes)
        for note_id in (*notes, *self._ids.values()):
            self._numbers.setdefault(note_id, len(self._numbers) + 1)

        def render_or_place(spot: Spot) -> str:
            if isinstance(spot, ListSpot) and spot.is_for_footnotes and not is_placed:
                return render_spot(spot) + _PLACE
            return render_spot(spot)

        html = self._document.fill(html, render_or_place)
        items = {name: self._renumbered(name, self._document.fill(note, render_spot)) for name, note in notes.items()}
        if not self._address:
            for index, (key, note_id) in enumerate(self._ids.items()):
                items[note_id] = wrap(f"note{index}", self._note(key)) if notes else self._note(key)
        ordered = "\n".join(items[note_id] for note_id in self._numbers if note_id in items)
        section = f'<div class="footnote">\n<hr />\n<ol>\n{ordered}\n</ol>\n</div>' if items else ""
        if not notes:
            section = wrap("notes", section)
        if _PLACE not in html:
            html += f"\n{_PLACE}"
        before, _, after = html.rpartition(_PLACE)
        return _MARK.sub(self._renumbered_mark, before.replace(_PLACE, "") + section + after)

    def marks(self, spot: CitationSpot) -> str:
        """The HTML of a citation, with each number in an element of its own as the ``footnotes`` extension has it."""
        pieces = []
        for node in self._text(spot.noted.citation):
            if isinstance(node, Span) and node.font is Font.SUPERSCRIPT:
                pieces += [self._raised(child, spot.in_link) for child in node.children]
            else:
                pieces.append(to_html((node,), lambda _: None))
        return spot.noted.with_notes("".join(pieces))

    def _text(self, typed: Citation) -> RichText:
        """A work that goes by author and year keeps them, before its mark."""
        find = self._library.database.find
        works = tuple(work._replace(key=find(work.key) or work.key) for work in typed.works)
        citation = Citation(works, typed.form)
        named = {work.key: self._library.alone(work.key, self._document.style) for work in works if find(work.key)}
        numbered = {key: self._numbered(reference) for key, reference in named.items()}
        if not any(map(_keeps_names, named.values())):
            return self._library.cite(citation, numbered.get)
        marks = joined([(Ref(key, reference.label),) for key, reference in numbered.items()], ",")
        return (*unlinked(self._library.cite(citation, named.get)), Span(Font.SUPERSCRIPT, marks))

    def _known(self, typed_keys: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(filter(None, map(self._library.database.find, typed_keys))))

    def _new_id(self, key: str) -> str:
        name = self._settings.footnote_format.replace("{key}", key)
        if not _UNCHANGED_IN_URL.fullmatch(name):
            name = entry_anchor(name)
        return self._page_ids.claim(self._prefix + name)

    def _take_out_notes(self, html: str) -> tuple[str, dict[str, str]]:
        """The page without the author's notes, and those notes by id. Unless they end the page, they leave a mark."""
        if (section := own_notes(html, self._markup)) is None:
            return html, {}
        start, end = section
        texts = re.split(rf'(?=<li id="({re.escape(self._prefix)}[^"]*)")', html[start.end() : end.start()])[1:]
        notes = {name: text.rstrip() for name, text in zip(texts[::2], texts[1::2], strict=True)}
        before, after = html[: start.start()], html[end.end() :]
        return (before + _PLACE + after if after.strip() else before.rstrip()), notes

    def _number(self, html: str, notes: Mapping[str, str]) -> None:
        """Number the notes that some HTML refers to, in its order."""
        own = [(mark.start(), mark[2]) for mark in _MARK.finditer(html) if mark[2] in notes]
        for _, note_id in sorted([*own, *self._cited(html)], key=lambda each: each[0]):
            self._numbers.setdefault(note_id, len(self._numbers) + 1)

    def _cited(self, html: str) -> Iterator[tuple[int, str]]:
        for position, spot in self._document.spots_in(html):
            if isinstance(spot, CitationSpot) and self._document.citations[spot.position].is_counted:
                keys = self._known(work.key for work in spot.noted.citation.works)
                yield from ((position, self._ids[key]) for key in keys)

    def _renumbered(self, note_id: str, note: str) -> str:
        return _BACKLINK_TITLE.sub(lambda link: f"{link[1]}{self._numbers[note_id]}", note)

    def _renumbered_mark(self, mark: re.Match[str]) -> str:
        return f"{mark[1]}{self._numbers[mark[2]]}" if mark[2] in self._numbers else mark[0]

    def _numbered(self, reference: Reference) -> Reference:
        number = self._numbers[self._ids[reference.key]]
        label = (self._markup.superscript_text.format(number),)
        return reference._replace(
            label=label,
            number=number,
            numbered=True,
            reference_style=ReferenceStyle.SUPER,
            punctuation=Punctuation(),
        )

    def _raised(self, node: Node, in_link: bool) -> str:
        if not isinstance(node, Ref) or in_link:
            return element("sup", {}, to_html((node,), lambda _: None))
        href = f"{self._address}#{self._ids[node.key]}"
        if self._address:  # Material's tooltip would look for the note on this page.
            return element("sup", {}, element("a", {"href": href}, to_html(node.children)))
        self._times_marked[node.key] += 1
        mark_id = self._mark_id(node.key, self._times_marked[node.key])
        self._page_ids.add(mark_id)
        link = element("a", {"class": "footnote-ref", "href": href}, to_html(node.children))
        return element("sup", {"id": mark_id}, link)

    def _mark_id(self, key: str, count: int) -> str:
        return f"fnref{count if count > 1 else ''}{self._ids[key].removeprefix('fn')}"

    def _note(self, key: str) -> str:
        reference = self._library.alone(key, self._document.style)
        title = self._markup.backlink_title.replace("%d", "{}").format(self._numbers[self._ids[key]])
        backlinks = "".join(
            element(
                "a",
                {"class": "footnote-backref", "href": f"#{self._mark_id(key, count)}", "title": title},
                self._markup.backlink_text,
            )
            for count in range(1, self._times_marked[key] + 1)
        )
        text = to_html(reference.body) + (backlinks and f"&#160;{backlinks}")
        fields = shown_fields_html(reference, self._settings.words, lambda _: None)
        return f'<li id="{escape(self._ids[key])}">\n<p>{text}</p>{fields}\n</li>'


def _keeps_names(reference: Reference) -> bool:
    return reference.reference_style.by_author and not reference.punctuation.note_style
