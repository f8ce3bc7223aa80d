"""Numbers, lengths, registers and counters."""

import math
import operator
from collections.abc import Callable

from bibplug.tex.commands.expansion import push_text
from bibplug.tex.commands.table import Table
from bibplug.tex.machine import Command, Machine
from bibplug.tex.meanings import Macro, Register, Symbol
from bibplug.tex.tokens import restore

LATEX = Table()

POINT = 65_536
EM = 10 * POINT
_LARGEST = 2**31 - 1
_POINTS = {"pt": 1, "em": 10, "ex": 4.3, "mu": 0.55, "in": 72.27, "cm": 28.45, "mm": 2.845, "bp": 1, "pc": 12, "px": 1}
_POINTS |= {"dd": 1.07, "cc": 12.84, "sp": 1 / POINT, "filll": 10, "fill": 10, "fil": 10}
_DIGITS = {10: "0123456789", 8: "01234567", 16: "0123456789ABCDEF"}
_ROMAN = (("m", 1000), ("cm", 900), ("d", 500), ("cd", 400), ("c", 100), ("xc", 90), ("l", 50), ("xl", 40))
_NUMERALS = (*_ROMAN, ("x", 10), ("ix", 9), ("v", 5), ("iv", 4), ("i", 1))
_SPACE_FACTORS = {".": 3000, "?": 3000, "!": 3000, ":": 2000, ";": 1500, ",": 1250}

_INTEGERS = """
    language spacefactor tolerance pretolerance hbadness vbadness hyphenpenalty exhyphenpenalty clubpenalty
    widowpenalty interlinepenalty fam count@ @tempcnta @tempcntb lefthyphenmin righthyphenmin escapechar endlinechar
    uchyph looseness hangafter lastpenalty z@ @ne tw@ thr@@ m@ne @m @M active c@enumiv c@enumi year month day
"""
_LENGTHS = """
    spaceskip xspaceskip parskip parindent itemsep parsep topsep labelsep labelwidth leftmargin rightmargin itemindent
    baselineskip lineskip leftskip rightskip parfillskip hangindent hsize vsize linewidth textwidth columnwidth hfuzz
    emergencystretch dimen@ @tempdima @tempdimb @tempskipa p@ lastskip lastkern mathsurround thinmuskip medmuskip
    thickmuskip smallskipamount medskipamount bigskipamount fill fboxsep unitlength Urlmuskip bibsep bibhang bibindent
"""
LATEX.update({f"\\{name}": Register(name) for name in _INTEGERS.split()})
LATEX.update({f"\\{name}": Register(name, is_length=True) for name in _LENGTHS.split()})
_INITIAL = {"@ne": 1, "tw@": 2, "thr@@": 3, "m@ne": -1, "@m": 1000, "@M": 10_000, "active": 13, "p@": POINT}
_INITIAL |= {"leftmargin": 2 * EM, "fill": EM}

#: Families of registers, whose name is followed by a number, and whether they hold lengths.
_FAMILIES = {"count": False, "sfcode": False, "lccode": False, "uccode": False, "mathcode": False}
_FAMILIES |= {"dimen": True, "skip": True, "wd": True, "ht": True, "dp": True, "fontdimen": True}
LATEX.update({f"\\{name}": Register(name, is_length) for name, is_length in _FAMILIES.items()})


def _register(machine: Machine, token: str) -> Register | None:
    meaning = machine.meaning(token)
    return _member(machine, meaning) if isinstance(meaning, Register) else None


def _member(machine: Machine, register: Register) -> Register:
    if register.name not in _FAMILIES:
        return register
    with machine.nested():
        member = register._replace(name=f"{register.name} {read_integer(machine)}")
    if register.name == "fontdimen":
        machine.nonblank()
    return member


def _value(machine: Machine, register: Register) -> int:
    if register.name == "spacefactor":
        return _space_factor(machine)
    return machine.numbers.values.get(register.name, _INITIAL.get(register.name, 0))


def _space_factor(machine: Machine) -> int:
    """Styles use it to see what the text ends with."""
    last = machine.out.tail().rstrip(")]'’” ")[-1:] or "a"
    return machine.numbers.values.get(f"sfcode {ord(last)}", _SPACE_FACTORS.get(last, 1000))


def _store(machine: Machine, register: Register, value: int) -> None:
    machine.set_number(register.name, _in_range(value))


def _in_range(value: int) -> int:
    return max(-_LARGEST, min(value, _LARGEST))


def _sign(machine: Machine) -> tuple[int, str]:
    """The sign of a number, and the token after it."""
    sign = 1
    while (token := machine.expanded_token()) in (" ", "+") or restore(token) == "-":
        if token not in (" ", "+"):
            sign = -sign
    return sign, token


def _digits(machine: Machine, token: str, allowed: str) -> str:
    digits = []
    while len(token) == 1 and token in allowed:
        digits.append(token)
        token = machine.expanded_token()
    if token != " ":
        machine.put_back(token)
    return "".join(digits[:20])


def read_integer(machine: Machine) -> int:
    """A number as TeX reads it, or 0 if there is none."""
    sign, token = _sign(machine)
    if register := _register(machine, token):
        return sign * _value(machine, register)
    if isinstance(meaning := machine.meanings.values.get(token), Symbol):
        return sign * ord(restore(meaning.text)[:1] or "\0")
    if token == "\\numexpr":
        return sign * _sum(machine)
    if token == "`":
        character = restore(machine.token())[-1:]
        _digits(machine, machine.expanded_token(), "")
        return sign * ord(character or "\0")
    base = {"'": 8, '"': 16}.get(token, 10)
    if base != 10:
        token = machine.expanded_token()
    digits = _digits(machine, token, _DIGITS[base])
    return sign * min(int(digits or "0", base), _LARGEST)


