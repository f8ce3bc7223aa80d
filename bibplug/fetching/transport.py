"""One HTTP request, by way of ``requests``, which sees to proxies, certificates and cookies."""

import gzip
import io
import logging
import os
import ssl
import threading
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import requests
from requests.adapters import HTTPAdapter
from urllib3 import exceptions
from urllib3.util import create_urllib3_context

from bibplug import limits
from bibplug.fetching.model import FetchError
from bibplug.version import __version__

# Our words for each kind of failure. The first kind that fits is used.
_REASONS: Mapping[type[BaseException], str] = {
    exceptions.ProxyError: "the proxy cannot be reached, or refused",
    exceptions.NameResolutionError: "the server's name is not known",
    exceptions.NewConnectionError: "the server cannot be reached",
    exceptions.TimeoutError: "the connection timed out",
    exceptions.SSLError: "no secure connection could be made",
    exceptions.ProtocolError: "the connection closed before the end, or the reply is not HTTP",
    requests.exceptions.InvalidHeader: "the reply has a malformed header",
    requests.exceptions.InvalidSchema: "a SOCKS proxy needs the package PySocks",
    ValueError: "the address, or that of the proxy, is malformed",
}


class Session(requests.Session):
    """It follows no redirect, since the next server may need other secrets, or a pause."""

    def __init__(self) -> None:
        super().__init__()
        self.headers.update({"User-Agent": f"bibplug/{__version__}", "Accept-Encoding": "gzip", "Connection": "close"})
        for scheme in ("http://", "https://"):
            self.mount(scheme, _Adapter())

    def get_redirect_target(self, resp: requests.Response) -> None:
        """Hide every redirect. With ``allow_redirects=False``, requests would still read its body, with no limit."""

    def open(self, url: str, headers: Mapping[str, str]) -> requests.Response:
        """The reply, with its body still to be read."""
        # Without an ``auth``, a login in .netrc would replace the one in the URL.
        auth = (lambda request: request) if "Authorization" in headers else None
        # requests would take the user in a bare user:password@proxy for a scheme.
        named = requests.utils.get_environ_proxies(url)
        proxies = {scheme: proxy if "://" in proxy else f"http://{proxy}" for scheme, proxy in named.items()}
        timeout = limits.DOWNLOAD_SILENCE
        return self.get(url, headers=dict(headers), auth=auth, proxies=proxies, timeout=timeout, stream=True)


class _Adapter(HTTPAdapter):
    def build_connection_pool_key_attributes(self, request: Any, verify: Any, cert: Any = None) -> Any:
        """Trust the system's certificates, which include ``SSL_CERT_FILE``. requests then adds its own to them."""
        server, options = super().build_connection_pool_key_attributes(request, verify, cert)
        if server["scheme"] == "https":
            if isinstance(verify, str) and not os.path.exists(verify):
                raise FetchError(f"REQUESTS_CA_BUNDLE or CURL_CA_BUNDLE names {verify}, which does not exist")
            options["ssl_context"] = self._system_trust
        return server, options

    @cached_property
    def _system_trust(self) -> ssl.SSLContext:
        context = create_urllib3_context()
        context.load_default_certs()
        return context

    def build_response(self, req: Any, resp: Any) -> requests.Response:
        """requests 2.33 raises AttributeError for a ``charset`` with no value, so it is not shown that header."""
        content_type = resp.headers.pop("Content-Type", "")
        response = super().build_response(req, resp)
        response.headers["Content-Type"] = content_type
        return response


def uncompressed(data: bytes, content_encoding: str, most: int) -> bytes:
    """A body, cut off at ``most`` bytes. urllib3 would take a stream that has been cut short for a whole one."""
    try:
        for coding in reversed(content_encoding.lower().replace(",", " ").split()):
            if coding in ("gzip", "x-gzip"):
                data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most)
            elif coding == "deflate" and data:
                data = _inflated(data, most)
    except (gzip.BadGzipFile, zlib.error, EOFError):
        raise FetchError("its compression is damaged") from None
    return data


def _inflated(data: bytes, most: int) -> bytes:
    # Some servers leave out zlib's header, whose first four bits name the method.
    stream = zlib.decompressobj(zlib.MAX_WBITS if data[0] & 0xF == zlib.DEFLATED else -zlib.MAX_WBITS)
    inflated = stream.decompress(data, most)
    if not stream.eof and len(inflated) < most:
        raise EOFError
    return inflated


def reason(error: BaseException) -> str:
    """Why a request failed, in our own words, since those of the libraries repeat the URL."""
    chain = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and cause not in chain:
        chain.append(cause)
    fitting = (words for kind, words in _REASONS.items() if any(isinstance(each, kind) for each in chain))
    words = next(fitting, "the connection failed")
    for each in chain:
        if isinstance(each, ssl.SSLCertVerificationError):
            return f"the server's certificate is not trusted ({each.verify_message})"
        if isinstance(each, OSError) and isinstance(each.errno, int) and each.strerror:
            return f"{words} ({each.strerror})"
    return words


@contextmanager
def unlogged() -> Iterator[None]:
    """Drop what urllib3 logs in this thread, which has the whole URL in it."""
    thread = threading.get_ident()

    def is_from_elsewhere(_: logging.LogRecord) -> bool:
        return threading.get_ident() != thread

    names = [name for name in list(logging.root.manager.loggerDict) if name.startswith("urllib3")]
    for name in names:
        logging.getLogger(name).addFilter(is_from_elsewhere)
    try:
        yield
    finally:
        for name in names:
            logging.getLogger(name).removeFilter(is_from_elsewhere)
