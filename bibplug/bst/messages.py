"""Diagnostics from a running style: BibTeX's words as the transcript, and a message that says more exactly where."""

import re
from typing import NamedTuple

from bibplug.bib.model import Entry
from bibplug.diagnostics import Code, Diagnostic, Severity

#: How styles word the lack of a field.
_LACK = r"(?i)\b(empty|missing|but no|without|requires?|required|undefined)\b|^\s*(need|no|there's no|there is no)\b"
#: A message quotes its string, which can be a whole field.
_MESSAGE_LENGTH = 300


class Place(NamedTuple):
    """Where a run is."""

    file: str
    #: The line of the EXECUTE, ITERATE or REVERSE, which is all that BibTeX tells.
    command_line: int
    line: int
    function: str
    entry: Entry | None

    def describe(self, text: str) -> str:
        """One line that adds the function and the entry."""
        line = _shorten(text).rstrip(",")
        if self.function:
            line += f", in function {_shorten(self.function)}"
        if self.entry:
            line += f", for entry {self.entry.key}"
        return line


def fault(place: Place, code: Code, severity: Severity, text: str, postscript: str = "") -> Diagnostic:
    """Something that a built-in could not do. It points at the style, unless the entry is to blame."""
    entry = place.entry
    about = f" for entry {entry.key}" if entry else ""
    where = f"--line {place.command_line} of file {place.file}\n{postscript}"
    if severity is Severity.ERROR:
        transcript = f"{text}{about}\nwhile executing-{where}"
    else:
        transcript = f"Warning--{text}{about}\nwhile executing{where}"
    if entry and code is not Code.STYLE_ERROR:
        return Diagnostic(code, _shorten(text) + about, entry.file, entry.line, severity, entry.key, transcript)
    key = entry.key if entry else None
    return Diagnostic(Code.STYLE_ERROR, place.describe(text), place.file, place.line, severity, key, transcript)


def warning(place: Place, text: str) -> Diagnostic:
    """``warning$``."""
    transcript = f"Warning--{text}\n"
    if entry := place.entry:
        # A key such as "no-empty" must not decide.
        is_lack = re.search(_LACK, _without_key(text, entry.key))
        code = Code.MISSING_FIELD if is_lack else Code.STYLE_WARNING
        return Diagnostic(code, _shorten(text), entry.file, entry.line, Severity.WARNING, entry.key, transcript)
    return Diagnostic(Code.STYLE_WARNING, place.describe(text), place.file, place.line, transcript=transcript)


def note(place: Place, text: str) -> Diagnostic:
    """What ``top$`` and ``stack$`` print."""
    key = place.entry.key if place.entry else None
    return Diagnostic(Code.STYLE_WARNING, _shorten(text), place.file, place.line, Severity.NOTE, key, text + "\n")


def _without_key(text: str, key: str) -> str:
    text = text[:_MESSAGE_LENGTH]
    before, found, after = text.rpartition(f" {key}")
    if found and not after[:1].isalnum():
        return before + after
    return text


def _shorten(text: str) -> str:
    half = _MESSAGE_LENGTH // 2
    if len(text) > _MESSAGE_LENGTH:
        text = f"{text[:half]} ... {text[-half:]}"
    return text.replace("\n", " ")
