r"""The grammar of a well-formed .bib file, as regular expressions that both readings use.

    file     = { text without "@" | entry | string | preamble | "@comment" }
    entry    = "@" name "{" key { "," name "=" value } [ "," ] "}"
    string   = "@string" "{" name "=" value "}"
    preamble = "@preamble" "{" value "}"
    value    = part { "#" part }
    part     = digits | name | "{" balanced "}" | '"' balanced, with no '"' outside braces '"'

White space may stand between any two tokens, and parentheses may replace the outermost braces. The patterns run
on text that has been through `plain_white` and `one_line`, since a run of one character is the quickest to skip. What
they refuse, deep nesting included, goes to a reading's own scanner.
"""

import re
from collections.abc import Iterable
from functools import cache

from bibplug import limits
from bibplug.patterns import lazy


def repeated(pattern: str) -> str:
    """Any number of the pattern, never given back.

    The empty alternative is for Python before 3.11.5, which loses its place when a possessive repeat fails midway.
    """
    return f"(?:{pattern}|)*+"


def braced(depth: int) -> str:
    """A group in braces that nests at most this deep."""
    inner = repeated(braced(depth - 1) + "[^{}]*+") if depth > 1 else ""
    return rf"\{{[^{{}}]*+{inner}\}}"


def value(depth: int) -> str:
    """A value and the white space after it."""
    quoted = '"[^"{}]*+' + repeated(braced(depth) + '[^"{}]*+') + '"'
    part = f"(?:{quoted}|{braced(depth + 1)}|[0-9]++|{NAME})"
    commonest = f'(?:"[^"{{}}]*+"|\\{{[^{{}}]*+\\}}|{NAME})(?=,)'
    return f"(?>{commonest}|(?:{part}{WHITE}(?:#{WHITE}(?![,}})])|(?=[,}})]))){{1,99}})"


WHITE = " *+"
NAME = r"""(?![0-9])[^\x00-\x20"#%'(),={}]++"""
CLOSER = {"{": "}", "(": ")"}

_SPACES = lazy("  +")
_BRACE = lazy("[{}]")
_BRACE_OR_QUOTE = lazy('[{}"]')
_JOINT = lazy('["}][ \n]*+#')
_USUAL_DEPTH = 3


class LimitError(Exception):
    """A value is past one of the limits. The message says which; whoever catches it knows where."""


def plain_white(text: str) -> str:
    """The text with only two kinds of white space. As in BibTeX, CR and LF each end a line."""
    return text.replace("\t", " ").replace("\r", "\n")


def one_line(text: str) -> str:
    """The text with a space for each line end, so that every position is the same."""
    return text.replace("\n", " ")


def squeeze(text: str) -> str:
    """Each run of white space as one space. Not ``str.split``, which would take some bytes of UTF-8 for spaces."""
    text = text.replace("\n", " ")
    return _SPACES.sub(" ", text) if "  " in text else text


def literal(typed: str) -> str | None:
    """The text between the delimiters of a value that is plainly one part in quotes or braces."""
    typed = typed.rstrip(" \n")
    if typed[0] not in '"{' or ("#" in typed and _JOINT.search(typed)):
        return None
    return typed[1:-1]


def join_parts(parts: list[str]) -> str:
    """The text of a value, which still has any space at its ends."""
    if sum(map(len, parts)) > limits.STRING_LENGTH:
        raise LimitError(f"a value is longer than {limits.STRING_LENGTH:,} characters")
    return squeeze("".join(parts))


def end_of_part(text: str, start: int, stop: int) -> int:
    """Where the part that opens at `start` meets its closing quote or an unmatched "}"; `stop` if it never does."""
    depth = 0
    for found in (_BRACE_OR_QUOTE if text[start] == '"' else _BRACE).finditer(text, start + 1, stop):
        if found[0] == "{":
            depth += 1
            if depth >= limits.BRACE_DEPTH:
                raise LimitError(f"braces are nested more than {limits.BRACE_DEPTH:,} deep")
        elif not depth:
            return found.start()
        elif found[0] == "}":
            depth -= 1
    return stop


def is_balanced(text: str) -> bool:
    """Whether every brace has its partner. As in BibTeX, one after a backslash counts too."""
    depth = 0
    for brace in _BRACE.findall(text):
        depth += 1 if brace == "{" else -1
        if depth < 0:
            return False
    return not depth


class Budget:
    """Counts the text that abbreviations expand to, so that a small file cannot fill the memory."""

    def __init__(self) -> None:
        self._left = limits.TOTAL_LENGTH

    def spend(self, text: str) -> str:
        if len(text) > self._left:
            raise LimitError(f"abbreviations expand to more than {limits.TOTAL_LENGTH:,} characters in all")
        self._left -= len(text)
        return text


class LineCounter:
    """Line numbers of positions in a text, cheap when each is near the one before."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._position = 0
        self._line = 1

    def at(self, position: int) -> int:
        if position >= self._position:
            self._line += self._text.count("\n", self._position, position)
        else:
            self._line -= self._text.count("\n", position, self._position)
        self._position = position
        return self._line


@cache
def body_pattern(closer: str = "}", depth: int = _USUAL_DEPTH) -> re.Pattern[str]:
    """Matches the rest of a well-formed entry, from the end of its key."""
    return re.compile(rf"{WHITE}{_fields(depth)}(?:,{WHITE})?\{closer}")


@cache
def command_pattern(opener: str, depth: int) -> re.Pattern[str]:
    """Matches the rest of a command, from its opening brace or parenthesis."""
    if opener == "{":
        return re.compile(braced(depth))
    return re.compile(rf"\({WHITE}(?:{NAME}{WHITE}={WHITE})?{value(depth)}\)")


@cache
def field_pattern(names: frozenset[str] | None = None) -> re.Pattern[str]:
    """For `findall` from the first comma of an entry in braces: (name, value, "") for each field of these names.

    If the entry is well formed, the last result is ("", "", the text from its closing brace on).
    """
    others = "" if names is None else _fields(_USUAL_DEPTH, f"(?!{_any_of(names)}[ =])")
    field = f",{WHITE}({NAME}){WHITE}={WHITE}({value(_USUAL_DEPTH)})"
    # The end of the entry, good or bad, takes the rest of the text with it, so that the search stops there.
    return re.compile(f"(?s)(?=.){others}(?:{field}|(?:,{WHITE})?(}}.*)|.*)")


def _fields(depth: int, guard: str = "") -> str:
    return repeated(f",{WHITE}{guard}{NAME}{WHITE}={WHITE}{value(depth)}")


def _any_of(names: Iterable[str]) -> str:
    """Any of the names in any letter case, grouped by first letter so that most are never tried."""
    rests: dict[str, list[str]] = {}
    for name in sorted(names):
        rests.setdefault(name[0], []).append(re.escape(name[1:]))
    groups = (f"[{re.escape(first + first.upper())}](?ai:{'|'.join(rest)})" for first, rest in rests.items())
    return f"(?:{'|'.join(groups)})"
