"""What BibTeX tells the terminal and the .blg file, and its exit status. Text is bytes decoded as Latin-1."""

import sys
from typing import BinaryIO

from bibplug.diagnostics import Code, Diagnostic, Severity


class FatalError(Exception):
    """Ends the job, with a message in BibTeX's words."""


class Log:
    """Prints messages and counts them."""

    def __init__(self, blg: BinaryIO, terse: bool) -> None:
        self._blg = blg
        self._terse = terse
        self._warnings = self._errors = 0

    def record(self, text: str) -> None:
        """To the .blg file alone."""
        self._blg.write(_encode(text))

    def say(self, text: str) -> None:
        """To the terminal too."""
        self.record(text)
        sys.stdout.buffer.write(_encode(text))

    def progress(self, text: str) -> None:
        """To the terminal unless the job is terse."""
        if self._terse:
            self.record(text)
        else:
            self.say(text)

    def error(self, text: str) -> None:
        self._errors += 1
        self.say(text)

    def report(self, diagnostic: Diagnostic) -> None:
        """Take a message from the style or the database."""
        if diagnostic.severity is Severity.NOTE and diagnostic.code is not Code.STYLE_WARNING:
            self.progress(diagnostic.transcript)
        else:
            self.say(diagnostic.transcript)
        self._errors += diagnostic.severity is Severity.ERROR
        self._warnings += diagnostic.severity is Severity.WARNING
        if diagnostic.code is Code.STYLE_ERROR:
            # BibTeX names only the line of the command. The line and function of the fault go where no tool parses.
            sys.stdout.flush()
            sys.stderr.buffer.write(_encode(f"{diagnostic}\n"))
            sys.stderr.flush()

    def finish(self) -> int:
        """Sum up, and give the exit status."""
        if self._errors:
            self._say_count(self._errors, "error message")
            return 2
        if self._warnings:
            self._say_count(self._warnings, "warning")
        return 0

    def _say_count(self, count: int, noun: str) -> None:
        self.say(f"(There was 1 {noun})\n" if count == 1 else f"(There were {count} {noun}s)\n")

    def abort(self, text: str) -> int:
        """End after a fatal error, and give the exit status."""
        self.say(text + "(That was a fatal error)\n")
        return 3


def _encode(text: str) -> bytes:
    return text.encode("latin-1", "replace")
