"""From a URL as it was typed to the one to ask, with its secrets in headers."""

import os
import re
from base64 import b64encode
from collections.abc import Mapping
from string import punctuation
from typing import NamedTuple
from urllib.parse import quote, unquote_to_bytes, urljoin, urlsplit

from bibplug.fetching import zotero
from bibplug.fetching.model import FetchError
from bibplug.url_names import digest, public_name

_VARIABLE = re.compile(r"\$\{([A-Za-z_][A-Za-z0-9_]*)\}")
_PORTS = {"http": 80, "https": 443}


class Origin(NamedTuple):
    """A server."""

    scheme: str
    host: str
    port: int


class Address(NamedTuple):
    """A URL with no login, and the headers that are for its server alone."""

    url: str
    private_headers: Mapping[str, str]

    def __repr__(self) -> str:
        return f"<Address {public_name(self.url)}>"

    def headers_for(self, url: str) -> Mapping[str, str]:
        """The private headers, if a link or a redirect has stayed on the server, or only moved to its https."""
        own, other = origin(self.url), origin(url)
        is_upgrade = own == ("http", other.host, 80) and other == ("https", own.host, 443)
        return self.private_headers if own == other or is_upgrade else {}

    def request_digest(self, url: str) -> str:
        """Tells one request from another, and shows nothing of it."""
        return digest(repr((url, self.headers_for(url))))


def read_address(typed: str) -> Address:
    """The address that a site or a command names. Only here is ``${NAME}`` replaced, never in what a server sends."""
    url = quote(_VARIABLE.sub(_value, typed), safe="%/:?#[]@!$&'()*+,;=", errors="surrogateescape")
    url, login = _split_login(url)
    headers = {"Authorization": login} if login else {}
    if zotero.is_library(url):
        url, zotero_headers = zotero.first_request(url)
        headers |= zotero_headers
    return Address(url, headers)


def _value(variable: re.Match[str]) -> str:
    # A secret that is pasted or read from a file often ends in a line break.
    value = os.environ.get(variable[1], "").strip()
    if not value:
        raise FetchError(f"the environment variable {variable[1]} is not set")
    return quote(value, safe="", errors="surrogateescape")


def _split_login(url: str) -> tuple[str, str]:
    """The URL, and its ``user:password@`` as the value of an Authorization header."""
    parts = urlsplit(url)
    login, _, server = parts.netloc.rpartition("@")
    bare = parts._replace(netloc=server, fragment="").geturl()
    if not login:
        return bare, ""
    user, _, password = login.partition(":")
    return bare, "Basic " + b64encode(unquote_to_bytes(f"{user}:{password}")).decode()


def followed(url: str, link: str) -> str:
    """Where a link in a header of this URL's reply leads."""
    # Headers are read as Latin-1, so this gives back the bytes that the server sent.
    target = urljoin(url, quote(link.strip(), safe=punctuation, encoding="latin-1"))
    if urlsplit(target).scheme not in _PORTS:
        raise FetchError("it leads to an address that is not http or https")
    return _split_login(target)[0]


def origin(url: str) -> Origin:
    """The server of an http or https URL."""
    parts = urlsplit(url)
    return Origin(parts.scheme, parts.hostname or "", parts.port or _PORTS[parts.scheme])
