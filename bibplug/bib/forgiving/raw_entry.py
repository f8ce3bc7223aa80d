"""An entry as its file has it: nothing expanded, inherited or repaired."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from bibplug.bib import grammar
from bibplug.bib.forgiving.blocks import Block
from bibplug.bib.forgiving.scanner import Field, Slip, scan, scan_quickly
from bibplug.diagnostics import Code, Diagnostic, Harmless, Severity


def problem(code: Code, message: str, file: str, line: int | None, key: str | None = None) -> Diagnostic:
    """Going past a limit is an error. Everything else has been mended, so it is a warning."""
    return Diagnostic(code, message, file, line, Severity.ERROR if code is Code.LIMIT else Severity.WARNING, key)


def bare(typed: str) -> str:
    """A value without the differences of delimiter and spacing that mean nothing."""
    text = grammar.literal(typed)
    return grammar.squeeze(typed if text is None else text).strip()


class RawEntry:
    """The fields of one block, read when first asked for. A @string or @preamble is held in the same way."""

    # Most entries are never read, so they start with as little as they can.
    #: Fields that are given a second value.
    repeats: Sequence[Field] = ()
    _slips: Sequence[Slip] = ()

    def __init__(self, block: Block, order: int) -> None:
        self.block = block
        self.order = order
        self.key = block.key

    @cached_property
    def typed(self) -> dict[str, str]:
        """Each field's value with its delimiters."""
        if (typed := scan_quickly(self.block)) is not None:
            return typed
        fields, self._slips = scan(self.block)
        used, self.repeats = _without_repeats(fields)
        return {field.name: field.typed for field in used}

    @property
    def place(self) -> str:
        return f"{self.block.file}:{self.block.line}"

    def line_of(self, name: str) -> int:
        """The line of a field, or of the entry if it has no such field."""
        return self._lines.get(name, self.block.line)

    @cached_property
    def _lines(self) -> dict[str, int]:
        used, _ = _without_repeats(scan(self.block)[0])
        return {field.name: field.line for field in used}

    def slips(self) -> Iterator[Diagnostic]:
        _ = self.typed
        if self.block.slip:
            yield self.problem(Code.BIB_SYNTAX, self.block.slip, self.block.line, harmless=True)
        for slip in self._slips:
            yield self.problem(slip.code, slip.message, slip.line, harmless=slip.harmless)

    def problem(self, code: Code, message: str, line: int, *, harmless: bool = False) -> Diagnostic:
        where = self.key or f"@{self.block.type}"
        diagnostic = problem(code, f"{message} (in {where})", self.block.file, line, self.key or None)
        return Harmless(*diagnostic) if harmless else diagnostic

    def says_the_same(self, other: "RawEntry") -> bool:
        return self.block.type == other.block.type and self._bare_fields() == other._bare_fields()

    def _bare_fields(self) -> dict[str, str]:
        return {name: bare(typed) for name, typed in self.typed.items()}


def _without_repeats(fields: list[Field]) -> tuple[list[Field], list[Field]]:
    """The first full value of each field, and the later values that differ from it."""
    used: dict[str, Field] = {}
    repeats = []
    for field in fields:
        first = used.get(field.name)
        if first is None or not bare(first.typed):
            used[field.name] = field
        elif bare(field.typed) not in ("", bare(first.typed)):
            repeats.append(field)
    return list(used.values()), repeats
