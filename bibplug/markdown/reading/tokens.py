"""What stands for a citation or a list while Python-Markdown works on the text around it.

A token is one word between control characters, so no other extension touches it. Its number holds in the whole
process, so it can pass from the converter of a docstring to that of the page. Neither a page nor a .bib file can forge
one: each process has its own secret, and the text of entries goes in only after the last token has been read.

The notes of a citation stay in the text between its tokens, where Markdown goes on formatting them:

    [see @a, p. *3*]   becomes   OPEN see MIDDLE , p. *3* CLOSE
"""

import os
import threading
from enum import StrEnum
from html import escape
from typing import NamedTuple

from bibplug.citing.text.citations import TEXTUAL_FORMS
from bibplug.citing.text.typed import TypedWork
from bibplug.patterns import lazy

SECRET = os.urandom(6).hex()
START = f"\x02bibplug{SECRET}"
_COMMENT_START, _COMMENT_END = f"({SECRET}(", f"){SECRET})"


class Kind(StrEnum):
    """The letter before the number in a token."""

    WHOLE = "w"
    OPEN = "o"
    MIDDLE = "m"
    CLOSE = "z"
    LIST = "l"


def _token(*kinds: Kind) -> str:
    return rf"{START}[{''.join(kinds)}][0-9]++\x03"


ANY = lazy(_token(*Kind))
#: The patterns of a citation with no notes, and of one with notes, from its first token to its last.
WHOLE = _token(Kind.WHOLE)
NOTED = rf"{_token(Kind.OPEN)}(?:[^\x02]++|{_token(Kind.MIDDLE)}|(?!{START})\x02)*+{_token(Kind.CLOSE)}"
CITATION = lazy(f"{WHOLE}|{NOTED}")
LIST = lazy(rf"<div>{_token(Kind.LIST)}</div>")


class DocstringStart(NamedTuple):
    """Where a docstring starts."""

    file: str
    line: int


class TypedCitation(NamedTuple):
    """A citation as typed, with the HTML of its notes."""

    works: tuple[TypedWork, ...]
    form: str
    origin: DocstringStart | None

    @property
    def textual(self) -> bool:
        """Whether its first key is part of the sentence."""
        return self.form in TEXTUAL_FORMS


class TypedList(NamedTuple):
    """A list command as typed."""

    full: bool
    options: tuple[tuple[str, str], ...]
    origin: DocstringStart | None


#: What each token stands for, by its number. Equal citations share one, so a long-lived server does not gather more.
_contents: list[tuple[str, TypedCitation | TypedList | None]] = []
_numbers: dict[object, int] = {}
_lock = threading.Lock()


def write(kind: Kind, source: str, typed: TypedCitation | TypedList | None = None) -> str:
    """A token in place of ``source``. The first of a citation has a ``TypedCitation`` whose notes are empty or not."""
    with _lock:
        number = _numbers.setdefault((source, typed), len(_contents))
        if number == len(_contents):
            _contents.append((source, typed))
    return f"{START}{kind}{number}\x03"


def restored(html: str) -> str:
    """With what was typed in place of each token."""
    return ANY.sub(lambda token: escape(_content(token[0])[0]), html)


def comment(text: str) -> str:
    """What becomes an HTML comment in ``with_comments``. Until then, no extension that strips comments can see it."""
    return f"{_COMMENT_START}{text}{_COMMENT_END}"


def with_comments(html: str) -> str:
    """The last step of a conversion."""
    return html.replace(_COMMENT_START, "<!--").replace(_COMMENT_END, "-->")


def read_citation(text: str) -> TypedCitation | None:
    """The citation that ``CITATION`` matched, or None if another extension has torn it apart."""
    typed = _content(text)[1]
    assert isinstance(typed, TypedCitation)
    if text.count(START) == 1:
        return typed
    notes = ANY.split(text)[1:-1]
    if len(notes) != sum(bool(work.prefix) + bool(work.suffix) for work in typed.works):
        return None
    works = []
    for work in typed.works:
        prefix = work.prefix and notes.pop(0)
        works.append(work._replace(prefix=prefix, suffix=work.suffix and notes.pop(0)))
    return typed._replace(works=tuple(works))


def read_list(text: str) -> TypedList:
    """The command that ``LIST`` matched."""
    typed = _content(text)[1]
    assert isinstance(typed, TypedList)
    return typed


def _content(text: str) -> tuple[str, TypedCitation | TypedList | None]:
    start = text.index(START) + len(START) + 1
    return _contents[int(text[start : text.index("\x03", start)])]
