"""The Unicode alphabet. On ASCII text it agrees with BibTeX's in everything."""

import re
import unicodedata
from functools import lru_cache

from bibplug.bst.letters import FOREIGN_LETTERS, WHITE, Letters

#: Letters that do not decompose, each with the letters that it sorts as.
_LATIN = {"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "ı": "i", "ȷ": "j", "đ": "d", "ð": "d", "þ": "th"}
_LATIN |= {"ħ": "h", "ŋ": "n", "ŧ": "t", "ə": "e", "ɛ": "e", "ɔ": "o", "ɓ": "b", "ɗ": "d", "ƙ": "k", "ŀ": "l"}
#: Cyrillic letters that Unicode puts out of place. Each sorts after all words that go on from the letter before it.
_CYRILLIC = {"ґ": "г", "ђ": "д", "є": "е", "ѕ": "з", "і": "и", "ї": "и", "й": "и", "ј": "и", "љ": "л", "њ": "н"}
_CYRILLIC |= {"ћ": "т", "ў": "у", "џ": "ч"}
_CYRILLIC_ORDER = {
    ord(case(letter)): case(before) + chr(0xF0000 + rank)
    for rank, (letter, before) in enumerate(_CYRILLIC.items())
    for case in (str.lower, str.upper)
}
_LIGATURE_WIDTHS = {
    letter: FOREIGN_LETTERS[name] for letter, name in zip("ßæœÆŒ", ("ss", "ae", "oe", "AE", "OE"), strict=True)
}


class UnicodeLetters(Letters):
    """A character is a code point with the combining marks that follow it."""

    spaces = WHITE + "\u2002\u2003\u2009\u3000"
    hyphens = "-\u2010\u2011"
    ties = "~\u00a0\u202f"
    control_sequence = re.compile(r"\\([A-Za-z]*)")

    def lower(self, text: str) -> str:
        # Python would keep the dot of İ as a mark on the i.
        return text.replace("İ", "i").lower()

    def upper(self, text: str) -> str:
        return text.upper()

    def is_letter(self, character: str) -> bool:
        # A modifier letter, such as the ʻ of ʻAbbās, stands for an apostrophe.
        return character.isalpha() and not "\u02b9" <= character <= "\u02bf"

    def is_lower(self, character: str) -> bool | None:
        if not self.is_letter(character):
            return None
        # Georgian is "lower case", yet its names take no capital.
        return character.islower() and character.title() != character

    def purify(self, text: str) -> str:
        if text.isascii():
            return super().purify(text)
        return "".join(map(_purify, text))

    def length(self, text: str) -> int:
        return len(text) if text.isascii() else len(text) - sum(map(_is_mark, text))

    def advance(self, text: str, start: int, count: int) -> int:
        if text.isascii():
            return start + count
        for position in range(start, len(text)):
            if not _is_mark(text[position]):
                if not count:
                    return position
                count -= 1
        return len(text) + count

    def width(self, text: str) -> int:
        return super().width(text) if text.isascii() else sum(map(_width, text))

    def has_code(self, code: int) -> bool:
        return 0 <= code < 0x80 or 0xA0 <= code < 0xD800 or 0xE000 <= code < 0x110000

    def fold(self, text: str) -> str:
        """What ``purify$`` makes of the TeX spelling: Müller and M{\\"u}ller both give Muller."""
        return text if text.isascii() else "".join(map(_fold, text))

    def sort_key(self, text: str) -> str:
        """Accents count only between keys that are otherwise the same."""
        if text.isascii():
            return text
        without_accents = self.fold(text).translate(_CYRILLIC_ORDER)
        return f"{without_accents}\0{text}"


@lru_cache(maxsize=4096)
def _fold(character: str) -> str:
    if character.lower() in _CYRILLIC:
        return character
    bases = [part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part)]
    plain = "".join(_LATIN.get(base) or _LATIN.get(base.lower(), "").upper() or base for base in bases)
    # Hangul falls apart into its sounds, which should stay together.
    return unicodedata.normalize("NFC", plain)


def _is_mark(character: str) -> bool:
    return character >= "\u0300" and unicodedata.category(character)[0] == "M"


@lru_cache(maxsize=4096)
def _purify(character: str) -> str:
    if character.isascii():
        return Letters().purify(character)
    category = unicodedata.category(character)
    if category in ("Zs", "Pd"):
        return " "
    if category[0] in "MN" or UnicodeLetters().is_letter(character):
        return character
    return ""


@lru_cache(maxsize=4096)
def _width(character: str) -> int:
    if character in _LIGATURE_WIDTHS:
        return _LIGATURE_WIDTHS[character]
    if _is_mark(character):
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return 1000
    plain = _fold(character)
    if plain.isascii():
        return Letters().width(plain)
    return 750 if character.isupper() else 500
