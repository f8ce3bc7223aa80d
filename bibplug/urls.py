"""Which addresses may become links, and how they are encoded."""

import re
from urllib.parse import quote, unquote

from bibplug.patterns import lazy

_ALLOWED = lazy(r"(?:https?|ftp)://[^\s/]|mailto:\S", re.IGNORECASE)
_LONE_PERCENT = lazy(r"%(?![0-9A-Fa-f]{2})")
_DOI_PREFIX = lazy(r"(?:(?:https?://)?(?:(?:dx\.|www\.)?doi|shortdoi)\.org/|(?:urn:|info:)?doi[:/]?\s*)*+", re.I)
_DOI = lazy(r"10\.\d[\d.]*/\S.*|10/[A-Za-z0-9]+")
_SHORT_DOI_PATH = lazy(r"[A-Za-z0-9]{3,10}")
# A few old DOIs end in ";2-#", and their addresses are often typed without encoding it.
_QUERY_OR_FRAGMENT = lazy(r"\?|(?<!;2-)#")


def safe_url(address: str) -> str | None:
    """The address, percent-encoded for use as a link, or None if it is not http, https, ftp or mailto."""
    address = address.strip()
    if address[:4].lower() == "www.":
        address = f"https://{address}"
    if not _ALLOWED.match(address):
        return None
    return quote(_LONE_PERCENT.sub("%25", address), safe="%/:?#[]@!$&'()*+,;=", errors="replace")


def bare_doi(text: str) -> str | None:
    """The DOI in ``10.1000/x``, ``doi:10.1000/x`` or a resolver's URL, decoded. None for any other text."""
    text = text.strip()
    if not text.startswith(("1", "%")) and "doi" not in text.lower():
        return None
    doi = _DOI_PREFIX.sub("", text, count=1)
    if "doi.org/" in text[: len(text) - len(doi)].lower():
        doi = _QUERY_OR_FRAGMENT.split(doi, 1)[0]
        if _SHORT_DOI_PATH.fullmatch(doi):
            doi = f"10/{doi}"
    # The mark at its end belongs to the sentence that it was copied from.
    doi = unquote(doi).rstrip(".,; ")
    return doi if _DOI.fullmatch(doi) else None


def doi_url(doi: str) -> str:
    """The resolver's address for a bare DOI, which may hold any character, ``#`` and ``?`` too."""
    return "https://doi.org/" + quote(doi, safe="/:;()@,=", errors="replace")
