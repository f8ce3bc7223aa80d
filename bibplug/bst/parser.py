"""The text of a .bst file to a program, with BibTeX's messages for its faults and its recovery after them."""

from collections.abc import Callable
from typing import NoReturn

from bibplug.bib.model import Schema
from bibplug.bst import limits
from bibplug.bst.program import Kind, Program, Quoted, Read, Run, Sort, Symbol, Token, wrap_integer
from bibplug.bst.scanner import Scanner
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Severity
from bibplug.limits import BRACE_DEPTH
from bibplug.patterns import lazy

_COMMAND = lazy(r"[^\x00-@\[-`{-\x7f]+")
_IDENTIFIER = lazy(r"""(?![0-9])[^\x00- "#%'(),={}]+""")
_STRING = lazy(r'"[^"]*"?')
_REST_OF_TOKEN = lazy(r"[^ \t}%]+")
_BODY_TOKEN = lazy(r"""[ \t]*+([{}]|"[^"]*"?|\#-?[0-9]*|[^ \t}%]+)""")
_TOKEN_ENDS = ("", " ", "\t", "}", "%")


class _CommandError(Exception):
    """A fault that spoils the rest of a command."""


def parse(source: str, file: str) -> Program:
    """Read a style. Its faults are among the program's commands; only passing a limit raises."""
    if len(source) > limits.STYLE_SIZE:
        raise BibplugError(Code.LIMIT, f"the style is longer than {limits.STYLE_SIZE:,} characters", file)
    return _Parser(source, file).parse()


