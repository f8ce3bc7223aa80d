"""Reading the definition of a macro, and using one."""

from collections.abc import Sequence

from bibplug.tex.meanings import Macro
from bibplug.tex.stream import Stream
from bibplug.tex.tokens import characters, spell

_DIGITS = "123456789"


def read_name(stream: Stream) -> str:
    """The command that is being defined, with or without braces around it."""
    return next((token for token in stream.argument() if token[0] in "\\~"), "")


def read_parameters(stream: Stream) -> Macro:
    r"""The parameter text of a ``\def``, as a macro that has no body yet. The body is next in the stream."""
    parts: list[list[str]] = [[]]
    while (token := stream.token()) not in ("", "{", "}"):
        if token != "#":
            parts[-1].append(token)
        elif stream.peek() != "{":
            stream.token()
            parts.append([])
    stream.put_back(token)
    return Macro((), tuple(map(tuple, parts[1:])), tuple(parts[0]))


def read_signature(stream: Stream) -> Macro:
    r"""The ``[2][default]`` of a ``\newcommand``, as a macro that has no body yet."""
    count = spell(stream.optional() or ()).strip()
    if len(count) != 1 or count not in _DIGITS:
        return Macro(())
    macro = Macro((), parameters=((),) * int(count))
    default = stream.optional()
    if default is None:
        return macro
    return macro._replace(default=tuple(default))


def with_body(macro: Macro, tokens: Sequence[str]) -> Macro:
    """The macro with this body. A ``#`` that names no parameter is kept, since it may be part of a URL."""
    digits = _DIGITS[: len(macro.parameters)]
    body: list[str | int] = []
    after_hash = False
    for token in tokens:
        if after_hash and token[0] in digits:
            body[-1] = int(token[0]) - 1
            if token[1:]:
                body.append(token[1:])
        elif not (after_hash and token == "#"):
            body.append(token)
        after_hash = token == "#" and not after_hash
    return macro._replace(body=tuple(body))


def same_macro(first: Macro, second: Macro) -> bool:
    r"""Whether ``\ifx`` finds them equal. Equal text may be cut into runs in different places."""
    return first[1:] == second[1:] and characters(body_tokens(first)) == characters(body_tokens(second))


def body_tokens(macro: Macro) -> list[str]:
    return [part if isinstance(part, str) else f"#{part + 1}" for part in macro.body]


def call(macro: Macro, stream: Stream) -> None:
    """Replace the macro's arguments in the stream by its body."""
    stream.spend(len(macro.body) + len(macro.parameters))
    for expected in macro.prefix:
        if (token := stream.token()) != expected:
            stream.put_back(token)
            break
    arguments = _read_arguments(macro, stream) if macro.parameters else []
    tokens: list[str] = []
    for part in macro.body:
        if isinstance(part, str):
            tokens.append(part)
        else:
            tokens += arguments[part]
            if len(tokens) > stream.budget:  # Too long already: push will refuse it.
                break
    stream.push(tokens)


def _read_arguments(macro: Macro, stream: Stream) -> list[Sequence[str]]:
    arguments: list[Sequence[str]] = []
    if macro.default is not None:
        given = stream.optional()
        arguments.append(macro.default if given is None else given)
    for delimiter in macro.parameters[len(arguments) :]:
        if delimiter:
            arguments.append(stream.delimited(delimiter) or ())
        else:
            arguments.append(stream.argument())
    return arguments
