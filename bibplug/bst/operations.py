"""The built-ins that take values of fixed types and compute another, for the interpreter."""

from collections.abc import Callable
from typing import NamedTuple

from bibplug.bst import case, text
from bibplug.bst.carryover import ends_after_colon
from bibplug.bst.program import wrap_integer
from bibplug.bst.state import CHARACTERS_PER_STEP, State
from bibplug.diagnostics import Code, Severity

#: The action of a ``purify$`` whose result is put in lower case at once, which is how styles make a sort key.
PURIFY_FOR_SORTING = "purify$ for sorting"


class Operation(NamedTuple):
    """One such built-in."""

    #: Its operands, with the top of the stack last.
    takes: list[type]
    #: What it pushes if they are not of those types.
    fallback: int | str
    #: It gets the ``Operations`` of the run, and then the operands.
    compute: Callable[..., int | str]


def scanning_cost(string: str) -> int:
    """The steps that it costs to go through a string. Plain ASCII is cheap, since it is handled in bulk."""
    characters_per_step = 8 if string.isascii() else 1
    stops = sum(map(string.count, "{}\\:"))
    return 3 + len(string) // characters_per_step + 5 * stops


class Operations:
    """The operations that need the state of a run, or that can complain."""

    def __init__(self, state: State) -> None:
        self._state, self._letters, self._complain = state, state.letters, state.complain

    def concatenate(self, left: str, right: str) -> str:
        return self._made(left + right)

    def add_period(self, string: str) -> str:
        if string.endswith("}}"):  # It looks back past every brace.
            self._scanned(string)
        return self._made(text.add_period(string))

    def change_case(self, string: str, mode: str) -> str:
        state = self._state
        before = state.after_colon
        state.after_colon = state.exact and ends_after_colon(string, mode, before)
        return self._made(case.change_case(self._scanned(string), mode, self._letters, self._complain, before))

    def chr_to_int(self, string: str) -> int:
        if len(string) == 1:
            return ord(string)
        self._complain(Code.STYLE_ERROR, Severity.ERROR, f'"{string}" isn\'t a single character')
        return 0

    def format_name(self, names: str, index: int, pattern: str) -> str:
        state = self._state
        formatted = state.names.format(self._looked_up(names), index, self._looked_up(pattern), self._complain)
        if state.names.separators:
            state.names.separators.note(names, index)
        return self._made(formatted)

    def int_to_chr(self, code: int) -> str:
        if self._letters.has_code(code):
            return chr(code)
        self._complain(Code.STYLE_ERROR, Severity.ERROR, f"{code} isn't valid ASCII")
        return ""

    def num_names(self, names: str) -> int:
        return self._state.names.count(self._looked_up(names), self._complain)

    def purify(self, string: str) -> str:
        return self._made(text.purify(self._scanned(string), self._letters))

    def purify_for_sorting(self, string: str) -> str:
        return self._made(self._letters.fold(text.purify(self._scanned(string), self._letters)))

    def substring(self, string: str, start: int, length: int) -> str:
        return self._made(text.substring(string, start, length))

    def text_length(self, string: str) -> int:
        return text.text_length(self._scanned(string), self._letters)

    def text_prefix(self, string: str, length: int) -> str:
        return self._made(text.text_prefix(self._scanned(string), length, self._letters))

    def width(self, string: str) -> int:
        return wrap_integer(text.width(self._scanned(string), self._letters, self._complain))

    def _scanned(self, string: str) -> str:
        self._state.spend(scanning_cost(string))
        return string

    def _looked_up(self, string: str) -> str:
        """Charge for finding the string in a memo, which compares it with its own copy."""
        self._state.steps -= len(string) // (4 * CHARACTERS_PER_STEP)
        return string

    def _made(self, string: str) -> str:
        if len(string) > 100:
            self._state.allocate(len(string))
        return string


#: The operation for each ``Symbol.action``.
OPERATIONS = {
    ">": Operation([int, int], 0, lambda _, a, b: int(a > b)),
    "<": Operation([int, int], 0, lambda _, a, b: int(a < b)),
    "+": Operation([int, int], 0, lambda _, a, b: wrap_integer(a + b)),
    "-": Operation([int, int], 0, lambda _, a, b: wrap_integer(a - b)),
    "*": Operation([str, str], "", Operations.concatenate),
    "add.period$": Operation([str], "", Operations.add_period),
    "change.case$": Operation([str, str], "", Operations.change_case),
    "chr.to.int$": Operation([str], 0, Operations.chr_to_int),
    "format.name$": Operation([str, int, str], "", Operations.format_name),
    "int.to.chr$": Operation([int], "", Operations.int_to_chr),
    "int.to.str$": Operation([int], "", lambda _, number: str(number)),
    "num.names$": Operation([str], 0, Operations.num_names),
    "purify$": Operation([str], "", Operations.purify),
    PURIFY_FOR_SORTING: Operation([str], "", Operations.purify_for_sorting),
    "substring$": Operation([str, int, int], "", Operations.substring),
    "text.length$": Operation([str], "", Operations.text_length),
    "text.prefix$": Operation([str, int], "", Operations.text_prefix),
    "width$": Operation([str], 0, Operations.width),
}
