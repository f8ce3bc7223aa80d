"""Runs a function over the entries: compiled, a batch at a time, and interpreted for an entry where that gives up."""

from collections.abc import Callable, Sequence
from itertools import chain
from operator import attrgetter

from bibplug.bst import messages
from bibplug.bst.compiler.library import Library
from bibplug.bst.compiler.runtime import SHORT, GiveUp, give_up, helpers
from bibplug.bst.interpreter import Interpreter
from bibplug.bst.memo import Memo
from bibplug.bst.program import Symbol
from bibplug.bst.state import Record, State

#: Entries between two checkpoints, at most.
_BATCH = 64
#: What one batch may burn.
_FUEL = 1_000_000
#: Compiled code is quicker, and is charged for branches that it does not take.
_FUEL_PER_STEP = 8
#: IndexError is an empty stack, and NameError a variable that is hidden for its length.
_FAILURES = (GiveUp, IndexError, NameError, RecursionError)


class Runner:
    """For one run of a style."""

    def __init__(self, state: State, library: Library, interpreter: Interpreter) -> None:
        self._state = state
        self._library = library
        self._interpreter = interpreter
        self._namespace = state.variables
        self._modules_loaded = 0
        self._functions = Memo(self._load)
        self._warnings: list[tuple[Record, str]] = []
        self._long_records: set[Record] | None = None
        self._namespace.update(helpers(state), call_type=self._call_type, warn=self._warnings.append)

    def iterate(self, function: Symbol, records: Sequence[Record], allowance: int) -> None:
        """Each entry earns ``allowance`` steps."""
        done, size = 0, 1
        while done < len(records):
            batch = records[done : done + size]
            if self._attempt(function, batch):
                size = min(2 * size, _BATCH)
            elif len(batch) > 1:
                size = 1
                continue
            else:
                self._interpreter.run(function, batch[0])
            done += len(batch)
            self._state.earn(allowance * len(batch))

    def _attempt(self, function: Symbol, batch: Sequence[Record]) -> bool:
        """Run all of a batch compiled, or else change nothing."""
        state, namespace = self._state, self._namespace
        if state.after_colon or state.steps < _FUEL // _FUEL_PER_STEP or not self._long().isdisjoint(batch):
            return False
        variables = {name: namespace[name] for name in state.program.global_variables}
        name_calls = len(state.separators.calls)
        rows = [record.values[:] for record in batch]
        # Compiled code may overwrite a long string that the interpreter left, but must not read it.
        hidden = [name for name, value in variables.items() if isinstance(value, str) and len(value) > SHORT]
        for name in hidden:
            del namespace[name]
        succeeded = self._run(function, batch)
        state.steps -= (_FUEL - namespace["fuel"]) // _FUEL_PER_STEP
        if succeeded:
            for name in hidden:
                namespace.setdefault(name, variables[name])
            self._commit(function)
        else:
            namespace.update(variables)
            for record, row in zip(batch, rows, strict=True):
                record.values = row
            for pending in (state.stack, state.output.pieces, self._warnings):
                pending.clear()
            del state.separators.calls[name_calls:]
        return succeeded

    def _run(self, function: Symbol, batch: Sequence[Record]) -> bool:
        namespace, stack = self._namespace, self._state.stack
        namespace["fuel"] = _FUEL
        compiled = self._functions[function]
        try:
            for record in batch:
                namespace["record"] = record
                namespace["row"] = record.values
                namespace["field"] = record.field
                compiled()
                if stack:
                    return False
        except _FAILURES:
            return False
        return True

    def _commit(self, function: Symbol) -> None:
        state = self._state
        state.token = function, state.command_line, function.name
        for state.record, text in self._warnings:
            state.report(messages.warning(state.place, text))
        self._warnings.clear()
        state.commit_output()
        if state.exact:
            state.separators.trim()
        else:
            state.separators.calls.clear()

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

    def _long(self) -> set[Record]:
        """The entries that hold a string too long for compiled code."""
        if self._long_records is None:
            records = self._state.records
            self._long_records = {one for one in records if _any_long([one])} if _any_long(records) else set()
        return self._long_records


def _any_long(records: Sequence[Record]) -> bool:
    entries = [record.entry for record in records]
    values = chain.from_iterable([entry.fields.values() for entry in entries])
    return max(map(len, chain(values, map(attrgetter("key"), entries), map(attrgetter("type"), records)))) > SHORT
