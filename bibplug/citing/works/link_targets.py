"""Where an entry's fields say that the work can be found: its DOI, preprint, PubMed record and addresses."""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple
from urllib.parse import unquote

from bibplug.bib.forgiving.repairs.addresses import ARXIV_FIELD, ARXIV_ID, split_addresses
from bibplug.bib.forgiving.standard import words
from bibplug.patterns import lazy
from bibplug.settings import LinkKind
from bibplug.urls import bare_doi, doi_url, safe_url

#: Gives one field of the entry.
Field = Callable[[str], str | None]

# Each link that is placed in the text costs a pass over it.
_MOST_MENTIONS = 10

# These are compiled when they are first used, which on many sites is never.
# Google Scholar, DBLP and ADS put the number in the journal, the volume or the pages.
_ARXIV_MENTION = rf"(?i)(?:arxiv(?:\s(?:preprint|e-?prints?))?[:,]?\s?|(?<![\w/])abs/){ARXIV_ID}"
_ARXIV_DOI = rf"(?i)10\.48550/arxiv\.{ARXIV_ID}"
_PUBMED_URL = r"(?:pubmed\.ncbi\.nlm\.nih\.gov|ncbi\.nlm\.nih\.gov/pubmed)/(\d+)"
_HOST = r"(?i)(?:[a-z0-9-]{1,63}\.){1,9}([a-z]{2,24})(?::\d+)?(/|$)"
_FILE_TYPES = words("bib csv djvu doc docx gz htm html ipynb jpg md odp pdf png ppt pptx ps py rst tex tgz txt xml zip")
# Nothing that a reader could use: a stand-in for a missing value, a script, or a file on the author's own machine.
_USELESS = lazy(r"(?:n/?a|none|null|[-?]+)$|(?:javascript|vbscript|data|file|papers\d?):", re.IGNORECASE)


class Target(NamedTuple):
    """One thing to link to."""

    #: None for an identifier that can only be shown.
    url: str | None
    #: What a style that prints it without a link would show.
    name: str
    prefix: str = ""


class _Archive(NamedTuple):
    prefix: str
    address: str
    identifier: str


_HAL = _Archive("HAL:", "https://hal.science/", r"[a-z0-9_]+-\d+(?:v\d+)?")
_HANDLE = _Archive("hdl:", "https://hdl.handle.net/", r"\d[\w.]*/\S+")
_PMC = _Archive("PMCID:", "https://www.ncbi.nlm.nih.gov/pmc/articles/", r"PMC\d+")
#: By biblatex's ``eprinttype``, in lower case and without spaces.
_ARCHIVES = {
    "hal": _HAL,
    "hdl": _HANDLE,
    "handle": _HANDLE,
    "jstor": _Archive("JSTOR:", "https://www.jstor.org/stable/", r"[\w./]+"),
    "pmc": _PMC,
    "pmcid": _PMC,
    "googlebooks": _Archive("Google Books:", "https://books.google.com/books?id=", r"[\w-]+"),
    "ascl": _Archive("ascl:", "https://ascl.net/", r"\d{4}\.\d{3}"),
    "iacr": _Archive("IACR:", "https://eprint.iacr.org/", r"\d{4}/\d+"),
    "ssrn": _Archive("SSRN:", "https://ssrn.com/abstract=", r"\d+"),
}


def destination(url: str) -> str:
    """The same for all the addresses of one thing."""
    if doi := bare_doi(url):
        preprint = doi.startswith("10.48550/") and re.fullmatch(_ARXIV_DOI, doi)
        return f"arxiv:{preprint[1].lower()}" if preprint else f"doi:{doi.lower()}"
    place = unquote(url).partition("://")[2].removeprefix("www.").rstrip("/") or url
    if place.startswith("arxiv.org/") and (match := ARXIV_FIELD.fullmatch(place)):
        return f"arxiv:{match[1].lower()}"
    if "pubmed" in place and (match := re.fullmatch(_PUBMED_URL, place)):
        return f"pubmed:{match[1]}"
    return place


def address_url(address: str) -> str | None:
    """The link for an address, which may lack its scheme. ``paper.pdf`` is a file, and ``example.org`` a host."""
    if doi := bare_doi(address):
        return doi_url(doi)
    host = not address.startswith(("https://", "http://")) and re.match(_HOST, address)
    if host and (host[2] or host[1].lower() not in _FILE_TYPES):
        address = f"https://{address}"
    return safe_url(address)


