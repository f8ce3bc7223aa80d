"""How a URL is known, and what may be shown of it."""

import re

from bibplug.patterns import lazy

_HIDDEN = "..."
# Not urlsplit, which raises for a malformed address, with the address in its message.
_PARTS = lazy(r"(?P<scheme>[^:/?#]*://)?(?P<server>[^/?#]*)(?P<path>[^?#]*)(?P<query>\?[^#]*)?")
_HOST_AND_PORT = lazy(r"(?:\[[^\]]*\]|[^:]*)(?::[0-9]*)?")
# A token can stand alone in a query, and can end in "=".
_PARAMETER_NAME = lazy(r"[A-Za-z_][\w.\[\]-]{0,31}=(?=[^=])")


def is_url(source: str) -> bool:
    """Whether a source is to be downloaded."""
    return source.lower().startswith(("http://", "https://"))


def shown_source(source: str) -> str:
    """A path or a URL, as a message may have it."""
    return public_name(source) if is_url(source) else source


def public_name(url: str) -> str:
    """The URL without its login, its query's values and its fragment. Two URLs can have one public name.

    Messages end up in public CI logs, and there is no telling which parameter is a secret.
    """
    parts = _PARTS.match(url)
    assert parts
    scheme, server, path, query = parts.groups("")
    host = server.rpartition("@")[2]
    # A password with "/", "?" or "#" in it, typed as it is, runs on past the server's place.
    if ":" in server and "@" in path:
        host, path = _HIDDEN, path.rpartition("@")[2]
    elif not _HOST_AND_PORT.fullmatch(host) or (":" in server and not path and "@" in url[parts.end("server") :]):
        return scheme + _HIDDEN
    path = re.sub(r"(;[^/;=]*=)[^/;]*", rf"\1{_HIDDEN}", path)
    if query:
        query = "?" + "&".join(map(_without_value, query[1:].split("&")))
    return scheme + host + path + query


def digest(text: str) -> str:
    """A name for a text that may hold a secret. Stored copies are found by it, so it must never change."""
    from hashlib import sha256

    return sha256(text.encode(errors="replace")).hexdigest()


def _without_value(parameter: str) -> str:
    name = _PARAMETER_NAME.match(parameter)
    return name[0] + _HIDDEN if name else _HIDDEN