class _Parser:
    def __init__(self, source: str, file: str) -> None:
        self.scanner = Scanner(source)
        self.program = Program(file)
        self.program.declare("crossref", Kind.FIELD)
        self.program.declare("sort.key$", Kind.ENTRY_STRING)
        self.program.declare("entry.max$", Kind.GLOBAL_INTEGER, limits.ENTRY_STRING)
        self.program.declare("global.max$", Kind.GLOBAL_INTEGER, limits.GLOBAL_STRING)
        self.macros: dict[str, str] = {}
        self.command = ""
        self.function: Symbol | None = None
        self.entry_seen = self.read_seen = False
        self.blocks = self.variables = self.runs = 0
        self.first_body: list[Token] | None = None
        self.bodiless: set[Symbol] = set()

    def parse(self) -> Program:
        commands: dict[str, Callable[[], object]] = {
            "entry": self.entry,
            "execute": self.run,
            "function": self.define,
            "integers": lambda: self.declare_list(Kind.GLOBAL_INTEGER),
            "iterate": self.run,
            "macro": self.macro,
            "read": self.read,
            "reverse": self.run,
            "sort": self.sort,
            "strings": lambda: self.declare_list(Kind.GLOBAL_STRING),
        }
        while self.scanner.skip_blanks():
            self.function = None
            self.command = self.scanner.lower(self.scanner.take(_COMMAND))
            try:
                commands.get(self.command, self.unknown_command)()
            except _CommandError as error:
                self.complain(str(error), self.scanner.picture())
                self.scanner.skip_paragraph()
        # A function that was named but never defined points, in BibTeX, at the first body that it stored.
        for function in self.bodiless:
            function.body = self.first_body or []
        return self.program

    # Messages

    def complain(self, text: str, picture: str = "", severity: Severity = Severity.ERROR) -> None:
        file, line = self.program.file, self.scanner.number
        if len(self.program.commands) > limits.MESSAGES:
            raise self.refusal(f"the style has more than {limits.MESSAGES:,} faults")
        if severity is Severity.ERROR:
            transcript = f"{text}---line {line} of file {file}\n{picture}"
        else:
            transcript = f"Warning--{text}--line {line} of file {file}\n"
        message = self.within(text.strip().replace("\n", " "))
        self.program.commands.append(Diagnostic(Code.STYLE_ERROR, message, file, line, severity, None, transcript))

    def refusal(self, text: str) -> BibplugError:
        return BibplugError(Code.LIMIT, self.within(text), self.program.file, self.scanner.number)

    def within(self, text: str) -> str:
        return f"{text}, in function {self.function.name[:100]}" if self.function else text

    # The parts of commands

    def skip_blanks(self) -> None:
        if not self.scanner.skip_blanks():
            raise _CommandError(f"Illegal end of style file in command: {self.command}")

    def expect(self, brace: str) -> None:
        self.skip_blanks()
        if self.scanner.character != brace:
            raise _CommandError(f'"{brace}" is missing in command: {self.command}')
        self.scanner.column += 1

    def identifier(self) -> str:
        self.skip_blanks()
        name = self.scanner.take(_IDENTIFIER)
        if not name:
            raise _CommandError(f'"{self.scanner.character}" begins identifier, command: {self.command}')
        if self.scanner.character not in _TOKEN_ENDS:
            raise _CommandError(f'"{self.scanner.character}" immediately follows identifier, command: {self.command}')
        return self.scanner.lower(name)

    def declare(self, kind: Kind) -> Symbol:
        name = self.identifier()
        if known := self.program.symbols.get(name):
            raise _CommandError(f'{name} is already a type "{known.kind}" function name\n')
        return self.program.declare(name, kind)

    def declare_list(self, kind: Kind) -> int:
        """Read names in braces, and tell how many there were."""
        before = self.variables
        self.expect("{")
        self.skip_blanks()
        while self.scanner.character != "}":
            self.declare(kind)
            self.variables += 1
            if self.variables > limits.VARIABLES:
                raise self.refusal(f"the style declares more than {limits.VARIABLES:,} fields and variables")
            self.skip_blanks()
        self.scanner.column += 1
        return self.variables - before

    def begin_run(self) -> None:
        if not self.read_seen:
            raise _CommandError(f"Illegal, {self.command} command before read command")
        self.runs += 1
        if self.runs > limits.COMMANDS:
            raise self.refusal(f"the style has more than {limits.COMMANDS:,} commands that run or sort")

    # Commands

    def unknown_command(self) -> None:
        if self.command:
            raise _CommandError(f"{self.command} is an illegal style-file command")
        raise _CommandError(f'"{self.scanner.character}" can\'t start a style-file command')

    def entry(self) -> None:
        if self.entry_seen:
            raise _CommandError("Illegal, another entry command")
        self.entry_seen = True
        fields = self.declare_list(Kind.FIELD)
        self.skip_blanks()
        if not fields:
            self.complain("I didn't find any fields", severity=Severity.WARNING)
        self.declare_list(Kind.ENTRY_INTEGER)
        self.declare_list(Kind.ENTRY_STRING)

    def macro(self) -> None:
        if self.read_seen:
            raise _CommandError("Illegal, macro command after read command")
        self.expect("{")
        name = self.identifier()
        if name in self.macros:
            raise _CommandError(f"{name} is already defined as a macro")
        self.macros[name] = name  # It stays so if the rest is faulty.
        self.expect("}")
        self.expect("{")
        self.skip_blanks()
        text = self.scanner.take(_STRING)
        if not text:
            raise _CommandError('A macro definition must be "-delimited')
        if text.count('"') < 2:
            raise _CommandError("There's no `\"' to end macro definition")
        self.macros[name] = text[1:-1]
        self.expect("}")

    def read(self) -> None:
        if self.read_seen:
            raise _CommandError("Illegal, another read command")
        self.read_seen = True
        if not self.entry_seen:
            raise _CommandError("Illegal, read command before entry command")
        program = self.program
        program.commands.append(Read(Schema(program.names(Kind.FIELD), program.names(Kind.FUNCTION), self.macros)))

    def sort(self) -> None:
        self.begin_run()
        self.program.commands.append(Sort(self.scanner.number))

    def run(self) -> None:
        self.begin_run()
        self.expect("{")
        name = self.identifier()
        function = self.program.symbols.get(name)
        if not function:
            raise _CommandError(f"{name} is an unknown function")
        if function.kind not in (Kind.BUILT_IN, Kind.FUNCTION):
            raise _CommandError(f"{name} has bad function type {function.kind}")
        self.expect("}")
        default = self.program.symbols.get("default.type")
        if default and default.kind is not Kind.FUNCTION:
            default = None
        self.program.commands.append(Run(self.command, function, self.scanner.number, default))

    def define(self) -> None:
        self.expect("{")
        function = self.function = self.declare(Kind.FUNCTION)
        self.program.functions.append(function)
        self.bodiless.add(function)
        self.expect("}")
        self.expect("{")
        self.body(function)
        self.bodiless.remove(function)

    # The body of a function

    def body(self, function: Symbol) -> None:
        scanner, symbols = self.scanner, self.program.symbols
        open_bodies = [function.body]
        while open_bodies:
            match = _BODY_TOKEN.match(scanner.line, scanner.column)
            if not match:
                if not scanner.skip_blanks():
                    self.end_inside(open_bodies)
                continue
            scanner.column = match.end()
            text = match[1]
            if text == "}":
                closed = open_bodies.pop()
                if self.first_body is None:
                    self.first_body = closed
            elif text == "{":
                block = self.block(len(open_bodies))
                self.program.functions.append(block)
                open_bodies[-1].append((Quoted(block), scanner.number, function.name))
                open_bodies.append(block.body)
            else:
                item: Symbol | Quoted | str | int | None = symbols.get(text)
                if item is None or item is function:
                    item = self.item(text)
                if item is not None:
                    open_bodies[-1].append((item, scanner.number, function.name))

    def end_inside(self, open_bodies: list[list[Token]]) -> NoReturn:
        """The file has ended. BibTeX says so for each brace that is open."""
        text = "Illegal end of style file in command: function"
        for _ in open_bodies[1:]:
            self.complain(text, self.scanner.picture())
            self.scanner.skip_paragraph()
        raise _CommandError(text)

    def block(self, depth: int) -> Symbol:
        if depth >= BRACE_DEPTH:
            raise self.refusal(f"braces are nested more than {BRACE_DEPTH:,} deep")
        self.blocks += 1
        return Symbol(f"'{self.blocks - 1}", Kind.FUNCTION)

    def item(self, text: str) -> Symbol | Quoted | str | int | None:
        """What a token means. A faulty one is reported and left out."""
        try:
            if text[0] in '#"':
                return self.literal(text)
            return Quoted(self.symbol(text[1:])) if text[0] == "'" else self.symbol(text)
        except _CommandError as error:
            self.complain(str(error))
            self.scanner.take(_REST_OF_TOKEN)
            return None

    def symbol(self, text: str) -> Symbol:
        name = self.scanner.lower(text)
        symbol = self.program.symbols.get(name)
        if not symbol:
            raise _CommandError(f"{name} is an unknown function")
        if symbol is self.function:
            raise _CommandError(
                f"Curse you, wizard, before you recurse me:\nfunction {name} is illegal in its own definition\n"
            )
        return symbol

    def literal(self, text: str) -> str | int:
        if text in ("#", "#-"):
            raise _CommandError("Illegal integer in integer literal")
        if text[0] == '"' and text.count('"') < 2:
            raise _CommandError("No `\"' to end string literal")
        if self.scanner.character not in _TOKEN_ENDS:
            raise _CommandError(f'"{self.scanner.character}" can\'t follow a literal')
        if text[0] == '"':
            return text[1:-1]
        # Only the last 32 digits can reach the low 32 bits, and Python refuses to convert thousands.
        number = int(text.lstrip("#-")[-32:])
        return wrap_integer(-number if text[1] == "-" else number)
