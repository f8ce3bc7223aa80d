"""Tables whose changes are undone at the end of a group."""

from typing import Generic, TypeVar

Value = TypeVar("Value")


class Scoped(Generic[Value]):
    """A dictionary with a journal. ``depth`` is the number of groups open when a change is made; 0 is for good."""

    def __init__(self, values: dict[str, Value]) -> None:
        self.values = values.copy()
        #: For each depth, the values to go back to.
        self.saved: dict[int, dict[str, Value | None]] = {}

    def set(self, key: str, value: Value, depth: int) -> None:
        if depth:
            self.saved.setdefault(depth, {}).setdefault(key, self.values.get(key))
        else:
            for saved in self.saved.values():
                saved.pop(key, None)
        self.values[key] = value

    def leave(self, depth: int) -> None:
        for key, value in self.saved.pop(depth, {}).items():
            if value is None:
                del self.values[key]
            else:
                self.values[key] = value
