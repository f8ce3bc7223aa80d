"""A .bib file from a URL, with the last good copy to fall back on."""

import hashlib
import os
import re
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from bibplug.bib.model import BibFile
from bibplug.citing.fetching import Fetcher, FetchError
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.version import __version__

# A mistaken header must not keep a site from its database for long.
_LONGEST_PAUSE = 3_600


def download(url: str, report: Report) -> BibFile:
    """The file at a URL, or with a warning its last good copy. Raises BibplugError if there is neither."""
    name = _without_secrets(url)
    copy = user_cache_path("bibplug") / __version__ / f"{hashlib.sha256(url.encode(errors='replace')).hexdigest()}.bib"
    pause = copy.with_suffix(".pause")
    fetcher = Fetcher(_quiet_until(pause))
    try:
        data = fetcher.fetch(url)
    except FetchError as error:
        try:
            data, saved = copy.read_bytes(), time.strftime("%Y-%m-%d %H:%M", time.localtime(copy.stat().st_mtime))
        except OSError:
            raise BibplugError(Code.BIBFILE_ERROR, f"cannot download {name}: {error}") from None
        report(Diagnostic(Code.STALE_DOWNLOAD, f"cannot download {name}: {error}; using the copy of {saved}"))
    else:
        _keep(copy, data)
    finally:
        # A pause that the server asked for binds the next build too.
        if fetcher.quiet_until > time.time():
            _keep(pause, str(min(fetcher.quiet_until, time.time() + _LONGEST_PAUSE)).encode())
    return BibFile(name, data)


def _without_secrets(url: str) -> str:
    """Messages end up in public CI logs, and a URL may hold a password or an API key."""
    url = re.sub(r"(?<=://)[^/?#]*@", "", url, count=1)
    return re.sub(r"(?i)([?&][^=&]*(?:key|token|secret|password|signature)=)[^&#]*", r"\1...", url)


def _quiet_until(pause: Path) -> float:
    try:
        return float(pause.read_bytes())
    except (OSError, ValueError):
        return 0


def _keep(path: Path, data: bytes) -> None:
    """Whole or not at all, since builds may run side by side. A cache that cannot be written is no reason to fail."""
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
            file.write(data)
        os.replace(file.name, path)
