"""What Zotero's web API needs beyond plain HTTP."""

import re
from collections.abc import Mapping
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from bibplug.bib import grammar
from bibplug.bib.encoding import decode
from bibplug.bib.forgiving.blocks import COMMANDS, find_blocks

#: The header with the version of the whole library, and the one that asks whether there is a later version.
VERSION, IF_CHANGED = "Last-Modified-Version", "If-Modified-Since-Version"
#: The header with the number of items on all pages.
TOTAL = "Total-Results"
# By its path, since the desktop program serves the same API on localhost.
_ITEMS = re.compile(r"[^?#]*/(?:users|groups)/(?:[0-9]+|\$\{\w+\})/(?:[^?#]*/)?items\b")


def is_library(url: str) -> bool:
    """Whether a URL lists the items of a Zotero library."""
    return bool(_ITEMS.match(url))


def first_request(url: str) -> tuple[str, Mapping[str, str]]:
    """The URL to ask, and the headers for every page.

    Zotero sends JSON, 25 items at a time, unless it is asked otherwise. Its links to later pages leave out the key.
    """
    parts = urlsplit(url)
    asked = parse_qsl(parts.query)
    headers = {"Zotero-API-Version": "3"}
    if key := dict(asked).get("key"):
        headers["Zotero-API-Key"] = quote(key)
    query = [(name, value) for name, value in asked if name not in ("format", "key", "limit")]
    dialect = "biblatex" if ("format", "biblatex") in asked else "bibtex"
    query += [("format", dialect), ("limit", "100")]
    return parts._replace(query=urlencode(query)).geturl(), headers


def with_unique_keys(data: bytes) -> bytes:
    """Zotero tells the works of one page apart by adding -1, -2 and so on to a key. This does so across pages."""
    text = grammar.plain_white(decode(data))
    entries = [block for block in find_blocks("", text) if block.key and block.type not in COMMANDS]
    taken = {entry.key.casefold() for entry in entries}
    last_numbers: dict[str, int] = {}
    seen: set[str] = set()
    pieces, done = [], 0
    for entry in entries:
        written = text[entry.start : entry.stop].strip()
        if written in seen:
            continue  # one work twice
        seen.add(written)
        if entry.key not in last_numbers:
            last_numbers[entry.key] = 0
            continue
        number = last_numbers[entry.key] + 1
        while f"{entry.key}-{number}".casefold() in taken:
            number += 1
        last_numbers[entry.key] = number
        taken.add(f"{entry.key}-{number}".casefold())
        pieces += [text[done : entry.body].rstrip(), f"-{number}"]
        done = entry.body
    if not pieces:
        return data
    return "".join([*pieces, text[done:]]).encode()
