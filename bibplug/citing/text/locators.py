"""Telling a locator, such as "p. 3", from other words after a citation."""

import re

from bibplug.patterns import lazy

#: Pandoc's way to say where a locator ends: [@a{ii, A}, and more].
BRACED_LOCATOR = lazy(r"[,\s]*+\{((?:[^{}]|\{[^{}]*+\})*+)\}")
_LOCATOR = lazy(
    r"[0-9§¶]|(?:pp?|chaps?|ch|secs?|figs?|vols?|nos?|paras?|cols?|pts?|bks?|ll?|nn?|vv?|eqs?|fols?)\."
    r"|(?:page|chapter|section|figure|volume|number|paragraph|column|part|book|line|note|verse|table)s?\s",
    re.IGNORECASE,
)


def is_locator(suffix: str) -> bool:
    """Whether the text starts with a number, or with the name of a part of a work."""
    return _LOCATOR.match(suffix.lstrip(", \t\n")) is not None


def needs_separator(suffix: str) -> bool:
    """A suffix that starts with a space, or with punctuation of its own as ": 33" does, needs none."""
    return not (suffix[:1].isspace() or suffix.startswith((":", ";", ". ", "!", "?", "/", "–", "—")))


def with_dashes(note: str) -> str:
    """With the dashes that "3--5" and "a---b" stand for."""
    return note.replace("---", "—").replace("--", "–")
