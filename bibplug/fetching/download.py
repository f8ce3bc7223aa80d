"""A file from a URL, with the last good copy to fall back on."""

import time

from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.fetching import cache
from bibplug.fetching.addresses import read_address
from bibplug.fetching.model import MALFORMED, Download, FetchError, Wanted
from bibplug.fetching.pages import fetch
from bibplug.url_names import public_name


def download(url: str, wanted: Wanted, report: Report) -> Download:
    """The file at a URL, or with a warning its last good copy. Raises BibplugError if there is neither.

    ``${NAME}`` in the URL is replaced from the environment, so pass only one that the site's configuration names.
    """
    copy = cache.last_good_copy(url, wanted)
    known = copy.download if copy else None
    try:
        fetched = fetch(read_address(url), wanted, known)
    except FetchError as error:
        reason = str(error)
    except ValueError:
        reason = MALFORMED
    else:
        if fetched is known:
            cache.confirm_copy(url)
        elif fetched.data.strip():
            cache.keep_copy(url, fetched)
        return fetched
    message = f"cannot download {public_name(url)}: {reason}"
    if copy is None:
        raise BibplugError(wanted.code, message)
    saved = time.strftime("%Y-%m-%d %H:%M", time.localtime(copy.time))
    report(Diagnostic(Code.STALE_DOWNLOAD, f"{message}; using the copy of {saved}"))
    return copy.download
