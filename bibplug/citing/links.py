"""DOI, arXiv, PubMed and URL links, added once where the style printed none."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple
from urllib.parse import unquote

from bibplug.richtext import Link, RichText, plain_text, walk
from bibplug.richtext.operations import joined, merged, unlinked, wrapped
from bibplug.settings import LinkKind
from bibplug.urls import bare_doi, doi_url, safe_url

_ARXIV_ID = r"(\d{4}\.\d{4,5}|[a-z\-]+(?:\.[A-Z]{2})?/\d{7})(v\d+)?"
_ARXIV_EPRINT = re.compile(rf"(?:arxiv:\s*|https?://arxiv\.org/abs/)?{_ARXIV_ID}(?:\s*\[[\w.\-]+\])?", re.IGNORECASE)
# Google Scholar and DBLP put it in the journal or volume.
_ARXIV_MENTION = re.compile(rf"(?:arXiv: ?|^abs/){_ARXIV_ID}")
_ARXIV_URL = re.compile(rf"(?:www\.)?arxiv\.org/(?:abs|pdf)/{_ARXIV_ID}(?:\.pdf)?", re.IGNORECASE)
_PUBMED_URL = re.compile(r"(?:pubmed\.ncbi\.nlm\.nih\.gov|www\.ncbi\.nlm\.nih\.gov/pubmed)/(\d+)")
# Mendeley puts several addresses in one field.
_NEXT_URL = re.compile(r"(?<=[^\s,;])[,;]?\s+(?=(?:https?|ftp)://)")
# The slash tells a host from a file such as "paper.pdf".
_WITHOUT_SCHEME = re.compile(r"(?:[a-z0-9-]{1,63}\.){1,9}[a-z]{2,24}/")

#: Gives one field of the entry.
Field = Callable[[str], str | None]


class _Target(NamedTuple):
    url: str
    #: What a style that prints it without a link would show.
    name: str
    prefix: str = ""


def with_links(body: RichText, field: Field, kinds: Sequence[str]) -> RichText:
    """The body with a link to each target that has none: on its name if that is in the text, or else at the end."""
    targets = [target for kind in kinds if kind in _FINDERS for target in _FINDERS[kind](field)]
    if not targets:
        return body
    linked = {_destination(node.url) for node in walk(body) if isinstance(node, Link)}
    added: list[RichText] = []
    for target in targets:
        if (destination := _destination(target.url)) in linked:
            continue
        linked.add(destination)
        if place := _printed_at(target, body):
            body = wrapped(body, *place, partial(_link, target.url))
        else:
            added.append((Link(target.url, (target.prefix + target.name,)),))
    if not added:
        return body
    ended = plain_text(body).rstrip("”’\"')").endswith((".", "?", "!", ",", ";"))
    return joined([body, merged([*joined(added, ", "), "."])], " " if ended else ". ")


def _link(url: str, text: RichText) -> Link:
    return Link(url, unlinked(text))


def _printed_at(target: _Target, body: RichText) -> tuple[int, int] | None:
    if any(isinstance(node, Link) and target.name in plain_text(node.children) for node in walk(body)):
        return None
    text = plain_text(body)
    start = text.find(target.name)
    end = start + len(target.name)
    if start < 0 or text[start - 1 : start].isalnum() or text[end : end + 1].isalnum():
        return None
    # A PubMed number could be a page or a year, unless the text says what it is.
    if target.name.isdigit() and not re.search(r"PMID|PubMed", text[max(0, start - 12) : start], re.IGNORECASE):
        return None
    return start, end


def _destination(url: str) -> str:
    """The same for all the addresses of one thing."""
    if doi := bare_doi(url):
        return f"doi:{doi.lower()}"
    place = unquote(url).partition("://")[2].rstrip("/") or url
    if match := _ARXIV_URL.fullmatch(place):
        return f"arxiv:{match[1]}"
    if match := _PUBMED_URL.fullmatch(place):
        return f"pubmed:{match[1]}"
    return place


def _doi(field: Field) -> Iterator[_Target]:
    written = field("doi") or ""
    if doi := bare_doi(written) or bare_doi(field("url") or ""):
        yield _Target(doi_url(doi), doi, "doi:")
    elif url := safe_url(written):
        yield _Target(url, written)


def _arxiv(field: Field) -> Iterator[_Target]:
    match = None
    if (eprint := field("eprint")) and (field("archiveprefix") or "arxiv").lower() == "arxiv":
        match = _ARXIV_EPRINT.fullmatch(eprint)
    match = match or _ARXIV_MENTION.search(field("journal") or "") or _ARXIV_MENTION.search(field("volume") or "")
    if match:
        name = match[1] + (match[2] or "")
        yield _Target(f"https://arxiv.org/abs/{name}", name, "arXiv:")


def _pubmed(field: Field) -> Iterator[_Target]:
    if match := re.fullmatch(r"(?:PMID:? ?)?([0-9]+)", field("pmid") or "", re.IGNORECASE):
        yield _Target(f"https://pubmed.ncbi.nlm.nih.gov/{match[1]}/", match[1], "PMID:")


def _urls(field: Field) -> Iterator[_Target]:
    for address in _NEXT_URL.split(field("url") or ""):
        if url := safe_url(f"https://{address}" if _WITHOUT_SCHEME.match(address) else address):
            yield _Target(url, address)


_FINDERS: dict[str, Callable[[Field], Iterator[_Target]]] = {
    LinkKind.DOI: _doi,
    LinkKind.ARXIV: _arxiv,
    LinkKind.PUBMED: _pubmed,
    LinkKind.URL: _urls,
}
