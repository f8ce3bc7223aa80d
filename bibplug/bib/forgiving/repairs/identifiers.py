"""Identifiers in the wrong field, and entries that have nothing but an identifier."""

from collections.abc import Mapping

from bibplug.bib.forgiving.repairs.addresses import ARXIV_FIELD, repair_address
from bibplug.bib.forgiving.repairs.fields import move
from bibplug.bib.forgiving.standard import words
from bibplug.bib.model import Schema
from bibplug.patterns import lazy
from bibplug.urls import bare_doi

#: It does not match a part of an ISBN.
ISSN = lazy(r"(?<![\d–-])\d{4}[–-]?\d{3}[\dXx](?![\d–-])")
_DESCRIPTIONS = words("author editor organization key title journal booktitle howpublished note crossref")


def are_issns(text: str) -> bool:
    """Whether all the numbers in a text such as "1234-5679 (Print) 2345-6787 (Linking)" are ISSNs."""
    rest, count = ISSN.subn("", text)
    return count > 0 and not any(map(str.isdigit, rest))


def settle_isbn(fields: dict[str, str], schema: Schema) -> None:
    """Mendeley puts any identifier in ``isbn``. An ISSN is moved only for a style that would call it an ISBN."""
    identifier = repair_address("doi", fields["isbn"])
    if "isbn" in schema.fields and are_issns(fields["isbn"]):
        proper_field = "issn"
    elif bare_doi(identifier):
        proper_field = "doi"
    elif ARXIV_FIELD.fullmatch(identifier):
        proper_field = "eprint"
    else:
        return
    move(fields, proper_field, "isbn")
    fields.pop("isbn", None)


def only_a_link(fields: Mapping[str, str]) -> str:
    """What to tell the author of an entry that has a link and nothing to name the work by, or ""."""
    if any(map(fields.get, _DESCRIPTIONS)):
        return ""
    links = [repair_address(name, fields[name]) for name in ("doi", "eprint", "url", "pmid") if fields.get(name)]
    for link in links:
        if doi := bare_doi(link):
            return f"the entry has a DOI, but no author or title; `bibplug fetch doi:{doi}` prints the whole entry"
        if preprint := ARXIV_FIELD.fullmatch(link):
            command = f"bibplug fetch arxiv:{preprint[1]}"
            return f"the entry has an arXiv number, but no author or title; `{command}` prints the whole entry"
    return "the entry has a link, but no author or title to cite it by" if links else ""
