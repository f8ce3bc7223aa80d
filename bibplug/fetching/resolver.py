"""Asking doi.org for a work's record. It redirects to the agency that registered the DOI."""

import json
import re
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import quote, urlsplit

from bibplug.bib.encoding import decode
from bibplug.diagnostics import Code
from bibplug.fetching import pages
from bibplug.fetching.addresses import read_address
from bibplug.fetching.client import Client
from bibplug.fetching.databases import DATABASE
from bibplug.fetching.model import MALFORMED, FetchError, Wanted

# DataCite allows 1,000 requests in five minutes. Crossref allows more, and says how many in each reply.
_LEAST_GAP = 0.3
_REFUSALS = {404: "no work has this identifier", 406: "its registry offers no BibTeX for it"}


def _is_an_entry(data: bytes) -> bool:
    """A registry that has no BibTeX can redirect to the work's web page, which may show some entry."""
    return decode(data).lstrip().startswith("@") and DATABASE.accepts(data)


_ENTRY = DATABASE._replace(description="a BibTeX entry", accepts=_is_an_entry)
_RECORD = Wanted("CSL-JSON", lambda data: data.lstrip().startswith(b"{"), Code.BIBFILE_ERROR)


class Resolver:
    """Makes one request at a time, at a rate that both Crossref and DataCite allow."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._next_request = 0.0

    def bibtex(self, doi: str) -> bytes:
        """The entry as the registry writes it. Raises FetchError."""
        return self._ask(doi, "application/x-bibtex", _ENTRY)

    def csl_record(self, doi: str) -> Mapping[str, Any]:
        """The registry's fuller record, or an empty one if it cannot be had."""
        with suppress(FetchError, ValueError, RecursionError):
            return dict(json.loads(self._ask(doi, "application/vnd.citationstyles.csl+json", _RECORD)))
        return {}

    def _ask(self, doi: str, media_type: str, wanted: Wanted) -> bytes:
        time.sleep(max(0, self._next_request - time.time()))
        gap = _LEAST_GAP
        try:
            address = read_address(self._url)
            base = urlsplit(address.url)
            url = base._replace(path=f"{base.path.rstrip('/')}/{quote(doi, errors='replace')}").geturl()
            reply = pages.get(Client(), address, url, accept=media_type)
            gap = max(gap, _stated_gap(reply.headers))
        except ValueError:
            raise FetchError(MALFORMED) from None
        finally:
            self._next_request = time.time() + gap
        if reply.status in _REFUSALS:
            raise FetchError(f"{_REFUSALS[reply.status]} ({reply.refusal})")
        return pages.checked(reply, wanted).body


def _stated_gap(headers: Mapping[str, str]) -> float:
    """The seconds between two requests at Crossref's rate, such as a limit of "5" in an interval of "1s"."""
    rate = f"{headers.get('X-Rate-Limit-Limit')}/{headers.get('X-Rate-Limit-Interval')}"
    stated = re.fullmatch(r"([1-9][0-9]{0,8})/([0-9]{1,2})s?", rate)
    return int(stated[2]) / int(stated[1]) if stated else 0
