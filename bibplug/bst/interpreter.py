"""Runs a function token by token. This is the definition of what a style does, with all of BibTeX's faults."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from bibplug.bst import limits, messages
from bibplug.bst.letters import WHITE
from bibplug.bst.operations import OPERATIONS, Operations
from bibplug.bst.output import NEWLINE
from bibplug.bst.program import ENTRY_VARIABLES, GLOBAL_VARIABLES, INTEGERS, Kind, Quoted, Symbol, Token
from bibplug.bst.state import CHARACTERS_PER_STEP, MESSAGE_COST, EntryState, State
from bibplug.bst.values import TYPE_NAMES, Missing, Value, describe, show
from bibplug.diagnostics import Code, Severity

#: Does what a symbol stands for. It returns the tokens to run next, if any, so that nothing here recurses.
Action = Callable[["Interpreter", Symbol], Iterator[Token] | None]

#: BibTeX ends an entry's string variables with this character, so one cannot hold it.
_END_OF_STRING = "\x7f"
#: Steps that a round of a loop costs.
_ROUND_COST = 4


class Interpreter:
    """Works on the state of one run."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.stack = state.stack
        self.push = state.stack.append
        self.actions = ACTIONS
        self._operations = Operations(state)

    def iterate(self, function: Symbol, entry_states: Sequence[EntryState]) -> None:
        """Run a function for each entry."""
        for entry_state in entry_states:
            self.run(function, entry_state)

    def run(self, function: Symbol, entry_state: EntryState | None) -> None:
        """Run the function of a command once, which must leave the stack empty."""
        state, actions, push = self.state, self.actions, self.push
        state.current = entry_state
        entry_states = [entry_state] if entry_state else []
        state.earn(entry_states)
        start = state.token = function, state.command_line, function.name
        frames: list[Iterator[Token]] = [iter([start])]
        while frames:
            for token in frames[-1]:
                item = token[0]
                if type(item) is not Symbol:
                    push(item)
                    continue
                state.token = token
                if inner := actions[item.action](self, item):
                    frames.append(inner)
                    if len(frames) > limits.CALL_DEPTH:
                        state.refuse(f"the style's calls are nested more than {limits.CALL_DEPTH:,} deep")
                    break
            else:
                frames.pop()
        state.token = start
        self._check_leftovers()
        state.spend(MESSAGE_COST)
        state.commit(entry_states)

    # Faults

    def _error(self, text: str) -> None:
        self.state.complain(Code.STYLE_ERROR, Severity.ERROR, text)

    def _wrong(self, value: Value, wanted: str) -> None:
        # An empty stack has been complained of already.
        if value is not None:
            self._error(f"{describe(value)}, not {wanted},")

    def _check_leftovers(self) -> None:
        if self.stack:
            self.state.audit()
            listing = "".join(f"{show(value)}\n" for value in reversed(self.stack))
            self._error(f"ptr={len(self.stack)}, stack=\n{listing}---the literal stack isn't empty")
            self.stack.clear()

    def _current_entry(self) -> EntryState | None:
        if not self.state.current:
            self._error("You can't mess with entries here")
        return self.state.current

    # The stack

    def _pop(self) -> Value:
        if self.stack:
            value: Value = self.stack.pop()
            return value
        self._error("You can't pop an empty literal stack")
        return None

    def _take(self, types: list[type]) -> list[Any] | None:
        """Pop operands, or complain of the one nearest the top that has the wrong type."""
        operands = self.stack[-len(types) :]
        if [*map(type, operands)] == types:
            del self.stack[-len(types) :]
            return operands
        popped = [(self._pop(), wanted) for wanted in reversed(types)]
        value, wanted = next(pair for pair in popped if type(pair[0]) is not pair[1])
        self._wrong(value, TYPE_NAMES[wanted])
        return None

    def _operate(self, symbol: Symbol) -> None:
        takes, fallback, compute = OPERATIONS[symbol.action]
        operands = self._take(takes)
        self.push(compute(self._operations, *operands) if operands else fallback)

    def _discard(self, _: Symbol) -> None:
        self._pop()

    def _duplicate(self, _: Symbol) -> None:
        self.stack += [self._pop()] * 2

    def _swap(self, _: Symbol) -> None:
        self.stack += self._pop(), self._pop()

    # Control

    def _call(self, function: Symbol) -> Iterator[Token]:
        self._proceed(len(function.body) + 2)
        return iter(function.body)

    def _proceed(self, steps: int) -> None:
        """Every call and every round of a loop comes by here, so a run always stops."""
        self.state.spend(steps)
        if len(self.stack) > limits.STACK_SIZE:
            self.state.refuse(f"the style's stack holds more than {limits.STACK_SIZE:,} values")

    def _token_for(self, symbol: Symbol) -> Token:
        """A token that runs the symbol from the place of the present one."""
        return symbol, *self.state.token[1:]

    def _call_type(self, _: Symbol) -> Iterator[Token] | None:
        if not (entry_state := self._current_entry()):
            return None
        function = entry_state.format or self.state.default_type or self.state.program.symbols["skip$"]
        return iter([self._token_for(function)])

    def _if(self, _: Symbol) -> Iterator[Token] | None:
        if not (operands := self._take([int, Quoted, Quoted])):
            return None
        condition, if_so, if_not = operands
        branch = if_so.symbol if condition > 0 else if_not.symbol
        if branch.kind is Kind.FUNCTION:
            return self.actions[branch.action](self, branch)
        return iter([self._token_for(branch)])

    def _while(self, _: Symbol) -> Iterator[Token]:
        if not (operands := self._take([Quoted, Quoted])):
            return
        here = self.state.token
        test, body = (self._token_for(operand.symbol) for operand in operands)
        while True:
            yield test
            self.state.token = here
            self._proceed(_ROUND_COST)
            result = self._take([int])
            if not result or result[0] <= 0:
                return
            yield body

    # Variables

    def _field(self, field: Symbol) -> None:
        if entry_state := self._current_entry():
            value = entry_state.entry.fields.get(field.name)
            self.push(Missing(field.name) if value is None else value)

    def _entry_variable(self, variable: Symbol) -> None:
        if entry_state := self._current_entry():
            self.push(entry_state.values[variable.slot])

    def _global_variable(self, variable: Symbol) -> None:
        self.push(self.state.variables[variable.variable])

    def _cite(self, _: Symbol) -> None:
        if entry_state := self._current_entry():
            self.push(entry_state.entry.key)

    def _type(self, _: Symbol) -> None:
        if entry_state := self._current_entry():
            self.push(entry_state.type)

    def _assign(self, _: Symbol) -> None:
        target, value = self._pop(), self._pop()
        if not isinstance(target, Quoted):
            return self._wrong(target, "a function")
        variable = target.symbol
        wanted = int if variable.kind in INTEGERS else str
        if variable.kind in GLOBAL_VARIABLES:
            if type(value) is not wanted:
                return self._wrong(value, TYPE_NAMES[wanted])
            if isinstance(value, str) and len(value) > limits.GLOBAL_STRING and not self._is_stored(value):
                value = self._cut(value, limits.GLOBAL_STRING, "global")
            self.state.variables[variable.variable] = value
        elif variable.kind not in ENTRY_VARIABLES:
            self._error(f"You can't assign to type {variable.kind}, a nonvariable function class")
        elif entry_state := self._current_entry():
            if type(value) is not wanted:
                return self._wrong(value, TYPE_NAMES[wanted])
            if isinstance(value, str):
                value = self._cut(value, limits.ENTRY_STRING, "entry").partition(_END_OF_STRING)[0]
            entry_state.values[variable.slot] = value
        return None

    def _is_stored(self, value: str) -> bool:
        """A global variable only points at a field's own text, so BibTeX need not cut that."""
        stored = list(self.state.variables.values())
        if self.state.current:
            stored += self.state.current.entry.fields.values()
        self.state.spend(len(stored) // 4)
        return any(value is other for other in stored)

    def _cut(self, value: str, size: int, which: str) -> str:
        if len(value) > size:
            text = f"you've exceeded {size}, the {which}-string-size,"
            self.state.complain(Code.STYLE_WARNING, Severity.WARNING, text, "*Please notify the bibstyle designer*\n")
        return value[:size]

    # Tests

    def _equal(self, _: Symbol) -> None:
        right, left = self._pop(), self._pop()
        if type(left) is type(right) and isinstance(left, (int, str)):
            if isinstance(left, str):
                self.state.steps -= len(left) // CHARACTERS_PER_STEP
            self.push(int(left == right))
            return
        if type(left) is type(right):
            self._wrong(right, "an integer or a string")
        elif left is not None and right is not None:
            self._error(f"{describe(right)}, {describe(left)}\n---they aren't the same literal types")
        self.push(0)

    def _empty(self, _: Symbol) -> None:
        value = self._pop()
        if isinstance(value, str):
            rest = value.lstrip(WHITE)
            if rest is not value:
                self.state.steps -= (len(value) - len(rest)) // 16 + len(rest) // CHARACTERS_PER_STEP
            self.push(int(not rest))
        else:
            self._push_whether_missing(value)

    def _missing(self, _: Symbol) -> None:
        value = self._pop()
        if self._current_entry():
            self._push_whether_missing(value)

    def _push_whether_missing(self, value: Value) -> None:
        if not isinstance(value, (str, Missing)):
            self._wrong(value, "a string or missing field")
        self.push(int(isinstance(value, Missing)))

    # Output

    def _write(self, _: Symbol) -> None:
        if operands := self._take([str]):
            self.state.output.pieces.append(operands[0])
            self.state.allocate(len(operands[0]))

    def _warning(self, _: Symbol) -> None:
        if operands := self._take([str]):
            self.state.spend(MESSAGE_COST)
            self.state.report(messages.warning(self.state.place, operands[0]))

    def _print_top(self, _: Symbol) -> None:
        self.state.spend(MESSAGE_COST)
        self.state.report(messages.note(self.state.place, show(self._pop())))

    def _print_stack(self, symbol: Symbol) -> None:
        while self.stack:
            self._print_top(symbol)


#: The action for each ``Symbol.action``.
ACTIONS: dict[str, Action] = {
    **dict.fromkeys(OPERATIONS, Interpreter._operate),
    **dict.fromkeys(ENTRY_VARIABLES, Interpreter._entry_variable),
    **dict.fromkeys(GLOBAL_VARIABLES, Interpreter._global_variable),
    Kind.FUNCTION: Interpreter._call,
    Kind.FIELD: Interpreter._field,
    "=": Interpreter._equal,
    ":=": Interpreter._assign,
    "call.type$": Interpreter._call_type,
    "cite$": Interpreter._cite,
    "duplicate$": Interpreter._duplicate,
    "empty$": Interpreter._empty,
    "if$": Interpreter._if,
    "missing$": Interpreter._missing,
    "newline$": lambda interpreter, _: interpreter.state.output.pieces.append(NEWLINE),
    "pop$": Interpreter._discard,
    "preamble$": lambda interpreter, _: interpreter.push(interpreter.state.preamble),
    "quote$": lambda interpreter, _: interpreter.push('"'),
    "skip$": lambda interpreter, _: None,
    "stack$": Interpreter._print_stack,
    "swap$": Interpreter._swap,
    "top$": Interpreter._print_top,
    "type$": Interpreter._type,
    "warning$": Interpreter._warning,
    "while$": Interpreter._while,
    "write$": Interpreter._write,
}
