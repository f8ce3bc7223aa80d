r"""Formulas and accents that an exporter took for plain text and escaped, as happens to most titles from arXiv.

``$\alpha_s$`` is ``\${\textbackslash}alpha\_s\$`` from Zotero, ``{\$}\backslashalpha{\_}s{\$}`` from Mendeley and
``\$$\backslash$alpha\_s\$`` from Google Scholar.
"""

import re

from bibplug.bib.forgiving.repairs.accents import ONE_LETTER
from bibplug.bib.grammar import is_balanced
from bibplug.patterns import lazy

#: A backslash, as exporters spell it.
BACKSLASH = r"\{\\textbackslash\}|\\textbackslash(?:\{\}|\ )?|\$\\backslash\$|\\backslash\ ?"
_DOLLAR = r"(?:\{\\\$\}|\\\$)"
_ESCAPED_FORMULA = lazy(rf"{_DOLLAR}(?=\S)((?:(?!{_DOLLAR}).){{1,300}}+)(?<! ){_DOLLAR}")
_ESCAPE = lazy(
    rf"(?P<backslash>{BACKSLASH})"
    r"""(?:\{(?P<word>[A-Za-z]+)\})?
      | (?P<caret>\{\\textasciicircum\}|\\textasciicircum(?:\{\})?|\{\\\^\{\}\}|\\\^\{\}|\\\^\ ?)
      | \{\\(?P<braced>[_{}])\} | \$\\(?P<boxed>[{}])\$ | \\(?P<plain>[_{}])""",
    re.VERBOSE,
)
_ONE_SYMBOL = lazy(r"\{?[A-Za-z]\}?(?:[(=][^ \\$]*)?")
# Google Scholar escapes even the braces that keep a word's capitals.
_ESCAPED_GROUP = lazy(r"\$\\\{\$([^${}]*+)\$\\\}\$")


def restore_formulas(text: str) -> str:
    """The text with such formulas as their author wrote them. Prices stay prices."""
    if "\\$" not in text and "\\{$" not in text:
        return text
    return _ESCAPED_GROUP.sub(r"{\1}", _ESCAPED_FORMULA.sub(_restore, text))


def restore_accents(text: str, *, in_name: bool) -> str:
    """The text with the accents of its words as their author wrote them."""
    if "backslash" not in text:
        return text
    return " ".join(_with_accents(word, in_name) for word in text.split(" "))


def _with_accents(word: str, in_name: bool) -> str:
    restored = _ESCAPE.sub(_unescape, word)
    spelled = ONE_LETTER.sub("x", restored)
    # Outside a name, "src\.git" may be a path, and "\o" may be the subject of the text.
    is_plausible = in_name or (re.search(r"""\\["'`^]""", restored) and sum(map(str.isalpha, spelled)) > 2)
    is_sound = "backslash" in word and "\\" not in spelled and is_balanced(word) and is_balanced(restored)
    return restored if is_plausible and is_sound else word


def _restore(found: re.Match[str]) -> str:
    formula, escapes = _ESCAPE.subn(_unescape, found[1])
    plausible = escapes or _ONE_SYMBOL.fullmatch(formula)
    sound = "$" not in formula and not formula.endswith("\\") and is_balanced(formula) and is_balanced(found[1])
    return f"${formula}$" if plausible and sound else found[0]


def _unescape(found: re.Match[str]) -> str:
    if found["backslash"]:
        return f"\\{found['word']} " if found["word"] else "\\"
    return "^" if found["caret"] else found["braced"] or found["boxed"] or found["plain"]
