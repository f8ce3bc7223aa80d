"""Finding where a page's footnotes are, and where ours would go.

Any citation can become a footnote, since that depends on the style. The notes are made when the page is written.
"""

from collections.abc import Sequence

from docutils import nodes
from sphinx import addnodes

from bibplug.sphinx.placeholders import INDEX, NOTES, PAGE, ancestors, conditions, is_citation
from bibplug.sphinx.records import OwnMark


class PageFootnotes:
    """Made from a page's elements, once its citations have their indexes.

    A number that the author typed in reStructuredText is kept. In Markdown, ``[^1]`` is only a name.
    """

    def __init__(self, tree: Sequence[nodes.Element], *, keeps_typed_numbers: bool) -> None:
        self._tree = tree
        numbered = [node for node in tree if isinstance(node, nodes.footnote) and _label(node).isdecimal()]
        fixed = [node for node in numbered if keeps_typed_numbers and not node.get("auto")]
        self.fixed_numbers = frozenset(int(_label(node)) for node in fixed)
        self._renumbered = {node["ids"][0]: node for node in numbered if int(_label(node)) not in self.fixed_numbers}

    def own_marks(self) -> list[OwnMark]:
        """The marks of the author's notes in reading order, and then the notes, for those that have no mark."""
        marks, citations_before = [], 0
        for node in self._tree:
            if is_citation(node) and INDEX in node:
                citations_before += 1
            elif isinstance(node, nodes.footnote_reference) and node.get("refid") in self._renumbered:
                marks.append(OwnMark(node["refid"], citations_before, conditions(node)))
        return marks + [OwnMark(name, citations_before, conditions(note)) for name, note in self._renumbered.items()]

    def groups(self) -> dict[int, int]:
        """For the index of each citation that a ``footbibliography`` serves, the index of that directive.

        It serves the citations since the one before it. In a docstring, it serves only those of that object.
        """
        groups: dict[int, int] = {}
        waiting: list[nodes.Element] = []
        count = 0
        for node in self._tree:
            if is_citation(node) and INDEX in node:
                waiting.append(node)
            elif NOTES in node.attributes:
                node[NOTES], count = count, count + 1
                owner = next((each for each in ancestors(node) if isinstance(each, addnodes.desc)), None)
                for citation in waiting:
                    if owner is None or any(each is owner for each in ancestors(citation)):
                        groups[citation[INDEX]] = node[NOTES]
                waiting = [citation for citation in waiting if citation[INDEX] not in groups]
        return groups

    def add_last_place(self, doctree: nodes.document, docname: str) -> None:
        """For the notes that no directive takes: after the author's notes if those follow the text, or else last."""
        place = nodes.container("", **{NOTES: None, PAGE: docname})
        in_text = [node for node in self._tree if is_citation(node) and not own_note(node)[0]]
        landmarks = {id(node) for node in (*in_text, *self._renumbered.values())}
        last = next((node for node in reversed(self._tree) if id(node) in landmarks), None)
        if isinstance(last, nodes.footnote) and isinstance(last.parent, nodes.section | nodes.document):
            last.parent.insert(last.parent.index(last) + 1, place)
        else:
            _last_section(doctree).append(place)


def own_note(citation: nodes.Element) -> tuple[str, bool]:
    """The id of the author's footnote that a citation stands in, or "", and whether the citation opens it."""
    for note in ancestors(citation):
        if isinstance(note, nodes.footnote) and note["ids"]:
            paragraph = note.next_node(nodes.paragraph)
            return note["ids"][0], paragraph is citation.parent and paragraph[0] is citation
    return "", False


def _label(note: nodes.Element) -> str:
    return note[0].astext() if note.children and isinstance(note[0], nodes.label) and note["ids"] else ""


def _last_section(node: nodes.Element) -> nodes.Element:
    """Where the page's text ends. Nothing but a section may follow a section."""
    while node.children and isinstance(last := node.children[-1], nodes.section):
        node = last
    return node
