"""Symbols, accents, fonts and letter case."""

import sys
from collections.abc import Callable

from bibplug.richtext import Font, plain_text
from bibplug.tex.commands.quantities import read_integer
from bibplug.tex.commands.table import Table
from bibplug.tex.machine import Command, Machine
from bibplug.tex.meanings import Symbol
from bibplug.tex.output import Case, Mark, Style, with_mark, without_fonts
from bibplug.tex.symbols import ACCENTS, LOW_CHARACTERS, PACKAGE_ACCENTS, SYMBOLS
from bibplug.tex.tokens import BREAK, TIE, printable, protect
from bibplug.tex.typography import accented

LATEX = Table({f"\\{name}": Symbol(protect(text) if text in "'`" else text) for name, text in SYMBOLS.items()})
PACKAGES = Table()

# The upright Greek letters of the textgreek and upgreek packages.
_GREEK = """
    alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi
    psi omega
"""
for _name, _letter in zip(_GREEK.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True):
    PACKAGES.add(f"text{_name} up{_name}", Symbol(_letter))
    PACKAGES.add(f"text{_name.title()} Up{_name}", Symbol(_letter.upper()))

# Outside a formula these would be errors. They are usually part of a DOI or an address.
LATEX.update({token: Symbol(token) for token in "&#^_"})
LATEX["~"] = Symbol(TIE)


def character(code: int) -> str:
    """The character with this code, as a run of text."""
    if 0 <= code < len(LOW_CHARACTERS):
        return protect(LOW_CHARACTERS[code])
    if not 0 <= code <= sys.maxunicode:
        return ""
    text = printable(chr(code))
    return " " if text.isspace() else protect(text)


@LATEX.command("char")
def _char(machine: Machine) -> None:
    text = character(read_integer(machine))
    machine.out.parts.append(text)


def _accent(combining: str, alone: str) -> Command:
    def add_accent(machine: Machine) -> None:
        if combining == ACCENTS["~"][0] and machine.out.last_character() == "/":
            machine.out.parts.append("~")  # In an address, "/\~user" never means an accent.
            return
        base = plain_text(machine.typeset(machine.argument()))
        machine.out.parts.append(protect(accented(base, combining) if base else alone))

    return Command(add_accent)


LATEX.update({f"\\{name}": _accent(*forms) for name, forms in ACCENTS.items()})
PACKAGES.update({f"\\{name}": _accent(*forms) for name, forms in PACKAGE_ACCENTS.items()})


@LATEX.command("accent")
def _accent_by_code(machine: Machine) -> None:
    names = {
        18: "`",
        19: "'",
        20: "v",
        21: "u",
        22: "=",
        23: "r",
        24: "c",
        94: "^",
        95: ".",
        125: "H",
        126: "~",
        127: '"',
    }
    if name := names.get(read_integer(machine)):
        _accent(*ACCENTS[name]).action(machine)


_SHAPES = (Font.EMPHASIS, Font.SMALL_CAPS)
_FACES = (*_SHAPES, Font.STRONG, Font.CODE)


def _change(add: Mark | None, *remove: Mark) -> Callable[[Style], Style]:
    remove = tuple(mark for mark in remove if mark != add)

    def change(style: Style) -> Style:
        style = without_fonts(style, *remove)
        return with_mark(style, add) if add else style

    return change


def _toggle_emphasis(style: Style) -> Style:
    if Font.EMPHASIS in style:
        return without_fonts(style, Font.EMPHASIS)
    return (*style, Font.EMPHASIS)


def _font(declarations: str, commands: str, change: Callable[[Style], Style]) -> None:
    """Declarations hold to the end of the group, and commands take an argument."""
    LATEX.add(declarations, Command(lambda machine: machine.out.set_style(change(machine.out.style))))
    LATEX.add(commands, Command(lambda machine: machine.styled_argument(change(machine.out.style))))


_font("em", "emph", _toggle_emphasis)
_font("itshape slshape", "textit textsl", _change(Font.EMPHASIS))
_font("scshape", "textsc", _change(Font.SMALL_CAPS))
_font("upshape", "textup", _change(None, *_SHAPES))
_font("bfseries", "textbf", _change(Font.STRONG))
_font("mdseries", "textmd", _change(None, Font.STRONG))
_font("ttfamily", "texttt", _change(Font.CODE))
_font("rmfamily sffamily", "textrm textsf", _change(None, Font.CODE))
_font("normalfont rm sf", "textnormal", _change(None, *_FACES))
# The old two-letter declarations do not combine.
_font("it sl", "", _change(Font.EMPHASIS, *_FACES))
_font("bf", "", _change(Font.STRONG, *_FACES))
_font("tt", "", _change(Font.CODE, *_FACES))
_font("sc", "", _change(Font.SMALL_CAPS, *_FACES))
_font("", "underline underbar", _change(Font.UNDERLINE))
_font("", "textsubscript", _change(Font.SUBSCRIPT))
_font("", "textsuperscript", _change(Font.SUPERSCRIPT))
_font("", "MakeUppercase MakeTextUppercase", _change(Case.UPPER, Case.LOWER))
_font("", "MakeLowercase MakeTextLowercase", _change(Case.LOWER, Case.UPPER))
_font("", "NoCaseChange", _change(None, Case.UPPER, Case.LOWER))
_font("", "mbox text fbox", _change(None))
LATEX.add("@verb", LATEX["\\texttt"])


def _recase(change: Callable[[str], str]) -> Command:
    def recase(machine: Machine) -> None:
        while machine.expand(token := machine.nonblank()):
            pass
        machine.put_back(token)
        machine.push([token if token[0] == "\\" else change(token) for token in machine.argument()])

    return Command(recase)


LATEX.add("uppercase", _recase(str.upper))
LATEX.add("lowercase", _recase(str.lower))


@LATEX.command("@addpunct")
def _add_punctuation(machine: Machine) -> None:
    """Add punctuation unless the text ends with some."""
    mark = machine.argument()
    if machine.out.tail().rstrip(")]'’” ")[-1:] not in ".?!:;,":
        machine.push(mark)


@PACKAGES.command("xspace")
def _xspace(machine: Machine) -> None:
    following = machine.stack[-1] if machine.stack else "."
    is_tight = following[0] in ",.'/?;:!~-)]{}" or following in ("\\ ", "\\/", "\\footnote")
    machine.out.parts.append(BREAK if is_tight else " ")
