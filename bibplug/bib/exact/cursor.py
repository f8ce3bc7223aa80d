"""A place in a .bib file, and the steps and messages of BibTeX's own scanner."""

import re

from bibplug.bib import grammar
from bibplug.bib.encoding import lower_ascii
from bibplug.diagnostics import Code, Diagnostic, Severity
from bibplug.patterns import lazy

_WHITE = lazy("[ \n]*")
_NAME = lazy(f"(?:{grammar.NAME})?")


class ScanError(Exception):
    """BibTeX gives up on an entry or command here, and looks for the next "@" from where it stands."""

    def __init__(self, message: str, code: Code = Code.BIB_SYNTAX) -> None:
        self.message = message
        self.code = code


class Cursor:
    """Reads one file token by token. BibTeX reads a line at a time, which shows only in messages and at the end."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.text = grammar.plain_white(data.decode("latin-1")).removesuffix("\n")
        self.position = 0
        self.lines = grammar.LineCounter(self.text)
        #: Where the last line starts. BibTeX begins nothing new once it has read that line.
        self.last_line = self.text.rfind("\n") + 1
        self._lowered: list[tuple[int, int]] = []

    @property
    def line(self) -> int:
        return self.lines.at(self.position)

    def peek(self) -> str:
        """Skip white space, and return the next character."""
        self.take(_WHITE)
        if self.position == len(self.text):
            raise ScanError("Illegal end of database file")
        return self.text[self.position]

    def take(self, pattern: re.Pattern[str]) -> str:
        """Step over what the pattern matches, if anything."""
        found = pattern.match(self.text, self.position)
        taken = found[0] if found else ""
        self.position += len(taken)
        return taken

    def expect(self, characters: str, complaint: str) -> str:
        character = self.peek()
        if character not in characters:
            raise ScanError(complaint)
        self.position += 1
        return character

    def identifier(self, what: str, followers: str, *, used: bool = True) -> str:
        """A name in lower case. It must end at white space or one of the followers."""
        self.peek()
        name = self.take(_NAME)
        if not name:
            raise ScanError(f"You're missing {what}")
        follower = self.text[self.position : self.position + 1]
        if follower not in followers + " \n":
            raise ScanError(f'"{follower}" immediately follows {what}')
        if used and name != lower_ascii(name):
            # BibTeX lowers a name that it looks up within its line buffer, so later messages show it that way.
            self._lowered.append((self.position - len(name), self.position))
        return lower_ascii(name)

    def delimited(self) -> str:
        """The text of the part in quotes or braces that starts here."""
        start = self.position
        self.position = grammar.end_of_part(self.text, start, len(self.text))
        self.expect('"' if self.text[start] == '"' else "}", "Unbalanced braces")
        return self.text[start + 1 : self.position - 1]

    def warning(self, code: Code, message: str, key: str | None) -> Diagnostic:
        transcript = f"Warning--{message}\n--line {self.line} of file {self.name}\n"
        return Diagnostic(code, message, self.name, self.line, Severity.WARNING, key, transcript)

    def error(self, error: ScanError, skipped: str, key: str | None) -> Diagnostic:
        before, after = self._split_line()
        lines = [
            f"{error.message}---line {self.line} of file {self.name}",
            f" : {before}",
            f" : {' ' * len(before)}{after}",
            *([] if before.strip(" ") else ["(Error may have been on previous line)"]),
            f"I'm skipping whatever remains of this {skipped}\n",
        ]
        return Diagnostic(error.code, error.message, self.name, self.line, Severity.ERROR, key, "\n".join(lines))

    def _split_line(self) -> tuple[str, str]:
        """The current line, before and after the cursor."""
        start = self.text.rfind("\n", 0, self.position) + 1
        end = self.text.find("\n", self.position)
        self._lowered = [span for span in self._lowered if span[0] >= start]
        line = bytearray(self.text[start : end if end >= 0 else None].rstrip(" "), "latin-1")
        for first, last in self._lowered:
            line[first - start : last - start] = line[first - start : last - start].lower()
        column = self.position - start
        return line[:column].decode("latin-1"), line[column:].decode("latin-1")
