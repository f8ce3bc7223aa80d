"""The interpreter: it expands macros, runs commands, and sends text to the output."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, Protocol, TypeAlias

from bibplug.diagnostics import Code
from bibplug.patterns import lazy
from bibplug.richtext import RichText
from bibplug.tex import macros
from bibplug.tex.limits import NESTING, LimitError
from bibplug.tex.meanings import Macro, Register, Symbol
from bibplug.tex.model import Item
from bibplug.tex.output import NO_LINK, Output, Style
from bibplug.tex.scope import Scoped
from bibplug.tex.stream import Stream, check_depth
from bibplug.tex.tokens import BREAK, SPECIAL, TIE, restore, spell
from bibplug.tex.typography import finish

_MARKUP = lazy(r"[\\{}$]")
# An item may define macros for later ones, but its changes to LaTeX's own commands end with it, as if it were a group.
_ITEM_DEPTH = -1

Action: TypeAlias = Callable[["Machine"], object]


class Command(NamedTuple):
    """A command written in Python. An expandable one only reads tokens and pushes others."""

    action: Action
    expandable: bool = False
    #: Whether it needs a ``\fi``.
    conditional: bool = False


Meaning: TypeAlias = Macro | Command | Symbol | Register


class Predefined(Protocol):
    """The meanings that the input did not define."""

    def find(self, token: str) -> Meaning | None:
        """From anywhere."""

    def in_latex(self, token: str) -> Meaning | None:
        """From LaTeX itself, which the input can take for granted."""

    def in_packages(self, token: str) -> Meaning | None:
        """From a package, which the input may prefer to define for itself."""

    def assign(self, machine: "Machine", register: Register) -> None:
        """Read a register's new value."""


class State(NamedTuple):
    """What the input has defined so far. A machine starts from a copy."""

    meanings: dict[str, Meaning]
    numbers: dict[str, int]
    named_only: frozenset[str]


class Problem(NamedTuple):
    code: Code
    message: str


