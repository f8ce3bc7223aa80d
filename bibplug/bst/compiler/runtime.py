"""What compiled code calls."""

from collections.abc import Callable
from typing import Any, NoReturn

from bibplug.bst import case, text
from bibplug.bst.alphabet import WHITE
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


def helpers(state: State) -> dict[str, Any]:
    """By the names that compiled code knows them by. Styles repeat themselves, so most are memos."""
    namespace, letters = state.variables, state.letters

    def burn(fuel: int) -> None:
        namespace["fuel"] -= fuel
        if namespace["fuel"] < 0:
            raise GiveUp

    def short(string: str) -> str:
        return string if len(string) <= SHORT else give_up()

    def scanning(compute: Callable[[str], int | str]) -> Memo[str, int | str]:
        def scan(string: str) -> int | str:
            burn(len(string))
            return compute(string)

        return Memo(scan)

    def case_memo(mode: str) -> Memo[str, str]:
        def change(string: str) -> str:
            burn(len(string))
            if ":" in string and case.ends_after_colon(string, mode, False):
                raise GiveUp
            return short(case.change_case(string, mode, letters, give_up))

        return Memo(change)

    def prefix(operands: tuple[str, int]) -> str:
        burn(len(operands[0]))
        return short(text.text_prefix(*operands, letters))

    names = Names(letters, burn)
    formatted = Memo[tuple[str, int, str], str](lambda operands: short(names.format(*operands, give_up)))
    cases = {mode: case_memo(mode) for mode in "ltu"}
    return {
        "GiveUp": GiveUp,
        "NEWLINE": NEWLINE,
        "WHITE": WHITE,
        "add_period": text.add_period,
        "any_case": lambda mode: cases[mode.lower()] if mode in ("l", "t", "u", "L", "T", "U") else give_up(),
        "character": Memo[int, str](lambda code: chr(code) if letters.has_code(code) else give_up()),
        "folded": scanning(lambda string: short(letters.fold(text.purify(string, letters)))),
        "format_name": lambda *operands: formatted[operands],
        "lower_case": cases["l"],
        "name_count": Memo[str, int](lambda string: names.count(string, give_up)),
        "pop": state.stack.pop,
        "preamble": lambda: short(state.preamble),
        "purified": scanning(lambda string: text.purify(string, letters)),
        "push": state.stack.append,
        "sentence_case": cases["t"],
        "stack": state.stack,
        "substring": text.substring,
        "text_length": scanning(lambda string: text.text_length(string, letters)),
        "text_prefix": Memo(prefix),
        "upper_case": cases["u"],
        "width": scanning(lambda string: text.width(string, letters, give_up)),
        "write": state.output.pieces.append,
    }
