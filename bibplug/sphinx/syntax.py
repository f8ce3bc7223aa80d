"""The text of a role: keys between commas, each with an optional note before and after it: ``{see}a{p. 3},b``."""

from functools import lru_cache

from bibplug.citing.model import Cited
from bibplug.citing.text.locators import with_dashes
from bibplug.patterns import lazy
from bibplug.richtext import RichText

_NOTE = r"\{((?:[^{}]|\{[^{}]*+\})*+)\}"
_WORK = lazy(rf"[\s,]*+(?:{_NOTE})?\s*+([^{{}}\s,]++)\s*+(?:{_NOTE})?\s*+(?:,[\s,]*+|\Z)")


@lru_cache(maxsize=4096)
def parse_works(target: str) -> tuple[Cited, ...]:
    """The works that a role's text names, or none if it is malformed."""
    works, position = [], 0
    while position < len(target):
        match = _WORK.match(target, position)
        if not match:
            return ()
        works.append(Cited(match[2], _note(match[1]), _note(match[3])))
        position = match.end()
    return tuple(works)


def _note(text: str | None) -> RichText:
    return (with_dashes(text.strip()),) if text and text.strip() else ()
