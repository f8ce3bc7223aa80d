r"""TeX source to tokens.

A token is a string: a command (``\emph``), one special character, or a whole run of ordinary text, which is split only
when something asks for a single character. Category codes are fixed, and ``@`` is always a letter.

Control characters are removed from the source. That leaves them free to stand for what has no character of its own.
"""

import re
from collections.abc import Iterable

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

_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_CARETS = re.compile(r"\^\^([0-9a-f]{2})|(?<=\\)\^\^([?-~])")
_VERBATIM = re.compile(
    r"""\\(?: (verb)\*?([^a-zA-Z@\s*]) | (path|url)(?<!\\let\\url)(?<!\\let\\path)\s*([|+!"]|=(?!\\)) )
        (.{0,1000}?) (?(1)\2|\4)""",
    re.VERBOSE | re.DOTALL,
)
# A dollar that starts a word of an address, as in "?$top=1", starts no formula.
_ADDRESS = re.compile(r"://(?:[^\s{}\\$]|(?<=[/?&=])\$(?=\w))++")
# A % inside a word is part of an address or a slip, and taking it for a comment would lose the rest of the line.
_COMMENT = re.compile(
    r"""%(?:(?<!\\%)|(?<=\\\\%))
        (?: (?<!\S%) | (?=[ \t]*(?:\n|\Z)) | (?=%%) | (?<=[{}\]]%)(?![0-9A-Fa-f]{2}) | (?<=[a-zA-Z]%)(?=\ ) )
        [^\n]*\n?[ \t]*""",
    re.VERBOSE,
)
_WHITE_SPACE = re.compile("[ \t\n\r\v\f\u2028\u2029]+")
_DELIMITER = re.compile(rf"(\\(?:[a-zA-Z]|@[a-zA-Z@])[a-zA-Z@]*)[ {_GAP}]*|(\\.|[{{}}$&#^_~\[\]])|{_GAP}|\\")


def tokenize(source: str) -> list[str]:
    """The tokens of the source, with each stretch of white space as one space."""
    source = printable(_CARETS.sub(_caret_character, source) if "^^" in source else source)
    if "\\verb" in source or "\\path" in source or "\\url" in source:
        source = _VERBATIM.sub(lambda m: f"\\{m[3] or '@verb'}{{{protect(m[5])}}}", source)
    if "$" in source:
        source = _ADDRESS.sub(lambda m: m[0].replace("$", protect("$")), source)
    if "%" in source:
        source = _COMMENT.sub(_GAP, source)
    return list(filter(None, _DELIMITER.split(_single_spaced(source))))


def _single_spaced(source: str) -> str:
    if source.isascii():  # Quicker, but it would take a no-break space for white space.
        return " ".join(f".{source}.".split())[1:-1]
    return _WHITE_SPACE.sub(" ", source)


def _caret_character(match: re.Match[str]) -> str:
    return chr(int(match[1], 16) if match[1] else ord(match[2]) ^ 64)


def printable(text: str) -> str:
    """The text without control characters and lone surrogates."""
    return _UNPRINTABLE.sub("", text)


def protect(text: str) -> str:
    """A run of text that prints exactly as given: nothing in it is a command or part of a ligature."""
    return text.translate(_PROTECT)


def restore(text: str) -> str:
    """The characters that were typed, in place of their stand-ins."""
    return text if text.isprintable() else text.translate(_RESTORE)


def spell(tokens: Iterable[str]) -> str:
    """The tokens as they were typed, but for the spaces after commands."""
    return restore("".join(tokens))


def characters(tokens: Iterable[str]) -> list[str]:
    """The same tokens with each run of text split into characters, as TeX itself would have them."""
    return [part for token in tokens for part in ((token,) if token[0] == "\\" else token)]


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
