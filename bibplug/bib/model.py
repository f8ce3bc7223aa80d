"""What a style asks of a database, and what it gets."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple


class BibFile(NamedTuple):
    """A database as it was saved, and the name to use for it in messages."""

    name: str
    data: bytes


class Entry(NamedTuple):
    """One work. Its type and field names are in lower case; abbreviations in its values are expanded."""

    type: str
    key: str
    fields: Mapping[str, str]
    file: str
    line: int


class Schema(NamedTuple):
    """What a style has declared by the time it reads the database. All names are in lower case."""

    #: Its fields, ``crossref`` included.
    fields: frozenset[str]
    #: Its functions, any of which can be the format of an entry type.
    types: frozenset[str]
    #: Its MACRO commands.
    macros: Mapping[str, str]


class Reading(NamedTuple):
    """The entries of one list in citation order, with crossrefs settled, and all the @preamble text."""

    entries: Sequence[Entry]
    preamble: str


#: What a style's READ command calls.
Reader = Callable[[Schema], Reading]
