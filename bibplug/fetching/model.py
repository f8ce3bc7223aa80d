"""What the steps of a download hand to one another."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from bibplug.diagnostics import Code


class FetchError(Exception):
    """Why a URL could not be had, in words for the user. It quotes neither the URL nor the server."""


class Wanted(NamedTuple):
    """The kind of file that a caller asks for."""

    #: Completes "it is not ...", as in "a CSL style".
    description: str
    #: Whether a reply is such a file. No other is returned or kept.
    accepts: Callable[[bytes], bool]
    #: The code of the error if there is neither a good reply nor a copy of one.
    code: Code


class Download(NamedTuple):
    """A file as its server sent it, but uncompressed, and with its pages joined."""

    data: bytes
    #: The encoding that the server named, if any.
    charset: str = ""
    #: A digest of the request that was answered, and the headers that ask whether that answer has changed.
    request: str = ""
    conditions: Mapping[str, str] = {}
