"""Citations inside entries, as in ``note = {See \\cite{knuth84}}``."""

from collections.abc import Mapping

from bibplug.citing.model import Citation, Cited, Reference
from bibplug.citing.text.citations import citation_text
from bibplug.citing.works.works import Works
from bibplug.diagnostics import Code
from bibplug.richtext import Cite, Math, Node, Ref, RichText
from bibplug.richtext.operations import substituted
from bibplug.settings import ReferenceStyle


def inner_citations(text: RichText) -> list[Cite]:
    """Every entry of every list is searched, which is too often to list all its nodes first."""
    found = []
    for node in text:
        if isinstance(node, str):
            continue
        if isinstance(node, Cite):
            found.append(node)
        elif not isinstance(node, Math):
            found += inner_citations(node.children)
    return found


def with_inner_citations(reference: Reference, listed: Mapping[str, Reference], works: Works) -> Reference:
    """The reference with its citations written out, and linked where they name a work of the same list."""
    if not (inner_citations(reference.body) or reference.shown_fields):
        return reference

    def resolve(node: Node) -> RichText | None:
        return _text(node, reference.key, listed, works) if isinstance(node, Cite) else None

    shown = tuple((name, substituted(text, resolve)) for name, text in reference.shown_fields)
    return reference._replace(body=substituted(reference.body, resolve), shown_fields=shown)


def _text(cite: Cite, citing: str, listed: Mapping[str, Reference], works: Works) -> RichText:
    def lookup(key: str) -> Reference | None:
        if key in listed:
            return listed[key]
        if works.database.find(key):
            # It has no label here, so it goes by its authors.
            return Reference(key, (key,), (), ReferenceStyle.AUTHOR_YEAR)
        works.warn(citing, Code.KEY_NOT_FOUND, f'"{citing}" cites "{key}", which is in no .bib file')
        return None

    cited = [Cited(works.database.find(key) or key) for key in cite.keys]
    cited[-1:] = [work._replace(suffix=cite.note) for work in cited[-1:]]
    text = citation_text(Citation(tuple(cited), cite.form), lookup, works.settings, works.author_year)
    return substituted(text, lambda node: node.children if isinstance(node, Ref) and node.key not in listed else None)
