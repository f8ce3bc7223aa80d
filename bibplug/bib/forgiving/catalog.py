"""Which keys, abbreviations and preambles the files hold. An entry's fields are read when first asked for."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain

from bibplug import limits
from bibplug.bib import grammar
from bibplug.bib.encoding import compose, decode_with_doubt
from bibplug.bib.forgiving.abbreviations import Definition
from bibplug.bib.forgiving.blocks import COMMANDS, Block, outline
from bibplug.bib.forgiving.scanner import Field, Slip, scan, scan_quickly
from bibplug.bib.model import BibFile
from bibplug.diagnostics import Code, Diagnostic, Severity


def problem(code: Code, message: str, file: str, line: int | None, key: str | None = None) -> Diagnostic:
    """Going past a limit is an error. Everything else has been mended, so it is a warning."""
    return Diagnostic(code, message, file, line, Severity.ERROR if code is Code.LIMIT else Severity.WARNING, key)


class Record:
    """One block, and its fields as typed. Most are never read, so they start with as little as they can."""

    #: Fields that are given a second value.
    repeats: Sequence[Field] = ()
    _slips: Sequence[Slip] = ()
    _typed: dict[str, str] | None = None
    _lines: dict[str, int] | None = None

    def __init__(self, block: Block, order: int) -> None:
        self.block = block
        self.order = order
        self.key = block.key

    @property
    def typed(self) -> dict[str, str]:
        if self._typed is None:
            self._typed = scan_quickly(self.block)
        return self._scan()[0] if self._typed is None else self._typed

    def line_of(self, name: str) -> int:
        """The line of a field, or of the entry if it has no such field."""
        return (self._scan()[1] if self._lines is None else self._lines).get(name, self.block.line)

    def slips(self) -> Iterator[Diagnostic]:
        _ = self.typed
        if self.block.slip:
            yield self.problem(Code.BIB_SYNTAX, self.block.slip, self.block.line)
        for slip in self._slips:
            yield self.problem(*slip)

    def problem(self, code: Code, message: str, line: int) -> Diagnostic:
        where = self.key or f"@{self.block.type}"
        return problem(code, f"{message} (in {where})", self.block.file, line, self.key or None)

    def _scan(self) -> tuple[dict[str, str], dict[str, int]]:
        fields, slips = scan(self.block)
        typed: dict[str, str] = {}
        lines: dict[str, int] = {}
        repeats = []
        for field in fields:
            if _plain(typed.get(field.name, "{}")):
                repeats += [field] if _plain(field.typed) not in ("", _plain(typed[field.name])) else []
            else:
                typed[field.name], lines[field.name] = field.typed, field.line
        self._lines = lines
        if self._typed is None:
            self._typed, self._slips, self.repeats = typed, slips, repeats
        return typed, lines

    def says_the_same(self, other: "Record") -> bool:
        mine, theirs = ({name: _plain(typed) for name, typed in one.typed.items()} for one in (self, other))
        return self.block.type == other.block.type and mine == theirs


def _plain(typed: str) -> str:
    """A value without the differences of delimiter and spacing that mean nothing."""
    text = grammar.literal(typed)
    return grammar.squeeze(typed if text is None else text).strip()


class Catalog:
    """The records of all the files, by key."""

    def __init__(self, files: Sequence[BibFile]) -> None:
        self.records: dict[str, Record] = {}
        self.definitions: list[Definition] = []
        self.preambles: list[Record] = []
        self.diagnostics: list[Diagnostic] = []
        #: For an entry, those that have its key too, or would have in another letter case.
        self.namesakes: dict[Record, list[Record]] = {}
        self._folded: dict[str, Record] = {}
        self._keyless = 0
        blocks = chain.from_iterable(map(self._blocks, files))
        for order, block in enumerate(blocks):
            (self._add_command if block.type in COMMANDS else self._add_entry)(Record(block, order))

    def find(self, key: str) -> Record | None:
        """The entry with this key, or else with this key in another letter case, or else with this alias."""
        key = compose(key)
        return self.records.get(key) or self._folded.get(key.casefold()) or self._aliases.get(key.casefold())

    def _blocks(self, file: BibFile) -> list[Block]:
        if len(file.data) > limits.FILE_SIZE:
            self._note(Code.LIMIT, f"the file is larger than {limits.FILE_SIZE:,} bytes", file.name, None)
            return []
        text, doubtful_line = decode_with_doubt(file.data)
        if doubtful_line:
            message = "the file is not valid Unicode, so some characters were guessed; save it as UTF-8"
            self._note(Code.ENCODING, message, file.name, doubtful_line)
        blocks = list(outline(file.name, grammar.plain_white(text)))
        if not blocks and re.search(r"(?m)^[ \t]*+[^%\s]", text) and "@comment" not in text.lower():
            self._note(Code.BIB_SYNTAX, "the file has no entries; is it in BibTeX's format?", file.name, 1)
        return blocks

    def _note(self, code: Code, message: str, file: str, line: int | None) -> None:
        self.diagnostics.append(problem(code, message, file, line))

    def _add_command(self, record: Record) -> None:
        block = record.block
        if block.type == "preamble":
            self.preambles.append(record)
        else:
            self.definitions += (
                Definition(*pair, record.order, block.file, block.line) for pair in record.typed.items()
            )
        self.diagnostics += record.slips()

    def _add_entry(self, record: Record) -> None:
        if not record.key:
            self._keyless += 1
            record.key = f"unkeyed-{self._keyless}"
        first = self._folded.setdefault(record.key.casefold(), record)
        if first is not record:
            first = self.records.get(record.key, first)
            if first.key == record.key:
                self.namesakes.setdefault(first, []).append(record)
                return
            if first.says_the_same(record):
                return
            self.namesakes[record] = [first]
        self.records[record.key] = record

    @cached_property
    def _aliases(self) -> dict[str, Record]:
        """biblatex's ``ids``. Only the entries that mention that word are read."""
        files: dict[int, list[Record]] = {}
        for record in self.records.values():
            files.setdefault(id(record.block.text), []).append(record)
        aliases: dict[str, Record] = {}
        for records in files.values():
            starts = [record.block.start for record in records]
            # A case-blind search is many times slower. Only İ would change its length, and so the positions.
            mentions = re.finditer(r"ids *+=", records[0].block.text.replace("İ", "i").lower())
            for index in sorted({bisect_right(starts, mention.start()) - 1 for mention in mentions}):
                for alias in _plain(records[index].typed.get("ids", "{}")).split(","):
                    aliases.setdefault(compose(alias.strip()).casefold(), records[index])
        aliases.pop("", None)
        return aliases
