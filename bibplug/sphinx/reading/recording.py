"""Making the record of a page from its finished doctree, so that it holds what the page shows, in that order."""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.environment import BuildEnvironment
from sphinx.util import docname_join, get_filetype

from bibplug.sphinx.placeholders import (
    INDEX,
    KEYS_ASKED,
    LIST,
    PAGE,
    UNREAD,
    ancestors,
    citation,
    conditions,
    elements,
    is_citation,
    request_of,
)
from bibplug.sphinx.reading.footnotes import PageFootnotes, own_note
from bibplug.sphinx.records import (
    DoctreeRecord,
    FrontMatterField,
    Heading,
    ListDirective,
    Mention,
    Request,
    SourcePlace,
)

#: The nodes whose text Sphinx copies for the links to a label.
_HEADINGS = (nodes.title, nodes.caption, nodes.rubric, nodes.term, nodes.field_name)
_XREF_TYPES = ("ref", "numref", "doc", "any", "myst")
_MYST_TYPES = ("markdown", "md", "myst", "myst-nb")
_PANDOC_FIELDS = ("nocite", "bibliography", "csl")


def is_myst_page(env: BuildEnvironment) -> bool:
    """Whether MyST or MyST-NB parses the page that is being read."""
    return _file_type(env) in _MYST_TYPES


def record_page(env: BuildEnvironment, doctree: nodes.document) -> DoctreeRecord:
    """The record of the page that is being read. Each placeholder is given its index in it."""
    return _record_doctree(env.docname, doctree, is_markdown=_file_type(env) != "restructuredtext")._replace(
        keys_asked=tuple(doctree.attributes.pop(KEYS_ASKED, {}).items()),
        unread=tuple(doctree.attributes.pop(UNREAD, ())),
        front_matter=tuple(_front_matter(env)) if is_myst_page(env) else (),
    )


def source_place(node: nodes.Element) -> SourcePlace:
    """The file and line of a node, or else of the nearest node around it that has them."""
    outwards = [node, *ancestors(node)]
    source = next((each.source for each in outwards if each.source), outwards[-1].get("source", ""))
    return SourcePlace(os.path.abspath(source), next((each.line for each in outwards if each.line), None))


def _file_type(env: BuildEnvironment) -> str:
    return get_filetype(env.config.source_suffix, env.doc2path(env.docname))


def _front_matter(env: BuildEnvironment) -> Iterator[FrontMatterField]:
    """Sphinx keeps no lines of front matter, and MyST has turned any list in it into JSON."""
    metadata, path = env.metadata.get(env.docname, {}), Path(env.doc2path(env.docname))
    for name in filter(metadata.get, _PANDOC_FIELDS):
        values = [metadata[name]]
        with suppress(ValueError):
            if str(metadata[name]).startswith(("[", "null")):
                values = json.loads(metadata[name]) or []
        lines = enumerate(path.read_text("utf-8", "replace").split("\n"), 1)
        line = next((number for number, text in lines if text.lstrip(' "').startswith((f"{name}:", f'{name}"'))), 1)
        yield FrontMatterField(name, tuple(map(str, values)), SourcePlace(os.path.abspath(path), line))


