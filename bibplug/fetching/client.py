"""HTTP requests within the limits on time and size, with the pauses that servers ask for."""

import re
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from contextlib import suppress

import urllib3
from urllib3 import exceptions

from bibplug import limits
from bibplug.fetching import cache, transport
from bibplug.fetching.addresses import Origin, origin
from bibplug.fetching.model import FetchError, Reply

_TRY_AGAIN = (429, 503)
_ATTEMPTS = 4
_CHUNK = 1 << 16
#: A whole file, from the server or through a proxy. Any other 2xx reply holds no file, or a part of one.
WHOLE = (200, 203)


class Client:
    """The requests for one URL, which share its limits and its cookies. It follows no redirect."""

    def __init__(self) -> None:
        self._deadline = time.monotonic() + limits.DOWNLOAD_TIME
        self._size = 0
        self._session = transport.Session()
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
        """The request runs in a thread, since a socket's timeout never ends a reply that trickles in."""
        outcome: Future[Reply] = Future()

        def run() -> None:
            try:
                with transport.unlogged():
                    outcome.set_result(self._get(url, headers))
            except (exceptions.HTTPError, OSError, ValueError) as error:
                outcome.set_exception(FetchError(transport.reason(error)))
            except Exception as error:
                outcome.set_exception(error)

        left = self._time_left()
        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        thread.join(left)
        if outcome.done():
            return outcome.result()
        if self._response is not None:
            with suppress(OSError, RuntimeError, ValueError):  # The reply may have ended this moment.
                self._response.shutdown()
        raise _too_slow()

    def _get(self, url: str, headers: Mapping[str, str]) -> Reply:
        with self._session, self._session.open(url, headers) as response:
            self._response = response.raw
            has_no_length = response.raw.length_remaining is None and not response.raw.chunked
            body = self._body(response.raw) if response.status_code in WHOLE else b""
        return Reply(url, response.status_code, response.headers, body, has_no_length)

    def _body(self, response: urllib3.BaseHTTPResponse) -> bytes:
        room = limits.FILE_SIZE - self._size
        sent = bytearray()
        while chunk := response.read(_CHUNK, decode_content=False):
            sent += chunk
            if len(sent) + (response.length_remaining or 0) > room:
                raise _too_large()
        body = transport.uncompressed(bytes(sent), response.headers.get("Content-Encoding", ""), room + 1)
        if len(body) > room:
            raise _too_large()
        self._size += len(body)
        return body


def _too_large() -> FetchError:
    return FetchError(f"it is larger than the limit of {limits.FILE_SIZE:,} bytes")


def _too_slow() -> FetchError:
    return FetchError(f"it took longer than the limit of {limits.DOWNLOAD_TIME} s")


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
