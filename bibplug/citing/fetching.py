"""Fetching a database over HTTP, with the paging and back-off that Zotero's web API documents."""

import re
import time
from base64 import b64encode
from email.message import Message
from email.utils import mktime_tz, parsedate_tz
from http.client import HTTPException, HTTPResponse
from urllib import request
from urllib.error import HTTPError
from urllib.parse import parse_qsl, quote, unquote, urlencode, urljoin, urlsplit

from bibplug import limits
from bibplug.version import __version__

_ZOTERO_ITEMS = re.compile(r"/(?:users|groups)/[0-9]+/(?:.*/)?items\b")
_NEXT_PAGE = re.compile(r'<([^<>]*)>[^<>]*;\s*rel="?next\b')
_WEB_PAGE = re.compile(rb"\s*(?:\xef\xbb\xbf)?<(?:!doctype html|html)", re.IGNORECASE)
_TRY_AGAIN = (429, 503)
_ATTEMPTS = 4


class FetchError(Exception):
    """Why a URL could not be had, in words for the user."""


class Fetcher:
    """The requests for one URL."""

    def __init__(self, quiet_until: float = 0) -> None:
        #: The server has asked for no requests before this time.
        self.quiet_until = quiet_until
        self._deadline = time.time() + limits.DOWNLOAD_TIME
        self._size = 0
        # Not build_opener, which would follow a redirect to ftp.
        self._opener = request.OpenerDirector()
        for handler in (
            request.ProxyHandler(),
            request.HTTPHandler(),
            request.HTTPSHandler(),
            request.UnknownHandler(),
            request.HTTPRedirectHandler(),
            request.HTTPDefaultErrorHandler(),
            request.HTTPErrorProcessor(),
        ):
            self._opener.add_handler(handler)

    def fetch(self, url: str) -> bytes:
        """All its pages, joined."""
        try:
            return b"\n".join(self._pages(url))
        except (OSError, HTTPException, ValueError) as error:
            raise FetchError(str(getattr(error, "reason", None) or error)) from None

    def _pages(self, url: str) -> list[bytes]:
        url, login = _without_login(_as_bibtex(url))
        pages: dict[str, bytes] = {}
        while url not in pages and len(pages) < limits.DOWNLOAD_PAGES:
            pages[url], headers = self._page(url, login)
            following = _NEXT_PAGE.search(", ".join(headers.get_all("Link", [])))
            if not following:
                return list(pages.values())
            previous, url = url, urljoin(url, following[1])
            if urlsplit(url)[:2] != urlsplit(previous)[:2]:
                raise FetchError("its next page is on another server")
        raise FetchError(f"its pages go round in a circle, or there are more than {limits.DOWNLOAD_PAGES:,}")

    def _page(self, url: str, login: str) -> tuple[bytes, Message]:
        query = request.Request(url, headers={"User-Agent": f"bibplug/{__version__}", "Zotero-API-Version": "3"})
        if login:
            query.add_unredirected_header("Authorization", login)
        attempt = 0
        while True:
            self._wait()
            try:
                with self._opener.open(query, timeout=limits.DOWNLOAD_SILENCE) as response:
                    self._note_pause(response.headers)
                    return self._body(response), response.headers
            except HTTPError as error:
                error.close()
                self._note_pause(error.headers, otherwise=2**attempt if error.code in _TRY_AGAIN else 0)
                attempt += 1
                if error.code not in _TRY_AGAIN or attempt == _ATTEMPTS:
                    raise FetchError(f"the server answered {error.code} {error.reason}") from None

    def _body(self, response: HTTPResponse) -> bytes:
        body = bytearray()
        while chunk := response.read1(1 << 16):
            body += chunk
            self._size += len(chunk)
            if self._size + (response.length or 0) > limits.FILE_SIZE:
                raise FetchError(f"it is larger than the limit of {limits.FILE_SIZE:,} bytes")
            if time.time() > self._deadline:
                raise FetchError(f"it took longer than the limit of {limits.DOWNLOAD_TIME} s")
        if response.length:
            raise FetchError("the connection closed before the end")
        if _WEB_PAGE.match(body):
            raise FetchError("it is a web page, not a .bib file")
        return bytes(body)

    def _note_pause(self, headers: Message, otherwise: float = 0) -> None:
        asked = [_seconds(value) for name in ("Backoff", "Retry-After") if (value := headers.get(name))]
        if pause := max(asked, default=otherwise):
            self.quiet_until = time.time() + pause

    def _wait(self) -> None:
        now = time.time()
        if now > self._deadline:
            raise FetchError(f"it took longer than the limit of {limits.DOWNLOAD_TIME} s")
        if self.quiet_until > self._deadline:
            raise FetchError(f"the server has asked for a pause of {self.quiet_until - now:.0f} s")
        time.sleep(max(0, self.quiet_until - now))


def _seconds(pause: str) -> float:
    """A pause is given in seconds, or as the date when it ends."""
    if re.fullmatch(r"\s*[0-9]{1,9}(?:\.[0-9]*)?\s*", pause):
        return float(pause)
    date = parsedate_tz(pause)
    return max(0, mktime_tz(date) - time.time()) if date else 1


def _as_bibtex(url: str) -> str:
    """Zotero sends JSON, 25 items at a time, unless it is asked otherwise."""
    parts = urlsplit(quote(url, safe="%/:?#[]@!$&'()*+,;="))
    if not _ZOTERO_ITEMS.search(parts.path):
        return parts.geturl()
    asked = parse_qsl(parts.query)
    query = [(name, value) for name, value in asked if name not in ("format", "limit")]
    query += [("format", "biblatex" if ("format", "biblatex") in asked else "bibtex"), ("limit", "100")]
    return parts._replace(query=urlencode(query)).geturl()


def _without_login(url: str) -> tuple[str, str]:
    """The URL, and its ``user:password@`` as the value of an Authorization header."""
    parts = urlsplit(url)
    login, _, server = parts.netloc.rpartition("@")
    return parts._replace(netloc=server).geturl(), login and f"Basic {b64encode(unquote(login).encode()).decode()}"
