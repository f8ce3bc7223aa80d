"""What Pandoc reads from the front matter of a page."""

from collections.abc import Iterable

from bibplug.citing.library import Library
from bibplug.diagnostics import Code, Diagnostic, Report, Severity
from bibplug.patterns import lazy

_ADDED_KEY = lazy(r"@?\{([^{}]+)\}|@?([^\s,;\[\]]+)")


def added_keys(nocite: Iterable[str], library: Library, report: Report) -> list[str]:
    """The works that the values of ``nocite`` name, as the .bib files spell their keys."""
    keys: list[str] = []
    for typed in (braced or plain for value in nocite for braced, plain in _ADDED_KEY.findall(value)):
        if typed == "*":
            keys += library.database.keys
        elif key := library.resolve(typed, report):
            keys.append(key)
    return keys


def unread_field(name: str, instead: str) -> Diagnostic:
    """The note about a field such as ``bibliography``, whose job is done by the setting ``instead``."""
    message = f'"{name}:" in front matter is Pandoc\'s, and bibplug does not read it; use {instead}'
    return Diagnostic(Code.BAD_SETTING, message, severity=Severity.NOTE)