def _sum(machine: Machine) -> int:
    r"""The expression after ``\numexpr`` or an opening parenthesis."""
    with machine.nested():
        total, term = 0, _factor(machine)
        while (token := machine.expanded_token()) in (" ", "+", "-", "*", "/"):
            match token:
                case "+":
                    total, term = total + term, _factor(machine)
                case "-":
                    total, term = total + term, -_factor(machine)
                case "*":
                    term = _in_range(term * _factor(machine))
                case "/":
                    term = _in_range(_rounded(term / (_factor(machine) or 1)))
    if token not in ("\\relax", ")"):
        machine.put_back(token)
    return total + term


def _rounded(number: float) -> int:
    return int(number + math.copysign(0.5, number))


def _factor(machine: Machine) -> int:
    return _sum(machine) if machine.take("(") else read_integer(machine)


def keyword(machine: Machine, *words: str) -> str:
    """Skip whichever of these words is next, and give it."""
    while machine.peek()[:1] == "\\" and machine.stack[-1] in machine.meanings.values:
        if not machine.expand(token := machine.stack.pop()):
            machine.put_back(token)
            break
    ahead = machine.peek()[:6] + "".join([token[:6] for token in machine.stack[-2:-7:-1]])
    for word in words:
        if ahead.lower().startswith(word):
            for _ in word:
                machine.token()
            return word
    return ""


def read_length(machine: Machine) -> int:
    sign, token = _sign(machine)
    if (register := _register(machine, token)) and register.is_length:
        return sign * _value(machine, register)
    if register:
        factor = float(_value(machine, register))
    else:
        whole, _, fraction = _digits(machine, token, "0123456789.,").replace(",", ".").partition(".")
        factor = float(f"0{whole}.{fraction.replace('.', '')}")
    return int(max(-_LARGEST, min(sign * factor * _unit(machine), _LARGEST)))


def _unit(machine: Machine) -> float:
    keyword(machine, "true")
    if unit := keyword(machine, *_POINTS):
        if (token := machine.token()) != " ":
            machine.put_back(token)
        return _POINTS[unit] * POINT
    if register := _register(machine, token := machine.token()):
        return _value(machine, register)
    machine.put_back(token)
    return POINT


def read_glue(machine: Machine) -> int:
    """A length that may stretch and shrink. Only its natural size is given."""
    length = read_length(machine)
    for word in ("plus", "minus"):
        if keyword(machine, word):
            read_length(machine)
    return length


def argument_as(read: Callable[[Machine], int], machine: Machine) -> int:
    """The next argument as a number or a length."""
    with machine.reading(machine.argument()):
        return read(machine)


def assign(machine: Machine, register: Register) -> None:
    register = _member(machine, register)
    machine.take("=")
    _store(machine, register, read_glue(machine) if register.is_length else read_integer(machine))


def _arithmetic(operation: Callable[[int, int], int]) -> Command:
    def calculate(machine: Machine) -> None:
        if register := _register(machine, _sign(machine)[1]):
            keyword(machine, "by")
            adds_length = register.is_length and operation is operator.add
            operand = read_glue(machine) if adds_length else read_integer(machine)
            _store(machine, register, operation(_value(machine, register), operand))

    return Command(calculate)


LATEX.add("advance", _arithmetic(operator.add))
LATEX.add("multiply", _arithmetic(operator.mul))
LATEX.add("divide", _arithmetic(lambda left, right: int(left / right) if right else left))


def _allocator(*, is_length: bool) -> Command:
    def allocate(machine: Machine) -> None:
        if (token := "".join(machine.argument()).strip())[:1] == "\\":
            machine.is_global = True
            machine.define(token, Register(token, is_length))

    return Command(allocate)


LATEX.add("newcount newbox newsavebox newwrite newread newfam newlanguage", _allocator(is_length=False))
LATEX.add("newdimen newskip newlength newmuskip", _allocator(is_length=True))


@LATEX.command("newcounter")
def _newcounter(machine: Machine) -> None:
    name = machine.word()
    machine.optional()
    machine.meanings.set(f"\\c@{name}", Register(f"c@{name}"), depth=0)
    machine.meanings.set(f"\\the{name}", Macro(("\\number", f"\\c@{name}")), depth=0)


def _counter_setter(*, adds: bool) -> Command:
    def set_counter(machine: Machine) -> None:
        register, value = Register(f"c@{machine.word()}"), argument_as(read_integer, machine)
        machine.is_global = True
        _store(machine, register, value + adds * _value(machine, register))

    return Command(set_counter)


LATEX.add("setcounter", _counter_setter(adds=False))
LATEX.add("addtocounter", _counter_setter(adds=True))


@LATEX.expandable("value")
def _counter_value(machine: Machine) -> None:
    machine.push([f"{_value(machine, Register(f'c@{machine.word()}'))} "])


@LATEX.expandable("number")
def _number(machine: Machine) -> None:
    push_text(machine, str(read_integer(machine)))


@LATEX.expandable("romannumeral")
def _roman_numeral(machine: Machine) -> None:
    number, text = max(0, min(read_integer(machine), 100_000)), ""
    for numeral, value in _NUMERALS:
        count, number = divmod(number, value)
        text += numeral * count
    push_text(machine, text)


@LATEX.expandable("the")
def _the(machine: Machine) -> None:
    token = machine.expanded_token()
    if token == "\\numexpr":
        push_text(machine, str(_sum(machine)))
    elif register := _register(machine, token):
        value = _value(machine, register)
        push_text(machine, f"{round(value / POINT, 5)}pt" if register.is_length else str(value))
    elif token in ("\\textfont", "\\scriptfont"):
        read_integer(machine)
