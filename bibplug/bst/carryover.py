"""What BibTeX forgets to reset between calls of a built-in. It shows in the .bbl, so an exact run keeps it too."""

from collections.abc import Callable

from bibplug.bst.braces import top_level
from bibplug.bst.letters import WHITE
from bibplug.bst.name_parts import Name

#: Calls that may pile up before they are looked at.
_BACKLOG = 20_000
_LONG_LIST = 10_000


def ends_after_colon(text: str, mode: str, before: bool) -> bool:
    """Whether ``change.case$`` is left thinking that it has just passed a colon."""
    if mode not in ("t", "T"):
        return before and "{" not in text and "}" not in text
    text = text.rstrip(WHITE)
    if not text:
        return before
    return text[-1] == ":" and top_level(text)[-1] != ""


class Separators:
    """A word after a third comma takes the separator of the last name that had one at that place."""

    def __init__(self, name_at: Callable[[str, int], Name], calls: list[tuple[str, int, str]]) -> None:
        #: The operands of each ``format.name$`` that has not been looked at. Few runs ever need to.
        self._calls = calls
        self._name_at = name_at
        self._latest: dict[int, str] = {}

    def complete(self, name: Name) -> Name:
        """Fill in the separators that the name lacks."""
        self._catch_up()
        return name._replace(separators=[own or self._latest.get(i, "") for i, own in enumerate(name.separators)])

    def note(self, text: str, index: int) -> None:
        """Take a call whose list may be too long to keep."""
        self._calls.append((text, index, ""))
        if len(text) > _LONG_LIST:
            self._catch_up()
        self.trim()

    def trim(self) -> None:
        """Keep the backlog small."""
        if len(self._calls) > _BACKLOG:
            self._catch_up()

    def _catch_up(self) -> None:
        last_calls = dict.fromkeys(call[:2] for call in reversed(self._calls))
        for call in reversed(last_calls):
            self._latest.update((i, own) for i, own in enumerate(self._name_at(*call).separators) if own)
        self._calls.clear()
