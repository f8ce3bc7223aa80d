"""The markup of citations and reference lists, which the stylesheet and script in ``static`` rely on."""

from collections.abc import Callable, Sequence

from bibplug.citing.anchors import entry_anchor
from bibplug.citing.backlinks import Backlink
from bibplug.citing.model import Reference
from bibplug.richtext import plain_text
from bibplug.writers.delimiters import text_html
from bibplug.writers.html import LinkTo, element, same_page, to_html

# A citation of a paper with thousands of authors should not carry them all.
_LONGEST_TITLE = 1_000


def tooltip_attributes(reference: Reference, link_to: LinkTo | None = None) -> dict[str, str]:
    """What a link to this entry needs in order to show it: a title, which the script replaces by a card.

    The script copies the card from the list. If that is on another page, give ``link_to``: the link then carries it.
    """
    title = plain_text(reference.body)
    attributes = {"title": title if len(title) <= _LONGEST_TITLE else f"{title[:_LONGEST_TITLE]}…"}
    if link_to:
        attributes["data-bibplug-card"] = to_html(reference.body, link_to)
    return attributes


def list_attributes(references: Sequence[Reference]) -> dict[str, str]:
    """For the element that holds a list. Its one child has the role ``list``, and holds the entries."""
    hanging = bool(references) and references[0].reference_style.by_author
    return {"class": f"bibplug-list bibplug-{'hanging' if hanging else 'labelled'}", "role": "doc-bibliography"}


def entry_attributes(reference: Reference) -> dict[str, str]:
    """For the element that holds an entry, but for its id. The script adds a button where there is BibTeX to copy."""
    source = {"data-bibplug-bibtex": reference.bibtex} if reference.bibtex else {}
    return {"class": "bibplug-entry", "role": "doc-biblioentry", **source}


def backlinks_html(backlinks: Sequence[Backlink]) -> str:
    """What follows an entry's text."""
    links = [element("a", {"href": href, "role": "doc-backlink"}, text_html(text)) for href, text in backlinks]
    return f'<span class="bibplug-backlinks">{", ".join(links)}</span>'


def list_html(
    references: Sequence[Reference],
    link_to: LinkTo = same_page,
    anchor: Callable[[str], str] = entry_anchor,
    backlinks: Callable[[str], Sequence[Backlink]] = lambda _: (),
) -> str:
    """A whole list. ``anchor`` and ``backlinks`` give the id and the back-links of each key's entry."""
    entries = "".join(f"\n{_entry(each, link_to, anchor(each.key), backlinks(each.key))}" for each in references)
    return (
        element("div", list_attributes(references), element("div", {"role": "list"}, f"{entries}\n")) if entries else ""
    )


def _entry(reference: Reference, link_to: LinkTo, anchor: str, backlinks: Sequence[Backlink]) -> str:
    line = f'<span class="bibplug-text">{to_html(reference.body, link_to)}</span>'
    if backlinks:
        line += f" {backlinks_html(backlinks)}"
    shown = "".join([f'<p class="bibplug-field">{to_html(text, link_to)}</p>' for _, text in reference.shown_fields])
    content = f'<div class="bibplug-body"><p>{line}</p>{shown}</div>'
    if not reference.reference_style.by_author:
        content = f'<span class="bibplug-label">[{to_html(reference.label)}]</span> {content}'
    return element("div", {"id": anchor, **entry_attributes(reference)}, content)
