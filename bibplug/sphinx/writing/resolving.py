"""Replacing the placeholders of a doctree."""

from collections import defaultdict
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform

from bibplug.planning.results import STOPS, Shown
from bibplug.richtext import Node, Ref, RichText, Span
from bibplug.richtext.operations import unlinked
from bibplug.sphinx.domains import CiteDomain
from bibplug.sphinx.placeholders import (
    INDEX,
    KEPT,
    KEPT_SCHEME,
    LIST,
    NOTES,
    PAGE,
    REQUEST,
    ancestors,
    elements,
    request_of,
)
from bibplug.sphinx.writing.base import Writer
from bibplug.sphinx.writing.footnotes import Footnotes


class ResolvePlaceholders(SphinxPostTransform):
    """Runs before Sphinx's own transforms, so that they find the footnotes, formulas and links of the entries."""

    default_priority = 4

    def run(self, **kwargs: Any) -> None:
        writer = CiteDomain.of(self.env).writer
        if writer is not None:
            _Resolver(writer, self.env.docname).resolve(self.document)


class _Resolver:
    def __init__(self, writer: Writer, docname: str) -> None:
        self._writer, self._plan, self._docname = writer, writer.plan, docname
        # The writer's links are relative to the file that they are in. These formats have one file for many pages.
        self._is_merged = self._plan.is_one_file or writer.builder.format in ("latex", "man", "texinfo")
        self._footnotes: dict[str, Footnotes] = {}
        self._last_citation: nodes.Element | None = None
        self._after_links: dict[nodes.Element, nodes.Element] = {}

    def resolve(self, document: nodes.document) -> None:
        tree = elements(document)
        ours = [node for node in tree if PAGE in node.attributes]
        if not self._is_merged:
            self._writer.copied_from[self._docname].update(node[PAGE] for node in ours)
        self._start_footnotes(tree, [node for node in ours if NOTES in node.attributes])
        for node in ours:
            self._writer.page = node[PAGE] if self._is_merged else self._docname
            if LIST in node.attributes:
                self._list(node)
            elif REQUEST in node.attributes:
                self._citation(node)
        for page, footnotes in self._footnotes.items():
            self._writer.page = page if self._is_merged else self._docname
            footnotes.put_in_place()
        if kept := [node for node in tree if KEPT in node.attributes]:
            # A copy of a heading in a table of contents has lost its links, so the original goes over it.
            _put_back(document, {node[KEPT]: node for node in sorted(kept, key=lambda node: INDEX in node.parent)})

    def _start_footnotes(self, tree: list[nodes.Element], places: list[nodes.Element]) -> None:
        by_page = defaultdict(list)
        for place in places:
            by_page[place[PAGE]].append(place)
        has_notes = any(self._plan.notes[page].notes for page in by_page if page in self._plan.notes)
        ids = {name for node in tree for name in node["ids"]} if has_notes else set()
        own = (
            [node for node in tree if isinstance(node, nodes.footnote | nodes.footnote_reference)] if has_notes else []
        )
        for page, its_places in by_page.items():
            self._footnotes[page] = Footnotes(self._writer, page, its_places, ids)
            self._footnotes[page].renumber(own)

    def _list(self, node: nodes.Element) -> None:
        bibliography = self._plan.lists[node[PAGE]][node[INDEX]] if INDEX in node else None
        made: list[nodes.Element] = []
        if bibliography and bibliography.record.is_visible:
            made = self._writer.bibliography(bibliography, node[LIST].enumtype)
        made = made or [nodes.container()]
        if bibliography and bibliography.anchor:
            made[0]["ids"].append(bibliography.anchor)
        _replace(node, *made)

    def _citation(self, node: nodes.Element) -> None:
        shown = self._plan.shown(node[PAGE], request_of(node), node.get(INDEX))
        if node[PAGE] not in self._footnotes:
            shown = shown.as_copy()  # As in a list of to-dos.
        elif node[PAGE] != self._writer.page:
            shown = shown._replace(anchors={})
        shown = shown._replace(text=self._fit_into_sentence(node, shown))
        if shown.notes or request_of(node).is_footnote:
            shown = self._with_marks_outside_links(node, shown) if shown.notes else shown
            made = self._writer.footnote_citation(self._with_marks(node[PAGE], shown), list(shown.anchors.values()))
        else:
            made = self._writer.citation(self._with_allowed_links(node, shown))
        _replace(node, made)
        self._last_citation = made

    def _with_marks_outside_links(self, node: nodes.Element, shown: Shown) -> Shown:
        """A mark is a link, and links cannot nest. So the marks of a citation in a link go after that link."""
        _free_heading(node)
        link = _link_round(node)
        if link is None:
            return shown
        if link not in self._after_links:
            self._after_links[link] = self._writer.footnote_citation([], [])
            link.parent.insert(link.parent.index(link) + 1, self._after_links[link])
        self._after_links[link].extend(self._footnotes[node[PAGE]].mark(note) for note in shown.notes.values())
        return shown.without_marks()

    def _with_allowed_links(self, node: nodes.Element, shown: Shown) -> Shown:
        if _link_round(node) or (_heading_round(node) and not self._writer.links_in_headings):
            return shown._replace(text=unlinked(shown.text))
        if shown.text:
            _free_heading(node)
        return shown

    def _with_marks(self, page: str, shown: Shown) -> list[nodes.Node]:
        children: list[nodes.Node] = []
        for part in shown.text:
            note = shown.notes.get(_note_name(part))
            children += [self._footnotes[page].mark(note)] if note else self._writer.convert((part,))
        return children

    def _fit_into_sentence(self, node: nodes.Element, shown: Shown) -> RichText:
        """Change the text on either side of a citation as ``Shown.in_sentence`` says, and give its own."""
        if not shown.moves_neighbours:
            return shown.text
        siblings = node.parent.children
        index = node.parent.index(node)
        before = siblings[index - 1] if index else None
        after = siblings[index + 1] if index + 1 < len(siblings) else None
        typed_before = str(before) if isinstance(before, nodes.Text) else ""
        typed_after = str(after) if isinstance(after, nodes.Text) else ""
        words, rest = typed_before.rstrip(), typed_after.lstrip(STOPS)
        # Two marks with no space between them would read as one number.
        earlier = siblings[index - 2] if index > 1 and not words else None
        if earlier is not None and (earlier is self._last_citation or isinstance(earlier, nodes.footnote_reference)):
            words = typed_before
        space, stop = typed_before[len(words) :], typed_after.removesuffix(rest)
        space, text, stop = shown.in_sentence(space, stop, follows_full_stop=words.endswith("."))
        if typed_before:
            node.parent[index - 1] = nodes.Text(words + space)
        if typed_after:
            node.parent[index + 1] = nodes.Text(stop + rest)
        # Two superscripts would read as one number. Sphinx parts the marks of footnotes itself.
        if shown.is_raised and not shown.notes and self._ends_with_last_citation(siblings[:index]):
            return (" ", *text)
        return text

    def _ends_with_last_citation(self, earlier: list[nodes.Node]) -> bool:
        """An escaped space between two roles leaves a node with no text."""
        neighbour = next((each for each in reversed(earlier) if each.astext()), None)
        return neighbour is not None and neighbour is self._last_citation


