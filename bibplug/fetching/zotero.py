"""What Zotero's web API needs beyond plain HTTP."""

import re
from collections.abc import Mapping, Sequence
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from bibplug.bib import grammar
from bibplug.bib.encoding import decode
from bibplug.bib.forgiving.blocks import COMMANDS, find_blocks
from bibplug.fetching.model import Reply

#: The header with the version of the whole library, and the one that asks whether there is a later version.
VERSION, IF_CHANGED = "Last-Modified-Version", "If-Modified-Since-Version"
#: The header with the number of items on all pages.
TOTAL = "Total-Results"
# A library is known by its path and not its host, since the desktop program serves the same API on localhost.
_ITEMS = re.compile(r"[^?#]*/(?:users|groups)/(?:[0-9]+|\$\{\w+\})/(?:[^?#]*/)?items\b")
_DESKTOP_ITEMS = re.compile(r"\w+://[^/]*/api/(?:users|groups)/")
_PAGE_SIZE = 100


def is_library(url: str) -> bool:
    """Whether a URL lists the items of a Zotero library."""
    return bool(_ITEMS.match(url))


def is_desktop_library(url: str) -> bool:
    """The desktop program changes its version only when it syncs, so it cannot say whether a copy is current."""
    return is_library(url) and bool(_DESKTOP_ITEMS.match(url))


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
    query += [("format", dialect), ("limit", str(_PAGE_SIZE))]
    return parts._replace(query=urlencode(query)).geturl(), headers


def next_request(url: str, link: str) -> str:
    """The link to the next page, with this page's query. Zotero rewrites ``tag=a&tag=b`` as one tag, ``a,b``."""
    start = _start(link)
    if not start:
        return link
    query = [(name, value) for name, value in parse_qsl(urlsplit(url).query) if name != "start"]
    return urlsplit(link)._replace(query=urlencode([*query, ("start", start)])).geturl()


def has_changed(pages: Sequence[Reply]) -> bool:
    """Whether the library was edited while these pages were read."""
    return any(len({page.headers.get(name) for page in pages} - {None}) > 1 for name in (VERSION, TOTAL))


def stops_early(pages: Sequence[Reply]) -> bool:
    """Whether items remain after the last page.

    Counting the entries would not tell, since the total includes attachments, for which Zotero exports nothing.
    """
    last = pages[-1]
    size = _start(last.url) - _start(pages[-2].url) if len(pages) > 1 else _PAGE_SIZE
    entries = len(find_blocks("", decode(last.body)))
    return _start(last.url) + max(size, entries) < _number(pages[0].headers.get(TOTAL, ""))


def _start(url: str) -> int:
    return _number(dict(parse_qsl(urlsplit(url).query)).get("start", ""))


def _number(text: str) -> int:
    return int(text) if re.fullmatch(r"\s*[0-9]{1,9}\s*", text) else 0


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
