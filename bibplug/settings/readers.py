"""Readers for the kinds of value. Each converts what a user gave, or raises ValueError with what it must be."""

import codecs
import os
import re
from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import TypeVar

_Choice = TypeVar("_Choice", bound=StrEnum)

#: The name of a field of an entry.
FIELD_NAME = r"[^\W\d][\w.:+-]*"


class ExplainedError(ValueError):
    """From a reader that can name the fault. The message follows the name of the option."""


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


def read_names(value: object) -> tuple[str, ...]:
    """Names without spaces, each once: a list of them, or a string with commas or spaces between them."""
    names = re.findall(r"[^\s,;]+", " ".join(read_texts(value)))
    return tuple(dict.fromkeys(names))


def read_choice(choices: type[_Choice]) -> Callable[[object], _Choice]:
    """A reader for one of an enum's values."""

    def read(value: object) -> _Choice:
        if value not in list(choices):
            raise ValueError(f"one of {', '.join(choices)}")
        return choices(str(value))

    return read


def read_brackets(value: object) -> tuple[str, str]:
    """A left and a right bracket."""
    pair = tuple(value) if isinstance(value, str | list | tuple) else None
    match pair:
        case ():
            return "", ""
        case (str(left), str(right)):
            return left, right
    raise ValueError('two characters such as "()", or a list of two strings')


def read_macros(value: object) -> Mapping[str, str]:
    """TeX commands and their text."""
    if not isinstance(value, Mapping) or not all(_is_macro(*definition) for definition in value.items()):
        raise ValueError("a mapping from the names of TeX commands to their text")
    return dict(value)


def _is_macro(name: object, body: object) -> bool:
    return isinstance(name, str) and isinstance(body, str) and bool(re.fullmatch(r"\\?(?:[A-Za-z@]+|.)", name))


def read_encoding(value: object) -> str:
    """A text encoding, under Python's name for it."""
    try:
        b"a".decode(read_text(value), "ignore")
    except (LookupError, UnicodeError):
        raise ValueError('the name of an encoding, such as "cp1250"') from None
    return codecs.lookup(read_text(value)).name
