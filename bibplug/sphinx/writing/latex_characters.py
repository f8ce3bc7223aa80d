"""Stand-ins for the characters at which pdfLaTeX would stop. They need no package beyond those that Sphinx loads."""

import unicodedata
from collections.abc import Iterable

from sphinx.util.texescape import escape

from bibplug.tex.maths.symbols import COMMAND_FOR

_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c", "`'^~=u.\"rHv", strict=True))
_ACCENTS_BELOW = {"\u0323": "d", "\u0326": "c", "\u0327": "c", "\u0328": "k", "\u0331": "b"}
_ALPHABETS = {"DOUBLE-STRUCK": "mathbb", "SCRIPT": "mathcal", "FRAKTUR": "mathfrak", "BLACK-LETTER": "mathfrak"}
_SCRIPTS = {"<super>": "textsuperscript", "<sub>": "textsubscript"}
_LOOK_ALIKES = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧοʼʻʹ‐‑−―⁄ȷ", "ABEZHIKMNOPTXo'`'----/j", strict=True))
# Sphinx's default fonts have no Cyrillic, so it is transliterated.
_CYRILLIC = dict(
    zip(
        "абвгдежзиклмнопрстуфхцчшщъыьэюяйёєіїґђјљњћџѕў",
        "a b v g d e zh z i k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya y yo ye i yi g dj j lj nj c dz dz w".split(),  # noqa: E501, SIM905
        strict=True,
    )
)
_UNKNOWN = "?"


def declarations(characters: Iterable[str]) -> str:
    """The lines for ``bibplug.sty`` that supply these characters."""
    wanted = sorted(
        each for each in characters if each > "\xa0" and unicodedata.category(each) not in ("Cs", "Zl", "Zp")
    )
    return "".join(f"\\bibplug@supply{{{ord(each):04X}}}{{{each}}}{{{_stand_in(each)}}}\n" for each in wanted)


def _stand_in(character: str) -> str:
    category = unicodedata.category(character)
    if character.isascii():
        return escape(character)
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if character in COMMAND_FOR:
        return f"\\ensuremath{{{COMMAND_FOR[character]}}}"
    if latin := _CYRILLIC.get(character.lower()):
        return latin if character.islower() else latin.capitalize()
    if category == "Zs":
        return "\\," if character in "\u2006\u2009\u200a\u202f" else "\\ "
    if category in ("Mn", "Me", "Cf"):
        return ""
    return _decomposed(character) if unicodedata.decomposition(character) else _named_letter(character)


def _decomposed(character: str) -> str:
    kind = unicodedata.decomposition(character).split()[0]
    if not kind.startswith("<"):
        return _accented(*unicodedata.normalize("NFD", character))
    parts = unicodedata.normalize("NFKC", character)
    text = "".join(map(_stand_in, parts))
    if kind in _SCRIPTS:
        return f"\\{_SCRIPTS[kind]}{{{text}}}"
    alphabet = next((command for name, command in _ALPHABETS.items() if name in unicodedata.name(character)), None)
    return f"\\ensuremath{{\\{alphabet}{{{text}}}}}" if alphabet and parts.isascii() and parts.isupper() else text


def _accented(base: str, *marks: str) -> str:
    text = _stand_in(base)
    if not (base.isascii() and base.isalpha()):
        return text + (_UNKNOWN if "\u0338" in marks else "")  # a lost stroke would turn a relation into its opposite
    # TeX can put one accent above a letter, and one below that.
    for accents in (_ACCENTS, _ACCENTS_BELOW):
        if accent := next((accents[mark] for mark in marks if mark in accents), None):
            text = f"\\{accent}{{{text}}}"
    return text


def _named_letter(character: str) -> str:
    """The h of LATIN SMALL LETTER H WITH STROKE."""
    match unicodedata.name(character, "").split():
        case ["LATIN", case, "LETTER", letter, "WITH", *_] if len(letter) == 1:
            return letter.lower() if case == "SMALL" else letter
    return _UNKNOWN
