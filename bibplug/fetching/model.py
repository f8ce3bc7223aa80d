"""What the steps of a download hand to one another."""

from collections.abc import Callable, Mapping
from http.client import responses
from typing import NamedTuple

from bibplug.diagnostics import Code
from bibplug.url_names import public_name

#: For a ValueError from urlsplit, whose own message repeats the address.
MALFORMED = "the address, or one that it leads to, is malformed"


class FetchError(Exception):
    """Why a URL could not be had, in words for the user. It quotes neither the URL nor the server."""


class Reply(NamedTuple):
    """A server's answer to a request for this URL. Only a whole file's body is read."""

    url: str
    status: int
    headers: Mapping[str, str]
    body: bytes
    #: Whether only the closing of the connection ended the body, so that it may have been cut short.
    has_no_length: bool = False

    def __repr__(self) -> str:
        """The headers and the body are left out, since they may repeat a secret."""
        return f"<Reply {self.status} from {public_name(self.url)}>"

    @property
    def refusal(self) -> FetchError:
        """The error for a reply that cannot be used. The server's own words are left out: they may repeat a secret."""
        return FetchError(f"the server answered {self.status} {responses.get(self.status, '')}".rstrip())


class Wanted(NamedTuple):
    """The kind of file that a caller asks for."""

    #: Completes "it is not ...", as in "a CSL style".
    description: str
    #: Whether a reply is such a file. No other is returned or kept.
    accepts: Callable[[bytes], bool]
    #: The code of the error if there is neither a good reply nor a copy of one.
    code: Code
    #: Whether a file that is accepted plainly lacks its end. It is asked only of a reply that gave no length.
    is_cut_short: Callable[[bytes], bool] = lambda _: False


class Download(NamedTuple):
    """A file as its server sent it, but uncompressed, and with its pages joined."""

    data: bytes
    #: The encoding that the server named, if any.
    charset: str = ""
    #: A digest of the request that was answered, and the headers that ask whether that answer has changed.
    request: str = ""
    conditions: Mapping[str, str] = {}
