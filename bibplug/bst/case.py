"""``change.case$``."""

import re

from bibplug.bst.braces import Complain, commands, left_open, top_level, unbalanced
from bibplug.bst.letters import FOREIGN_LETTERS, WHITE, Letters
from bibplug.diagnostics import Code, Severity
from bibplug.patterns import lazy

_AFTER_COLON = lazy(r"(?<=:)[ \t\r]++.?", re.DOTALL)


def change_case(text: str, mode: str, letters: Letters, complain: Complain, after_colon: bool = False) -> str:
    """Make lower (``l``), upper (``u``) or sentence (``t``) case of all that braces do not protect.

    ``after_colon`` is what BibTeX remembers from the call before: see ``carryover``.
    """
    if mode not in ("l", "t", "u"):
        if mode not in ("L", "T", "U"):
            complain(Code.STYLE_ERROR, Severity.ERROR, f"{mode} is an illegal case-conversion string")
            _check_braces(text, top_level(text), complain)
            return text
        mode = mode.lower()
    convert = letters.upper if mode == "u" else letters.lower
    if "{" not in text and "}" not in text:
        if mode == "t":
            return _sentence_case(text, letters, True, after_colon)[0]
        return convert(text)
    parts = top_level(text)
    _check_braces(text, parts, complain)
    # With one more, each stretch of plain text has a group after it.
    parts.append("")
    for index in range(0, len(parts), 2):
        plain, group = parts[index], parts[index + 1]
        protects = False
        if mode == "t" and (not index or ":" in plain):
            parts[index], protects = _sentence_case(plain, letters, not index, after_colon)
        elif plain:
            parts[index] = convert(plain)
        if group[1:2] == "\\" and len(group) > 3 and not protects:
            parts[index + 1] = _convert_special(group, mode, letters)
    return "".join(parts)


def _sentence_case(plain: str, letters: Letters, first: bool, after_colon: bool) -> tuple[str, bool]:
    """Also tells whether a special character that follows would start a sentence, and so be left alone."""
    kept = int(first)
    if first and after_colon:
        kept += len(plain) - len(plain.lstrip(WHITE))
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
        elif name in FOREIGN_LETTERS:
            parts += "\\", convert(name), convert(rest)
        else:
            parts += "\\", name, convert(rest)
    return "".join(parts)


def _check_braces(text: str, parts: list[str], complain: Complain) -> None:
    groups = parts[1::2]
    faults = groups.count("}")
    if groups and left_open(groups[-1]) > 0:
        faults += 1
    for _ in range(faults):
        unbalanced(text, complain)
