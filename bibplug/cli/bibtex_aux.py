"""The .aux files of a LaTeX job, read as BibTeX reads them. Text is bytes decoded as Latin-1."""

import os
import re
from collections.abc import Iterator

from bibplug.bib.encoding import lower_ascii
from bibplug.bib.model import BibFile
from bibplug.bst.scanner import show_position, split_lines
from bibplug.cli.bibtex_files import find_database, find_style, native
from bibplug.cli.bibtex_log import FatalError, Log
from bibplug.diagnostics import Code
from bibplug.files import read_file

_DEPTH = 20
_ITEM = re.compile(r"[^ \t},]*")
_ARGUMENT = re.compile(r"[^ \t}]*")


class _LineError(Exception):
    """A fault that spoils the rest of its line."""


class Job:
    """What the .aux files ask for."""

    def __init__(self, name: str, log: Log) -> None:
        self.databases: list[BibFile] = []
        #: The style's file name and its text.
        self.style: tuple[str, str] | None = None
        self._name = name
        self._log = log
        #: Keys as first cited, by their lower case.
        self._cited: dict[str, str] = {}
        self._commands_seen: set[str] = set()
        self._files_seen = {name}
        self._line = ""
        self._column = self._depth = 0

    @property
    def citations(self) -> list[str]:
        """In order, with ``*`` for the whole database."""
        return list(self._cited.values())

    def read(self, data: bytes) -> None:
        """Read the top-level file, and those that it names."""
        self._log.progress(f"The top-level auxiliary file: {self._name}\n")
        self._read_file(self._name, data)
        for command, absent, result, empty in (
            ("\\citation", "\\citation commands", self._cited, "cite keys"),
            ("\\bibdata", "\\bibdata command", self.databases, "database files"),
            ("\\bibstyle", "\\bibstyle command", self.style, "style file"),
        ):
            if not result:
                lack = empty if command in self._commands_seen else absent
                self._log.error(f"I found no {lack}---while reading file {self._name}\n")

    def _read_file(self, name: str, data: bytes) -> None:
        commands = {
            "\\citation": self._citation,
            "\\bibdata": self._bibdata,
            "\\bibstyle": self._bibstyle,
            "\\@input": self._input,
        }
        for number, line in enumerate(split_lines(data.decode("latin-1")), 1):
            command, brace, _ = line.partition("{")
            if not brace or command not in commands:
                continue
            self._line, self._column = line, len(command)
            try:
                if command in self._commands_seen and command in ("\\bibdata", "\\bibstyle"):
                    raise _LineError(f"Illegal, another {command} command")
                self._commands_seen.add(command)
                commands[command]()
            except _LineError as error:
                where = f"---line {number} of file {name}\n{show_position(line, self._column)}"
                self._log.error(f"{error}{where}I'm skipping whatever remains of this command\n")

    def _argument(self, pattern: re.Pattern[str] = _ARGUMENT) -> str:
        """The text after the present brace or comma."""
        match = pattern.match(self._line, self._column + 1)
        assert match
        self._column = match.end()
        if self._column == len(self._line):
            raise _LineError('No "}"')
        if self._line[self._column] in " \t":
            raise _LineError("White space in argument")
        if self._line[self._column] == "}" and self._column + 1 < len(self._line):
            raise _LineError('Stuff after "}"')
        return match[0]

    def _items(self) -> Iterator[str]:
        while self._line[self._column] != "}":
            yield self._argument(_ITEM)

    def _citation(self) -> None:
        for key in self._items():
            if key == "*" and key in self._cited:
                raise _LineError("Multiple inclusions of entire database\n")
            first = self._cited.setdefault(lower_ascii(key), key)
            if first != key:
                raise _LineError(f"Case mismatch error between cite keys {key} and {first}\n")

    def _bibdata(self) -> None:
        names = set()
        for name in self._items():
            file = name.removesuffix(".bib") + ".bib"
            if name in names:
                raise _LineError(f"This database file appears more than once: {file}\n")
            names.add(name)
            data = find_database(file)
            if data is None:
                raise _LineError(f"I couldn't open database file {file}\n")
            self.databases.append(BibFile(file, data))

    def _bibstyle(self) -> None:
        name = self._argument()
        data = find_style(name)
        # BibTeX finds "plain.bst" as well as "plain", and then calls it plain.bst.bst.
        if data is None:
            raise _LineError(f"I couldn't open style file {name}.bst\n")
        self.style = f"{name}.bst", data.decode("latin-1")
        self._log.progress(f"The style file: {name}.bst\n")

    def _input(self) -> None:
        name = self._argument()
        if self._depth + 1 == _DEPTH:
            raise FatalError(f"{name}: Sorry---you've exceeded BibTeX's auxiliary file depth {_DEPTH}\n")
        if not name.endswith(".aux"):
            raise _LineError(f"{name} has a wrong extension")
        if name in self._files_seen:
            raise _LineError(f"Already encountered file {name}\n")
        self._files_seen.add(name)
        # With LaTeX's -output-directory, an included file lies beside the top-level one.
        paths = native(name), native(os.path.join(os.path.dirname(self._name), name))
        path = next(filter(os.path.isfile, paths), None)
        if not path or not os.access(path, os.R_OK):
            raise _LineError(f"I couldn't open auxiliary file {name}\n")
        self._depth += 1
        self._log.record(f"A level-{self._depth} auxiliary file: {name}\n")
        self._read_file(name, read_file(path, Code.AUX_ERROR))
        self._depth -= 1
