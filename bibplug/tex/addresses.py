"""Finding addresses in text, and turning an address into a link's URL."""

import re
from collections.abc import Iterator

from bibplug.tex.tokens import BREAK, TIE, restore
from bibplug.urls import bare_doi, doi_url, safe_url

_END = rf"""\s"“”‘’«»`\u3000-\u303f\uff00-\uffef{TIE}"""
# After punctuation a tie is a space. DOIs, unlike other addresses, may hold angle brackets.
_TILDE = rf"(?<![.,;:)]){TIE}"
_BARE_URL = rf"""(?xi)
    (?<![a-zA-Z0-9])
    (?: https?://(?:dx\.)?doi\.org/(?:[^{_END}']|'(?!')|{_TILDE})++
      | (?:(?:https?|ftp){BREAK}*://|mailto:(?=\w))(?:[^{_END}'<>]|'(?!')|{_TILDE})++ )"""
_TRAILING = ".,;:!?'" + BREAK + TIE
_OPENERS = {")": "(", "]": "[", ">": "<"}


def link_url(address: str) -> str | None:
    """The URL for a link to this address or DOI, if it may be one."""
    if len(address) < 2_000 and (doi := bare_doi(address)):
        return doi_url(doi)
    return safe_url(address)


def find_urls(typed: str) -> Iterator[tuple[int, int, str, str]]:
    """For each bare URL that may become a link: its start, its end, its text and the link's URL."""
    if "://" not in typed and "mailto:" not in typed:
        return
    for match in re.finditer(_BARE_URL, typed):
        found = _without_punctuation(match[0])
        # A tilde is often typed as the mathematical sign.
        address = restore(found).replace("∼", "~")
        if url := link_url(address):
            yield match.start(), match.start() + len(found), address, url


def _without_punctuation(address: str) -> str:
    surplus = {closer: address.count(closer) - address.count(opener) for closer, opener in _OPENERS.items()}
    end = len(address)
    while address[end - 1] in _TRAILING or surplus.get(address[end - 1], 0) > 0:
        end -= 1
        if address[end] in surplus:
            surplus[address[end]] -= 1
    return address[:end]
