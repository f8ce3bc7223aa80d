"""The ways into maths mode."""

from bibplug.diagnostics import Code
from bibplug.tex.commands.table import Table
from bibplug.tex.machine import Command, Machine, Meaning
from bibplug.tex.maths import symbols
from bibplug.tex.meanings import Symbol

LATEX = Table()


def _write(machine: Machine, tokens: list[str]) -> None:
    from bibplug.tex.maths.formula import write_formula

    write_formula(machine, tokens)


def _formula_until(machine: Machine, closer: str) -> bool:
    tokens = machine.until(closer)
    if tokens is None:
        machine.warn(Code.TEX_SYNTAX, "a formula is not closed")
    else:
        _write(machine, tokens)
    return tokens is not None


def _dollar(machine: Machine) -> None:
    is_display = machine.stack[-1:] == ["$"]
    if is_display:
        machine.stack.pop()
    if not _formula_until(machine, "$"):
        machine.out.parts.append("$" * (1 + is_display))
    elif is_display and machine.stack[-1:] == ["$"]:
        machine.stack.pop()


LATEX["$"] = Command(_dollar)
LATEX.add("(", Command(lambda machine: _formula_until(machine, "\\)")))
LATEX.add("[", Command(lambda machine: _formula_until(machine, "\\]")))
LATEX.add(") ]", Symbol(""))
LATEX.add("ensuremath", Command(lambda machine: _write(machine, machine.argument())))


@LATEX.command("math displaymath equation")
def _environment(machine: Machine) -> None:
    if _formula_until(machine, "\\end"):
        machine.put_back("\\end")


#: How many arguments each command of maths takes, if it is more than a symbol.
ARGUMENTS = dict.fromkeys((*symbols.FUNCTIONS, *symbols.IGNORED, "\\cal"), 0)
ARGUMENTS |= dict.fromkeys((*symbols.ALPHABETS, *symbols.ACCENTS, "\\sqrt"), 1)
ARGUMENTS |= dict.fromkeys(symbols.FRACTIONS, 2)


def outside_formula(token: str) -> Meaning | None:
    """LaTeX would stop at a command of maths in text, but what was meant is plain. None for any other token."""

    def as_formula(machine: Machine) -> None:
        tokens = [token]
        for _ in range(ARGUMENTS[token]):
            tokens += ["{", *machine.argument(), "}"]
        _write(machine, tokens)

    if token in ARGUMENTS:
        return Command(as_formula)
    return Symbol(symbols.SYMBOLS[token]) if token in symbols.SYMBOLS else None
