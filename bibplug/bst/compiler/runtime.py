"""What compiled code calls."""

from collections.abc import Callable
from typing import Any, NoReturn

from bibplug.bst import case, text
from bibplug.bst.alphabet import WHITE
from bibplug.bst.carryover import ends_after_colon
from bibplug.bst.memo import Memo
from bibplug.bst.names import Names
from bibplug.bst.output import NEWLINE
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

    __slots__ = ("_namespace",)

    def __init__(self, namespace: dict[str, Any], compute: Callable[[str], int | str]) -> None:
        super().__init__(compute)
        self._namespace = namespace

    def __missing__(self, string: str) -> Any:
        fuel = self._namespace["fuel"] = self._namespace["fuel"] - len(string)
        if fuel < 0:
            raise GiveUp
        result = self[string] = self._compute(string)
        return result


def _short(string: str) -> str:
    if len(string) > SHORT:
        raise GiveUp
    return string


def helpers(state: State) -> dict[str, Any]:
    """By the names that compiled code knows them by. Styles repeat themselves, so most are memos."""
    namespace, letters = state.variables, state.letters

    def burn(fuel: int) -> None:
        namespace["fuel"] -= fuel
        if namespace["fuel"] < 0:
            raise GiveUp

    def sentence_case(string: str) -> str:
        if ":" in string and state.exact and ends_after_colon(string, "t", False):
            raise GiveUp
        return _short(case.change_case(string, "t", letters, give_up))

    def prefix(operands: tuple[str, int]) -> str:
        burn(len(operands[0]))
        return _short(text.text_prefix(*operands, letters))

    def format_name(operands: tuple[str, int, str]) -> str:
        return _short(names.format(*operands, give_up))

    names = Names(letters, burn)
    cases = {
        "l": _Scans(namespace, lambda string: _short(case.change_case(string, "l", letters, give_up))),
        "u": _Scans(namespace, lambda string: _short(case.change_case(string, "u", letters, give_up))),
        "t": _Scans(namespace, sentence_case),
    }
    return {
        "GiveUp": GiveUp,
        "NEWLINE": NEWLINE,
        "WHITE": WHITE,
        "add_period": text.add_period,
        "any_case": lambda mode: cases[mode.lower()] if mode in ("l", "t", "u", "L", "T", "U") else give_up(),
        "character": Memo(lambda code: chr(code) if letters.has_code(code) else give_up()),
        "code_of": Memo(lambda string: ord(string) if len(string) == 1 else give_up()),
        "formatted_name": Memo(format_name),
        "lower_case": cases["l"],
        "name_count": Memo(lambda string: names.count(string, give_up)),
        # Text has no carryover, and len is the quickest function that keeps nothing.
        "note_name": state.separators.calls.append if state.exact else len,
        "pop": state.stack.pop,
        "preamble": lambda: _short(state.preamble),
        "purified": _Scans(namespace, lambda string: text.purify(string, letters)),
        "push": state.stack.append,
        "sentence_case": cases["t"],
        "sort_key": _Scans(namespace, lambda string: _short(text.sort_key(string, letters))),
        "stack": state.stack,
        "substring": text.substring,
        "text_length": _Scans(namespace, lambda string: text.text_length(string, letters)),
        "text_prefix": Memo(prefix),
        "upper_case": cases["u"],
        "width": _Scans(namespace, lambda string: text.width(string, letters, give_up)),
        "write": state.output.pieces.append,
    }
