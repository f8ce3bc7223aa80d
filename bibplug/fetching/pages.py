"""A file that may have moved, may come in pages, and may not have changed since the last copy."""

import re
from email.message import Message

from bibplug import limits
from bibplug.fetching import zotero
from bibplug.fetching.addresses import Address, followed, origin
from bibplug.fetching.client import WHOLE, Client, Reply
from bibplug.fetching.model import Download, FetchError, Wanted

_NEXT_PAGE = re.compile(r'<([^<>]*)>[^<>]*;\s*rel="?next\b')
_WEB_PAGE = re.compile(rb"(?:\xef\xbb\xbf)?\s*+(?:<\?xml[^>]*+>\s*+)?<(?:!doctype html|html)", re.IGNORECASE)
_REDIRECTS = (301, 302, 303, 307, 308)
_NOT_MODIFIED = 304


def fetch(address: Address, wanted: Wanted, known: Download | None) -> Download:
    """All the pages, joined, or ``known`` itself if the server says that it is current. Raises FetchError."""
    client = Client()
    first = _get(client, address, address.url, known)
    if known and first.status == _NOT_MODIFIED and _asks_about(known, address, first.url):
        return known
    pages = _pages(client, address, first, wanted)
    if len({page.headers.get(zotero.VERSION) for page in pages} - {None}) > 1:
        # An edit moves an item to the first page, which had been read by then.
        first = _get(client, address, address.url)
        pages = _pages(client, address, first, wanted)
    data = b"\n".join(page.body for page in pages)
    is_empty_library = first.headers.get(zotero.TOTAL) == "0" and known is None
    if not data.strip() and not is_empty_library:
        raise FetchError("the reply is empty")
    conditions = _conditions(first, is_only_page=len(pages) == 1)
    return Download(data, _charset(first), address.request_digest(first.url), conditions)


def _get(client: Client, address: Address, url: str, known: Download | None = None) -> Reply:
    """The reply at the end of any redirects."""
    for _ in range(limits.DOWNLOAD_REDIRECTS + 1):
        headers = dict(address.headers_for(url))
        if known and _asks_about(known, address, url):
            headers |= known.conditions
        reply = client.get(url, headers)
        if reply.status not in _REDIRECTS or "Location" not in reply.headers:
            return reply
        url = followed(url, reply.headers["Location"])
    raise FetchError(f"it is redirected more than {limits.DOWNLOAD_REDIRECTS} times")


def _asks_about(known: Download, address: Address, url: str) -> bool:
    """Whether this request is the one that gave the copy, and can be made conditional."""
    return bool(known.conditions) and known.request == address.request_digest(url)


def _pages(client: Client, address: Address, first: Reply, wanted: Wanted) -> list[Reply]:
    pages = {address.url: _checked(first, wanted)}
    page = first
    while link := _NEXT_PAGE.search(page.headers.get("Link", "")):
        url = followed(page.url, link[1])
        if origin(url) not in (origin(address.url), origin(page.url)):
            raise FetchError("its next page is on another server")
        if url in pages or len(pages) == limits.DOWNLOAD_PAGES:
            raise FetchError(f"its pages go round in a circle, or there are more than {limits.DOWNLOAD_PAGES:,}")
        page = pages[url] = _checked(_get(client, address, url), wanted)
    return list(pages.values())


def _checked(page: Reply, wanted: Wanted) -> Reply:
    if page.status not in WHOLE:
        raise page.refusal
    if not page.body.strip():
        # Zotero counts notes and attachments as items, but exports nothing for them.
        if any(name in page.headers for name in (zotero.TOTAL, zotero.VERSION)):
            return page
        raise FetchError("the reply is empty")
    if not wanted.accepts(page.body):
        what = "a web page, not" if _WEB_PAGE.match(page.body) else "not"
        raise FetchError(f"it is {what} {wanted.description}")
    return page


def _conditions(first: Reply, *, is_only_page: bool) -> dict[str, str]:
    """The headers that will ask whether anything has changed. Only Zotero's speaks for the later pages too."""
    headers = first.headers
    conditions = {zotero.IF_CHANGED: headers.get(zotero.VERSION)}
    if is_only_page:
        conditions["If-None-Match"] = headers.get("ETag")
        # A file that changed in this very second could change again, and keep its date.
        if headers.get("Last-Modified") != headers.get("Date"):
            conditions["If-Modified-Since"] = headers.get("Last-Modified")
    return {name: value for name, value in conditions.items() if value and value.isprintable()}


def _charset(reply: Reply) -> str:
    message = Message()
    message["Content-Type"] = reply.headers.get("Content-Type", "")
    return message.get_content_charset("")
