"""Pieces of a formula, and how they combine. Each piece is kept as text and as TeX, since either may be wanted."""

import unicodedata
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from bibplug.richtext import Font
from bibplug.tex.maths import symbols
from bibplug.tex.typography import NO_BREAK_SPACE, accented

Run = tuple[tuple[Font, ...], str]


class Kind(Enum):
    """What decides the spaces around a piece."""

    ORDINARY = auto()
    OPENER = auto()
    OPERATOR = auto()
    RELATION = auto()
    FUNCTION = auto()
    COMMA = auto()


class Piece(NamedTuple):
    #: As Unicode, with scripts.
    runs: Sequence[Run]
    #: As TeX. It is rebuilt, never copied, so it is well formed and holds only known commands.
    tex: str
    #: As one line of plain text.
    linear: str
    kind: Kind = Kind.ORDINARY
    #: Whether the runs do it justice.
    is_simple: bool = True
    #: Whether the TeX does.
    is_portable: bool = True


EMPTY = Piece((), "", "")
LARGE_OPERATORS = frozenset("∑∏∐∫∬∭∮⋃⋂⨁⨂⋁⋀")

_KINDS = dict.fromkeys("([", Kind.OPENER) | dict.fromkeys("+−∗", Kind.OPERATOR) | dict.fromkeys("=<>", Kind.RELATION)
_KINDS |= dict.fromkeys(",;", Kind.COMMA) | dict.fromkeys(LARGE_OPERATORS, Kind.FUNCTION)
_KINDS |= {text: Kind.OPENER for text in symbols.OPENERS.values() if text not in "|‖"}
_KINDS |= dict.fromkeys(symbols.OPERATORS.values(), Kind.OPERATOR)
_KINDS |= dict.fromkeys(symbols.RELATIONS.values(), Kind.RELATION)
_PLAIN = frozenset("0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+-*/=<>()[]|.,;:!?@")


def literal(text: str, tex: str = "", kind: Kind = Kind.ORDINARY) -> Piece:
    return Piece([((), text)], tex, text, kind)


def symbol(text: str, token: str = "") -> Piece:
    """One character, written as this command if there is one."""
    tex = token or _tex_for(text)
    if tex[1:].isalpha():
        tex += " "
    if text == "-":
        text = "−"
    return Piece([((), text)], tex, text, _KINDS.get(text, Kind.ORDINARY), is_portable=bool(tex))


def _tex_for(character: str) -> str:
    if character in _PLAIN:
        return character
    if character == "−":
        return "-"
    return symbols.COMMAND_FOR.get(character, "")


def words(runs: Sequence[Run]) -> Piece:
    r"""Ordinary text inside a formula. Programs differ about escapes in ``\text``, so none is written there."""
    text = "".join([text for _, text in runs])
    if not text:
        return EMPTY
    spaced = text.replace(NO_BREAK_SPACE, " ")
    if all(character in _PLAIN or character == " " for character in spaced):
        return Piece(runs, f"\\text{{{spaced}}}", text)
    return symbol(text)._replace(runs=runs)


def joined(pieces: Sequence[Piece], tex: str | None = None, *, is_simple: bool = True) -> Piece:
    """The pieces side by side, or with this TeX for them all."""
    if tex is None:
        tex = "".join([piece.tex for piece in pieces])
    return Piece(
        [run for piece in pieces for run in piece.runs],
        tex,
        "".join([piece.linear for piece in pieces]),
        pieces[0].kind if len(pieces) == 1 else Kind.ORDINARY,
        is_simple and all(piece.is_simple for piece in pieces),
        all(piece.is_portable for piece in pieces),
    )


def spaced(pieces: Sequence[Piece], *, is_script: bool) -> Piece:
    """The pieces with the spaces that TeX would put between them, but none at either end."""
    row: list[Piece] = []
    previous = Kind.OPENER
    for position, piece in enumerate(pieces):
        following = pieces[position + 1].linear[:1] if position + 1 < len(pieces) else ""
        is_infix = piece.kind in (Kind.OPERATOR, Kind.RELATION) and previous is Kind.ORDINARY and bool(following)
        is_prefix = piece.kind is Kind.FUNCTION and following.isalnum()
        if not is_script and (is_infix or (piece.kind is Kind.FUNCTION and previous is Kind.ORDINARY)):
            row.append(_SPACE)
        row.append(piece)
        # TeX also puts a space in 10,000, which nobody means.
        if is_prefix or (not is_script and (is_infix or (piece.kind is Kind.COMMA and following.isalpha()))):
            row.append(_SPACE)
        previous = piece.kind
    return joined(row)


