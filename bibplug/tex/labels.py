r"""The optional argument of ``\bibitem``: a label, or names and a year in one of the forms that natbib accepts."""

from collections.abc import Sequence

from bibplug.patterns import lazy
from bibplug.richtext import RichText, plain_text
from bibplug.tex.machine import Machine
from bibplug.tex.model import AuthorYear
from bibplug.tex.tokens import unbraced

_Parts = tuple[Sequence[str], Sequence[str], Sequence[str]]

_COMMANDS = ("\\citeauthoryear", "\\astroncite", "\\citename", "\\SCcite")
_PUNCTUATION = lazy(r"([(), ])")
_YEAR = lazy(r"(?:1[5-9]|20)\d\d[a-z]*")


def read_label(machine: Machine, tokens: list[str]) -> tuple[RichText | None, AuthorYear | None]:
    tokens = unbraced(tokens)
    pieces = _pieces(tokens)
    parts = _with_command(machine, pieces) or _with_fields(pieces)
    parts = parts or _with_parentheses(pieces) or _with_year_last(machine, pieces)
    if parts:
        return None, author_year(machine, *parts)
    return machine.typeset(tokens) or None, None


def author_year(machine: Machine, short: Sequence[str], long: Sequence[str], year: Sequence[str]) -> AuthorYear:
    short_text = machine.typeset(short)
    long_text = machine.typeset(long) if long and long != short else ()
    return AuthorYear(short_text or long_text, long_text or short_text, machine.typeset(year))


def _pieces(tokens: list[str]) -> list[list[str]]:
    """The label cut so that each group is a piece, and so is each comma, parenthesis and space outside the groups."""
    pieces: list[list[str]] = []
    depth = 0
    for token in tokens:
        if depth:
            pieces[-1].append(token)
        elif token[0] == "\\":
            pieces.append([token])
        else:
            pieces += [[part] for part in _PUNCTUATION.split(token) if part]
        depth += (token == "{") - (token == "}" and depth > 0)
    return pieces


def _joined(pieces: list[list[str]]) -> list[str]:
    return [token for piece in pieces for token in piece]


def _with_command(machine: Machine, pieces: list[list[str]]) -> _Parts | None:
    at = next((at for at, piece in enumerate(pieces) if piece[0] in _COMMANDS), None)
    if at is None:
        return None
    with machine.reading(_joined(pieces[at + 1 :])):
        first = machine.argument()
        if pieces[at] == ["\\citename"]:  # \citename{Jones et al., }1990
            names = _pieces(first)
            while names and names[-1] in ([","], [" "]):
                names.pop()
            return _joined(names), (), machine.stack[::-1]
        second = machine.argument()
        if machine.peek() != "{":  # {short}{year}
            return first, (), second
        return second, first, machine.argument()  # {long}{short}{year}


def _with_fields(pieces: list[list[str]]) -> _Parts | None:
    r"""jurabib's ``{Jones\jbdy{1990}}{short title}{{0}{}{book}{1990}...}{...}``."""
    groups = [piece for piece in pieces if piece[0] == "{"]
    if len(groups) < 3 or groups[-2][:2] != ["{", "{"]:
        return None
    fields = _pieces(unbraced(groups[-2]))
    if len(fields) < 4:
        return None
    return groups[0], (), fields[3]


def _with_parentheses(pieces: list[list[str]]) -> _Parts | None:
    """``Jones et al.(1990)Jones, Baker, and Williams``. The names may have parentheses too, but after a space."""
    openers = [at for at, piece in enumerate(pieces) if piece == ["("]]
    if not openers:
        return None
    start = next((at for at in openers if at and pieces[at - 1] != [" "]), openers[0])
    depth = 0
    for end in range(start, len(pieces)):
        depth += (pieces[end] == ["("]) - (pieces[end] == [")"])
        if not depth:
            return _joined(pieces[:start]), _joined(pieces[end + 1 :]), _joined(pieces[start + 1 : end])
    return None


def _with_year_last(machine: Machine, pieces: list[list[str]]) -> _Parts | None:
    """``Jones et al., 1990``, or without the comma if the last word is plainly a year."""
    spaces = [at for at, piece in enumerate(pieces) if at and piece == [" "]]
    if not spaces:
        return None
    commas = [at for at in spaces if pieces[at - 1] == [","]]
    last_word = _joined(pieces[spaces[-1] :])
    if spaces[-1] not in commas[-1:] and _YEAR.fullmatch(plain_text(machine.typeset(last_word))):
        return _joined(pieces[: spaces[-1]]), (), last_word
    if not commas:
        return None
    names, year = pieces[: commas[-1] - 1], pieces[commas[-1] :]
    return _joined(names), (), _joined(year)
