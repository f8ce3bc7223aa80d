"""What can be on the interpreter's stack, and how BibTeX speaks of it."""

from typing import NamedTuple

from bibplug.bst.program import Quoted


class Missing(NamedTuple):
    """A field that the entry lacks."""

    name: str


#: None is what popping an empty stack gives. ``duplicate$`` and ``swap$`` push it back.
Value = int | str | Quoted | Missing | None

TYPE_NAMES: dict[type, str] = {int: "an integer", str: "a string", Quoted: "a function"}


def describe(value: Value) -> str:
    """For a message about a wrong type."""
    if isinstance(value, Quoted):
        return f"`{value.symbol.name}' is a function literal"
    if isinstance(value, Missing):
        return f"`{value.name}' is a missing field"
    return f'"{value}" is a string literal' if isinstance(value, str) else f"{value} is an integer literal"


def show(value: Value) -> str:
    """As ``top$`` prints it."""
    if isinstance(value, Quoted):
        return value.symbol.name
    if isinstance(value, Missing):
        return value.name
    return "Empty literal" if value is None else str(value)