def addresses(written: str) -> list[str]:
    """Those in one field."""
    return [address for address in map(str.strip, split_addresses(written)) if _is_useful(address)]


def _is_useful(identifier: str) -> bool:
    return bool(identifier) and not _USELESS.match(identifier.lstrip())


def _doi(field: Field, _text: str) -> Iterator[Target]:
    written = field("doi") or ""
    if doi := bare_doi(written):
        yield Target(doi_url(doi), doi, "doi:")
        return
    if _is_useful(written):
        yield _misplaced(written)
    if doi := bare_doi(field("url") or ""):
        yield Target(doi_url(doi), doi, "doi:")


def _misplaced(written: str) -> Target:
    """What stands in the field for a DOI, and is none."""
    if preprint := ARXIV_FIELD.fullmatch(written):
        return _preprint(preprint)
    url = address_url(written)
    return Target(url, written, "" if url else "doi:")


def _arxiv(field: Field, text: str) -> Iterator[Target]:
    eprint = field("eprint") or ""
    if eprint and _archive_name(field) in ("", "arxiv") and (match := ARXIV_FIELD.fullmatch(eprint)):
        yield _preprint(match)
    journal = field("journal") or ""
    if "arxiv" in journal.lower() or journal == "CoRR":
        match = re.search(_ARXIV_MENTION, journal) or ARXIV_FIELD.fullmatch(field("volume") or "")
        if match:
            yield _preprint(match)
    if "arxiv" in text.lower() or "abs/" in text:
        yield from map(_preprint, islice(re.finditer(_ARXIV_MENTION, text), _MOST_MENTIONS))


def _preprint(match: re.Match[str]) -> Target:
    name = match[1] + (match[2] or "")
    return Target(f"https://arxiv.org/abs/{name}", name, "arXiv:")


def _pubmed(field: Field, _text: str) -> Iterator[Target]:
    written = field("pmid") or ""
    if not _is_useful(written):
        return
    if match := re.fullmatch(r"(?:PMID:? ?)?([0-9]+)", written, re.IGNORECASE):
        yield Target(f"https://pubmed.ncbi.nlm.nih.gov/{match[1]}/", match[1], "PMID:")
    elif url := safe_url(written):
        yield Target(url, written)
    else:
        yield Target(None, written, "PMID:")


def _eprint(field: Field, _text: str) -> Iterator[Target]:
    """In any archive but arXiv and PubMed."""
    eprint = field("eprint") or ""
    if not _is_useful(eprint):
        return
    name = _archive_name(field)
    if name in ("pubmed", "pmid") or (name in ("", "arxiv") and ARXIV_FIELD.fullmatch(eprint)):
        return
    if doi := bare_doi(eprint):
        if name != "jstor":
            yield Target(doi_url(doi), doi, "doi:")
            return
    elif url := safe_url(eprint):
        yield Target(url, eprint)
        return
    yield _archived(eprint, name, field("archiveprefix") or "eprint")


def _archived(eprint: str, name: str, spelled: str) -> Target:
    own_prefix, colon, rest = eprint.partition(":")
    if colon and own_prefix.lower() in (name, *_ARCHIVES):
        name, spelled, eprint = own_prefix.lower(), own_prefix, rest.strip()
    archive = _HAL if not name and eprint.startswith("hal-") else _ARCHIVES.get(name)
    if archive and re.fullmatch(archive.identifier, eprint):
        return Target(safe_url(archive.address + eprint), eprint, archive.prefix)
    return Target(None, eprint, f"{spelled}:")


def _archive_name(field: Field) -> str:
    return (field("archiveprefix") or "").lower().replace(" ", "").removesuffix(".org")


def _urls(field: Field, _text: str) -> Iterator[Target]:
    for address in addresses(field("url") or ""):
        yield Target(address_url(address), address)


#: Each takes the entry's fields, and the text that the style printed for it.
FINDERS: Mapping[str, Callable[[Field, str], Iterator[Target]]] = {
    LinkKind.DOI: _doi,
    LinkKind.ARXIV: _arxiv,
    LinkKind.PUBMED: _pubmed,
    LinkKind.EPRINT: _eprint,
    LinkKind.URL: _urls,
}
