"""All that changes during one run of a style, and the accounts that hold it within the limits."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NoReturn

from bibplug.bib.model import Entry
from bibplug.bst import limits
from bibplug.bst.alphabet import Alphabet
from bibplug.bst.carryover import Separators
from bibplug.bst.messages import Place, fault
from bibplug.bst.names import Names
from bibplug.bst.output import Output
from bibplug.bst.program import Program, Symbol, Token
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity
from bibplug.limits import STRING_LENGTH

#: Characters that are copied or compared in the time of one step.
CHARACTERS_PER_STEP = 4_000
#: Steps that a message costs.
MESSAGE_COST = 10
#: Characters that may be made between two looks at the memory in use.
_AUDIT_INTERVAL = 10_000_000


class EntryState:
    """An entry with its variables."""

    __slots__ = ("entry", "field", "format", "held", "number", "size", "type", "values")

    def __init__(self, entry: Entry, number: int, format: Symbol | None, values: list[Any]) -> None:
        self.entry = entry
        self.field = entry.fields.get
        #: Its place in citation order, which settles ties in every SORT.
        self.number = number
        #: The function for its type, if the style has one.
        self.format = format
        #: What ``type$`` gives.
        self.type = entry.type if format else ""
        self.values = values
        #: Characters in the entry, and those in its variables when they were last counted.
        self.size = sum(map(len, entry.fields.values()), len(entry.key))
        self.held = 0


class State:
    """Shared by the interpreter and the compiled code."""

    def __init__(
        self, program: Program, alphabet: Alphabet, report: Report, output: Output, namespace: dict[str, Any]
    ) -> None:
        self.program = program
        self.letters = alphabet.letters
        self.exact = alphabet is Alphabet.BYTES
        self.output = output
        #: The global variables, which are kept in the namespace of the compiled code.
        self.variables = namespace
        self.variables.update(program.global_variables)
        self.stack: list[Any] = []
        self.entry_states: Sequence[EntryState] = ()
        self.preamble = ""
        #: What BibTeX forgets to reset between calls. See ``carryover``.
        self.after_colon = False
        self.name_calls: list[tuple[str, int, str]] = []

        self.command_line = 0
        self.default_type: Symbol | None = None
        self.current: EntryState | None = None
        self.token: Token = ("", 0, "")

        self.steps = limits.STEPS
        self._report = report
        self._messages = self._message_size = self._unaudited = 0
        #: Steps that the entries have yet to add.
        self._reserve = 0
        #: Characters in the output, in the entries' variables, and in other values at the last audit.
        self._written = self._in_entries = self._in_values = 0
        #: Whether the entries' variables are counted, which is needed only if they could hold much of the limit.
        self._counts_entries = False

    @cached_property
    def names(self) -> Names:
        """For the interpreter. Compiled code has its own, so most runs never make these."""
        names = Names(self.letters, self.spend)
        if self.exact:
            names.separators = Separators(names.name_at, self.name_calls)
        return names

    @property
    def place(self) -> Place:
        """Where the run has got to."""
        _, line, function = self.token
        return Place(self.program.file, self.command_line, line, function, self.current.entry if self.current else None)

    def admit(self, entries: Sequence[Entry], formats: Mapping[str, Symbol]) -> None:
        """Take the entries that READ found."""
        blank = self.program.entry_variables
        # An empty variable takes as much memory as two wide characters.
        self._in_entries = 2 * len(entries) * len(blank)
        self._check_held()
        self.entry_states = [EntryState(entry, n, formats.get(entry.type), blank[:]) for n, entry in enumerate(entries)]
        self._reserve = limits.STEPS_PER_ENTRY * len(entries) + _steps_for_text(self.entry_states)
        self._counts_entries = len(entries) * blank.count("") * limits.ENTRY_STRING > limits.HELD // 4

    def report(self, diagnostic: Diagnostic) -> None:
        """Pass on a message from the style."""
        self._messages += 1
        self._message_size += len(diagnostic.message) + len(diagnostic.transcript)
        allowed = limits.MESSAGES + limits.MESSAGES_PER_ENTRY * len(self.entry_states)
        if self._messages > allowed:
            self.refuse(f"the style gives more than {allowed:,} messages")
        if self._message_size > limits.MESSAGES_LENGTH:
            self.refuse(f"the style's messages are longer than {limits.MESSAGES_LENGTH:,} characters")
        self._report(diagnostic if self.exact else diagnostic._replace(transcript=""))

    def complain(self, code: Code, severity: Severity, text: str, postscript: str = "") -> None:
        """Report something that a built-in could not do."""
        self.spend(MESSAGE_COST)
        self.report(fault(self.place, code, severity, text, postscript))

    def refuse(self, reason: str) -> NoReturn:
        """End the run, which is past a limit."""
        place = self.place
        raise BibplugError(Code.LIMIT, place.describe(reason), place.file, place.line)

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            self.refuse(f"the style takes more than {limits.STEPS:,} steps, and may be in an endless loop")

    def earn(self, entry_states: Sequence[EntryState]) -> None:
        """Allow more steps for these entries. The total is capped, or a large database would let a loop run long."""
        for_text = _steps_for_text(entry_states)
        room = limits.STEPS + min(for_text, limits.STEPS) - self.steps
        steps = min(limits.STEPS_PER_ENTRY * len(entry_states) + for_text, room, self._reserve)
        self.steps += steps
        self._reserve -= steps

    def allocate(self, length: int) -> None:
        """Account for a new string."""
        if length > STRING_LENGTH:
            self.refuse(f"the style makes a string longer than {STRING_LENGTH:,} characters")
        self.steps -= length // CHARACTERS_PER_STEP
        self._unaudited += length
        if self._unaudited > _AUDIT_INTERVAL:
            self.audit()

    def audit(self) -> None:
        """Check all that the run holds."""
        self._unaudited = 0
        self.spend(len(self.stack) + len(self.program.global_variables))
        values = (*self.stack, *map(self.variables.get, self.program.global_variables))
        self._in_values = _characters(values)
        self.commit(())

    def commit(self, entry_states: Sequence[EntryState]) -> None:
        """Keep what has been written, and what has been stored in these entries."""
        if self._counts_entries:
            for entry_state in entry_states:
                before, entry_state.held = entry_state.held, _characters(entry_state.values)
                self._in_entries += entry_state.held - before
        self._written += sum(map(len, self.output.pieces))
        self._check_held()
        self.output.commit()
        if self.output.line_size > 2 * STRING_LENGTH:
            self.refuse(f"the style writes a line longer than {2 * STRING_LENGTH:,} characters")

    def _check_held(self) -> None:
        if self._in_entries + self._in_values + self._written > limits.HELD:
            self.refuse(f"the style writes or holds more than {limits.HELD:,} characters")


def _steps_for_text(entry_states: Sequence[EntryState]) -> int:
    return limits.STEPS_PER_CHARACTER * sum([entry_state.size for entry_state in entry_states])


def _characters(values: Sequence[Any]) -> int:
    return sum([len(value) for value in values if type(value) is str])
