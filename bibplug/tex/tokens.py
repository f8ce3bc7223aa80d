r"""TeX source to tokens.

A token is a string: a command (``\emph``), one special character, or a whole run of ordinary text, which is split only
when something asks for a single character. Category codes are fixed, and ``@`` is always a letter.

Control characters are removed from the source. That leaves them free to stand for what has no character of its own.
"""

import re
from collections.abc import Iterable

from bibplug.patterns import lazy

#: A token that starts with none of these is a run of text.
SPECIAL = frozenset("\\{}$&#^_~")

#: Prints nothing, but keeps ``-{}-`` from becoming a dash.
BREAK = "\x01"
#: An unescaped ``~``: a no-break space, except in a bare URL.
TIE = "\x02"
# Where a comment was. It ends a command's name, and leaves no token.
_GAP = "\x03"

_ACTIVE = "\\{}$&#^_~%'`-"
_INERT = "".join(map(chr, range(0x0E, 0x0E + len(_ACTIVE))))
_PROTECT = str.maketrans(_ACTIVE, _INERT)
_RESTORE = str.maketrans(_INERT + TIE, _ACTIVE + "~", BREAK + _GAP)

_UNPRINTABLE = lazy("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_STAND_IN = lazy("[\x01-\x1f]")
# The next four are for rare input, and are compiled when they are first used.
_CARETS = r"\^\^([0-9a-f]{2})|(?<=\\)\^\^([?-~])"
_VERBATIM = r"""(?xs)
    \\(?: (verb)\*?([^a-zA-Z@\s*]) | (path|url)(?<!\\let\\url)(?<!\\let\\path)\s*([|+!"]|=(?!\\)) )
    (.{0,1000}?) (?(1)\2|\4)"""
# A dollar that starts a word of an address, as in "?$top=1", starts no formula.
_ADDRESS = r"://(?:[^\s{}\\$]|(?<=[/?&=])\$(?=\w))++"
# A % inside a word is part of an address or a slip, and taking it for a comment would lose the rest of the line.
_COMMENT = r"""(?x)
    %(?:(?<!\\%)|(?<=\\\\%))
    (?: (?<!\S%) | (?=[ \t]*(?:\n|\Z)) | (?=%%) | (?<=[{}\]]%)(?![0-9A-Fa-f]{2}) | (?<=[a-zA-Z]%)(?=\ ) )
    [^\n]*\n?[ \t]*"""
_WHITE_SPACE = "\t\n\r\v\f\u2028\u2029"
_SPACES = lazy("  +")
_TOKEN = lazy(
    rf"""(?: ([^\\{{}}$&\#^_~\[\]{_GAP}]++ | [^\\{_GAP}])
           | (\\(?:[a-zA-Z]|@[a-zA-Z@])[a-zA-Z@]*+) [ {_GAP}]*+
           | (\\.) | . )""",
    re.VERBOSE,
)


def tokenize(source: str) -> list[str]:
    """The tokens of the source, with each stretch of white space as one space."""
    if "^^" in source:
        source = re.sub(_CARETS, _caret_character, source)
    source = printable(source)
    if "\\verb" in source or "\\path" in source or "\\url" in source:
        source = re.sub(_VERBATIM, _verbatim_in_braces, source)
    if "$" in source:
        source = re.sub(_ADDRESS, lambda address: address[0].replace("$", protect("$")), source)
    if "%" in source:
        source = re.sub(_COMMENT, _GAP, source)
    return list(filter(None, _TOKEN.split(_single_spaced(source))))


def _single_spaced(source: str) -> str:
    for character in _WHITE_SPACE:
        source = source.replace(character, " ")
    return _SPACES.sub(" ", source)


def _verbatim_in_braces(match: re.Match[str]) -> str:
    command, text = match[3] or "@verb", match[5]
    return f"\\{command}{{{protect(text)}}}"


def _caret_character(match: re.Match[str]) -> str:
    hexadecimal, character = match.groups()
    if hexadecimal:
        return chr(int(hexadecimal, 16))
    return chr(ord(character) ^ 64)


def printable(text: str) -> str:
    """The text without control characters and lone surrogates."""
    return text if text.replace("\n", "").isprintable() else _UNPRINTABLE.sub("", text)


def protect(text: str) -> str:
    """A run of text that prints exactly as given: nothing in it is a command or part of a ligature."""
    return text.translate(_PROTECT)


def restore(text: str) -> str:
    """The characters that were typed, in place of their stand-ins."""
    return text.translate(_RESTORE) if _STAND_IN.search(text) else text


def spell(tokens: Iterable[str]) -> str:
    """The tokens as they were typed, but for the spaces after commands."""
    return restore("".join(tokens))


def source_of(tokens: Iterable[str]) -> str:
    """Like ``spell``, with a space after each command that is a word, so that it can be read again."""
    parts = []
    for token in tokens:
        parts.append(token)
        if token[0] == "\\" and token[1:].isalpha():
            parts.append(" ")
    return spell(parts)


def characters(tokens: Iterable[str]) -> list[str]:
    """The same tokens with each run of text split into characters, as TeX itself would have them."""
    split: list[str] = []
    for token in tokens:
        if token[0] == "\\":
            split.append(token)
        else:
            split.extend(token)
    return split


def unbraced(tokens: list[str]) -> list[str]:
    """The tokens without the braces, if one pair encloses them all."""
    if not tokens or tokens[0] != "{":
        return tokens
    depth = 0
    for position, token in enumerate(tokens, 1):
        depth += (token == "{") - (token == "}")
        if not depth:
            return tokens[1:-1] if position == len(tokens) else tokens
    return tokens
