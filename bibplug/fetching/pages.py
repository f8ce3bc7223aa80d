"""A file that may have moved, may come in pages, and may not have changed since the last copy."""

import re
from collections.abc import Mapping

from bibplug import limits
from bibplug.bib.encoding import decode
from bibplug.bib.foreign import conversion_advice
from bibplug.fetching import zotero
from bibplug.fetching.addresses import Address, followed, origin
from bibplug.fetching.client import WHOLE, Client
from bibplug.fetching.model import Download, FetchError, Reply, Wanted

# requests can read a Link header, but it cuts an address off at its first ";".
_LINK = re.compile(r'<([^<>]*+)>((?:"[^"]*+"|[^<"])*+)')
_LINK_PARAMETER = re.compile(r""";\s*+([\w*-]++)\s*+=\s*+("[^"]*+"|'[^']*+'|[^\s;,]*+)""")
_CHARSET = re.compile(r""";\s*charset\s*=\s*["']?([\w.:-]+)""", re.IGNORECASE | re.ASCII)
#: Comments and an XML declaration may come before a page's first tag.
WEB_PAGE = re.compile(r"(?is)(?:\s*+(?:<!--.*?-->|<\?xml[^>]*+>))*+\s*+<(?:!doctype html|[a-z]+[1-6]?[\s>])")
_REDIRECTS = (301, 302, 303, 307, 308)
_NOT_MODIFIED = 304


def fetch(address: Address, wanted: Wanted, known: Download | None) -> Download:
    """All the pages, joined, or ``known`` itself if the server says that it is current. Raises FetchError."""
    client = Client()
    first = get(client, address, address.url, known=known)
    if known and first.status == _NOT_MODIFIED and _asks_about(known, address, first.url):
        return known
    pages = _pages(client, address, first, wanted)
    if zotero.has_changed(pages):
        # An edit moves an item to the first page, which has been read already. So we start again.
        first = get(client, address, address.url)
        pages = _pages(client, address, first, wanted)
        if zotero.has_changed(pages):
            raise FetchError("the library keeps changing while its pages are read")
    if zotero.is_library(address.url) and zotero.stops_early(pages):
        raise FetchError("its pages stop before the last item")
    data = b"\n".join(page.body for page in pages)
    is_empty_library = first.headers.get(zotero.TOTAL) == "0" and known is None
    if not data.strip() and not is_empty_library:
        raise FetchError("the reply is empty")
    conditions = _conditions(first, is_only_page=len(pages) == 1)
    return Download(data, _charset(first), address.request_digest(first.url), conditions)


def get(client: Client, address: Address, url: str, *, known: Download | None = None, accept: str = "*/*") -> Reply:
    """The reply at the end of any redirects."""
    for _ in range(limits.DOWNLOAD_REDIRECTS + 1):
        headers = {"Accept": accept, **address.headers_for(url)}
        if known and _asks_about(known, address, url):
            headers |= known.conditions
        reply = client.get(url, headers)
        if reply.status not in _REDIRECTS or "Location" not in reply.headers:
            return reply
        url = followed(url, reply.headers["Location"])
    raise FetchError(f"it is redirected more than {limits.DOWNLOAD_REDIRECTS} times")


def _asks_about(known: Download, address: Address, url: str) -> bool:
    """Whether this request is the one that gave the copy, and can be made conditional."""
    is_same_request = known.request == address.request_digest(url)
    return bool(known.conditions) and is_same_request and not zotero.is_desktop_library(url)


def _pages(client: Client, address: Address, first: Reply, wanted: Wanted) -> list[Reply]:
    pages = {address.url: checked(first, wanted)}
    page = first
    while link := _next_link(page.headers):
        url = followed(page.url, link)
        if origin(url) not in (origin(address.url), origin(page.url)):
            raise FetchError("its next page is on another server")
        if zotero.is_library(page.url):
            url = zotero.next_request(page.url, url)
        if url in pages or len(pages) == limits.DOWNLOAD_PAGES:
            raise FetchError(f"its pages go round in a circle, or there are more than {limits.DOWNLOAD_PAGES:,}")
        page = pages[url] = checked(get(client, address, url), wanted)
    return list(pages.values())


def _next_link(headers: Mapping[str, str]) -> str | None:
    """One link can have several relations, in any letter case."""
    for link, parameters in _LINK.findall(headers.get("Link", "")):
        for name, value in _LINK_PARAMETER.findall(parameters.lower()):
            if name == "rel" and "next" in value.strip("\"'").split():
                return str(link)
    return None


def checked(page: Reply, wanted: Wanted) -> Reply:
    """The reply, if it is the whole of what is wanted. Raises FetchError."""
    if page.status not in WHOLE:
        raise page.refusal
    if not page.body.strip():
        # Zotero counts notes and attachments as items, but exports nothing for them.
        if any(name in page.headers for name in (zotero.TOTAL, zotero.VERSION)):
            return page
        raise FetchError("the reply is empty")
    if not wanted.accepts(page.body):
        text = decode(page.body)
        what = "a web page, not" if WEB_PAGE.match(text) else "not"
        raise FetchError("it is " + (conversion_advice(text) or f"{what} {wanted.description}"))
    if page.has_no_length and wanted.is_cut_short(page.body):
        raise FetchError("the connection closed before the end")
    return page


def _conditions(first: Reply, *, is_only_page: bool) -> dict[str, str]:
    """The headers that will ask whether anything has changed. An ETag or a date covers only the first page."""
    headers = first.headers
    conditions = {zotero.IF_CHANGED: headers.get(zotero.VERSION)}
    if is_only_page:
        conditions["If-None-Match"] = headers.get("ETag")
        # A file that changed in this very second could change again, and keep its date.
        if headers.get("Last-Modified") != headers.get("Date"):
            conditions["If-Modified-Since"] = headers.get("Last-Modified")
    return {name: value.strip() for name, value in conditions.items() if value and value.isprintable()}


def _charset(reply: Reply) -> str:
    """The encoding that a reply names, or ""."""
    named = _CHARSET.search(reply.headers.get("Content-Type", ""))
    return named[1].lower() if named else ""
