"""The markup of citations and reference lists, which the stylesheet and script in ``static`` rely on."""

from collections.abc import Sequence

from bibplug.citing.anchors import entry_anchor
from bibplug.citing.model import Reference
from bibplug.planning.backlinks import Backlink
from bibplug.richtext import RichText, plain_text
from bibplug.settings.words import Words
from bibplug.writers.cards import with_fewer_names
from bibplug.writers.delimiters import text_html
from bibplug.writers.html import LinkTo, element, same_page, to_html

# Every citation of a work repeats its tooltip.
_LONGEST_TITLE = 1_000
# About two lines.
_LONGEST_OPEN_FIELD = 200
_COPY_WORDS = ("copy", "copied", "copy_failed")


def tooltip_attributes(reference: Reference, link_to: LinkTo | None = None) -> dict[str, str]:
    """What a link to this entry needs in order to show it: a title, which the script replaces by a card.

    The script copies the card from the list. If that is on another page, give ``link_to``: the link then carries it.
    It also carries a card that differs from the entry in the list.
    """
    body = with_fewer_names(reference.full_body or reference.body)
    title = plain_text(body)
    attributes = {"title": title if len(title) <= _LONGEST_TITLE else f"{title[:_LONGEST_TITLE]}…"}
    if link_to or body is not reference.body:
        attributes["data-bibplug-card"] = to_html(body, link_to or (lambda _: None))
    return attributes


def list_attributes(reference: Reference) -> dict[str, str]:
    """For the element that holds a list of such entries. They stand in a child of it that has the role ``list``."""
    layout = "bibplug-labelled" if reference.list_label else "bibplug-hanging"
    if reference.list_label and plain_text(reference.label).isdecimal():
        layout += " bibplug-numbered"
    return {"class": f"bibplug-list {layout}", "role": "doc-bibliography"}


def copy_attributes(reference: Reference, words: Words) -> dict[str, str]:
    """For the element that holds an entry. The script adds a button where there is BibTeX to copy."""
    if not reference.bibtex:
        return {}
    own_words = {f"data-bibplug-{name.replace('_', '-')}": words[name] for name in _COPY_WORDS if name in words}
    return {"data-bibplug-bibtex": reference.bibtex, **own_words}


def entry_attributes(reference: Reference, words: Words) -> dict[str, str]:
    """For the element that holds an entry in one of our own lists, but for its id."""
    return {"class": "bibplug-entry", "role": "doc-biblioentry", **copy_attributes(reference, words)}


def backlinks_html(backlinks: Sequence[Backlink], words: Words) -> str:
    """What follows an entry's text. The stylesheet puts an arrow before several links; a lone one is the arrow."""
    if not backlinks[0].text:
        attributes = {"href": backlinks[0].href, "role": "doc-backlink", "aria-label": words["backlink"]}
        return f'<span class="bibplug-backlinks bibplug-lone">{element("a", attributes, "↑")}</span>'
    links = [element("a", {"href": href, "role": "doc-backlink"}, text_html(text)) for href, text in backlinks]
    return f'<span class="bibplug-backlinks">{", ".join(links)}</span>'


def is_folded(text: RichText) -> bool:
    """Whether a shown field is so long that only its caption shows, until the reader opens it."""
    return len(plain_text(text)) > _LONGEST_OPEN_FIELD


def shown_fields_html(reference: Reference, words: Words, link_to: LinkTo) -> str:
    """The fields under an entry, each with its caption."""
    html = ""
    for name, text in reference.shown_fields:
        caption, content = text_html(words.caption(name)), to_html(text, link_to)
        if is_folded(text):
            summary = f'<summary class="bibplug-caption">{caption}</summary>'
            html += f'<details class="bibplug-shown">{summary}<p class="bibplug-field">{content}</p></details>'
        else:
            lead = f'<span class="bibplug-caption">{caption}:</span>'
            html += f'<p class="bibplug-shown">{lead} <span class="bibplug-field">{content}</span></p>'
    return html


def entry_html(
    reference: Reference, words: Words, anchor: str, link_to: LinkTo = same_page, backlinks: Sequence[Backlink] = ()
) -> str:
    """One entry of a list."""
    line = f'<span class="bibplug-text">{to_html(reference.body, link_to)}</span>'
    if backlinks:
        line += f" {backlinks_html(backlinks, words)}"
    content = f'<div class="bibplug-body"><p>{line}</p>{shown_fields_html(reference, words, link_to)}</div>'
    if label := reference.list_label:
        content = f'<span class="bibplug-label">{to_html(label)}</span> {content}'
    return element("div", {"id": anchor, **entry_attributes(reference, words)}, content)


def list_element(first: Reference, entries: Sequence[str], *, is_set_off: bool = False) -> str:
    """A list round the HTML of its entries. One that is set off starts with a rule and is small, as footnotes are."""
    attributes = list_attributes(first)
    content = element("div", {"role": "list"}, "\n".join(["", *entries, ""]))
    if is_set_off:
        attributes["class"] += " bibplug-appended"
        content = f"<hr />{content}"
    return element("div", attributes, content)


def list_html(references: Sequence[Reference], words: Words, *scope: str) -> str:
    """A whole list that stands by itself. A scope keeps its anchors apart from those of others."""
    entries = [entry_html(each, words, entry_anchor(each.key, *scope)) for each in references]
    return list_element(references[0], entries) if references else ""
