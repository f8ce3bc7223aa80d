"""``change.case$``."""

import re

from bibplug.bst.alphabet import FOREIGN_LETTERS, WHITE, Letters
from bibplug.bst.braces import Complain, commands, top_level, unbalanced
from bibplug.diagnostics import Code, Severity

_AFTER_COLON = re.compile(r"(?<=:)[ \t\r]++.?", re.DOTALL)


def change_case(text: str, mode: str, letters: Letters, complain: Complain, after_colon: bool = False) -> str:
    """Make lower (``l``), upper (``u``) or sentence (``t``) case of all that braces do not protect.

    ``after_colon`` is what BibTeX remembers from the call before: see ``carryover``.
    """
    if mode not in ("l", "t", "u"):
        if mode not in ("L", "T", "U"):
            complain(Code.STYLE_ERROR, Severity.ERROR, f"{mode} is an illegal case-conversion string")
            _check_braces(text, complain)
            return text
        mode = mode.lower()
    convert = letters.upper if mode == "u" else letters.lower
    if "{" not in text and "}" not in text:
        return _sentence_case(text, letters, True, after_colon)[0] if mode == "t" else convert(text)
    parts: list[str] = []
    for plain, group, depth in top_level(text):
        special = group[1:2] == "\\" and len(group) > 3
        if mode == "t":
            first = not parts
            plain, protects = _sentence_case(plain, letters, first, first and after_colon)
            special = special and not protects
        else:
            plain = convert(plain)
        parts += plain, _convert_special(group, mode, letters) if special else group
        if depth or group == "}":
            unbalanced(text, complain)
    return "".join(parts)


def _sentence_case(plain: str, letters: Letters, first: bool, after_colon: bool) -> tuple[str, bool]:
    """Also tells whether a special character that follows would start a sentence, and so be left alone."""
    kept = 0
    if first:
        kept = 1 + len(plain) - len(plain.lstrip(WHITE)) if after_colon else 1
    if ":" not in plain:
        return plain[:kept] + letters.lower(plain[kept:]), kept > len(plain)
    parts = [plain[:kept]]
    for colon in _AFTER_COLON.finditer(plain):
        parts += letters.lower(plain[kept : colon.start()]), plain[max(kept, colon.start()) : colon.end()]
        kept = max(kept, colon.end())
    parts.append(letters.lower(plain[kept:]))
    return "".join(parts), plain[-1] in WHITE and plain.rstrip(WHITE)[-1] == ":"


def _convert_special(group: str, mode: str, letters: Letters) -> str:
    convert = letters.upper if mode == "u" else letters.lower
    parts = ["{"]
    for name, rest in commands(group, letters):
        if mode == "u" and name in ("i", "j", "ss"):
            # These have no capital control sequence, and become plain letters.
            parts += name.upper(), convert(rest.lstrip(WHITE))
        else:
            parts += "\\", convert(name) if name in FOREIGN_LETTERS else name, convert(rest)
    return "".join(parts)


def _check_braces(text: str, complain: Complain) -> None:
    for _, group, depth in top_level(text):
        if depth or group == "}":
            unbalanced(text, complain)
