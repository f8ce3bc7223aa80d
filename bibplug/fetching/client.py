"""HTTP requests within the limits on time and size, with the pauses that servers ask for."""

import gzip
import logging
import re
import ssl
import threading
import time
import zlib
from collections.abc import Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from http.client import responses
from typing import NamedTuple
from urllib.request import getproxies, proxy_bypass

import urllib3
from urllib3 import exceptions

from bibplug import limits
from bibplug.fetching import cache
from bibplug.fetching.addresses import Origin, origin, split_login
from bibplug.fetching.model import FetchError
from bibplug.url_names import public_name
from bibplug.version import __version__

_TRY_AGAIN = (429, 503)
_ATTEMPTS = 4
_CHUNK = 1 << 16
#: A whole file, from the server or through a proxy. Any other 2xx reply holds no file, or a part of one.
WHOLE = (200, 203)
# The first that fits is used.
_REASONS: Mapping[type[BaseException], str] = {
    exceptions.ProxyError: "the proxy cannot be reached, or refused",
    exceptions.NameResolutionError: "the server's name is not known",
    exceptions.NewConnectionError: "the server cannot be reached",
    exceptions.TimeoutError: "the connection timed out",
    exceptions.SSLError: "no secure connection could be made",
    exceptions.ProtocolError: "the connection closed before the end, or the reply is not HTTP",
    ValueError: "the address, or that of the proxy, is malformed",
}


class Reply(NamedTuple):
    """A server's answer to a request for this URL. Only a whole file's body is read."""

    url: str
    status: int
    headers: urllib3.HTTPHeaderDict
    body: bytes

    def __repr__(self) -> str:
        """The headers and the body are left out, since they may repeat a secret."""
        return f"<Reply {self.status} from {public_name(self.url)}>"

    @property
    def refusal(self) -> FetchError:
        """The error for a reply that cannot be used. The server's own words are left out: they may repeat a secret."""
        return FetchError(f"the server answered {self.status} {responses.get(self.status, '')}".rstrip())


class Client:
    """The requests for one URL, which share its limits. It follows no redirect."""

    def __init__(self) -> None:
        self._deadline = time.monotonic() + limits.DOWNLOAD_TIME
        self._size = 0
        self._quiet_until: dict[Origin, float] = {}
        self._response: urllib3.BaseHTTPResponse | None = None

    def get(self, url: str, headers: Mapping[str, str]) -> Reply:
        """Ask, and ask again while the server is busy. Raises FetchError if there is no reply."""
        server = origin(url)
        for attempt in range(_ATTEMPTS):
            self._wait_for(server)
            reply = self._get_in_time(url, headers)
            asked = _asked_pause(reply.headers)
            if asked:
                cache.keep_pause(server, asked)
            if reply.status not in _TRY_AGAIN:
                self._quiet_until[server] = time.time() + asked
                break
            self._quiet_until[server] = time.time() + (asked or 2**attempt)
        return reply

    def _wait_for(self, server: Origin) -> None:
        pause = max(self._quiet_until.get(server, 0), cache.quiet_until(server)) - time.time()
        if pause > self._time_left():
            raise FetchError(f"the server has asked for a pause of {pause:.0f} s")
        time.sleep(max(0, pause))

    def _time_left(self) -> float:
        left = self._deadline - time.monotonic()
        if left <= 0:
            raise _too_slow()
        return left

    def _get_in_time(self, url: str, headers: Mapping[str, str]) -> Reply:
        """In a thread, since a socket's timeout never ends a reply that trickles in."""
        outcome: Future[Reply] = Future()

        def run() -> None:
            try:
                with _unlogged():
                    outcome.set_result(self._get(url, headers))
            except (exceptions.DecodeError, gzip.BadGzipFile, zlib.error, EOFError):
                outcome.set_exception(FetchError("its compression is damaged"))
            except (exceptions.HTTPError, OSError, ValueError) as error:
                outcome.set_exception(FetchError(_reason(error)))
            except Exception as error:
                outcome.set_exception(error)

        left = self._time_left()
        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        thread.join(left)
        if outcome.done():
            return outcome.result()
        if self._response is not None:
            with suppress(OSError, RuntimeError, ValueError):  # it has only just ended
                self._response.shutdown()
        raise _too_slow()

    def _get(self, url: str, headers: Mapping[str, str]) -> Reply:
        usual = urllib3.make_headers(accept_encoding="gzip", user_agent=f"bibplug/{__version__}")
        with _connections(url) as connections:
            self._response = response = connections.request(
                "GET",
                url,
                headers={**usual, **headers},
                timeout=limits.DOWNLOAD_SILENCE,
                retries=False,
                redirect=False,
                preload_content=False,
            )
            with response:
                body = self._body(response) if response.status in WHOLE else b""
        return Reply(url, response.status, response.headers, body)

    def _body(self, response: urllib3.BaseHTTPResponse) -> bytes:
        # urllib3 would take a gzip stream that has been cut short for a whole one.
        is_gzip = response.headers.get("Content-Encoding", "").lower() in ("gzip", "x-gzip")
        source = gzip.GzipFile(fileobj=response, mode="rb") if is_gzip else response
        response.decode_content = not is_gzip
        chunks = []
        while chunk := source.read(_CHUNK):
            chunks.append(chunk)
            self._size += len(chunk)
            if self._size + (response.length_remaining or 0) > limits.FILE_SIZE:
                raise FetchError(f"it is larger than the limit of {limits.FILE_SIZE:,} bytes")
        return b"".join(chunks)


def _too_slow() -> FetchError:
    return FetchError(f"it took longer than the limit of {limits.DOWNLOAD_TIME} s")


def _connections(url: str) -> urllib3.PoolManager:
    """Through the proxy that the environment names, if any."""
    server = origin(url)
    proxy = getproxies().get(server.scheme)
    if not proxy or proxy_bypass(f"{server.host}:{server.port}"):
        return urllib3.PoolManager()
    proxy, login = split_login(proxy if "://" in proxy else f"http://{proxy}")
    return urllib3.ProxyManager(proxy, proxy_headers={"Proxy-Authorization": login} if login else {})


def _asked_pause(headers: Mapping[str, str]) -> float:
    """In seconds. ``Backoff`` is Zotero's, and can come with any reply."""
    pauses = [_seconds(headers[name]) for name in ("Backoff", "Retry-After") if name in headers]
    return max(pauses, default=0)


def _seconds(pause: str) -> float:
    """A pause is given in seconds, or as the date when it ends."""
    if re.fullmatch(r"\s*[0-9]{1,9}(?:\.[0-9]*)?\s*", pause):
        return float(pause)
    try:
        return urllib3.Retry().parse_retry_after(pause)
    except (exceptions.InvalidHeader, OverflowError, ValueError):
        return 1


def _reason(error: BaseException) -> str:
    """In our own words, since urllib3's repeat the URL."""
    fitting = (reason for kind, reason in _REASONS.items() if isinstance(error, kind))
    reason = next(fitting, "the connection failed")
    for cause in (error.__cause__, *error.args):
        if isinstance(cause, ssl.SSLCertVerificationError):
            return f"the server's certificate is not trusted ({cause.verify_message})"
        if isinstance(cause, OSError) and cause.strerror:
            return f"{reason} ({cause.strerror})"
    return reason


@contextmanager
def _unlogged() -> Iterator[None]:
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