def _link_round(node: nodes.Element) -> nodes.Element | None:
    return next((each for each in ancestors(node) if isinstance(each, nodes.reference | addnodes.pending_xref)), None)


def _heading_round(node: nodes.Element) -> nodes.title | None:
    return next((each for each in ancestors(node) if isinstance(each, nodes.title)), None)


def _free_heading(node: nodes.Element) -> None:
    """A ``contents`` directive makes each heading a link back to it, and a link of ours cannot stand inside that."""
    if heading := _heading_round(node):
        heading.attributes.pop("refid", None)


def _put_back(root: nodes.Element, kept: dict[str, nodes.Element]) -> None:
    """Put the markup of prefixes and suffixes in place of the links that stood for it."""
    for link in list(root.findall(nodes.reference)):
        if link.get("refuri", "").startswith(KEPT_SCHEME):
            markup = kept[link["refuri"]].deepcopy()
            _put_back(markup, kept)
            link.parent.replace(link, markup.children)


def _note_name(part: Node) -> str:
    """That of the note which this part of a citation is the mark of, or ""."""
    inside = part.children[0] if isinstance(part, Span) and part.children else None
    return inside.key if isinstance(inside, Ref) else ""


def _replace(placeholder: nodes.Element, *made: nodes.Element) -> None:
    for node in made:
        node.source, node.line = placeholder.source, placeholder.line
    placeholder.replace_self(list(made))
