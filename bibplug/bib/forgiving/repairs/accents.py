"""Accented and special letters as TeX spells them."""

import unicodedata

from bibplug.patterns import lazy

_MARKS = dict(
    zip(
        "`'^~=u.\"rHvdckb",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328\u0331",
        strict=True,
    )
)
_LETTERS = {
    "aa": "å", "AA": "Å", "ae": "æ", "AE": "Æ", "oe": "œ", "OE": "Œ", "o": "ø", "O": "Ø", "l": "ł", "L": "Ł", "ss": "ß",
    "i": "ı", "j": "ȷ", "dh": "ð", "DH": "Ð", "dj": "đ", "DJ": "Đ", "th": "þ", "TH": "Þ", "ng": "ŋ", "NG": "Ŋ",
}  # fmt: skip

_MARK = r"""\\(?:[`'^~=."]|[urHvdckb](?![A-Za-z])) ?"""
_SPECIAL = rf"\\(?:{'|'.join(_LETTERS)})(?![A-Za-z])(?: |\{{\}})?"
_BASE = rf"(?:[^\W\d_]|{_SPECIAL})"
# Each brace is closed if it was opened. To spell out every way would take twice as long to compile.
_ACCENTED = rf"{_MARK}(?:(?P<outer>\{{)?{_MARK})?(?P<inner>\{{)?{_BASE}(?(inner)\}})(?(outer)\}})"

#: One letter: ``\"o``, ``\v{r}``, ``\'{\i}``, ``\~{\^e}`` or ``\ss``.
LETTER = rf"(?:{_ACCENTED}|{_SPECIAL})"

#: Long to compile, so what can do without a pattern of its own uses this.
ONE_LETTER = lazy(LETTER)

_TOKEN = lazy(r"\\([A-Za-z]+|.)|([^{} ])")


def in_braces(group: str) -> str:
    """The letter that a group such as ``{\\"U}`` stands for, or ""."""
    is_letter = group.startswith("{\\") and ONE_LETTER.fullmatch(group, 1, len(group) - 1)
    return to_unicode(group[1:-1]) if is_letter else ""


def to_unicode(letter: str) -> str:
    """The character for a match of LETTER."""
    *accents, (command, base) = _TOKEN.findall(letter)
    if command:
        base = command if accents and command in ("i", "j") else _LETTERS[command]
    return unicodedata.normalize("NFC", base + "".join(_MARKS[accent] for accent, _ in reversed(accents)))
