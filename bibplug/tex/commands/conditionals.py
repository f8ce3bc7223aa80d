r"""``\if`` and its kin, and the tests that LaTeX and its packages build on them."""

import operator
from collections.abc import Callable

from bibplug.tex.commands.expansion import RELAX, declared_meaning, is_undefined, read_csname
from bibplug.tex.commands.quantities import read_integer, read_length
from bibplug.tex.commands.table import Table
from bibplug.tex.machine import Command, Machine, Meaning
from bibplug.tex.macros import same_macro
from bibplug.tex.meanings import Macro, Symbol
from bibplug.tex.tokens import SPECIAL, restore

LATEX = Table()
PACKAGES = Table()

_RELATIONS = {"<": operator.lt, "=": operator.eq, ">": operator.gt}


def _ender(token: str) -> Command:
    def end_branch(machine: Machine) -> None:
        if machine.conditionals and machine.conditionals[-1]:
            machine.push(["\\relax", token])  # It only ends the number that the test is reading.
        elif machine.conditionals:
            if token != "\\fi":
                _skip_to(machine, _FI)
            machine.conditionals.pop()

    LATEX[token] = command = Command(end_branch, expandable=True)
    return command


_ELSE, _OR, _FI = _ender("\\else"), _ender("\\or"), _ender("\\fi")


def _skip_to(machine: Machine, *enders: Command) -> Meaning:
    r"""Skip a branch, and give the command that ends it, which is ``\fi`` if there is none."""
    depth = 0
    while machine.stack:
        token = machine.stack.pop()
        if token[0] != "\\":
            continue
        meaning = declared_meaning(machine, token)
        if not meaning and token.startswith("\\if"):
            meaning = machine.predefined.in_packages(token)
        if isinstance(meaning, Command):
            if not depth and meaning in enders:
                return meaning
            depth += meaning.conditional - (meaning is _FI)
    machine.ran_out = True
    return _FI


def _branching(choose: Callable[[Machine], int], *enders: Command) -> Command:
    """A conditional that skips as many branches as ``choose`` says."""

    def branch(machine: Machine) -> None:
        position = len(machine.conditionals)
        machine.conditionals.append(True)
        skipped = choose(machine)
        machine.conditionals[position : position + 1] = [False]
        ender: Meaning = _OR
        while skipped and ender is _OR:
            ender = _skip_to(machine, *enders)
            skipped -= 1
        if ender is _FI:
            machine.conditionals.pop()

    return Command(branch, expandable=True, conditional=True)


def _conditional(test: Callable[[Machine], bool]) -> Command:
    return _branching(lambda machine: not test(machine), _ELSE, _FI)


def _same_meaning(machine: Machine) -> bool:
    tokens = machine.token(), machine.token()
    if tokens[0] == tokens[1]:
        return True
    first, second = (_comparable(machine, token) for token in tokens)
    if first in (None, RELAX) and second in (None, RELAX):
        # Two macros of packages are not alike, although each passes for undefined.
        return first is second and not (first is None and all(map(machine.predefined.in_packages, tokens)))
    first, second = first or machine.meaning(tokens[0]), second or machine.meaning(tokens[1])
    if isinstance(first, Macro) and isinstance(second, Macro):
        for body in (first.body, second.body):
            machine.spend(len(body))
            machine.spend(sum(len(part) for part in body if isinstance(part, str)))
        return same_macro(first, second)
    return type(first) is type(second) and first == second


def _comparable(machine: Machine, token: str) -> Meaning | None:
    if token[:1] not in SPECIAL:
        return Symbol(token)
    meaning = declared_meaning(machine, token)
    if not meaning and token in machine.named_only:
        return RELAX
    return meaning


def _character(machine: Machine) -> str:
    r"""What ``\if`` compares: the next character, or nothing for a command."""
    token = machine.expanded_token()
    if token == "\\noexpand":
        token = machine.token()
    meaning = machine.meanings.values.get(token)
    if isinstance(meaning, Symbol):
        return meaning.text
    return "" if token[:1] == "\\" else token


