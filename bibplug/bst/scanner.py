"""A position in a file that is read line by line, as BibTeX reads .bst and .aux files."""

import re

from bibplug.bib.encoding import lower_ascii
from bibplug.patterns import lazy

_NOT_BLANK = lazy(r"[^ \t]")


def split_lines(text: str) -> list[str]:
    """The lines without their trailing blanks. To BibTeX, CR LF is two line ends."""
    lines = text.replace("\r", "\n").split("\n")
    if not lines[-1]:
        lines.pop()
    return [line.rstrip(" \t") for line in lines]


def show_position(line: str, column: int) -> str:
    """BibTeX's picture of where it stopped: the line, broken there."""
    line = line.replace("\t", " ")
    picture = f" : {line[:column]}\n : {' ' * column}{line[column:]}\n"
    return picture if line[:column].strip(" ") else picture + "(Error may have been on previous line)\n"


class Scanner:
    """Steps through a .bst file."""

    def __init__(self, text: str) -> None:
        self._lines = split_lines(text)
        self.number = 0
        self.line = ""
        self.column = 0
        #: The names on this line that were not in lower case, by column.
        self._lowered: dict[int, str] = {}

    @property
    def character(self) -> str:
        """The next one, or nothing at the end of a line."""
        return self.line[self.column : self.column + 1]

    def next_line(self) -> bool:
        """Move to the start of the next line, if there is one."""
        if self.number == len(self._lines):
            self.line = self.line[: self.column]
            return False
        self.line = self._lines[self.number]
        self.number += 1
        self.column = 0
        self._lowered.clear()
        return True

    def skip_blanks(self) -> bool:
        """Move past white space and comments, and tell whether anything follows."""
        while not (found := _NOT_BLANK.search(self.line, self.column)) or found[0] == "%":
            self.column = found.start() if found else len(self.line)
            if not self.next_line():
                return False
        self.column = found.start()
        return True

    def skip_paragraph(self) -> None:
        """Move to the next blank line, which is how BibTeX recovers from an error."""
        while self.line and self.next_line():
            pass
        self.line, self.column = "", 0
        self._lowered.clear()

    def take(self, pattern: re.Pattern[str]) -> str:
        """Move past what the pattern matches here."""
        match = pattern.match(self.line, self.column)
        if not match:
            return ""
        self.column = match.end()
        return match[0]

    def lower(self, name: str) -> str:
        """The name that was just passed, in lower case. BibTeX changes it in the line, which shows in messages."""
        lowered = lower_ascii(name)
        if lowered != name:
            self._lowered[self.column - len(name)] = lowered
        return lowered

    def picture(self) -> str:
        """Where we are, for a message."""
        characters = list(self.line)
        for start, name in self._lowered.items():
            characters[start : start + len(name)] = name
        return show_position("".join(characters), self.column)
