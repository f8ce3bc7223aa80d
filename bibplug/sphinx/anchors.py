"""Handing out the ids of one output file."""

from collections.abc import Iterable
from itertools import count

from bibplug.citing.anchors import entry_anchor


def scoped(anchor: str, *scope: str) -> str:
    """An anchor with a scope added as ``entry_anchor`` adds it."""
    return anchor + entry_anchor("_", *scope).removeprefix(entry_anchor("_"))


class Anchors:
    """The ids that a file has so far."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)

    def claim(self, *choices: str) -> str:
        """The first choice that is free and not empty, or else the last with a number after it."""
        free = next((choice for choice in choices if choice and choice not in self._taken), None)
        if free is None:
            free = next(name for number in count(2) if (name := f"{choices[-1]}---{number}") not in self._taken)
        self._taken.add(free)
        return free
