"""What a token can mean."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from bibplug.tex.machine import Machine

Action: TypeAlias = "Callable[[Machine], object]"


class Macro(NamedTuple):
    r"""What ``\def`` and ``\newcommand`` make."""

    #: Tokens, and for each use of a parameter its index.
    body: tuple[str | int, ...]
    #: For each parameter, the tokens that end its argument; none if it is undelimited.
    parameters: tuple[tuple[str, ...], ...] = ()
    #: What must follow the macro's name.
    prefix: tuple[str, ...] = ()
    #: The first argument when it is optional and left out.
    default: tuple[str, ...] | None = None
    #: Whether ``\edef`` leaves it alone.
    robust: bool = False


class Command(NamedTuple):
    """A command written in Python. An expandable one only reads tokens and pushes others."""

    action: Action
    expandable: bool = False
    #: Whether it needs a ``\fi``.
    conditional: bool = False


class Symbol(NamedTuple):
    """A command that prints this text."""

    text: str


class Register(NamedTuple):
    """A variable. Lengths are held in TeX's scaled points."""

    name: str
    is_length: bool = False


Meaning: TypeAlias = Macro | Command | Symbol | Register


class Table(dict[str, Meaning]):
    """Meanings by token, with decorators that add a function under one or more names."""

    def add(self, names: str, meaning: Meaning) -> None:
        self.update({f"\\{name}": meaning for name in names.split()})

    def command(self, names: str, *, expandable: bool = False) -> Callable[[Action], Action]:
        def register(action: Action) -> Action:
            self.add(names, Command(action, expandable))
            return action

        return register

    def expandable(self, names: str) -> Callable[[Action], Action]:
        return self.command(names, expandable=True)
