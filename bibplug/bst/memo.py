"""A function's results, looked up at the speed of a dictionary."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Result = TypeVar("Result")

#: Results kept. Each can hold long strings, so this bounds the memory.
_SIZE = 2_000


class Memo(dict[Key, Result]):
    """``memo[key]`` is ``compute(key)``."""

    __slots__ = ("_compute",)

    def __init__(self, compute: Callable[[Key], Result]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Result:
        if len(self) >= _SIZE:
            self.clear()
        result = self[key] = self._compute(key)
        return result
