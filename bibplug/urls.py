"""Which addresses may become links, and how they are encoded."""

import re
from urllib.parse import quote, unquote

_ALLOWED = re.compile(r"(?:https?|ftp)://[^\s/]|mailto:\S", re.IGNORECASE)
_LONE_PERCENT = re.compile(r"%(?![0-9A-Fa-f]{2})")
_DOI = re.compile(r"(?:(?:https?://)?(?:dx\.|www\.)?doi\.org/|doi:?\s*)*(10\.\d[\d.]*(?:/|%2F)\S.*)", re.IGNORECASE)


def safe_url(address: str) -> str | None:
    """The address, percent-encoded for use as a link, or None if it is not http, https, ftp or mailto."""
    address = address.strip()
    if address[:4].lower() == "www.":
        address = f"https://{address}"
    if not _ALLOWED.match(address):
        return None
    return quote(_LONE_PERCENT.sub("%25", address), safe="%/:?#[]@!$&'()*+,;=", errors="replace")


def bare_doi(text: str) -> str | None:
    """The DOI in ``10.1000/x``, ``doi:10.1000/x`` or a resolver's URL, or None if the text is none of these."""
    match = _DOI.fullmatch(text.strip())
    if not match:
        return None
    return unquote(match[1]) if "doi.org/" in text.lower() else match[1]


def doi_url(doi: str) -> str:
    """The resolver's address for a bare DOI, which may hold any character, ``#`` and ``?`` too."""
    return "https://doi.org/" + quote(doi, safe="/:;()@,=", errors="replace")
