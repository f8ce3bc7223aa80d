"""A parsed style: its names, the bodies of its functions, and its commands."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from bibplug.bib.model import Schema
from bibplug.diagnostics import Diagnostic

#: In the order of BibTeX's statistics.
BUILT_INS = (
    *("=", ">", "<", "+", "-", "*", ":=", "add.period$", "call.type$", "change.case$", "chr.to.int$", "cite$"),
    *("duplicate$", "empty$", "format.name$", "if$", "int.to.chr$", "int.to.str$", "missing$", "newline$"),
    *("num.names$", "pop$", "preamble$", "purify$", "quote$", "skip$", "stack$", "substring$", "swap$"),
    *("text.length$", "text.prefix$", "top$", "type$", "warning$", "while$", "width$", "write$"),
)
#: Where ``sort.key$`` is among an entry's variables.
SORT_KEY = 0


class Kind(StrEnum):
    """What a name stands for, in the words of BibTeX's messages."""

    BUILT_IN = "built-in"
    FUNCTION = "wizard-defined"
    FIELD = "field"
    ENTRY_INTEGER = "integer-entry-variable"
    ENTRY_STRING = "string-entry-variable"
    GLOBAL_INTEGER = "integer-global-variable"
    GLOBAL_STRING = "string-global-variable"


ENTRY_VARIABLES = (Kind.ENTRY_INTEGER, Kind.ENTRY_STRING)
GLOBAL_VARIABLES = (Kind.GLOBAL_INTEGER, Kind.GLOBAL_STRING)
INTEGERS = (Kind.ENTRY_INTEGER, Kind.GLOBAL_INTEGER)


class Symbol:
    """Anything that a style can name, or a block in braces, which BibTeX names ``'0``, ``'1`` and so on."""

    __slots__ = ("action", "body", "kind", "name", "slot", "variable")

    def __init__(self, name: str, kind: Kind, slot: int = 0) -> None:
        self.name = name
        self.kind = kind
        #: What running it does: each built-in has its own action, and each other kind has one.
        self.action = name if kind is Kind.BUILT_IN else str(kind)
        #: A variable's place among the entry's or the global variables.
        self.slot = slot
        #: A global variable's name in Python.
        self.variable = f"g{slot}"
        self.body: list[Token] = []


class Quoted(NamedTuple):
    """A symbol as a value: ``'name``, or a block."""

    symbol: Symbol


#: A symbol to run or a value to push, with its line and the name of the function that it stands in.
Token = tuple[Symbol | Quoted | str | int, int, str]


class Read(NamedTuple):
    """READ."""

    schema: Schema


class Sort(NamedTuple):
    """SORT."""

    line: int


class Run(NamedTuple):
    """EXECUTE, ITERATE or REVERSE."""

    command: str
    function: Symbol
    line: int
    #: The format of unknown entry types, if it is defined by then.
    default_type: Symbol | None


#: BibTeX runs each command as soon as it has read it, so a syntax error is reported in its turn.
Command = Read | Sort | Run | Diagnostic


class Program:
    """All of a style."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.symbols = {name: Symbol(name, Kind.BUILT_IN) for name in BUILT_INS}
        #: Each function and block that has a body.
        self.functions: list[Symbol] = []
        self.commands: list[Command] = []
        #: What each entry's variables start as.
        self.entry_variables: list[int | str] = []
        #: What the global variables start as, by their names in Python.
        self.global_variables: dict[str, int | str] = {}

    def declare(self, name: str, kind: Kind, value: int = 0) -> Symbol:
        """Add a name. An integer starts as ``value``, and a string starts empty."""
        initial = value if kind in INTEGERS else ""
        if kind in ENTRY_VARIABLES:
            symbol = Symbol(name, kind, len(self.entry_variables))
            self.entry_variables.append(initial)
        elif kind in GLOBAL_VARIABLES:
            symbol = Symbol(name, kind, len(self.global_variables))
            self.global_variables[symbol.variable] = initial
        else:
            symbol = Symbol(name, kind)
        self.symbols[name] = symbol
        return symbol

    def names(self, kind: Kind) -> frozenset[str]:
        """Those declared so far."""
        return frozenset(name for name, symbol in self.symbols.items() if symbol.kind is kind)


def reachable(roots: list[Symbol], seen: set[Symbol]) -> Iterator[Symbol]:
    """The roots and all that they mention, directly or not, apart from what is in ``seen``, which grows."""
    waiting = roots.copy()
    while waiting:
        symbol = waiting.pop()
        if symbol in seen:
            continue
        seen.add(symbol)
        yield symbol
        for item, _, _ in symbol.body:
            if isinstance(item, Symbol):
                waiting.append(item)
            elif isinstance(item, Quoted):
                waiting.append(item.symbol)


def wrap_integer(number: int) -> int:
    """BibTeX's integers have 32 bits."""
    return (number + 2**31) % 2**32 - 2**31
