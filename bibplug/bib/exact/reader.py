"""The exact reading: what BibTeX 0.99d makes of a database, errors and recovery included.

Well-formed entries are read by regular expression. Anything that BibTeX would remark on is read token by token.
"""

import re
from collections.abc import Sequence
from functools import cache

from bibplug import limits
from bibplug.bib import grammar
from bibplug.bib.citelist import CiteList
from bibplug.bib.encoding import lower_ascii
from bibplug.bib.exact.cursor import Cursor, ScanError
from bibplug.bib.grammar import NAME, WHITE, LimitError
from bibplug.bib.model import BibFile, Reading, Schema
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity
from bibplug.patterns import lazy

_COMMANDS = frozenset({"comment", "preamble", "string"})
_HEAD = lazy(rf"@{WHITE}({NAME}){WHITE}\{{{WHITE}([^ ,{{}}]*+){WHITE}")
_MORE_ON_THE_LINE = lazy("[^@\n]*+@")
# A key in parentheses may hold either closer, so "@misc(key)" never ends.
_KEY = {"}": re.compile("[^ \n,}]*"), ")": re.compile("[^ \n,]*")}
_DIGITS = lazy("[0-9]*")


def read_exact(
    files: Sequence[BibFile], citations: Sequence[str], schema: Schema, report: Report, min_crossrefs: int = 2
) -> Reading:
    """Do what BibTeX's READ does. Strings are bytes decoded as Latin-1; `citations` may hold one ``*``."""
    cited = [key for key in citations if key != "*"]
    listed = CiteList(cited, lower_ascii, citations.index("*") if "*" in citations else None)
    macros = dict(schema.macros)
    preamble: list[str] = []
    budget = grammar.Budget()
    for number, file in enumerate(files, 1):
        message = f"Database file #{number}: {file.name}"
        report(Diagnostic(Code.BIBFILE_ERROR, message, file.name, None, Severity.NOTE, None, message + "\n"))
        if len(file.data) > limits.FILE_SIZE:
            raise BibplugError(Code.LIMIT, f"the file is larger than {limits.FILE_SIZE:,} bytes", file.name)
        preamble += _FileReader(Cursor(*file), schema, macros, budget, listed, report).read()
    return Reading(listed.settle(min_crossrefs, report), "".join(preamble))


class _Values(dict[str, str]):
    """The text of each value as typed, worked out once. KeyError for one that needs the careful path."""

    def __init__(self, macros: dict[str, str], budget: grammar.Budget) -> None:
        self._macros = macros
        self._budget = budget

    def __missing__(self, typed: str) -> str:
        text = grammar.literal(typed)
        if text is None:
            text = lower_ascii(typed.rstrip(" "))
            if not _DIGITS.fullmatch(text):
                text = self._budget.spend(self._macros[text])
        if len(text) > limits.STRING_LENGTH:
            raise KeyError(typed)
        text = self[typed] = grammar.squeeze(text).strip(" ")
        return text


