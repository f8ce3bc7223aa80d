"""What stands for a citation or a list while Python-Markdown works on the text around it.

A token is one word between control characters, so no other extension touches it. It carries all that is known, so
it can pass from the converter of a docstring to that of the page. Neither a page nor a .bib file can forge one:
each process has its own secret, and the text of entries goes in only after the last token has been read.

The notes of a citation stay in the text between its tokens, where Markdown goes on formatting them:

    [see @a, p. *3*]   becomes   OPEN see MIDDLE , p. *3* CLOSE
"""

import json
import os
import re
from collections.abc import Iterator, Sequence
from enum import StrEnum
from html import escape
from typing import NamedTuple

SECRET = os.urandom(6).hex()
START = f"\x02bibplug{SECRET}"


class Kind(StrEnum):
    """Each is a letter that is no hexadecimal digit."""

    WHOLE = "w"
    OPEN = "o"
    MIDDLE = "m"
    CLOSE = "z"
    LIST = "l"


def _token(*kinds: Kind) -> str:
    return rf"{START}[{''.join(kinds)}][0-9a-f]*+\x03"


ANY = re.compile(_token(*Kind))
#: The patterns of a citation with no notes, and of one with notes, from its first token to its last.
WHOLE = _token(Kind.WHOLE)
NOTED = rf"{_token(Kind.OPEN)}(?:[^\x02]++|{_token(Kind.MIDDLE)}|(?!{START})\x02)*+{_token(Kind.CLOSE)}"
CITATION = re.compile(f"{WHOLE}|{NOTED}")
LIST = re.compile(rf"<div>{_token(Kind.LIST)}</div>")


class Origin(NamedTuple):
    """Where a docstring starts."""

    file: str
    line: int


class TypedWork(NamedTuple):
    """A key as typed, with the HTML of its notes."""

    key: str
    suppress_author: bool
    prefix: str
    suffix: str


class TypedCitation(NamedTuple):
    """A citation as typed."""

    works: Sequence[TypedWork]
    textual: bool
    origin: Origin | None


class TypedList(NamedTuple):
    """A list command as typed."""

    full: bool
    options: dict[str, str]
    origin: Origin | None


def write(kind: Kind, source: str, data: object = None) -> str:
    """A token in place of ``source``. The first of a citation has a ``TypedCitation`` whose notes are empty or not."""
    return f"{START}{kind}{json.dumps([source, data]).encode().hex()}\x03"


def restored(html: str) -> str:
    """With what was typed in place of each token."""
    return ANY.sub(lambda token: escape(json.loads(_payload(token[0]))[0]), html)


def read_citation(text: str) -> TypedCitation | None:
    """The citation that ``CITATION`` matched, or None if another extension has torn it apart."""
    works, textual, origin = json.loads(_payload(text))[1]
    between = ANY.split(text)[1:-1]
    if len(between) != sum(bool(note) for work in works for note in work[2:]):
        return None
    notes: Iterator[str] = iter(between)
    return TypedCitation(
        [TypedWork(key, dash, prefix and next(notes), suffix and next(notes)) for key, dash, prefix, suffix in works],
        textual,
        origin and Origin(*origin),
    )


def read_list(text: str) -> TypedList:
    """The command that ``LIST`` matched."""
    full, options, origin = json.loads(_payload(text))[1]
    return TypedList(full, options, origin and Origin(*origin))


def _payload(text: str) -> str:
    start = text.index(START) + len(START) + 1
    return bytes.fromhex(text[start : text.index("\x03", start)]).decode()
