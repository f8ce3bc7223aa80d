"""The options that every host shares: one typed, validated description, from which the manual's table is made.

A host with options of its own adds them in a subclass, with the same ``option`` and the same readers.
"""

import codecs
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from enum import StrEnum
from types import MappingProxyType
from typing import Any, Self, TypeVar

from bibplug.diagnostics import BibplugError, Code, did_you_mean

_T = TypeVar("_T")
_Choice = TypeVar("_Choice", bound=StrEnum)


class ReferenceStyle(StrEnum):
    """What a citation shows."""

    AUTO = "auto"
    LABEL = "label"
    SUPER = "super"
    AUTHOR_YEAR = "author_year"
    AUTHOR_YEAR_ROUND = "author_year_round"

    @property
    def by_author(self) -> bool:
        """Whether works go by author and year, so that their list has no labels."""
        return self in (ReferenceStyle.AUTHOR_YEAR, ReferenceStyle.AUTHOR_YEAR_ROUND)


class LinkKind(StrEnum):
    """The links that can be added to an entry."""

    DOI = "doi"
    ARXIV = "arxiv"
    PUBMED = "pubmed"
    URL = "url"


def option(default: _T, read: Callable[[object], _T], meaning: str) -> _T:
    """A field of a settings class. ``read`` converts a user's value, or raises ValueError with what it must be."""
    return field(default_factory=lambda: default, metadata={"default": default, "read": read, "meaning": meaning})


def read_flag(value: object) -> bool:
    """True or false. ``sphinx-build -D`` gives 0 and 1."""
    if value not in (True, False, "0", "1"):
        raise ValueError("true or false")
    return value in (True, "1")


def read_count(value: object) -> int:
    """A whole number, 0 or more."""
    if isinstance(value, bool) or not re.fullmatch(r"[0-9]{1,9}", str(value)):
        raise ValueError("a whole number, 0 or more")
    return int(str(value))


def read_text(value: object) -> str:
    """A string or a path."""
    if not isinstance(value, str | os.PathLike):
        raise ValueError("a string")
    return str(os.fspath(value))


def read_texts(value: object) -> tuple[str, ...]:
    """One string or path, or a list of them."""
    values = value if isinstance(value, list | tuple) else [value]
    if not all(isinstance(each, str | os.PathLike) for each in values):
        raise ValueError("a string or a list of strings")
    return tuple(map(read_text, values))


def read_choice(choices: type[_Choice]) -> Callable[[object], _Choice]:
    """A reader for one of an enum's values."""

    def read(value: object) -> _Choice:
        if value not in list(choices):
            raise ValueError(f"one of {', '.join(choices)}")
        return choices(str(value))

    return read


def _read_links(value: object) -> tuple[LinkKind, ...]:
    if isinstance(value, bool):
        return tuple(LinkKind) if value else ()
    kinds = [kind.lower() for kind in read_texts(value)]
    if not set(kinds) <= set(LinkKind):
        raise ValueError(f"false, or a list of any of {', '.join(LinkKind)}")
    return tuple(map(LinkKind, dict.fromkeys(kinds)))


def _read_brackets(value: object) -> tuple[str, str]:
    match (tuple(value) or ("", "")) if isinstance(value, str | list | tuple) else None:
        case (str(left), str(right)):
            return left, right
    raise ValueError('two characters such as "()", or a list of two strings')


def _read_macros(value: object) -> Mapping[str, str]:
    if not isinstance(value, Mapping) or not all(
        isinstance(name, str) and re.fullmatch(r"\\?(?:[A-Za-z@]+|.)", name) and isinstance(body, str)
        for name, body in value.items()
    ):
        raise ValueError("a mapping from the names of TeX commands to their text")
    return dict(value)


def _read_encoding(value: object) -> str:
    try:
        b"a".decode(read_text(value), "ignore")
    except (LookupError, UnicodeError):
        raise ValueError('the name of an encoding, such as "cp1250"') from None
    return codecs.lookup(read_text(value)).name


@dataclass(frozen=True)
class Settings:
    """How references and citations look."""

    style: str = option("plain", read_text, "A built-in style, a name on the search path, or the path of a .bst file.")
    reference_style: ReferenceStyle = option(
        ReferenceStyle.AUTO,
        read_choice(ReferenceStyle),
        "What a citation shows: `label`, `super`, `author_year` or `author_year_round`. "
        "`auto` is `author_year_round` under a natbib-like style, and `label` under any other.",
    )
    brackets: tuple[str, str] | None = option(
        None, _read_brackets, 'The brackets of a citation, such as `"()"`, in place of the reference style\'s.'
    )
    separator: str | None = option(
        None, read_text, "What stands between the works of one citation, in place of the reference style's."
    )
    author_year_separator: str = option(", ", read_text, "What stands between the authors and the year.")
    note_separator: str = option(", ", read_text, 'What stands before a note such as "p. 3".')
    sort_citations: bool | None = option(
        None,
        read_flag,
        "Put the works of one citation in the order of their list. Sphinx sorts numbers unless this is false, "
        "and Markdown only if it is true.",
    )
    compress_citations: bool = option(False, read_flag, "Sort, and show runs of numbers as ranges: [1–3].")
    links: tuple[LinkKind, ...] = option(
        tuple(LinkKind), _read_links, "The links to add where the style printed none, in order. False or `[]` for none."
    )
    max_authors: int = option(0, read_count, 'Cut longer lists of names after this many, with "et al.". 0 keeps all.')
    key_as_label: bool = option(False, read_flag, "Label each entry with its key.")
    newest_first: bool = option(False, read_flag, "Order each list by date, newest first.")
    highlight_names: tuple[str, ...] = option((), read_texts, 'Names to set in bold, such as `"Donald Knuth"`.')
    show_fields: tuple[str, ...] = option((), read_texts, "Fields to show under each entry, such as `abstract`.")
    backlinks: bool = option(True, read_flag, "Link each entry back to where it is cited.")
    tooltips: bool = option(True, read_flag, "Show the entry when a citation is hovered over, focused or touched.")
    copy_bibtex: bool = option(False, read_flag, 'Add a "Copy BibTeX" button to each entry.')
    macros: Mapping[str, str] = option(
        MappingProxyType({}), _read_macros, "TeX commands to define, from name to text, with `#1` for an argument."
    )
    min_crossrefs: int = option(2, read_count, "How many listed entries must crossref a work to bring it in too.")
    encoding: str | None = option(
        None, _read_encoding, "The encoding of the .bib files, if it is not UTF-8, UTF-16 or Windows-1252."
    )
    strict_entries: bool = option(
        False, read_flag, "Warn of untidy entries that read well, which a build otherwise only counts."
    )

    @classmethod
    def read(cls, values: Mapping[str, object], spelling: Callable[[str], str] = str) -> Self:
        """Settings from a user's values; None stands for the default. ``spelling`` gives a name as the host has it."""
        readers = {each.name: each.metadata["read"] for each in fields(cls)}
        converted: dict[str, Any] = {}
        for name, value in values.items():
            if name not in readers:
                hint = did_you_mean(spelling(str(name)), map(spelling, readers))
                raise BibplugError(Code.BAD_SETTING, f'there is no option "{spelling(str(name))}"{hint}')
            try:
                if value is not None:
                    converted[name] = readers[name](value)
            except ValueError as error:
                raise BibplugError(Code.BAD_SETTING, f"{spelling(name)} must be {error}, not {value!r}") from None
        return cls(**converted)
