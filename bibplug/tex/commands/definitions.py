"""Commands that define commands and environments, and those that use an environment."""

from bibplug.diagnostics import Code
from bibplug.tex import macros
from bibplug.tex.commands.expansion import UNDEFINED, is_undefined
from bibplug.tex.commands.links import keeping_links
from bibplug.tex.commands.quantities import read_integer
from bibplug.tex.commands.table import Table
from bibplug.tex.commands.text import character
from bibplug.tex.machine import Command, Machine, Meaning
from bibplug.tex.meanings import Macro, Symbol
from bibplug.tex.tokens import SPECIAL, protect

LATEX = Table()


def _define(machine: Machine, token: str, meaning: Meaning) -> None:
    if token[:1] in ("\\", "~"):
        machine.define(token, keeping_links(token, meaning))


def _def(*, is_global: bool, expanded: bool) -> Command:
    def define(machine: Machine) -> None:
        token = machine.nonblank()
        macro = macros.read_parameters(machine)
        body = machine.argument()
        macro = macros.with_body(macro, machine.expand_all(body) if expanded else body)
        machine.is_global |= is_global
        _define(machine, token, macro)

    return Command(define)


LATEX.add("def", _def(is_global=False, expanded=False))
LATEX.add("gdef", _def(is_global=True, expanded=False))
LATEX.add("edef protected@edef", _def(is_global=False, expanded=True))
LATEX.add("xdef protected@xdef", _def(is_global=True, expanded=True))


@LATEX.command("global")
def _global(machine: Machine) -> None:
    machine.is_global = True


def _meaning_to_copy(machine: Machine, token: str) -> Meaning:
    if token[:1] not in SPECIAL:
        return Symbol(token)
    meaning = machine.meaning(token)
    if not meaning and token in machine.named_only:
        meaning = machine.meaning("\\relax")
    return meaning or UNDEFINED


@LATEX.command("let")
def _let(machine: Machine) -> None:
    token = machine.nonblank()
    machine.take("=")
    _define(machine, token, _meaning_to_copy(machine, machine.nonblank()))


@LATEX.command("futurelet")
def _futurelet(machine: Machine) -> None:
    token, first, second = machine.nonblank(), machine.token(), machine.token()
    _define(machine, token, _meaning_to_copy(machine, second))
    machine.put_back(second)
    machine.put_back(first)


@LATEX.command("chardef mathchardef")
def _chardef(machine: Machine) -> None:
    token = machine.nonblank()
    machine.take("=")
    _define(machine, token, Symbol(character(read_integer(machine))))


@LATEX.command("catcode")
def _catcode(machine: Machine) -> None:
    """A special character can be made an ordinary one. Addresses, the usual reason, are taken verbatim anyway."""
    token = chr(read_integer(machine) % 128)
    machine.take("=")
    is_ordinary = read_integer(machine) in (11, 12)
    if token in "$~" and (usual := machine.predefined.in_latex(token)):
        machine.define(token, Symbol(protect(token)) if is_ordinary else usual)


def _is_own(machine: Machine, token: str) -> bool:
    return token in machine.meanings.values and not is_undefined(machine, token)


def _read_command(machine: Machine) -> tuple[str, Macro]:
    machine.star()
    token = macros.read_name(machine)
    return token, macros.with_body(macros.read_signature(machine), machine.argument())


@LATEX.command("newcommand")
def _newcommand(machine: Machine) -> None:
    """As in LaTeX, an earlier definition stays. One of ours does not, since the author's LaTeX cannot have had it."""
    token, macro = _read_command(machine)
    if not _is_own(machine, token):
        _define(machine, token, macro)


@LATEX.command("providecommand")
def _providecommand(machine: Machine) -> None:
    token, macro = _read_command(machine)
    if is_undefined(machine, token):
        _define(machine, token, macro)


@LATEX.command("renewcommand")
def _renewcommand(machine: Machine) -> None:
    _define(machine, *_read_command(machine))


@LATEX.command("DeclareRobustCommand")
def _declare_robust_command(machine: Machine) -> None:
    token, macro = _read_command(machine)
    _define(machine, token, macro._replace(robust=True))


@LATEX.command("newenvironment renewenvironment")
def _newenvironment(machine: Machine) -> None:
    machine.star()
    name = machine.word()
    begin = macros.with_body(macros.read_signature(machine), machine.argument())
    machine.define(f"\\{name or 'relax'}", begin)
    machine.define(f"\\end{name}", macros.with_body(Macro(()), machine.argument()))


def _is_reference_list(name: str) -> bool:
    return name.endswith("bibliography")


@LATEX.command("begin")
def _begin(machine: Machine) -> None:
    name = machine.word()
    if _is_reference_list(name):
        machine.argument()
        return
    machine.open_group()
    machine.set_number("environments", machine.numbers.values.get("environments", 0) + 1)
    if name and machine.meaning(f"\\{name}"):
        machine.push([f"\\{name}"])
    else:
        machine.warn(Code.UNKNOWN_MACRO, f"unknown TeX environment {name[:80]}")


@LATEX.command("end")
def _end(machine: Machine) -> None:
    name = machine.word() if machine.peek() == "{" else ""
    if _is_reference_list(name):
        machine.push(["\\endthebibliography"])
    elif name and machine.meaning(f"\\end{name}"):
        machine.push([f"\\end{name}", "\\endgroup"])
    elif name:
        machine.push(["\\endgroup"])
