"""Runs a function over the entries: compiled, a batch at a time, and interpreted for an entry where that gives up."""

from collections.abc import Callable, Sequence

from bibplug.bst import messages
from bibplug.bst.compiler.compiled_style import CompiledStyle
from bibplug.bst.compiler.runtime import SHORT, GiveUp, Results, give_up, helpers
from bibplug.bst.interpreter import Interpreter
from bibplug.bst.program import Symbol
from bibplug.bst.state import EntryState, State

#: Entries between two checkpoints, at most.
_BATCH = 64
#: What one batch may burn. It starts no further entry once half of this is gone.
_FUEL = 600_000
#: Compiled code is quicker, and is charged for branches that it does not take.
_FUEL_PER_STEP = 8
#: IndexError is an empty stack, and NameError a variable that is hidden for its length.
_FAILURES = (GiveUp, IndexError, NameError, RecursionError)


class Runner:
    """For one run of a style."""

    def __init__(self, state: State, compiled: CompiledStyle, results: Results, interpreter: Interpreter) -> None:
        self._state = state
        self._compiled = compiled
        self._interpreter = interpreter
        self._namespace = state.variables
        self._warnings: list[tuple[EntryState, str]] = []
        self._results = results
        self._namespace.update(helpers(state, results), call_type=self._call_type, warn=self._warnings.append)

    def iterate(self, function: Symbol, entry_states: Sequence[EntryState]) -> None:
        """Run a function for each entry."""
        done, size = 0, _BATCH
        while done < len(entry_states):
            count = self._attempt(function, entry_states[done : done + size])
            if not count:
                self._interpreter.run(function, entry_states[done])
                count = 1
            done += count
            size = min(2 * count, _BATCH)

    def _attempt(self, function: Symbol, batch: Sequence[EntryState]) -> int:
        """Run as many of the first entries as compiled code can, and tell how many. The rest leave no trace."""
        state, namespace = self._state, self._namespace
        if state.after_colon or state.steps < _FUEL // _FUEL_PER_STEP:
            return 0
        variables = {name: namespace[name] for name in state.program.global_variables}
        name_calls = len(state.name_calls)
        rows = [entry_state.values[:] for entry_state in batch]
        # Compiled code may overwrite a long string that the interpreter left, but must not read it.
        hidden = [name for name, value in variables.items() if isinstance(value, str) and len(value) > SHORT]
        for name in hidden:
            del namespace[name]
        count, gave_up = self._run(function, batch)
        self._pay(_FUEL - namespace["fuel"] + len(variables) + count * len(rows[0]))
        if not gave_up:
            for name in hidden:
                namespace.setdefault(name, variables[name])
            self._commit(function, batch[:count])
            return count
        namespace.update(variables)
        for entry_state, row in zip(batch, rows, strict=True):
            entry_state.values = row
        for pending in (state.stack, state.output.pieces, self._warnings):
            pending.clear()
        del state.name_calls[name_calls:]
        return count and self._attempt(function, batch[:count])

    def _run(self, function: Symbol, batch: Sequence[EntryState]) -> tuple[int, bool]:
        """How many entries were finished, and whether the next was left half done."""
        namespace, stack = self._namespace, self._state.stack
        namespace["fuel"] = _FUEL
        compiled = self._function(function)
        for count, entry_state in enumerate(batch):
            if namespace["fuel"] < _FUEL // 2 or (entry_state.size > SHORT and _has_long_string(entry_state)):
                return count, False
            namespace["entry_state"] = entry_state
            namespace["row"] = entry_state.values
            namespace["field"] = entry_state.field
            try:
                compiled()
            except _FAILURES:
                return count, True
            if stack:
                return count, True
        return len(batch), False

    def _pay(self, fuel: int) -> None:
        self._state.steps -= fuel // _FUEL_PER_STEP
        self._results.age(fuel)

    def _commit(self, function: Symbol, entry_states: Sequence[EntryState]) -> None:
        state = self._state
        state.token = function, state.command_line, function.name
        for state.current, text in self._warnings:
            state.report(messages.warning(state.place, text))
        self._warnings.clear()
        state.current = entry_states[-1] if entry_states else None
        state.commit(entry_states)
        state.earn(entry_states)
        if state.name_calls and state.names.separators:
            state.names.separators.trim()

    def _call_type(self) -> None:
        if function := self._namespace["entry_state"].format or self._state.default_type:
            self._function(function)()

    def _function(self, symbol: Symbol) -> Callable[[], None]:
        functions = self._results.functions
        if symbol not in functions:
            functions[symbol] = self._load(symbol)
        return functions[symbol]

    def _load(self, function: Symbol) -> Callable[[], None]:
        name = self._compiled.entry_point(function)
        for module in self._compiled.modules[self._results.modules_loaded :]:
            self._namespace.update(module.strings)
            exec(module.code, self._namespace)
            self._results.modules_loaded += 1
        return self._namespace[name] if name else give_up


def _has_long_string(entry_state: EntryState) -> bool:
    return max(map(len, [entry_state.entry.key, *entry_state.entry.fields.values()])) > SHORT
