"""A function's results, looked up at the speed of a dictionary."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Result = TypeVar("Result")


class Memo(dict[Key, Result]):
    """``memo[key]`` is ``compute(key)``."""

    __slots__ = ("_compute",)
    #: Results kept. Each can hold long strings, so this bounds the memory.
    SIZE = 8_000

    def __init__(self, compute: Callable[[Key], Result]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Result:
        if len(self) >= self.SIZE:
            self.clear()
        result = self[key] = self._compute(key)
        return result
