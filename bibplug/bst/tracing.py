"""Statistics and a trace, for people who write styles. A run that asks for neither never loads this."""

from collections.abc import Callable, Iterator

from bibplug.bst.interpreter import Action, Interpreter
from bibplug.bst.program import BUILT_INS, Kind, Quoted, Symbol, Token, reachable
from bibplug.bst.state import State
from bibplug.bst.values import Missing, Value

#: The most values of the stack, and characters of each, that a line of the trace shows.
_VALUES = 12
_CHARACTERS = 60
#: Steps that a line of the trace costs, so that an endless loop fills no disk.
_LINE_COST = 10


class Observer:
    """Watches one run. ``trace`` takes a line for each named function or built-in, just before it runs."""

    def __init__(self, trace: Callable[[str], None] | None = None) -> None:
        self._trace = trace
        self._calls = dict.fromkeys(BUILT_INS, 0)
        self._state: State

    def interpreter(self, state: State) -> Interpreter:
        """One that reports here, for ``Style.run``."""
        self._state = state
        interpreter = Interpreter(state)
        interpreter.actions = {name: self._watched(action) for name, action in interpreter.actions.items()}
        return interpreter

    def statistics(self) -> str:
        """Laid out as at the end of BibTeX's log."""
        state = self._state
        functions = reachable(list(state.program.symbols.values()), set())
        strings = {item for function in functions for item, _, _ in function.body if isinstance(item, str)}
        strings.update(
            text
            for entry_state in state.entry_states
            for text in (entry_state.entry.key, *entry_state.entry.fields.values())
        )
        entries = len(state.entry_states)
        return (
            f"You've used {entries} {'entry' if entries == 1 else 'entries'},\n"
            f"            {len(strings)} strings with {sum(map(len, strings))} characters,\n"
            f"and the built_in function-call counts, {sum(self._calls.values())} in all, are:\n"
        ) + "".join(f"{name} -- {count}\n" for name, count in self._calls.items())

    def _watched(self, action: Action) -> Action:
        def watched(interpreter: Interpreter, symbol: Symbol) -> Iterator[Token] | None:
            if symbol.kind is Kind.BUILT_IN:
                self._calls[symbol.name] += 1
            if self._trace and symbol.kind in (Kind.BUILT_IN, Kind.FUNCTION) and not symbol.name.startswith("'"):
                self._state.spend(_LINE_COST)
                self._trace(self._line(symbol))
            return action(interpreter, symbol)

        return watched

    def _line(self, symbol: Symbol) -> str:
        place, stack = self._state.place, self._state.stack
        values = ["..."] * (len(stack) > _VALUES) + [_literal(value) for value in stack[-_VALUES:]]
        entry = place.entry.key if place.entry else "-"
        return f"{place.file}:{place.line}: {entry}: {symbol.name} [{' '.join(values)}]"


def _literal(value: Value) -> str:
    """As a style would write it."""
    if isinstance(value, Quoted):
        return "{...}" if value.symbol.name.startswith("'") else f"'{value.symbol.name}"
    if isinstance(value, Missing):
        return f"<missing {value.name}>"
    if isinstance(value, str):
        return f'"{value}"' if len(value) <= _CHARACTERS else f'"{value[:_CHARACTERS]}"...'
    return "<nothing>" if value is None else f"#{value}"