def _record_doctree(docname: str, doctree: nodes.document, *, is_markdown: bool) -> DoctreeRecord:
    mentions: list[Mention] = []
    lists: list[ListDirective] = []
    headings: dict[int, Heading] = {}
    xrefs: set[tuple[str, str]] = set()
    local_links: list[nodes.reference] = []
    tree = elements(doctree)
    for node in tree:
        if is_citation(node):
            around = list(ancestors(node))
            if any(isinstance(each, nodes.topic) and "contents" in each["classes"] for each in around):
                continue
            node[INDEX], node[PAGE] = len(mentions), docname
            place = _place(node, around)
            mentions.append(Mention(request_of(node), place, conditions(node), len(lists), None, *own_note(node)))
            headings |= {id(each): _heading(each) for each in around if isinstance(each, _HEADINGS)}
        elif LIST in node.attributes:
            node[INDEX], node[PAGE] = len(lists), docname
            lists.append(_placed_list(node))
        elif isinstance(node, addnodes.pending_xref) and node.get("reftype") in _XREF_TYPES:
            xrefs.update(_xrefs(docname, node))
        elif isinstance(node, nodes.reference) and "refid" in node:
            local_links.append(node)
    _cite_in_links(docname, local_links, headings.values())
    ids = frozenset(doctree.ids if lists else ())
    record = DoctreeRecord(tuple(mentions), tuple(lists), tuple(headings.values()), frozenset(xrefs), ids)
    if not mentions:
        return record
    footnotes = PageFootnotes(tree, keeps_typed_numbers=not is_markdown)
    groups = footnotes.groups()
    footnotes.add_last_place(doctree, docname)
    return record._replace(
        mentions=tuple(each._replace(note_group=groups.get(index)) for index, each in enumerate(mentions)),
        own_marks=tuple(footnotes.own_marks()),
        fixed_note_numbers=footnotes.fixed_numbers,
    )


def _placed_list(node: nodes.Element) -> ListDirective:
    directive: ListDirective = node[LIST]
    around = list(ancestors(node))
    record = directive.record._replace(place=_place(node, around))
    directive = directive._replace(record=record, conditions=conditions(node))
    for child, parent in zip([node, *around], around, strict=False):
        if isinstance(parent, nodes.section):
            later = [each for each in parent.children[parent.index(child) :] if isinstance(each, nodes.section)]
            return directive._replace(section=parent["ids"][0], next_section=later[0]["ids"][0] if later else "")
    return directive


def _cite_in_links(docname: str, links: list[nodes.reference], headings: Iterable[Heading]) -> None:
    """MyST has already given each ``[](#label)`` within the page the text of its heading, with keys for citations."""
    parts_by_id = {name: heading.parts for heading in headings for name in heading.ids}
    for link in (each for each in links if each["refid"] in parts_by_id):
        for text in (each for each in link.children if isinstance(each, nodes.inline) and "std-ref" in each["classes"]):
            parts = parts_by_id[link["refid"]]
            text[:] = [nodes.Text(part) if isinstance(part, str) else citation(part, docname) for part in parts]


def _place(node: nodes.Element, around: list[nodes.Element]) -> SourcePlace:
    file, line = source_place(node)
    paragraph = next((each for each in around if isinstance(each, nodes.paragraph)), None)
    if line and paragraph and paragraph.line == line and "`" in node.rawsource:
        line += _lines_before(node, paragraph)
    return SourcePlace(file, line)


def _lines_before(node: nodes.Element, paragraph: nodes.paragraph) -> int:
    """A role is told only the line on which its paragraph starts."""
    text = node.rawsource[node.rawsource.find("`") :]
    return paragraph.rawsource.count("\n", 0, max(0, paragraph.rawsource.find(text)))


def _heading(node: nodes.Element) -> Heading:
    # A label belongs to the heading itself, its section or figure, or the list that it is the first term of.
    owners = [node, *ancestors(node)][:3]
    if isinstance(node, nodes.rubric):
        del owners[1:]
    elif not isinstance(node, nodes.term | nodes.field_name):
        del owners[2:]
    return Heading(tuple(name for owner in owners for name in owner["ids"]), tuple(_parts(node)))


def _parts(node: nodes.Node) -> Iterator[str | Request]:
    if is_citation(node):
        yield request_of(node)
    elif isinstance(node, nodes.Text):
        yield node.astext()
    elif not isinstance(node, nodes.raw):
        for child in node.children:
            yield from _parts(child)


def _xrefs(docname: str, node: nodes.Element) -> Iterator[tuple[str, str]]:
    kind, target = node["reftype"], str(node.get("reftarget", ""))
    if kind in ("any", "myst"):
        yield "key", target
    if not node.get("refexplicit") or kind == "numref":
        yield "label", target.lower()
        yield "page", target if node.get("refdomain") == "doc" else docname_join(docname, target)
