"""Real docutils footnotes for footnote citations, so that they share one numbering with the author's own.

They are made empty. Their text comes when the page is written, so an edit to a .bib file needs no page read again.
"""

from collections import defaultdict
from typing import Any

from docutils import nodes
from docutils.transforms.references import Footnotes
from sphinx import addnodes
from sphinx.transforms import SphinxTransform

from bibplug.citing.anchors import citation_anchor, entry_anchor
from bibplug.planning.anchors import Ids
from bibplug.sphinx.placeholders import NOTE_KEY, NOTES, PAGE, ancestors, elements, is_citation, request_of
from bibplug.sphinx.settings import fill
from bibplug.sphinx.syntax import parse_works

_NUMBERING = Footnotes.default_priority


class MakeFootnotes(SphinxTransform):
    """Runs after translations and substitutions have brought in their citations, and before footnotes are numbered."""

    default_priority = _NUMBERING - 5

    def apply(self, **kwargs: Any) -> None:
        tree = elements(self.document)
        ours = [node for node in tree if NOTES in node.attributes or _is_footnote_citation(node)]
        if not ours:
            return
        self._anchors = Ids(self.document.ids)
        self._notes: defaultdict[str, list[nodes.footnote]] = defaultdict(list)
        self._position = {id(node): index for index, node in enumerate(tree)}
        waiting: list[nodes.Element] = []
        count = 0
        for node in ours:
            if NOTES in node.attributes:
                count += 1
                waiting = self._serve(node, count, waiting)
            else:
                waiting.append(node)
        self._serve_the_rest(waiting, count + 1)
        for footnotes in (self.document.autofootnotes, self.document.autofootnote_refs):
            footnotes.sort(key=lambda node: self._position.get(id(node), len(tree)))

    def _serve(self, container: nodes.Element, count: int, waiting: list[nodes.Element]) -> list[nodes.Element]:
        """Fill a list, and return the citations left waiting. The list in a docstring takes only that object's."""
        owner = next((each for each in ancestors(container) if isinstance(each, addnodes.desc)), None)
        served: list[nodes.Element] = []
        left: list[nodes.Element] = []
        for citation in waiting:
            if owner is None or any(each is owner for each in ancestors(citation)):
                served.append(citation)
            else:
                left.append(citation)
        header, container.children = container.children, []
        notes: dict[str, nodes.footnote] = {}
        for citation in served:
            self._refer(citation, notes, container, count)
        if notes:
            index = container.parent.index(container)
            container.parent[index:index] = header
            if name := nodes.make_id(self._template("footbibliography", footbibliography_count=count)):
                container[NOTES] = self._anchors.claim(name)
        return left

    def _serve_the_rest(self, waiting: list[nodes.Element], count: int) -> None:
        """With no list after it, a citation shares a note that the page has, or gets one at the end of the page."""
        container = nodes.container("", **{NOTES: "", PAGE: self.env.docname})
        notes = {key: made[-1] for key, made in self._notes.items()}
        for citation in waiting:
            self._refer(citation, notes, container, count)
        if container.children:
            _last_section(self.document).append(container)

    def _refer(
        self, citation: nodes.Element, notes: dict[str, nodes.footnote], container: nodes.Element, count: int
    ) -> None:
        position = self._position[id(citation)]
        for key in dict.fromkeys(work.key for work in parse_works(request_of(citation).target)):
            if key not in notes:
                notes[key] = self._note(key, count)
                container += notes[key]
            anchor = self._anchors.claim(f"foot{citation_anchor(key)}")
            mark = nodes.footnote_reference("", auto=1, ids=[anchor], refname=notes[key]["names"][0], **{NOTE_KEY: key})
            citation += mark
            self.document.note_autofootnote_ref(mark)
            self.document.note_footnote_ref(mark)
            self._position[id(mark)] = position
            self._position[id(notes[key])] = min(position, self._position.get(id(notes[key]), position))

    def _note(self, key: str, count: int) -> nodes.footnote:
        # The first choice is the anchor that sphinxcontrib-bibtex gives, so that links into the site outlive a move.
        usual = self._template("footcite", key=key, footbibliography_count=count) or f"footcite-{key}"
        anchor = self._anchors.claim(nodes.make_id(usual), f"foot{entry_anchor(key, str(count))}")
        note = nodes.footnote("", auto=1, ids=[anchor], names=[anchor], **{NOTE_KEY: key, PAGE: self.env.docname})
        self.document.note_autofootnote(note)
        self._notes[key].append(note)
        return note

    def _template(self, name: str, **values: object) -> str:
        return fill(str(self.config[f"bibtex_{name}_id"] or ""), **values)


class ReleaseFootnotes(SphinxTransform):
    """Takes the numbered notes off the document's books, or MyST would move them all to the end of the page."""

    default_priority = _NUMBERING + 1

    def apply(self, **kwargs: Any) -> None:
        self.document.autofootnotes[:] = [note for note in self.document.autofootnotes if NOTE_KEY not in note]


def _is_footnote_citation(node: nodes.Element) -> bool:
    return is_citation(node) and request_of(node).is_footnote


def _last_section(node: nodes.Element) -> nodes.Element:
    """Where the page's text ends. Nothing but a section may follow a section."""
    while node.children and isinstance(last := node.children[-1], nodes.section):
        node = last
    return node
