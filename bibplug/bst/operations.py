"""The built-ins that take values of fixed types and compute another, for the interpreter."""

from collections.abc import Callable
from typing import NamedTuple

from bibplug.bst import case, text
from bibplug.bst.braces import Complain
from bibplug.bst.carryover import ends_after_colon
from bibplug.bst.program import wrap_integer
from bibplug.bst.state import CHARACTERS_PER_STEP, State
from bibplug.diagnostics import Code, Severity

#: An action of its own for a ``purify$`` whose result is lowered at once, as every style does to make a sort key.
PURIFY_FOR_SORTING = "purify$ for sorting"


class Operation(NamedTuple):
    """One such built-in."""

    #: Its operands, with the top of the stack last.
    takes: list[type]
    #: What it pushes if they are not of those types.
    fallback: int | str
    compute: Callable[..., int | str]


def scanning_cost(string: str) -> int:
    """Steps for going through a string. Plain text is passed in bulk."""
    characters_per_step = 8 if string.isascii() else 1
    stops = sum(map(string.count, "{}\\:"))
    return 3 + len(string) // characters_per_step + 5 * stops


def operations(state: State, complain: Complain) -> dict[str, Operation]:
    """By action."""
    letters = state.letters
    names, separators = state.names, state.separators

    def scanned(string: str) -> str:
        state.spend(scanning_cost(string))
        return string

    def looked_up(string: str) -> str:
        """A memo compares it with its own copy."""
        state.steps -= len(string) // (4 * CHARACTERS_PER_STEP)
        return string

    def made(string: str) -> str:
        if len(string) > 100:
            state.allocate(len(string))
        return string

    def change_case(string: str, mode: str) -> str:
        before = state.after_colon
        state.after_colon = state.exact and ends_after_colon(string, mode, before)
        return made(case.change_case(scanned(string), mode, letters, complain, before))

    def format_name(names_text: str, index: int, pattern: str) -> str:
        formatted = names.format(looked_up(names_text), index, looked_up(pattern), complain)
        if state.exact:
            separators.note(names_text, index)
        return made(formatted)

    def chr_to_int(string: str) -> int:
        if len(string) == 1:
            return ord(string)
        complain(Code.STYLE_ERROR, Severity.ERROR, f'"{string}" isn\'t a single character')
        return 0

    def add_period(string: str) -> str:
        if string.endswith("}}"):  # It looks back past every brace.
            scanned(string)
        return made(text.add_period(string))

    def int_to_chr(code: int) -> str:
        if letters.has_code(code):
            return chr(code)
        complain(Code.STYLE_ERROR, Severity.ERROR, f"{code} isn't valid ASCII")
        return ""

    return {
        ">": Operation([int, int], 0, lambda a, b: int(a > b)),
        "<": Operation([int, int], 0, lambda a, b: int(a < b)),
        "+": Operation([int, int], 0, lambda a, b: wrap_integer(a + b)),
        "-": Operation([int, int], 0, lambda a, b: wrap_integer(a - b)),
        "*": Operation([str, str], "", lambda a, b: made(a + b)),
        "add.period$": Operation([str], "", add_period),
        "change.case$": Operation([str, str], "", change_case),
        "chr.to.int$": Operation([str], 0, chr_to_int),
        "format.name$": Operation([str, int, str], "", format_name),
        "int.to.chr$": Operation([int], "", int_to_chr),
        "int.to.str$": Operation([int], "", str),
        "num.names$": Operation([str], 0, lambda s: names.count(looked_up(s), complain)),
        "purify$": Operation([str], "", lambda s: made(text.purify(scanned(s), letters))),
        PURIFY_FOR_SORTING: Operation([str], "", lambda s: made(letters.fold(text.purify(scanned(s), letters)))),
        "substring$": Operation([str, int, int], "", lambda s, i, n: made(text.substring(s, i, n))),
        "text.length$": Operation([str], "", lambda s: text.text_length(scanned(s), letters)),
        "text.prefix$": Operation([str, int], "", lambda s, n: made(text.text_prefix(scanned(s), n, letters))),
        "width$": Operation([str], 0, lambda s: wrap_integer(text.width(scanned(s), letters, complain))),
    }
