"""The planner's notes in the markup of Python-Markdown's own footnotes, and in one list with them.

This works on HTML, since the citations in docstrings reach a page only after its own footnotes are made.
"""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from html import escape
from typing import NamedTuple

from bibplug.citing.anchors import entry_anchor
from bibplug.markdown.reading import tokens
from bibplug.markdown.reading.document import Document, ListSpot, Spot
from bibplug.markdown.reading.own_footnotes import MARK, own_footnotes
from bibplug.markdown.settings import MarkdownSettings
from bibplug.patterns import lazy
from bibplug.planning.anchors import Ids
from bibplug.planning.results import Note, PageNotes
from bibplug.richtext import Font, Node, Ref, RichText, Span
from bibplug.writers.html import element, to_html
from bibplug.writers.html_lists import shown_fields_html

_PLACE = f"{tokens.START}footnotes\x03"
_BACKLINK_TITLE = lazy(r'(<a class="footnote-backref" [^<>]*?title="[^"\d]*)\d+')
# Material looks a note up by the link's fragment, without decoding it.
_UNCHANGED_IN_URL = lazy(r"[\w.:+/~!$()*=@-]+", re.ASCII)


class _Markup(NamedTuple):
    """The options of the ``footnotes`` extension that show in a page."""

    separator: str = ":"
    superscript_text: str = "{}"
    backlink_text: str = "&#8617;"
    backlink_title: str = "Jump back to footnote {} in the text"

    @classmethod
    def of(cls, options: Mapping[str, str]) -> "_Markup":
        return cls(**{name: options[name.upper()] for name in cls._fields if name.upper() in options})


class Footnotes:
    """The footnotes of one page. ``options`` are those of the ``footnotes`` extension.

    ``address`` is that of the page, if it is shown elsewhere as an excerpt.
    """

    def __init__(
        self,
        planned: PageNotes,
        document: Document,
        settings: MarkdownSettings,
        options: Mapping[str, str],
        ids: Ids,
        address: str,
    ) -> None:
        self._planned, self._document, self._settings = planned, document, settings
        self._markup, self._page_ids, self._address = _Markup.of(options), ids, address
        #: By the name of each note, its ids: one for each work whose first note it is.
        self._ids = {
            name: list(map(self._new_id, note.first_of or [note.reference.key])) for name, note in planned.notes.items()
        }
        self._times_marked: Counter[str] = Counter()

    def render(self, html: str, render_spot: Callable[[Spot], str], wrap: Callable[[str, str], str]) -> str:
        """The finished page. The notes go at the author's place marker, or else at the list command, or else last."""
        own_notes: dict[str, str] = {}
        if own := own_footnotes(html):
            own_notes = own.notes
            html = own.before + _PLACE + own.after if own.after.strip() else own.before.rstrip()
        is_placed = _PLACE in html

        def render_or_place(spot: Spot) -> str:
            if isinstance(spot, ListSpot) and spot.is_for_footnotes and not is_placed:
                return render_spot(spot) + _PLACE
            return render_spot(spot)

        html = self._document.fill(html, render_or_place)
        items = []
        for name, text in own_notes.items():
            number = self._planned.own_numbers.get(name, 0)
            items.append((number, _BACKLINK_TITLE.sub(rf"\g<1>{number}", self._document.fill(text, render_spot))))
        for note in () if self._address else self._planned.notes.values():
            item = self._note(note)
            items.append((note.number, wrap(f"note{note.number}", item) if own_notes else item))
        ordered = "\n".join(item for _, item in sorted(items))
        section = f'<div class="footnote">\n<hr />\n<ol>\n{ordered}\n</ol>\n</div>' if items else ""
        if not own_notes:
            section = wrap("notes", section)
        if _PLACE not in html:
            html += f"\n{_PLACE}"
        before, _, after = html.rpartition(_PLACE)
        return MARK.sub(self._renumbered_mark, before.replace(_PLACE, "") + section + after)

    def marks(self, text: RichText, *, in_link: bool) -> str:
        """The HTML of a citation, with each number in an element of its own as the ``footnotes`` extension has it."""
        pieces = []
        for node in text:
            if isinstance(node, Span) and node.font is Font.SUPERSCRIPT:
                pieces += [self._raised(child, in_link) for child in node.children]
            else:
                pieces.append(to_html((node,), lambda _: None))
        return "".join(pieces)

    def _new_id(self, key: str) -> str:
        name = self._settings.footnote_format.replace("{key}", key)
        if not _UNCHANGED_IN_URL.fullmatch(name):
            name = entry_anchor(name)
        return self._page_ids.claim(f"fn{self._markup.separator}{name}")

    def _renumbered_mark(self, mark: re.Match[str]) -> str:
        numbers = self._planned.own_numbers
        return f"{mark[1]}{numbers[mark[2]]}" if mark[2] in numbers else mark[0]

    def _raised(self, node: Node, in_link: bool) -> str:
        if not isinstance(node, Ref):
            return element("sup", {}, to_html((node,), lambda _: None))
        number = to_html((self._markup.superscript_text.format(self._planned.notes[node.key].number),))
        href = f"{self._address}#{self._ids[node.key][0]}"
        if in_link:
            return element("sup", {}, number)
        if self._address:  # Material's tooltip would look for the note on this page.
            return element("sup", {}, element("a", {"href": href}, number))
        self._times_marked[node.key] += 1
        mark_id = self._mark_id(node.key, self._times_marked[node.key])
        self._page_ids.add(mark_id)
        return element("sup", {"id": mark_id}, element("a", {"class": "footnote-ref", "href": href}, number))

    def _mark_id(self, name: str, count: int) -> str:
        return f"fnref{count if count > 1 else ''}{self._ids[name][0].removeprefix('fn')}"

    def _note(self, note: Note) -> str:
        title = self._markup.backlink_title.replace("%d", "{}").format(note.number)
        backlinks = "".join(
            element(
                "a",
                {"class": "footnote-backref", "href": f"#{self._mark_id(note.name, count)}", "title": title},
                self._markup.backlink_text,
            )
            for count in range(1, self._times_marked[note.name] + 1)
        )
        text = to_html(note.reference.body, lambda name: {"href": f"#{self._ids[name][0]}"})
        if note.citation is not None:
            text = self._document.citation_spot(note.citation).noted.with_notes(text)
        own_id, *other_ids = self._ids[note.name]
        anchors = "".join(element("span", {"id": name}, "") for name in other_ids)
        fields = shown_fields_html(note.reference, self._settings.words, lambda _: None)
        return f'<li id="{escape(own_id)}">\n<p>{anchors}{text}{backlinks and "&#160;"}{backlinks}</p>{fields}\n</li>'
