"""What outlasts a build: the last good copy of each URL, and the pause that each server has asked for."""

import json
import os
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path

from bibplug.fetching.addresses import Origin
from bibplug.fetching.model import Download, Wanted
from bibplug.url_names import digest

# Version 0.1.0 kept the bare replies here. They are read, and never changed.
_FIRST_RELEASE = "0.1.0"
# A mistaken header must not keep a site from its database for long.
_LONGEST_PAUSE = 3_600


class Copy(NamedTuple):
    """A stored download, and when it was last known to be current."""

    download: Download
    time: float


def last_good_copy(url: str, wanted: Wanted) -> Copy | None:
    """The newest copy that is what is wanted. Version 0.1.0 stored replies that were not."""
    copies = []
    bare = user_cache_path("bibplug") / _FIRST_RELEASE / f"{digest(url)}.bib"
    for path, read in ((_copy_path(url), _parsed), (bare, Download)):
        with suppress(OSError, ValueError):
            download = read(path.read_bytes())
            if wanted.accepts(download.data):
                copies.append(Copy(download, path.stat().st_mtime))
    return max(copies, key=lambda copy: copy.time, default=None)


def keep_copy(url: str, download: Download) -> None:
    """Store a line of JSON and then the data, in one file so that they cannot part. Later releases must read this."""
    facts = {"charset": download.charset, "request": download.request, "conditions": download.conditions}
    _write(_copy_path(url), json.dumps(facts).encode() + b"\n" + download.data)


def confirm_copy(url: str) -> None:
    """Note that the stored copy is still current."""
    with suppress(OSError):
        os.utime(_copy_path(url))


def _parsed(stored: bytes) -> Download:
    line, _, data = stored.partition(b"\n")
    match json.loads(line):
        case {"charset": str(charset), "request": str(request), "conditions": dict(conditions)}:
            return Download(data, charset, request, conditions)
    return Download(data)


def _copy_path(url: str) -> Path:
    return user_cache_path("bibplug") / "downloads" / digest(url)


def quiet_until(server: Origin) -> float:
    """The time before which a server wants no requests."""
    try:
        return float(_pause_path(server).read_bytes())
    except (OSError, ValueError):
        return 0


def keep_pause(server: Origin, seconds: float) -> None:
    """Make a pause bind the server's other URLs, and the next build."""
    _write(_pause_path(server), str(time.time() + min(seconds, _LONGEST_PAUSE)).encode())


def _pause_path(server: Origin) -> Path:
    return user_cache_path("bibplug") / "pauses" / digest(repr(server))


def _write(path: Path, data: bytes) -> None:
    """Whole or not at all, since builds may run side by side. A cache that cannot be written is no reason to fail."""
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, draft = tempfile.mkstemp(dir=path.parent)
        try:
            with open(handle, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(handle)
            os.replace(draft, path)
        finally:
            Path(draft).unlink(missing_ok=True)
