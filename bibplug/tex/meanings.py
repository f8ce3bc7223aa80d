"""What a token can mean, as plain data. A ``Command``, which acts on the machine, is defined beside that."""

from typing import NamedTuple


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


class Symbol(NamedTuple):
    """A command that prints this text."""

    text: str


class Register(NamedTuple):
    """A variable. Lengths are held in TeX's scaled points."""

    name: str
    is_length: bool = False
