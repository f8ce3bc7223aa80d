"""Reads a formula from the machine, expanding macros as it goes."""

from bibplug.richtext import Cite, Font, Math
from bibplug.tex.limits import EXPANSION_PER_SYMBOL
from bibplug.tex.machine import Machine
from bibplug.tex.maths import pieces, symbols
from bibplug.tex.maths.pieces import EMPTY, Kind, Piece, joined, literal, symbol
from bibplug.tex.meanings import Symbol
from bibplug.tex.output import Output
from bibplug.tex.tokens import SPECIAL, restore
from bibplug.tex.typography import NO_BREAK_SPACE, composed, finish

_ENDERS = frozenset(("", "}", "\\egroup", "\\endgroup", "\\right", "\\end", "&", "\\\\"))
_SCRIPTS = {"^": "^", "\\sp": "^", "_": "_", "\\sb": "_", "'": "^"}
_INFIX = {"\\over": "\\frac", "\\choose": "\\binom"}
_DELIMITERS = frozenset("()[]|/‖{}⟨⟩⌊⌋⌈⌉")


class Parser:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._is_script = False
        self._last_scripted = EMPTY

    def formula(self) -> Piece:
        """Everything in the stream. A token that ends nothing is dropped."""
        parts = [self._row()]
        while token := self._next():
            if token == "&":
                parts.append(symbol("&"))
            else:
                parts.append(literal(" " if token == "\\\\" else ""))
            parts.append(self._row())
        return joined(parts, _each_in_braces(parts))

    def _next(self) -> str:
        machine = self._machine
        machine.spend(EXPANSION_PER_SYMBOL)
        while machine.expand(token := machine.nonblank()):
            pass
        return token

    def _row(self) -> Piece:
        """The pieces up to the end of the group or the cell."""
        row: list[Piece] = []
        with self._machine.nested():
            while (token := self._next()) not in _ENDERS:
                if token in _SCRIPTS:
                    row.append(self._scripted(row.pop() if row else EMPTY, token))
                elif token in _INFIX:
                    return pieces.fraction(_INFIX[token], self._spaced(row), self._row())
                elif token in symbols.DECLARATIONS:
                    row.append(pieces.in_alphabet(self._row(), symbols.DECLARATIONS[token]))
                elif (piece := self._atom(token)) is not EMPTY:
                    row.append(piece)
        self._machine.put_back(token)
        return self._spaced(row)

    def _spaced(self, row: list[Piece]) -> Piece:
        return self._paid_for(pieces.spaced(row, is_script=self._is_script))

    def _paid_for(self, piece: Piece) -> Piece:
        """Joining pieces copies them, and the input could have one copied again and again."""
        self._machine.spend(len(piece.runs) + len(piece.tex) // 10)
        return piece

    def _argument(self) -> Piece:
        token = self._next()
        if token in _ENDERS or token in _SCRIPTS:
            self._machine.put_back(token)
            return EMPTY
        if token in symbols.DECLARATIONS:  # As in x_\rm e.
            self._machine.put_back(token)
            return self._row()
        with self._machine.nested():
            piece = self._atom(token)
        return piece._replace(tex=piece.tex[1:-1]) if token == "{" else piece

    def _scripted(self, base: Piece, token: str) -> Piece:
        """The base with all the scripts and primes that follow it."""
        needs_empty_base = base is self._last_scripted or not base.tex
        parts = [base._replace(tex=base.tex + "{}") if needs_empty_base else base]
        signs = ""
        outer, self._is_script = self._is_script, True
        while token in _SCRIPTS:
            sign = _SCRIPTS[token]
            if sign in signs:  # TeX allows one of each on a base.
                parts.append(literal("", "{}"))
                signs = ""
            signs += sign
            script = symbol("′") if token == "'" else self._argument()
            parts.append(pieces.script(script, sign))
            token = self._next()
        self._is_script = outer
        self._machine.put_back(token)
        # The limits of a sum or an integral cannot be told from powers if they stand one after the other.
        is_stacked = len(signs) == 2 and base.linear in pieces.LARGE_OPERATORS
        self._last_scripted = self._paid_for(joined(parts, is_simple=not is_stacked))._replace(kind=base.kind)
        return self._last_scripted

    def _atom(self, token: str) -> Piece:
        machine = self._machine
        if token[0] not in SPECIAL:
            return symbol(restore(token)) if restore(token) else EMPTY
        if token in ("{", "\\bgroup", "\\begingroup"):
            return self._group()
        if token in machine.meanings.values:
            return self._command_of_text(token)
        if token in symbols.SYMBOLS:
            return symbol(symbols.SYMBOLS[token], token)
        if token in symbols.FUNCTIONS:
            return literal(token[1:], f"{token} ", Kind.FUNCTION)
        if token in symbols.SPACES:
            return literal(NO_BREAK_SPACE, "\\," if token == "\\," else "\\;", Kind.OPENER)
        if token in symbols.IGNORED or token == "$":
            return EMPTY
        return self._construct(token) or self._command_of_text(token)

    def _construct(self, token: str) -> Piece | None:
        """A command with arguments."""
        if token in symbols.ALPHABETS:
            self._machine.star()
            piece = pieces.in_alphabet(self._argument(), symbols.ALPHABETS[token])
            return piece._replace(kind=Kind.FUNCTION) if token == "\\operatorname" else piece
        if token in symbols.ACCENTS:
            return pieces.with_accent(self._argument(), token)
        if token in symbols.FRACTIONS:
            return pieces.fraction(token, self._argument(), self._argument())
        method = _METHODS.get(token)
        return method(self) if method else None

    def _group(self) -> Piece:
        parts = [self._row()]
        while (token := self._next()) not in ("", "}", "\\egroup", "\\endgroup"):
            separator = symbol("&") if token == "&" else literal(" ")
            parts += [separator, self._row()]
        return joined(parts, f"{{{_each_in_braces(parts)}}}")._replace(kind=Kind.ORDINARY)

    def _root(self) -> Piece:
        degree = None
        if tokens := self._machine.optional():
            with self._machine.reading(tokens):
                degree = self.formula()
        return pieces.root(self._argument(), degree)

    def _negated(self) -> Piece:
        piece = self._argument()
        if not piece.linear:
            return EMPTY
        text = composed(piece.linear + "\u0338")
        return piece._replace(runs=[((), text)], tex=f"\\not{{{piece.tex}}}", linear=text)

    def _delimiter(self) -> Piece:
        typed = self._argument().linear
        text = {"<": "⟨", ">": "⟩"}.get(typed, typed)
        return symbol(text) if text in _DELIMITERS else literal("", ".")

    def _fenced(self) -> Piece:
        left, body, right = self._delimiter(), self._row(), literal("", ".")
        if (token := self._next()) == "\\right":
            right = self._delimiter()
        else:
            self._machine.put_back(token)
        return joined([left, body, right], f"\\left{left.tex}{body.tex}\\right{right.tex}")

    def _matrix(self) -> Piece:
        name = self._machine.word()
        if name == "array":
            self._machine.argument()
        if name == "array" or name not in symbols.MATRICES:
            name = "matrix"
        cells = [self._row()]
        while (token := self._next()) in ("&", "\\\\"):
            separator = literal(", ", "&") if token == "&" else literal("; ", "\\\\{}")
            cells += [separator, self._row()]
        if token == "\\end":
            self._machine.argument()
        else:
            self._machine.put_back(token)
        body = joined(cells)
        left, right = (literal(fence.strip()) for fence in symbols.MATRICES[name])
        matrix = joined([left, body, right], f"\\begin{{{name}}}{{}}{body.tex}\\end{{{name}}}", is_simple=False)
        # LaTeX stops at more columns than these.
        columns = max(row.count("&") for row in body.tex.split("\\\\")) + 1
        most_columns = 2 if name == "cases" else 10
        if columns > most_columns:
            return matrix._replace(is_portable=False)
        return matrix

    def _command_of_text(self, token: str) -> Piece:
        """Whatever any other command prints. It may as well be a definition, a kern, or unknown."""
        machine = self._machine
        meaning = machine.meaning(token)
        if isinstance(meaning, Symbol) and len(text := restore(meaning.text).strip()) == 1:
            return symbol(text)
        outer, machine.out, depth = machine.out, Output(), len(machine.groups)
        try:
            machine.execute(token, meaning)
            if len(machine.groups) > depth:  # It has begun to read an argument, which is text too.
                machine.out = machine.typeset_output(machine.rest_of_group(), machine.out.style)
                machine.close_group()
            return _as_piece(machine.out)
        finally:
            machine.out = outer


_METHODS = {
    "\\sqrt": Parser._root,
    "\\not": Parser._negated,
    "\\left": Parser._fenced,
    "\\begin": Parser._matrix,
    "\\ensuremath": Parser._argument,
}


def _each_in_braces(parts: list[Piece]) -> str:
    """The TeX for the parts of a row. One alone needs none."""
    if len(parts) == 1:
        return parts[0].tex
    return "".join([f"{{{part.tex}}}" for part in parts])


def _as_piece(out: Output) -> Piece:
    parts = []
    for style, content in out.stretches:
        if isinstance(content, Math):
            parts.append(literal(content.text, f"{{{content.tex}}}")._replace(is_simple=False))
        elif not isinstance(content, Cite) and (text := finish("".join(content), ligatures=True)):
            fonts = tuple([mark for mark in style if isinstance(mark, Font)])
            piece = pieces.words([(fonts, text)])
            if Font.SUBSCRIPT in fonts or Font.SUPERSCRIPT in fonts:
                piece = piece._replace(is_portable=False)
            parts.append(piece)
    return joined(parts) if parts else EMPTY