class Machine(Stream):
    """The state of one reading. Commands are functions of it."""

    def __init__(self, predefined: Predefined, state: State) -> None:
        super().__init__()
        self.predefined = predefined
        self.meanings = Scoped(state.meanings)
        self.numbers = Scoped(state.numbers)
        self.out = Output()
        #: For each open group, the style to go back to.
        self.groups: list[Style] = []
        self.after_group: dict[int, list[str]] = {}
        #: For each open conditional, whether its test is still being read.
        self.conditionals: list[bool] = []
        #: Undefined commands that \csname has made, which TeX takes for \relax.
        self.named_only = set(state.named_only)
        self.is_global = False
        self.in_maths = False
        #: The items so far, and the one whose body is being read.
        self.items: list[Item] = []
        self.item: Item | None = None
        #: Without repeats and in order, each with the key of its item.
        self.problems: dict[tuple[str | None, Problem], None] = {}
        #: The macro to blame if a limit is reached.
        self.last_macro = ""
        self._nesting = 0
        self._outer_groups = 0

    # Meanings

    def state(self) -> State:
        return State(self.meanings.values.copy(), self.numbers.values.copy(), frozenset(self.named_only))

    def is_in(self, state: State) -> bool:
        return (self.meanings.values, self.numbers.values, self.named_only) == tuple(state)

    def meaning(self, token: str) -> Meaning | None:
        if token[:1] not in SPECIAL:
            return None
        return self.meanings.values.get(token) or self.predefined.find(token)

    def define(self, token: str, meaning: Meaning) -> None:
        depth = self._assignment_depth()
        if not depth and self.item and self.predefined.in_latex(token):
            depth = _ITEM_DEPTH
        self.meanings.set(token, meaning, depth)

    def set_number(self, name: str, value: int) -> None:
        self.numbers.set(name, value, self._assignment_depth())

    def _assignment_depth(self) -> int:
        is_global, self.is_global = self.is_global, False
        return 0 if is_global else len(self.groups)

    # Running

    def run(self) -> None:
        """Read to the end of the stream."""
        stack, own, find = self.stack, self.meanings.values, self.predefined.find
        while stack:
            token = stack.pop()
            if token[0] not in SPECIAL:
                self.out.parts.append(token)
            elif token == "{":
                self.open_group()
            elif token == "}":
                self.close_group()
            else:
                self.execute(token, own.get(token) or find(token))

    def execute(self, token: str, meaning: Meaning | None) -> None:
        if type(meaning) is Command:
            meaning.action(self)
        elif type(meaning) is Symbol:
            self.out.parts.append(meaning.text)
        elif type(meaning) is Macro:
            self._call(token, meaning)
        elif type(meaning) is Register:
            self.predefined.assign(self, meaning)
        else:
            self.unknown(token)

    def _call(self, token: str, macro: Macro) -> None:
        if token in self.meanings.values or not self.last_macro:
            self.last_macro = token
        macros.call(macro, self)

    def unknown(self, token: str) -> None:
        if token in self.named_only:
            return
        name, at, rest = token[1:].partition("@")
        # Outside a package @ is no letter, as in "\TeX@work" and "etc.\@and".
        word_follows = bool(self.stack) and self.stack[-1][0].isalpha()
        space = " " if word_follows else ""
        if name and at and (name == "string" or isinstance(self.meaning(f"\\{name}"), Symbol)):
            self.push([f"\\{name}", at + rest + space])
        elif not name and rest and self.out.last_character() == ".":
            self.push([rest + space])
        else:
            self.warn(Code.UNKNOWN_MACRO, f"unknown TeX command {restore(token)[:80]}")

    def warn(self, code: Code, message: str) -> None:
        if self.item or code is Code.LIMIT:  # Outside an item nothing is shown, so nothing is lost.
            key = self.item.key if self.item else None
            self.problems[key, Problem(code, message)] = None

    def end_item(self) -> None:
        """Finish the current item. Text is dropped until another one starts."""
        if item := self.item:
            self.items.append(Item(item.key, self.out.rich_text(), item.label, item.author_year))
        self.item, self.out = None, Output()
        if self.meanings.saved:
            self.meanings.leave(_ITEM_DEPTH)

    # Groups

    def open_group(self) -> None:
        check_depth(len(self.groups) + 1)
        self.groups.append(self.out.style)
        self.out.parts.append(BREAK)

    def close_group(self) -> None:
        depth = len(self.groups)
        if depth <= self._outer_groups:
            self.warn(Code.TEX_SYNTAX, "a closing brace has no opening brace")
            return
        self.out.parts.append(BREAK)
        self.out.set_style(self.groups.pop())
        if self.meanings.saved or self.numbers.saved:
            self.meanings.leave(depth)
            self.numbers.leave(depth)
        if depth in self.after_group:
            self.push(self.after_group.pop(depth))

    def close_groups(self) -> None:
        """Close whatever the input left open."""
        while len(self.groups) > self._outer_groups:
            self.after_group.pop(len(self.groups), None)
            self.close_group()

    def styled_argument(self, style: Style) -> None:
        """Set the next argument in this style."""
        if not self.take("{"):
            self.push([*self.argument(), "}"])
        self.open_group()
        self.out.set_style(style)

    # Expansion

    def expand(self, token: str) -> bool:
        """Expand the token just read by one step, if it is expandable."""
        meaning = self.meaning(token)
        if type(meaning) is Macro:
            self._call(token, meaning)
        elif type(meaning) is Command and meaning.expandable:
            with self.nested():
                meaning.action(self)
        else:
            return False
        return True

    def expanded_token(self) -> str:
        """The next command or single character that cannot be expanded."""
        while self.expand(token := self.token()):
            pass
        return token

    def expand_all(self, tokens: Sequence[str]) -> list[str]:
        r"""What ``\edef`` makes of the tokens."""
        result: list[str] = []
        with self.reading(tokens):
            while self.stack:
                token = self.stack.pop()
                meaning = self.meaning(token)
                if token == "\\unexpanded":
                    result += self.argument()
                elif token == "\\noexpand":
                    result += filter(None, [self.token()])
                elif (type(meaning) is Macro and meaning.robust) or not self.expand(token):
                    result.append(token)
        return result

    def word(self) -> str:
        """The next argument as a name or a key."""
        tokens = self.argument()
        if any(token[0] == "\\" for token in tokens):
            tokens = self.expand_all(tokens)
        return spell(tokens).strip()

    # Reading something else for a while

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Surrounds every call by which the interpreter can recurse."""
        self._nest()
        try:
            yield
        finally:
            self._nesting -= 1

    def _nest(self) -> None:
        if self._nesting >= NESTING:
            raise LimitError(f"nests more than {NESTING} commands")
        self._nesting += 1

    @contextmanager
    def reading(self, tokens: Sequence[str]) -> Iterator[None]:
        """Make these tokens the whole of the stream."""
        self._nest()
        outer, self.stack = self.stack, []
        try:
            self.push(tokens)
            yield
        finally:
            self.stack = outer
            self._nesting -= 1

    @contextmanager
    def capturing(self) -> Iterator[Output]:
        """Send text elsewhere, and keep it from closing the groups that are open now."""
        outer = self.out, self._outer_groups, self.in_maths
        self.out, self._outer_groups, self.in_maths = Output(), len(self.groups), False
        try:
            yield self.out
        finally:
            self.close_groups()
            self.out, self._outer_groups, self.in_maths = outer

    @property
    def is_capturing(self) -> bool:
        return self._nesting > 0

    def typeset_output(self, tokens: Sequence[str], style: Style = ()) -> Output:
        with self.capturing() as out, self.reading(tokens):
            out.set_style(style)
            self.run()
        return out

    def typeset(self, tokens: Sequence[str]) -> RichText:
        """The tokens as rich text of their own, without links: a label or a note, which may itself become one."""
        typed = "".join(tokens)
        if not _MARKUP.search(typed) and "~" not in self.meanings.values:
            text = finish(typed.replace("~", TIE), ligatures=True).strip()
            return (text,) if text else ()
        return self.typeset_output(tokens, (NO_LINK,)).rich_text()
