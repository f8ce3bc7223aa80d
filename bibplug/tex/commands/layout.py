"""Spaces, boxes, rules and files. Of a page's layout only the spaces between words survive, and no file is touched."""

from bibplug.tex.commands.quantities import EM, argument_as, keyword, read_glue, read_integer, read_length
from bibplug.tex.commands.table import Table
from bibplug.tex.machine import Command, Machine
from bibplug.tex.meanings import Macro, Symbol
from bibplug.tex.tokens import BREAK
from bibplug.tex.typography import NO_BREAK_SPACE

LATEX = Table()

#: Stands for a rule, which styles print in place of a repeated author.
RULE = "———"
# The narrowest gap that reads as a space. Logos are full of smaller ones.
_THIN_SPACE = 0.15 * EM

LATEX["\\ "] = Symbol(" ")
LATEX.add("newblock par newline quad qquad enskip enspace hfil hfill break ; : >", Symbol(" "))
LATEX.add("smallskip medskip bigskip vfil vfill newpage clearpage cr endgraf dotfill", Symbol(" "))
LATEX.add(", thinspace nobreakspace", Symbol(NO_BREAK_SPACE))
LATEX.add("hrulefill", Symbol(RULE))
LATEX.add(
    """- / @ ! negthinspace allowbreak nobreak leavevmode noindent indent null strut hss vss unpenalty unkern
    tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge selectfont boldmath unboldmath
    sloppy fussy raggedright raggedleft centering frenchspacing nonfrenchspacing samepage goodbreak filbreak
    smallbreak medbreak bigbreak makeatletter makeatother nocorr textcompwordmark normalcolor endinput m@th""",
    Symbol(BREAK),
)
LATEX.add("long outer protected immediate", Command(lambda machine: None))
LATEX.add("unskip", Command(lambda machine: machine.out.unskip()))
LATEX.add("penalty closeout closein", Command(read_integer))
LATEX.add("raise lower moveleft moveright", Command(read_length))


@LATEX.command("ignorespaces")
def _ignore_spaces(machine: Machine) -> None:
    while machine.expand(token := machine.nonblank()):
        pass
    machine.put_back(token)


@LATEX.command("\\")
def _line_break(machine: Machine) -> None:
    machine.star()
    if machine.stack[-1:] == ["["]:
        machine.optional()
    machine.out.parts.append(" ")


def _gap(machine: Machine, width: int) -> None:
    machine.out.parts.append(" " if width >= _THIN_SPACE else BREAK)


LATEX.add("hskip vskip mskip hglue vglue", Command(lambda machine: _gap(machine, read_glue(machine))))
LATEX.add("kern mkern", Command(lambda machine: _gap(machine, read_length(machine))))


@LATEX.command("hspace vspace")
def _space(machine: Machine) -> None:
    machine.star()
    _gap(machine, argument_as(read_length, machine))


def _rule(machine: Machine, width: int) -> None:
    machine.out.parts.append(RULE if width >= EM else BREAK)


@LATEX.command("rule")
def _latex_rule(machine: Machine) -> None:
    machine.optional()
    width, height = argument_as(read_length, machine), argument_as(read_length, machine)
    _rule(machine, width if height else 0)


@LATEX.command("vrule hrule")
def _tex_rule(machine: Machine) -> None:
    sizes = {"width": 0}
    while word := keyword(machine, "width", "height", "depth"):
        sizes[word] = read_length(machine)
    _rule(machine, sizes["width"])


@LATEX.command("hbox vbox vtop")
def _box(machine: Machine) -> None:
    _skip_box_size(machine)
    if machine.take("{"):
        machine.open_group()


def _skip_box_size(machine: Machine) -> None:
    if keyword(machine, "to", "spread"):
        read_length(machine)


@LATEX.command("setbox")
def _setbox(machine: Machine) -> None:
    """A box is kept as its tokens."""
    number = read_integer(machine)
    machine.take("=")
    if machine.nonblank() in ("\\hbox", "\\vbox", "\\vtop"):
        _skip_box_size(machine)
        machine.define(f"\\box {number}", Macro(("{", *machine.argument(), "}")))


@LATEX.command("box copy unhbox unhcopy unvbox")
def _use_box(machine: Machine) -> None:
    if (token := f"\\box {read_integer(machine)}") in machine.meanings.values:
        machine.push([token])


def _file_name(machine: Machine) -> str:
    if machine.peek() == "{":
        return machine.word()
    name = []
    while (token := machine.token()) and token[0] not in " \\{}":
        name.append(token)
    machine.put_back(token.strip())
    return "".join(name)


LATEX.add("input include", Command(_file_name))


@LATEX.command("openout openin")
def _open(machine: Machine) -> None:
    read_integer(machine)
    machine.take("=")
    _file_name(machine)


@LATEX.command("write")
def _write(machine: Machine) -> None:
    while machine.peek() not in ("", "{", "}"):
        machine.token()
    machine.argument()


@LATEX.command("read")
def _read(machine: Machine) -> None:
    read_integer(machine)
    keyword(machine, "to")
    if (token := machine.nonblank())[:1] == "\\":
        machine.define(token, Macro(()))


@LATEX.command("font")
def _font(machine: Machine) -> None:
    """A font is told by its file's name, as far as the names of Computer Modern go."""
    token = machine.nonblank()
    machine.take("=")
    name = _file_name(machine)
    match keyword(machine, "at", "scaled"):
        case "at":
            read_length(machine)
        case "scaled":
            read_integer(machine)
    hints = {"tt": "\\tt", "csc": "\\sc", "bx": "\\bf", "ti": "\\it", "sl": "\\it"}
    if token[:1] == "\\":
        machine.define(token, Macro((next((hints[hint] for hint in hints if hint in name), "\\rm"),)))
