"""What compiled code calls."""

from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from bibplug.bst import case, text
from bibplug.bst.carryover import ends_after_colon
from bibplug.bst.letters import WHITE, Letters
from bibplug.bst.memo import LIFETIME, Memo
from bibplug.bst.names import Names
from bibplug.bst.output import NEWLINE
from bibplug.bst.program import Symbol
from bibplug.bst.state import State

#: Compiled code holds no longer string, so each of its steps is cheap and no global variable is ever cut.
SHORT = 10_000


class GiveUp(Exception):
    """This entry needs the interpreter."""


def give_up(*_: object) -> NoReturn:
    """Stands in for a complaint, which only the interpreter can word."""
    raise GiveUp


class _Scans(Memo[str, Any]):
    """The results of a built-in that goes through a string, and burns fuel by its length."""

    __slots__ = ("_results",)

    def __init__(self, results: "Results", compute: Callable[[str], int | str]) -> None:
        super().__init__(compute)
        self._results = results

    def __missing__(self, string: str) -> Any:
        namespace = self._results.namespace
        fuel = namespace["fuel"] = namespace["fuel"] - len(string)
        if fuel < 0:
            raise GiveUp
        result = self[string] = self._compute(string)
        return result


def _short(string: str) -> str:
    if len(string) > SHORT:
        raise GiveUp
    return string


class Results:
    """Memos of the built-ins that depend on their operands alone. They serve one run at a time."""

    def __init__(self, letters: Letters, exact: bool) -> None:
        #: That of the compiled code, which has the fuel. Python tunes a function to its namespace, so runs share one.
        self.namespace: dict[str, Any] = {}
        #: How many of the style's modules have been run in it.
        self.modules_loaded = 0
        #: The Python function for each of the style's that has been asked for.
        self.functions: dict[Symbol, Callable[[], None]] = {}
        self._burnt = 0
        names = Names(letters, self._burn)

        def in_case(mode: str, string: str) -> str:
            if mode == "t" and exact and ":" in string and ends_after_colon(string, mode, False):
                raise GiveUp
            return _short(case.change_case(string, mode, letters, give_up))

        def prefix(operands: tuple[str, int]) -> str:
            self._burn(len(operands[0]))
            return _short(text.text_prefix(*operands, letters))

        def format_name(operands: tuple[str, int, str]) -> str:
            return _short(names.format(*operands, give_up))

        self.cases = {mode: _Scans(self, partial(in_case, mode)) for mode in "ltu"}
        self.memos: dict[str, Memo[Any, Any]] = {
            "character": Memo(lambda code: chr(code) if letters.has_code(code) else give_up()),
            "code_of": Memo(lambda string: ord(string) if len(string) == 1 else give_up()),
            "formatted_name": Memo(format_name),
            "lower_case": self.cases["l"],
            "name_count": Memo(lambda string: names.count(string, give_up)),
            "purified": _Scans(self, lambda string: text.purify(string, letters)),
            "sentence_case": self.cases["t"],
            "sort_key": _Scans(self, lambda string: _short(text.sort_key(string, letters))),
            "text_length": _Scans(self, lambda string: text.text_length(string, letters)),
            "text_prefix": Memo(prefix),
            "upper_case": self.cases["u"],
            "width": _Scans(self, lambda string: text.width(string, letters, give_up)),
        }

    def age(self, fuel: int) -> None:
        """Count some work, and forget everything once there has been enough."""
        self._burnt += fuel
        if self._burnt > LIFETIME:
            self._burnt = 0
            for memo in self.memos.values():
                memo.clear()

    def _burn(self, fuel: int) -> None:
        self.namespace["fuel"] -= fuel
        if self.namespace["fuel"] < 0:
            raise GiveUp


def helpers(state: State, results: Results) -> dict[str, Any]:
    """By the names that compiled code knows them by."""

    def any_case(mode: str) -> Memo[str, Any]:
        if mode not in ("l", "t", "u", "L", "T", "U"):
            raise GiveUp
        return results.cases[mode.lower()]

    return {
        **results.memos,
        "GiveUp": GiveUp,
        "NEWLINE": NEWLINE,
        "WHITE": WHITE,
        "add_period": text.add_period,
        "any_case": any_case,
        # Text has no carryover, and len is the quickest function that keeps nothing.
        "note_name": state.name_calls.append if state.exact else len,
        "pop": state.stack.pop,
        "preamble": lambda: _short(state.preamble),
        "push": state.stack.append,
        "stack": state.stack,
        "substring": text.substring,
        "write": state.output.pieces.append,
    }