def _category(machine: Machine) -> str:
    """One character that stands for all in the next one's category."""
    character = _character(machine)
    if character.isalpha():
        return "a"
    if character in SPECIAL or not character.strip():
        return character
    return "."


def _compare(machine: Machine, read: Callable[[Machine], int]) -> bool:
    left = read(machine)
    while (relation := machine.expanded_token()) == " ":
        pass
    return bool(_RELATIONS.get(relation, operator.eq)(left, read(machine)))


_TESTS: dict[str, Callable[[Machine], bool]] = {
    "\\iftrue": lambda machine: True,
    "\\iffalse": lambda machine: False,
    "\\ifx": _same_meaning,
    "\\if": lambda machine: restore(_character(machine)) == restore(_character(machine)),
    "\\ifcat": lambda machine: _category(machine) == _category(machine),
    "\\ifnum": lambda machine: _compare(machine, read_integer),
    "\\ifdim": lambda machine: _compare(machine, read_length),
    "\\ifodd": lambda machine: read_integer(machine) % 2 == 1,
    "\\ifmmode": lambda machine: machine.in_maths,
    "\\ifhmode": lambda machine: not machine.in_maths and machine.item is not None,
    "\\ifvmode": lambda machine: not machine.in_maths and machine.item is None,
    "\\ifdefined": lambda machine: _comparable(machine, machine.token()) is not None,
    "\\ifcsname": lambda machine: declared_meaning(machine, read_csname(machine)) is not None,
}
LATEX.update({token: _conditional(test) for token, test in _TESTS.items()})
TRUE, FALSE = LATEX["\\iftrue"], LATEX["\\iffalse"]
LATEX.add("ifeof", TRUE)
LATEX.add("ifinner if@filesw if@twocolumn if@tempswa", FALSE)
LATEX.add("ifcase", _branching(read_integer, _OR, _ELSE, _FI))


@LATEX.expandable("unless")
def _unless(machine: Machine) -> None:
    token = machine.token()
    test = _TESTS.get(token, lambda machine: machine.meaning(token) is TRUE)
    _conditional(lambda machine: not test(machine)).action(machine)


@LATEX.command("newif")
def _newif(machine: Machine) -> None:
    token = machine.nonblank()
    if token.startswith("\\if"):
        machine.define(token, FALSE)
        for value in ("true", "false"):
            machine.define(f"\\{token[3:]}{value}", Macro(("\\let", token, f"\\if{value}")))


def choose(machine: Machine, holds: bool) -> None:
    """Keep the first of the next two arguments, or else the second."""
    if_so, if_not = machine.argument(), machine.argument()
    machine.push(if_so if holds else if_not)


@LATEX.expandable("@ifundefined")
def _if_undefined(machine: Machine) -> None:
    choose(machine, is_undefined(machine, "\\" + machine.word()))


@PACKAGES.command("ifthenelse")
def _if_then_else(machine: Machine) -> None:
    with machine.reading(machine.argument()):
        holds = _expression(machine)
    choose(machine, holds)


def _expression(machine: Machine) -> bool:
    """The ifthen package's tests, joined from left to right."""
    holds = _test(machine)
    while (joiner := machine.nonblank().lower()) in ("\\and", "\\or"):
        other = _test(machine)
        holds = (holds and other) if joiner == "\\and" else (holds or other)
    return holds


def _test(machine: Machine) -> bool:
    with machine.nested():
        match token := machine.nonblank():
            case "\\not" | "\\NOT":
                return not _test(machine)
            case "\\(":
                return _expression(machine)
            case "\\equal":
                return machine.word() == machine.word()
            case "\\isempty":
                return not machine.argument()
            case "\\boolean":
                return machine.meaning(f"\\if{machine.word()}") is TRUE
            case "\\isundefined":
                return is_undefined(machine, "".join(machine.argument()))
        machine.put_back(token)
        return _compare(machine, read_integer)
