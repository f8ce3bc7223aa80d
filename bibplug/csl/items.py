"""An item of a list, from Pandoc's entry and citation for a work."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from bibplug.csl.form import CitationForm, CitationKind
from bibplug.csl.groups import CITATION_MARK
from bibplug.csl.inlines import stripped
from bibplug.csl.references import NO_PARTICLE, OTHERS, Reference
from bibplug.richtext import Node, RichText, plain_text
from bibplug.richtext.operations import joined, merged, substituted, uncited, unlinked
from bibplug.tex.model import AuthorYear, Item

_GROUP_NUMBER = re.compile(rf"{CITATION_MARK}\d*{CITATION_MARK}")
# What Pandoc writes where a style gives it nothing to show.
_NO_TEXT = "[NO_PRINTED_FORM]"


@dataclass(frozen=True, slots=True)
class CslItem(Item):
    """One entry of a list. Under a numeric or note style it has neither ``label`` nor ``author_year``."""

    #: The body with its names, where ``body`` has "———" for those of the entry before it. Otherwise the same.
    full_body: RichText = ()
    #: Under a note style, the footnote for the first citation of the work.
    note: RichText = ()


def make_item(key: str, body: RichText, citation: RichText, reference: Reference, form: CitationForm) -> CslItem:
    """A note stands in for a body that the style does not give."""
    before, after = _around_mark(substituted(citation, _without_filler))
    if form.by_author:
        short = _for_citation(before) or (key,)
        named = AuthorYear(short, _all_names(reference, short, form), _for_citation(after))
        return CslItem(key, body, author_year=named, full_body=body)
    if form.kind is CitationKind.LABEL:
        label = stripped(after, "".join(form.brackets))
        return CslItem(key, body, label=_for_citation(label), full_body=body)
    note = after if form.kind is CitationKind.NOTE else ()
    return CslItem(key, body or note, full_body=body or note, note=note)


def _without_filler(node: Node) -> RichText | None:
    return (node.replace(_NO_TEXT, ""),) if isinstance(node, str) else None


def _around_mark(citation: RichText) -> tuple[RichText, RichText]:
    """What stands before the group's mark, and what after it."""
    for position, node in enumerate(citation):
        if isinstance(node, str) and (mark := _GROUP_NUMBER.search(node)):
            before = merged([*citation[:position], node[: mark.start()]])
            after = merged([node[mark.end() :], *citation[position + 1 :]])
            return stripped(before), stripped(after)
    return (), citation


def _for_citation(text: RichText) -> RichText:
    """It will be inside a link, and be joined by the site's separators."""
    return stripped(unlinked(uncited(text)), " ,:;\xa0")


def _all_names(reference: Reference, short: RichText, form: CitationForm) -> RichText:
    """CSL has no such citation, so the family names are joined as the style joins fewer."""
    people = reference.get("author") or reference.get("editor", [])
    if len(people) < 2 or OTHERS in people:
        return short
    surnames = [(_surname(person),) for person in people]
    if all(plain_text(surname) in plain_text(short) for surname in surnames):
        return short
    pair, several, last = form.name_separators
    return joined([joined(surnames[:-1], several), surnames[-1]], pair if len(people) == 2 else last)


def _surname(name: Mapping[str, str]) -> str:
    parts = [name[part] for part in ("non-dropping-particle", "family", "literal") if part in name]
    return " ".join(parts).replace(NO_PARTICLE, "")
