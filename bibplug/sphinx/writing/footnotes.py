"""The planner's notes as real docutils footnotes, in one numbering with the author's own."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from docutils import nodes
from sphinx import addnodes

from bibplug.citing.anchors import citation_anchor, entry_anchor, scoped
from bibplug.planning.anchors import Ids
from bibplug.planning.results import Note, PageNotes
from bibplug.richtext import Ref, walk
from bibplug.sphinx.placeholders import NOTES, ancestors, conditions
from bibplug.sphinx.settings import fill
from bibplug.sphinx.writing.base import Writer


class Footnotes:
    """The footnotes of one page. ``places`` are its placeholders for them, and ``ids`` those that are in use."""

    def __init__(self, writer: Writer, page: str, places: Sequence[nodes.Element], ids: Iterable[str]) -> None:
        self._writer, self._plan, self._page, self._places = writer, writer.plan, page, places
        self._planned = writer.plan.notes.get(page, PageNotes())
        self._ids = Ids(ids)
        self._marks: list[nodes.Element] = []
        # Where several places have a note for one work, the first of them gets its plain anchor.
        by_place = sorted(self._planned.notes.values(), key=lambda note: self._count(note.group))
        self._footnotes = {note.name: self._new_footnote(note) for note in by_place}

    def mark(self, note: Note) -> nodes.Element:
        """A new mark, to which its note links back."""
        footnote = self._footnotes[note.name]
        anchor = self._claim(f"foot{citation_anchor(note.reference.key)}")
        footnote["backrefs"].append(anchor)
        mark = nodes.footnote_reference("", str(note.number), ids=[anchor], refid=footnote["ids"][0])
        mark["auto"], mark["docname"] = 1, self._page
        self._marks.append(self._writer.footnote_mark(mark, note.reference))
        return self._marks[-1]

    def renumber(self, tree: Iterable[nodes.Element]) -> None:
        """Give the author's own notes and marks the numbers that the planner left for them."""
        numbers = self._planned.own_numbers if self._planned.notes else {}
        for node in tree if numbers else ():
            if node.get("docname") != self._page:
                continue
            if isinstance(node, nodes.footnote) and node["ids"] and node["ids"][0] in numbers:
                node[0] = nodes.label("", str(numbers[node["ids"][0]]))
            elif isinstance(node, nodes.footnote_reference) and node.get("refid") in numbers:
                node[:] = [nodes.Text(str(numbers[node["refid"]]))]

    def put_in_place(self) -> None:
        """After all the marks have been made."""
        self._writer.part_marks(self._marks)
        notes = [note for note in self._planned.notes.values() if self._footnotes[note.name]["backrefs"]]
        linked = {node.key for note in notes for node in walk(note.reference.body) if isinstance(node, Ref)}
        self._writer.note_anchors = {note.name: self._footnotes[note.name]["ids"][0] for note in notes}
        for note in notes:
            self._writer.fill_footnote(self._footnotes[note.name], note.reference, is_linked=note.name in linked)
        for place in self._places:
            self._fill(place, [self._footnotes[note.name] for note in notes if note.group == place[NOTES]])

    def _new_footnote(self, note: Note) -> nodes.footnote:
        count = self._count(note.group)
        anchors = []
        for key in note.first_of:
            # The first choice is the anchor that sphinxcontrib-bibtex gives, so links into the site outlive a move.
            usual = fill(self._plan.settings.footcite_id, key=key, footbibliography_count=count) or f"footcite-{key}"
            anchors.append(self._claim(nodes.make_id(usual), f"foot{entry_anchor(key, str(count))}"))
        anchors = anchors or [self._claim(f"footcite-note-{note.number}")]
        label = nodes.label("", str(note.number))
        return nodes.footnote("", label, auto=1, ids=anchors, names=anchors[:1], docname=self._page)

    def _fill(self, place: nodes.Element, footnotes: list[nodes.footnote]) -> None:
        header, parent = place.children, place.parent
        if not footnotes:
            # A label on the directive must stay.
            place.replace_self([nodes.target("", "")] if place["ids"] else [])
            return
        neighbours = self._neighbours(place, has_header=bool(header))
        for neighbour in neighbours:
            neighbour.parent.remove(neighbour)
        footnotes += [each for each in neighbours if isinstance(each, nodes.footnote)]
        place.children = []
        # docutils before 0.20 writes unbalanced HTML for a footnote that has nothing before it.
        place.extend([nodes.comment(), *sorted(footnotes, key=lambda footnote: int(footnote[0].astext()))])
        index = parent.index(place)
        parent[index:index] = header
        custom = fill(self._plan.settings.footbibliography_id, footbibliography_count=self._count(place[NOTES]))
        if place[NOTES] is not None and nodes.make_id(custom):
            place["ids"].append(self._claim(nodes.make_id(custom)))
        if not self._plan.is_visible(conditions(place)):
            # Marks that this builder shows need their notes, even if it leaves out the list.
            outermost = [each for each in ancestors(place) if isinstance(each, addnodes.only)][-1]
            parent.remove(place)
            outermost.parent.insert(outermost.parent.index(outermost) + 1, place)

    def _neighbours(self, place: nodes.Element, *, has_header: bool) -> list[nodes.Element]:
        """The author's notes that stand next to ours. They join ours, so that the numbers run in order."""
        earlier = [] if has_header else place.parent.children[: place.parent.index(place)]
        before = [each for each in takewhile(self._is_own_note, reversed(earlier)) if isinstance(each, nodes.footnote)]
        after = [each for each in takewhile(self._is_own_note, _following(place)) if isinstance(each, nodes.Element)]
        return [*before, *after]

    def _is_own_note(self, node: nodes.Node) -> bool:
        if isinstance(node, nodes.transition):
            # MyST puts this rule before the notes that it gathers at the end of a page.
            following = next(_following(node), None)
            return "footnotes" in node["classes"] and following is not None and self._is_own_note(following)
        is_footnote = isinstance(node, nodes.footnote) and node.get("docname") == self._page
        return is_footnote and node.children[0].astext().isdecimal()

    def _count(self, group: int | None) -> int:
        """The number of a place among those of its page, for the templates of anchors."""
        return len(self._places) if group is None else group + 1

    def _claim(self, *choices: str) -> str:
        return scoped(self._ids.claim(*choices), *self._plan.anchors.scope(self._page))


def _following(node: nodes.Node) -> Iterator[nodes.Node]:
    """What comes after a node, also past the end of its section, without looking inside anything."""
    return iter(node.findall(include_self=False, descend=False, ascend=True))
