"""A function's results, looked up at the speed of a dictionary."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Result = TypeVar("Result")

#: What a result holds is in step with the work that made it. So an owner clears its memos after this much work.
LIFETIME = 5_000_000


class Memo(dict[Key, Result]):
    """``memo[key]`` is ``compute(key)``."""

    __slots__ = ("_compute",)

    def __init__(self, compute: Callable[[Key], Result]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Result:
        result = self[key] = self._compute(key)
        return result
