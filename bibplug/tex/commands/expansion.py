"""Commands that control expansion, look ahead, loop, and make groups."""

from bibplug.tex.commands.table import Table
from bibplug.tex.machine import Command, Machine, Meaning
from bibplug.tex.meanings import Macro
from bibplug.tex.tokens import BREAK, protect, source_of, spell

LATEX = Table()


def _relax(machine: Machine) -> None:
    machine.out.parts.append(BREAK)


RELAX = Command(_relax)
LATEX.add("relax protect", RELAX)
LATEX.add("begingroup", Command(lambda machine: machine.open_group()))
LATEX.add("endgroup", Command(lambda machine: machine.close_group()))
LATEX["{"] = LATEX["\\bgroup"] = Command(Machine.open_group)
LATEX["}"] = LATEX["\\egroup"] = Command(Machine.close_group)


def declared_meaning(machine: Machine, token: str) -> Meaning | None:
    """The meaning as input that tests for it should see it: one from a package does not count."""
    meaning = machine.meanings.values.get(token) or machine.predefined.in_latex(token)
    return None if meaning is UNDEFINED else meaning


def is_undefined(machine: Machine, token: str) -> bool:
    r"""Whether ``\@ifundefined`` finds it so."""
    meaning = declared_meaning(machine, token)
    return meaning is None or meaning is RELAX


#: What ``\let\x\undefined`` assigns.
UNDEFINED = Command(lambda machine: None)


def read_csname(machine: Machine) -> str:
    name = []
    while (token := machine.expanded_token()) and token != "\\endcsname":
        name.append(token)
    return "\\" + (spell(name) or "csname\\endcsname")


@LATEX.expandable("csname")
def _csname(machine: Machine) -> None:
    token = read_csname(machine)
    if not declared_meaning(machine, token):
        machine.named_only.add(token)
    machine.push([token])


LATEX.add("endcsname", Command(lambda machine: None))


@LATEX.expandable("expandafter")
def _expandafter(machine: Machine) -> None:
    first, second = machine.token(), machine.token()
    if not machine.expand(second):
        machine.put_back(second)
    machine.put_back(first)


@LATEX.command("noexpand")
def _noexpand(machine: Machine) -> None:
    r"""Outside ``\edef``, it makes a macro do nothing."""
    if not isinstance(machine.meaning(token := machine.token()), Macro):
        machine.put_back(token)


@LATEX.command("unexpanded")
def _unexpanded(machine: Machine) -> None:
    machine.push(machine.argument())


@LATEX.expandable("expanded")
def _expanded(machine: Machine) -> None:
    machine.push(machine.expand_all(machine.argument()))


def push_text(machine: Machine, text: str) -> None:
    """Have these very characters read next."""
    machine.push([protect(text)] if text else [])


@LATEX.expandable("string")
def _string(machine: Machine) -> None:
    push_text(machine, spell(machine.token()))


@LATEX.expandable("detokenize")
def _detokenize(machine: Machine) -> None:
    push_text(machine, source_of(machine.argument()))


@LATEX.command("aftergroup")
def _aftergroup(machine: Machine) -> None:
    if (token := machine.token()) and machine.groups:
        machine.after_group.setdefault(len(machine.groups), []).append(token)


@LATEX.command("@ifnextchar kernel@ifnextchar new@ifnextchar")
def _if_next_character(machine: Machine) -> None:
    wanted, if_so, if_not = machine.nonblank(), machine.argument(), machine.argument()
    machine.put_back(token := machine.nonblank())
    meaning = machine.meaning(token)
    is_wanted = token == wanted or (meaning is not None and meaning is machine.meaning(wanted))
    machine.push(if_so if is_wanted else if_not)


def _repeat(machine: Machine, variable: str, values: list[list[str]]) -> None:
    body = machine.argument()
    for value in reversed(values):
        machine.push(["\\def", variable, "{", *value, "}", *body])


def _loop_head(machine: Machine) -> tuple[str, list[str]]:
    variable = machine.nonblank() or "\\@tempa"
    machine.take(":")
    machine.take("=")
    return variable, machine.until("\\do") or []


@LATEX.command("@tfor")
def _for_each_token(machine: Machine) -> None:
    variable, tokens = _loop_head(machine)
    values = []
    with machine.reading(tokens):
        while machine.peek() not in ("", "}"):
            values.append(machine.argument())
    _repeat(machine, variable, values)


@LATEX.command("@for")
def _for_each_element(machine: Machine) -> None:
    variable, tokens = _loop_head(machine)
    values = []
    with machine.reading([*tokens, ","] if tokens else []):
        if not machine.expand(first := machine.token()):
            machine.put_back(first)
        while (value := machine.delimited(",")) is not None:
            values.append(value)
    if values == [[]]:  # A macro for an empty list
        values = []
    _repeat(machine, variable, values)
