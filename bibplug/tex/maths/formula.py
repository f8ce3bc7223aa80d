"""Writing a formula. A simple one becomes Unicode text with scripts, and any other a Math node."""

from collections.abc import Sequence

from bibplug.richtext import Math
from bibplug.tex.limits import FORMULA_LENGTH
from bibplug.tex.machine import Machine
from bibplug.tex.maths.parser import Parser
from bibplug.tex.output import Case, with_mark, without
from bibplug.tex.tokens import protect
from bibplug.tex.typography import finish


def write_formula(machine: Machine, tokens: Sequence[str]) -> None:
    with machine.capturing(), machine.reading(tokens):
        machine.in_maths = True
        formula = Parser(machine).formula()
    if not formula.is_simple and formula.is_portable and len(formula.tex) <= FORMULA_LENGTH:
        linear = finish(protect(formula.linear), ligatures=False).strip()
        if linear:
            machine.out.add(Math(formula.tex.strip(), linear))
            return
    for marks, text in formula.runs:
        style = without(machine.out.style, Case.UPPER, Case.LOWER)
        for mark in marks:
            style = with_mark(style, mark)
        machine.out.write(protect(text), style)
