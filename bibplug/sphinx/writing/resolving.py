"""Replacing the placeholders of a doctree."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform

from bibplug.citing.anchors import scoped
from bibplug.richtext.operations import unlinked
from bibplug.sphinx.domains import CiteDomain
from bibplug.sphinx.placeholders import (
    INDEX,
    LIST,
    NOTE_KEY,
    NOTES,
    PAGE,
    REQUEST,
    ancestors,
    conditions,
    elements,
    request_of,
)
from bibplug.sphinx.writing.base import Writer

_LINKS = (nodes.reference, addnodes.pending_xref)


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
        self._shown_marks: set[str] = set()
        self._pages_with_notes: set[str] = set()

    def resolve(self, document: nodes.document) -> None:
        ours = [node for node in elements(document) if PAGE in node.attributes]
        self._pages_with_notes = {node[PAGE] for node in ours if NOTES in node.attributes}
        if not self._is_merged:
            self._writer.copied_from[self._docname].update(node[PAGE] for node in ours)
        for node in ours:
            self._writer.page = node[PAGE] if self._is_merged else self._docname
            if LIST in node.attributes:
                self._list(node)
            elif REQUEST in node.attributes and request_of(node).is_footnote:
                self._footnote_citation(node)
            elif REQUEST in node.attributes:
                self._citation(node)
        for node in ours:
            if NOTES in node.attributes:
                self._writer.page = node[PAGE] if self._is_merged else self._docname
                self._footnotes(node)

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
        around = list(ancestors(node))
        title = next((each for each in around if isinstance(each, nodes.title)), None)
        if any(isinstance(each, _LINKS) for each in around) or (title and not self._writer.links_in_headings):
            shown = shown._replace(text=unlinked(shown.text))
        elif title and shown.text and "refid" in title:
            del title["refid"]  # it would wrap the heading in a link back to the contents, and links cannot nest
        if node[PAGE] != self._writer.page:
            shown = shown._replace(anchors={})
        _replace(node, self._writer.citation(shown))

    def _footnote_citation(self, node: nodes.Element) -> None:
        marks = {mark[NOTE_KEY]: mark for mark in node.children if isinstance(mark, nodes.footnote_reference)}
        if node[PAGE] not in self._pages_with_notes:
            marks = {}  # a copy, as in a list of to-dos, that has left its notes behind
        is_visible = self._plan.is_visible(conditions(node))
        children: list[nodes.Node] = []
        follows_mark = False
        for note in self._plan.notes(request_of(node)):
            children += self._writer.convert(note.before)
            if note.reference and (mark := marks.get(note.key)):
                if is_visible:
                    self._shown_marks.add(f"{node[PAGE]}#{mark['ids'][0]}")
                mark["ids"], mark["refid"] = self._scoped(node, mark["ids"]), self._scoped(node, [mark["refid"]])[0]
                follows_mark = follows_mark and not note.before
                children += self._writer.footnote_mark(mark, note.reference, follows_mark=follows_mark)
            children += self._writer.convert(note.after)
            follows_mark = bool(note.reference) and not note.after
        _replace(node, self._writer.footnote_citation(children))

    def _footnotes(self, container: nodes.Element) -> None:
        page = container[PAGE]
        for footnote in [each for each in container.children if isinstance(each, nodes.footnote)]:
            backrefs = [name for name in footnote["backrefs"] if f"{page}#{name}" in self._shown_marks]
            reference = self._plan.footnote(footnote[NOTE_KEY])
            if not (backrefs and reference):
                container.remove(footnote)
                continue
            footnote["ids"] = self._scoped(footnote, footnote["ids"])
            footnote["backrefs"] = self._scoped(footnote, backrefs)
            self._writer.fill_footnote(footnote, reference)
        if container.children:
            # docutils before 0.20 writes unbalanced HTML for a footnote that has nothing before it.
            container.insert(0, nodes.comment())
        if container[NOTES]:
            container["ids"] += self._scoped(container, [container[NOTES]])
        if container.children and not self._plan.is_visible(conditions(container)):
            # Marks that this builder shows need their notes, even if it leaves out the list.
            outermost = [each for each in ancestors(container) if isinstance(each, addnodes.only)][-1]
            container.parent.remove(container)
            outermost.parent.insert(outermost.parent.index(outermost) + 1, container)

    def _scoped(self, node: nodes.Element, ids: list[str]) -> list[str]:
        scope = self._plan.anchors.scope(node[PAGE])
        return [scoped(name, *scope) for name in ids]


def _replace(placeholder: nodes.Element, *made: nodes.Element) -> None:
    for node in made:
        node.source, node.line = placeholder.source, placeholder.line
    placeholder.replace_self(list(made))
