"""Values from the text of a directive's option or a line of Markdown, ready for the option's reader.

Text that means nothing is passed on as it is, and the reader says what it must be.
"""

import re

_TRUE = ("true", "yes", "on", "1")
_FALSE = ("false", "no", "off", "0", "none")


def flag(text: str) -> object:
    """An option with no text is true."""
    word = unquoted(text).lower()
    if not word or word in _TRUE:
        return True
    return False if word in _FALSE else text


def unquoted(text: str) -> str:
    """Without the quotation marks that YAML would want around it."""
    text = text.strip()
    is_quoted = len(text) > 1 and text[0] in "\"'" and text.find(text[0], 1) == len(text) - 1
    return text[1:-1] if is_quoted else text


def count(text: str) -> object:
    """False means no limit."""
    return 0 if flag(text) is False else unquoted(text)


def optional(text: str) -> object:
    """False turns the setting off."""
    return "" if flag(text) is False else unquoted(text)


def names(text: str) -> object:
    """``-year, key`` or ``[doi, "pdf"]``."""
    return [] if flag(text) is False else re.findall(r"""[^\s,;"'\[\]]+""", text)


def flag_or_names(text: str) -> object:
    """True or false for all or none, or else those that are named."""
    meant = flag(text)
    return meant if isinstance(meant, bool) else names(text)


def people(text: str) -> object:
    """``Ann Lee; Wu, Bo``, or ``Ann Lee, Bo Wu`` where the commas cannot be those of a name."""
    if flag(text) is False:
        return []
    text = " ".join(text.split()).removeprefix("[").removesuffix("]")
    found = []
    for part in re.split(r""";| and |(?<=["']) ?,(?= ?["'])""", unquoted(text)):
        pieces = unquoted(part).split(",")
        found += pieces if all(map(_is_whole_name, pieces)) else [unquoted(part)]
    return [name.strip() for name in found if name.strip()]


def _is_whole_name(text: str) -> bool:
    """Unlike "Lee", "van der Meer" and "Ada B."."""
    words = text.split()
    return len(words) > 1 and not words[0].islower() and len(words[-1].rstrip(".")) > 1


def mapping(text: str) -> object:
    """``and = und; et al. = u. a.``"""
    pairs = [part.partition("=") for part in re.split(r"[;\n]", unquoted(text)) if part.strip()]
    if not all(equals for _, equals, _ in pairs):
        return text
    return {name.strip(): unquoted(value) for name, _, value in pairs}
