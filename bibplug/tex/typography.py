"""From typed characters to printed ones: dashes, quotes, spaces and accents."""

import re
import unicodedata

from bibplug.patterns import lazy
from bibplug.tex.tokens import BREAK, TIE, restore

NO_BREAK_SPACE = "\xa0"

_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "!`": "¡", "?`": "¿", "`": "‘", "'": "’"}
_LIGATURE = lazy("|".join(map(re.escape, _LIGATURES)))
# A straight quote opens if it starts a word and has a partner, unless it stands for letters: 't Hooft, rock 'n' roll.
_OPENING_QUOTE = lazy(
    rf"""(?x) (?<![^\ (\[/{TIE}]) ('{{1,2}}) (?!n'|(?i:[nst]|em|tis|twas|till?|\d\ds?)\b(?!'))
        (?=[^\s'](?:[^'`]|'\w){{0,200}}+\1)
      | (?<=[\ (])'(?={BREAK}*\Z)"""
)
_SPACES = lazy(f"[ {NO_BREAK_SPACE}]{{2,}}")
_SOME_WORDS = lazy(r".{1,500}[^ ]{0,500}", re.DOTALL)
_DOTTED = {"ı": "i", "ȷ": "j"}


def finish(typed: str, *, ligatures: bool) -> str:
    """The text as it is printed, in NFC and with single spaces."""
    if ligatures and ("--" in typed or "'" in typed or "`" in typed):
        typed = _OPENING_QUOTE.sub(lambda match: "`" * len(match[0]), typed) if "'" in typed else typed
        typed = _LIGATURE.sub(lambda match: _LIGATURES[match[0]], typed)
    text = restore(typed.replace(BREAK, "").replace(TIE, NO_BREAK_SPACE))
    if "  " in text or NO_BREAK_SPACE in text:
        text = _SPACES.sub(lambda match: " " if " " in match[0] else NO_BREAK_SPACE, text)
    return text if text.isascii() else composed(text)


def composed(text: str) -> str:
    """The text in NFC. It is done some words at a time, because a long row of accents takes quadratic time."""
    return "".join([unicodedata.normalize("NFC", words) for words in _SOME_WORDS.findall(text)])


def accented(text: str, accent: str) -> str:
    """The text with a combining accent on its first letter, after any that it already has."""
    end = 1
    while end < len(text) and unicodedata.combining(text[end]):
        end += 1
    return composed(_DOTTED.get(text[0], text[0]) + text[1:end] + accent) + text[end:]
