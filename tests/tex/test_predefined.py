"""The files in packages/ are compiled one definition at a time, so a slip in one would otherwise wait for a user."""

from collections import Counter

from bibplug.tex import predefined
from bibplug.tex.commands import LATEX, PACKAGES
from bibplug.tex.commands.formulas import ARGUMENTS
from bibplug.tex.maths import symbols
from bibplug.tex.meanings import Macro

WRITTEN = [token for file in predefined.package_files() for token in predefined.written_definitions(file)]
# Names that only mark a place, or that a definition makes for itself.
PLACEHOLDERS = {"\\@nil", "\\iterate", "\\do", "\\equal", "\\isempty"}


def test_no_name_is_defined_twice():
    in_latex = {*LATEX, *ARGUMENTS, *symbols.SYMBOLS}
    assert [token for token, count in Counter([*WRITTEN, *in_latex, *PACKAGES]).items() if count > 1] == []


def test_every_definition_compiles_and_uses_known_commands():
    meanings = {token: predefined.find(token) for token in WRITTEN}
    assert [token for token, meaning in meanings.items() if not meaning] == []
    bodies = [meaning.body for meaning in meanings.values() if isinstance(meaning, Macro)]
    used = {part for body in bodies for part in body if isinstance(part, str) and part[0] == "\\"}
    assert {token for token in used if not predefined.find(token)} - set(symbols.DECLARATIONS) == PLACEHOLDERS
