r"""The commands that the input need not define: LaTeX's own, those of packages, and a long tail of symbols.

The files in ``packages/`` are never run. Each definition in them starts a line with ``\def``, ``\newcommand`` or
``\let``, continues on indented lines, and is compiled when its name is first used.
"""

import os
import re
from functools import cache, lru_cache

from bibplug.patterns import lazy
from bibplug.tex import macros, symbols
from bibplug.tex.commands import LATEX, PACKAGES
from bibplug.tex.commands.formulas import outside_formula
from bibplug.tex.commands.quantities import assign
from bibplug.tex.machine import Meaning
from bibplug.tex.meanings import Symbol
from bibplug.tex.stream import Stream
from bibplug.tex.tokens import tokenize

__all__ = ["assign", "find", "in_latex", "in_packages"]

_FOLDER = os.path.join(os.path.dirname(__file__), "packages")
_LATEX_FILE = "latex.tex"
_DEFINITION = lazy(r"^\\(def|newcommand|let)(\\(?:[a-zA-Z@]+|.))(.*(?:\n .*)*)", re.MULTILINE)


@lru_cache(maxsize=4096)
def find(token: str) -> Meaning | None:
    meaning = in_latex(token) or in_packages(token)
    if not meaning and (text := symbols.long_tail(token[1:])):
        return Symbol(text)
    return meaning


@lru_cache(maxsize=4096)
def in_latex(token: str) -> Meaning | None:
    return LATEX.get(token) or outside_formula(token) or _compile(token, written_definitions(_LATEX_FILE))


@lru_cache(maxsize=4096)
def in_packages(token: str) -> Meaning | None:
    return PACKAGES.get(token) or _compile(token, _package_definitions())


@cache
def written_definitions(file: str) -> dict[str, tuple[str, str]]:
    """For each token, the command that defines it and the source that follows its name."""
    with open(os.path.join(_FOLDER, file), encoding="utf-8") as source:
        return {token: (definer, rest) for definer, token, rest in _DEFINITION.findall(source.read())}


def package_files() -> list[str]:
    return [file for file in sorted(os.listdir(_FOLDER)) if file.endswith(".tex")]


@cache
def _package_definitions() -> dict[str, tuple[str, str]]:
    files = [written_definitions(file) for file in package_files() if file != _LATEX_FILE]
    return {token: definition for file in files for token, definition in file.items()}


def _compile(token: str, definitions: dict[str, tuple[str, str]]) -> Meaning | None:
    if token not in definitions:
        return None
    definer, source = definitions[token]
    stream = Stream()
    stream.stack = tokenize(source)[::-1]
    if definer == "let":
        return find(stream.nonblank())
    signature = macros.read_parameters(stream) if definer == "def" else macros.read_signature(stream)
    # As in LaTeX, what is meant for documents is robust, and the low-level helpers are expandable.
    return macros.with_body(signature._replace(robust=definer != "def"), stream.argument())
