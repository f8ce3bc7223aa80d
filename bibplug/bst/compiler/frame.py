"""The Python function that is being written, and the stack as it is known at that point of it.

A value on this stack is a Python expression that has no side effects and cannot fail, so it is written out only
where it is used. Source holds nothing from the style but integers: its strings and names are numbered.
"""

from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from bibplug.bst.compiler.runtime import SHORT

# What is known of a value's type.
INTEGER = "integer"
#: The integer 1 or 0, as anything that Python finds true or false.
TRUTH = "truth"
STRING = "string"
#: A string, or None for a missing field.
FIELD = "field"
#: An integer, a string or None.
ANY = "any"

GIVE_UP = "raise GiveUp"
#: An expression that is longer, or joins more strings, goes into a variable.
_LONG_CODE = 150
_MANY_PARTS = 8

#: Statements. A list among them is an indented suite.
Lines = list["str | Lines"]


class Value(NamedTuple):
    """A value on the stack."""

    code: str
    type: str
    #: Whether the code reads a variable of the style, and so must be run before one changes.
    volatile: bool = False
    #: A string is at most this many times SHORT long.
    parts: int = 1
    constant: int | str | None = None


def common_type(one: str, other: str) -> str:
    """The type that covers both."""
    if one == other:
        return one
    if {one, other} == {INTEGER, TRUTH}:
        return INTEGER
    return FIELD if {one, other} == {STRING, FIELD} else ANY


def convert(value: Value, wanted: str = ANY) -> Value:
    """The value as it must be held under a type that covers its own."""
    if value.type == TRUTH and wanted != TRUTH:
        return Value(f"(1 if {value.code} else 0)", INTEGER, value.volatile)
    return value


class Frame:
    """One function's statements and stack."""

    def __init__(self, name_string: Callable[[str], str]) -> None:
        self.lines: Lines = []
        #: The top of the stack. Any more of it is in the real one.
        self.stack: list[Value] = []
        self.assigned = {"fuel"}
        self._name_string = name_string
        self._numbers = count()

    def nested(self, stack: Sequence[Value]) -> "Frame":
        """A frame for a branch or a loop inside this function."""
        inner = Frame(self._name_string)
        inner.stack, inner.assigned, inner._numbers = list(stack), self.assigned, self._numbers
        return inner

    def emit(self, line: str) -> None:
        self.lines.append(line)

    def give_up_if(self, condition: str) -> None:
        self.emit(f"if {condition}: {GIVE_UP}")

    def new_name(self) -> str:
        return f"v{next(self._numbers)}"

    def constant(self, value: int | str) -> Value:
        if isinstance(value, int):
            return Value(str(value), INTEGER, constant=value)
        if len(value) > SHORT:
            self.emit(GIVE_UP)
            return Value("unreachable", STRING)
        return Value(self._name_string(value), STRING, constant=value)

    def compute(self, code: str, type: str) -> Value:
        """Run the code now."""
        name = self.new_name()
        self.emit(f"{name} = {code}")
        return Value(name, type)

    # Making values fit for a use

    def settle(self, value: Value) -> Value:
        """Put the value in a local variable, and give up if it is a long string."""
        if value.volatile or not (value.code.isidentifier() or value.constant is not None):
            value = self.compute(value.code, value.type)._replace(parts=value.parts)
        if value.parts > 1:
            is_string = "" if value.type == STRING else f"type({value.code}) is str and "
            self.give_up_if(f"{is_string}len({value.code}) > {SHORT}")
            value = Value(value.code, value.type)
        return value

    def short(self, value: Value) -> Value:
        """The value, with a check of its length if it was joined from several strings."""
        return self.settle(value) if value.parts > 1 else value

    def simple(self, value: Value) -> Value:
        """The value as a name, so that code can use it twice without working it out twice."""
        return value if value.code.isidentifier() and value.parts == 1 else self.settle(value)

    def check(self, value: Value, wanted: str) -> Value:
        """Give up unless it is an INTEGER, a STRING or a FIELD."""
        value = convert(value)
        if value.type == wanted or (value.type, wanted) == (STRING, FIELD):
            return value
        if value.type != ANY and (value.type, wanted) != (FIELD, STRING):
            self.emit(GIVE_UP)
            return Value("unreachable", wanted)
        value = self.settle(value)
        if value.type == FIELD:
            self.give_up_if(f"{value.code} is None")
        else:
            test = {INTEGER: "is not int", STRING: "is not str", FIELD: "is int"}[wanted]
            self.give_up_if(f"type({value.code}) {test}")
        return Value(value.code, wanted)

    def settle_volatile(self) -> None:
        """Work out each value on the stack that reads a variable, because one is about to change."""
        self.stack[:] = [self.settle(value) if value.volatile else value for value in self.stack]

    # The stack

    def push(self, value: Value) -> None:
        too_much = len(value.code) > _LONG_CODE or value.parts > _MANY_PARTS
        self.stack.append(self.settle(value) if too_much else value)

    def derive(self, code: str, type: str, *operands: Value) -> None:
        """Push an expression of the operands."""
        self.push(Value(code, type, any(operand.volatile for operand in operands)))

    def pop(self) -> Value:
        return self.stack.pop() if self.stack else self.compute("pop()", ANY)

    def pop_integer(self) -> Value:
        return self.check(self.pop(), INTEGER)

    def pop_string(self) -> Value:
        return self.short(self.check(self.pop(), STRING))

    def pop_condition(self) -> Value:
        value = self.pop()
        if value.type == TRUTH:
            return value
        value = self.check(value, INTEGER)
        return Value(f"({value.code} > 0)", TRUTH, value.volatile)

    def pop_many(self, number: int) -> list[Value]:
        """Pop this many values. The one that was on top comes last."""
        return [self.pop() for _ in range(number)][::-1]

    def flush(self) -> None:
        """Move everything to the real stack."""
        for value in self.stack:
            self.emit(f"push({convert(self.short(value)).code})")
        self.stack.clear()
