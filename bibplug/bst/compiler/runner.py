"""Runs a function over the entries: compiled, a batch at a time, and interpreted for an entry where that gives up."""

from collections.abc import Callable, Sequence

from bibplug.bst import messages
from bibplug.bst.compiler.library import Library
from bibplug.bst.compiler.runtime import SHORT, GiveUp, Results, give_up, helpers
from bibplug.bst.interpreter import Interpreter
from bibplug.bst.memo import Memo
from bibplug.bst.program import Symbol
from bibplug.bst.state import Record, State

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

    def __init__(self, state: State, library: Library, results: Results, interpreter: Interpreter) -> None:
        self._state = state
        self._library = library
        self._interpreter = interpreter
        self._namespace = state.variables
        self._modules_loaded = 0
        self._functions = Memo(self._load)
        self._warnings: list[tuple[Record, str]] = []
        self._results = results
        results.namespace = self._namespace
        self._namespace.update(helpers(state, results), call_type=self._call_type, warn=self._warnings.append)

    def iterate(self, function: Symbol, records: Sequence[Record]) -> None:
        """Run a function for each entry."""
        done, size = 0, _BATCH
        while done < len(records):
            count = self._attempt(function, records[done : done + size])
            if not count:
                self._interpreter.run(function, records[done])
                count = 1
            done += count
            size = min(2 * count, _BATCH)

    def _attempt(self, function: Symbol, batch: Sequence[Record]) -> int:
        """Run as many of the first entries as compiled code can, and tell how many. The rest leave no trace."""
        state, namespace = self._state, self._namespace
        if state.after_colon or state.steps < _FUEL // _FUEL_PER_STEP:
            return 0
        variables = {name: namespace[name] for name in state.program.global_variables}
        name_calls = len(state.separators.calls)
        rows = [record.values[:] for record in batch]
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
        for record, row in zip(batch, rows, strict=True):
            record.values = row
        for pending in (state.stack, state.output.pieces, self._warnings):
            pending.clear()
        del state.separators.calls[name_calls:]
        return count and self._attempt(function, batch[:count])

    def _run(self, function: Symbol, batch: Sequence[Record]) -> tuple[int, bool]:
        """How many entries were finished, and whether the next was left half done."""
        namespace, stack = self._namespace, self._state.stack
        namespace["fuel"] = _FUEL
        compiled = self._functions[function]
        for count, record in enumerate(batch):
            if namespace["fuel"] < _FUEL // 2 or (record.size > SHORT and _has_long_string(record)):
                return count, False
            namespace["record"] = record
            namespace["row"] = record.values
            namespace["field"] = record.field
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

    def _commit(self, function: Symbol, records: Sequence[Record]) -> None:
        state = self._state
        state.token = function, state.command_line, function.name
        for state.record, text in self._warnings:
            state.report(messages.warning(state.place, text))
        self._warnings.clear()
        state.record = records[-1] if records else None
        state.commit(records)
        state.earn(records)
        state.separators.trim()

    def _call_type(self) -> None:
        if function := self._namespace["record"].format or self._state.default_type:
            self._functions[function]()

    def _load(self, function: Symbol) -> Callable[[], None]:
        name = self._library.entry_point(function)
        for module in self._library.modules[self._modules_loaded :]:
            self._namespace.update(module.strings)
            exec(module.code, self._namespace)
            self._modules_loaded += 1
        return self._namespace[name] if name else give_up


def _has_long_string(record: Record) -> bool:
    return max(map(len, [record.entry.key, *record.entry.fields.values()])) > SHORT