class _FileReader:
    """Reads one file into the list of entries and the table of abbreviations."""

    def __init__(
        self,
        cursor: Cursor,
        schema: Schema,
        macros: dict[str, str],
        budget: grammar.Budget,
        listed: CiteList,
        report: Report,
    ) -> None:
        self._cursor = cursor
        self._schema = schema
        self._macros = macros
        self._budget = budget
        self._listed = listed
        self._report = report
        self._flat = grammar.one_line(cursor.text)
        self._values = _Values(macros, budget)
        self._lower = cache(lower_ascii)
        self._find_fields = grammar.field_pattern(schema.fields).findall
        self._preamble: list[str] = []
        self._key: str | None = None
        self._echoed = 0

    def read(self) -> list[str]:
        """Read the file, and return the text of its @preamble commands."""
        cursor = self._cursor
        try:
            while (start := cursor.text.find("@", cursor.position)) >= 0:
                cursor.position = start
                if not self._read_quickly():
                    self._read_carefully()
                if cursor.position >= cursor.last_line:
                    break
        except LimitError as error:
            raise BibplugError(Code.LIMIT, str(error), cursor.name, cursor.line) from None
        return self._preamble

    def _read_quickly(self) -> bool:
        """Read an entry that BibTeX would say nothing about. False, with nothing changed, for anything else."""
        cursor, values = self._cursor, self._values
        head = _HEAD.match(self._flat, cursor.position)
        if not head or (kind := self._lower(head[1])) in _COMMANDS:
            return False
        if not self._listed.wants(head[2]):
            body = grammar.body_pattern().match(self._flat, head.end())
            if not body or not self._ends_its_line(body.end()):
                return False
            cursor.position = body.end()
            return True
        found, end = self._fields_from(head.end())
        if not end or kind not in self._schema.types or not self._ends_its_line(end):
            return False
        try:
            fields = {self._lower(name): values[typed] for name, typed, _ in found}
        except KeyError:
            return False
        line = cursor.lines.at(cursor.position)
        if len(fields) < len(found) or not self._listed.add(kind, head[2], fields, cursor.name, line):
            return False
        if "crossref" in fields:
            self._listed.refer(fields["crossref"])
        cursor.position = end
        return True

    def _ends_its_line(self, end: int) -> bool:
        """If another entry follows on the line, its errors quote this one in lower case. Only the cursor does that."""
        return not _MORE_ON_THE_LINE.match(self._cursor.text, end)

    def _fields_from(self, start: int) -> tuple[list[tuple[str, str, str]], int]:
        """The declared fields of a well-formed entry, and where it ends, or 0. Most end before the next "@"."""
        text = self._flat
        stop = text.find("@", start)
        if stop < 0:
            stop = len(text)
        found = self._find_fields(text, start, stop)
        if not (found and found[-1][2]):
            body = grammar.body_pattern().match(text, start)
            if not body:
                return [], 0
            stop = body.end()
            found = self._find_fields(text, start, stop)
        return found, stop - len(found.pop()[2]) + 1

    def _read_carefully(self) -> None:
        cursor = self._cursor
        line, kind, self._key = cursor.line, "", None
        cursor.position += 1
        try:
            kind = cursor.identifier("an entry type", "{(")
            if kind == "comment":  # Only the word is skipped: an entry inside the braces is read.
                return
            closer = grammar.CLOSER[cursor.expect("{(", "I was expecting a `{' or a `('")]
            if kind == "preamble":
                self._preamble.append(self._value(closer))
            elif kind == "string":
                self._string(closer)
            else:
                self._entry(kind, closer, line)
            cursor.expect(closer, f'Missing "{closer}" in {kind} command')
        except ScanError as error:
            self._complain(cursor.error(error, "command" if kind in _COMMANDS else "entry", self._key))

    def _complain(self, diagnostic: Diagnostic) -> None:
        # Each error shows its whole line, so one long line of errors would make a log of the square of its length.
        self._echoed += len(diagnostic.transcript)
        if self._echoed > limits.TOTAL_LENGTH // 10:
            raise LimitError(f"the messages about this file are longer than {limits.TOTAL_LENGTH // 10:,} characters")
        self._report(diagnostic)

    def _warn(self, code: Code, message: str) -> None:
        self._complain(self._cursor.warning(code, message, self._key))

    def _string(self, closer: str) -> None:
        name = self._cursor.identifier("a string name", "=")
        self._values.clear()
        self._macros[name] = name  # This is what it stands for if the definition fails.
        self._cursor.expect("=", 'I was expecting an "="')
        self._macros[name] = self._value(closer, defining=name)

    def _entry(self, kind: str, closer: str, line: int) -> None:
        cursor = self._cursor
        cursor.peek()
        key = self._key = cursor.take(_KEY[closer])
        fields: dict[str, str] | None = None
        if self._listed.wants(key):
            fields = {}
            entry = self._listed.add(kind, key, fields, cursor.name, line)
            if not entry:
                raise ScanError("Repeated entry", Code.REPEATED_KEY)
            self._key = entry.key
            if kind not in self._schema.types:
                self._warn(Code.UNKNOWN_TYPE, f'entry type for "{key}" isn\'t style-file defined')
        while cursor.peek() != closer:
            cursor.expect(",", f"I was expecting a `,' or a `{closer}'")
            if cursor.peek() != closer:
                self._field(closer, fields)

    def _field(self, closer: str, fields: dict[str, str] | None) -> None:
        name = self._cursor.identifier("a field name", "=", used=fields is not None)
        self._cursor.expect("=", 'I was expecting an "="')
        if fields is None or name not in self._schema.fields:
            self._value(closer, used=False)
            return
        text = self._value(closer).strip(" ")
        if name in fields:
            self._warn(Code.REPEATED_FIELD, f"I'm ignoring {self._key}'s extra \"{name}\" field")
            return
        fields[name] = text
        if name == "crossref":
            self._listed.refer(text)

    def _value(self, closer: str, *, used: bool = True, defining: str = "") -> str:
        parts = [self._part(closer, used, defining)]
        while self._cursor.peek() == "#":
            self._cursor.position += 1
            parts.append(self._part(closer, used, defining))
        return grammar.join_parts(parts) if used else ""

    def _part(self, closer: str, used: bool, defining: str) -> str:
        cursor = self._cursor
        if cursor.peek() in '"{':
            return cursor.delimited()
        if digits := cursor.take(_DIGITS):
            return digits
        name = cursor.identifier("a field part", ",#" + closer, used=used)
        if not used:
            return ""
        if name in self._macros and name != defining:
            return self._budget.spend(self._macros[name])
        fault = "used in its own definition" if name == defining else "undefined"
        self._warn(Code.UNDEFINED_STRING, f'string name "{name}" is {fault}')
        return ""
