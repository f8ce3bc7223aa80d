"""A style, ready to run: the commands of a .bst file, carried out in order."""

from collections.abc import Callable, Sequence
from functools import cached_property
from operator import attrgetter

from bibplug.bib.model import Entry, Reader
from bibplug.bst.alphabet import Alphabet
from bibplug.bst.compiler.compiled_style import CompiledStyle
from bibplug.bst.compiler.runner import Runner
from bibplug.bst.compiler.runtime import Results
from bibplug.bst.interpreter import Interpreter
from bibplug.bst.operations import PURIFY_FOR_SORTING
from bibplug.bst.output import Output
from bibplug.bst.parser import parse
from bibplug.bst.program import SORT_KEY, Kind, Program, Read, Run, Sort, Symbol, reachable
from bibplug.bst.state import State
from bibplug.diagnostics import Diagnostic, Report

#: Is given the entries in the style's order, and whether it has sorted them by what they say.
Arrange = Callable[[Sequence[Entry], bool], Sequence[Entry]]


class Style:
    """A .bst file. It is parsed once, and each function is compiled when first needed. No run affects another."""

    def __init__(self, source: str, file: str, alphabet: Alphabet) -> None:
        if alphabet is Alphabet.UNICODE:
            source = source.removeprefix("\ufeff").replace("\r\n", "\n")
        self.alphabet = alphabet
        self._program = parse(source, file)
        _mark_sort_keys(self._program)
        self._compiled = CompiledStyle(self._program)
        #: The memos of the last run. The next run takes them out, so two threads never share them.
        self._spare: dict[None, Results] = {}

    def run(
        self,
        read: Reader,
        report: Report,
        *,
        arrange: Arrange | None = None,
        wrap: bool | None = None,
        interpreter: Callable[[State], Interpreter] | None = None,
    ) -> str:
        """Make the .bbl, or raise BibplugError past a limit.

        ``arrange`` reorders the entries just before the pass that writes them, when their labels are settled.
        ``wrap`` breaks long lines as BibTeX does, which is the default for bytes alone. An ``interpreter``, such as
        one that traces, runs all of the style in place of the compiled code.
        """
        if wrap is None:
            wrap = self.alphabet is Alphabet.BYTES
        output = Output(wrap)
        results = self._spare.pop(None, None) or Results(self.alphabet.letters, self.alphabet is Alphabet.BYTES)
        state = State(self._program, self.alphabet, report, output, results.namespace)
        general = (interpreter or Interpreter)(state)
        iterate = general.iterate if interpreter else Runner(state, self._compiled, results, general).iterate
        has_sorted = False
        for command in self._program.commands:
            if isinstance(command, Diagnostic):
                state.report(command)
            elif isinstance(command, Read):
                _read(state, command, read)
            elif isinstance(command, Sort):
                _sort(state, command)
                has_sorted = _has_words_to_sort_by(state)
            else:
                if arrange and command is self._writing_pass:
                    _arrange(state, arrange, has_sorted)
                state.command_line, state.default_type = command.line, command.default_type
                if command.command == "execute":
                    general.run(command.function, None)
                else:
                    entry_states = state.entry_states if command.command == "iterate" else state.entry_states[::-1]
                    iterate(command.function, entry_states)
        self._spare[None] = results
        return output.finish()

    @cached_property
    def _writing_pass(self) -> Run | None:
        """The last ITERATE that reaches ``call.type$``, or else the last."""
        commands = reversed(self._program.commands)
        iterations = [run for run in commands if isinstance(run, Run) and run.command == "iterate"]
        seen: set[Symbol] = set()
        call_type = self._program.symbols["call.type$"]
        for run in iterations:
            if call_type in reachable([run.function], seen):
                return run
        return next(iter(iterations), None)


def _mark_sort_keys(program: Program) -> None:
    """Find each ``purify$ "l" change.case$``. There Unicode's accents are dropped, just as TeX's are.

    Styles compare such keys to find labels that need an a or a b, and both spellings of Müller must count as one.
    """
    purify, change_case = program.symbols["purify$"], program.symbols["change.case$"]
    folding = Symbol(purify.name, Kind.BUILT_IN)
    folding.action = PURIFY_FOR_SORTING
    for function in program.functions:
        body = function.body
        for index, (item, line, name) in enumerate(body[:-2]):
            if item is purify and body[index + 1][0] == "l" and body[index + 2][0] is change_case:
                body[index] = folding, line, name


def _read(state: State, command: Read, read: Reader) -> None:
    entries, state.preamble = read(command.schema)
    types = command.schema.types.intersection([entry.type for entry in entries])
    state.admit(entries, {name: state.program.symbols[name] for name in types})


def _sort(state: State, command: Sort) -> None:
    state.current, state.token = None, ("", command.line, "")
    state.spend(len(state.entry_states))
    entry_states = sorted(state.entry_states, key=attrgetter("number"))
    keys = [state.letters.sort_key(entry_state.values[SORT_KEY]) for entry_state in entry_states]
    state.entry_states = [entry_states[index] for index in sorted(range(len(entry_states)), key=keys.__getitem__)]


def _has_words_to_sort_by(state: State) -> bool:
    """A style that has sorted only to find equal labels goes back to the order of citation by sorting on numbers."""
    return any(letter.isalpha() for entry_state in state.entry_states for letter in entry_state.values[SORT_KEY])


def _arrange(state: State, arrange: Arrange, has_sorted: bool) -> None:
    by_key = {entry_state.entry.key: entry_state for entry_state in state.entry_states}
    entries = arrange([entry_state.entry for entry_state in state.entry_states], has_sorted)
    state.entry_states = [by_key[entry.key] for entry in entries]
