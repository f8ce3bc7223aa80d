"""Regular expressions compiled at first use. Most sites need few, and compiling them all would slow each build."""

import re
from typing import cast


class _Lazy:
    def __init__(self, pattern: str, flags: int) -> None:
        self.pattern, self._flags = pattern, flags

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        value = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, value)
        return value


def lazy(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """Stands in for ``re.compile`` at the top of a module."""
    return cast("re.Pattern[str]", _Lazy(pattern, flags))