_SPACE = literal(" ")


def grouped(piece: Piece) -> Piece:
    """In parentheses, if on one line it would otherwise be unclear where it ends."""
    if len(piece.linear) < 2 or _is_atom(piece):
        return piece
    return joined([literal("("), piece, literal(")")], piece.tex)


def _is_atom(piece: Piece) -> bool:
    return piece.linear.replace(".", "").isdigit() or _is_letter(piece.linear)


def _is_letter(text: str) -> bool:
    return bool(text) and all(map(unicodedata.combining, text[1:]))


def in_font(piece: Piece, font: Font) -> Piece:
    return piece._replace(runs=[((font, *fonts), text) for fonts, text in piece.runs])


def script(piece: Piece, sign: str) -> Piece:
    """A subscript or a superscript, to follow its base."""
    tex = f"{sign}{{{piece.tex}}}"
    if sign == "^" and piece.linear and not piece.linear.strip("′∘"):  # These are raised already.
        return literal(piece.linear.replace("∘", "°"), tex)
    raised = in_font(piece, Font.SUPERSCRIPT if sign == "^" else Font.SUBSCRIPT)
    if not piece.linear:
        return raised._replace(tex=tex)
    return raised._replace(tex=tex, linear=sign + grouped(piece).linear)


def in_alphabet(piece: Piece, alphabet: str) -> Piece:
    runs = [(fonts, symbols.in_alphabet(text, alphabet)) for fonts, text in piece.runs]
    linear = symbols.in_alphabet(piece.linear, alphabet)
    is_fragile = alphabet == "\\boldsymbol" and "{" in piece.tex  # In LaTeX it can take only plain symbols.
    command = "" if is_fragile else alphabet
    piece = piece._replace(runs=runs, tex=f"{command}{{{piece.tex}}}", linear=linear)
    font = {"\\mathbf": Font.STRONG, "\\boldsymbol": Font.STRONG, "\\mathtt": Font.CODE}.get(alphabet)
    return in_font(piece, font) if font else piece


def with_accent(piece: Piece, token: str) -> Piece:
    tex, accent = f"{token}{{{piece.tex}}}", symbols.ACCENTS[token]
    if "^" in tex or "_" in tex:  # amsmath moves these scripts outside, where others may follow.
        tex += "{}"
    if not piece.linear:
        return literal({"\\tilde": "~", "\\hat": "^"}.get(token, ""), tex)
    runs = [(fonts, accented(text, accent) if text.strip() else text) for fonts, text in piece.runs]
    is_simple = piece.is_simple and _is_letter(piece.linear)
    if token in ("\\overline", "\\underline") and piece.linear.isalnum():
        linear = "".join([letter + accent for letter in piece.linear])
    else:
        linear = accented(piece.linear, accent)
    # amsmath can stack accents on a letter, and on nothing larger.
    is_stacked = not is_simple and any(f"{other}{{" in piece.tex for other in symbols.ACCENTS)
    return Piece(runs, tex, linear, Kind.ORDINARY, is_simple, piece.is_portable and not is_stacked)


def root(piece: Piece, degree: Piece | None) -> Piece:
    if degree:
        tex = f"\\sqrt[{{{degree.tex}}}]{{{piece.tex}}}"
        return joined([script(degree, "^"), literal("√"), grouped(piece)], tex, is_simple=False)
    # A letter with a subscript, as in the energy of a collision, still reads as one thing.
    base = "".join([text for fonts, text in piece.runs if fonts[:1] != (Font.SUBSCRIPT,)])
    is_atom = _is_atom(piece._replace(linear=base))
    radicand = piece if is_atom else grouped(piece)
    return joined([literal("√"), radicand], f"\\sqrt{{{piece.tex}}}", is_simple=is_atom)


def fraction(token: str, top: Piece, bottom: Piece) -> Piece:
    command, before, between, after = symbols.FRACTIONS[token]
    tex = f"{command}{{{top.tex}}}{{{bottom.tex}}}"
    if command == "\\frac":
        top, bottom = grouped(top), grouped(bottom)
    return joined([literal(before), top, literal(between), bottom, literal(after)], tex, is_simple=False)
