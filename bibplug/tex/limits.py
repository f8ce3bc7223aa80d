"""Bounds that only the TeX reader has. Expansion is measured in the characters that macros put back into the input."""

#: What one use of a macro costs, besides the characters that it expands to.
EXPANSION_PER_CALL = 10
#: What one symbol of a formula costs, since it takes far longer than a character of text.
EXPANSION_PER_SYMBOL = 20
#: Expansion that each item may cause, whatever its length.
EXPANSION_PER_ITEM = 5_000
#: Expansion that an item may cause for each of its own characters.
EXPANSION_PER_CHARACTER = 50
#: Expansion beyond that, shared by the items of a list.
EXPANSION_RESERVE = 2_000_000
#: Expansion in one item, however long it is.
EXPANSION_CEILING = 40_000_000
#: Once a macro has run away, the reserve is gone and the allowances are divided by this, so that failing is quick.
RUNAWAY_DIVISOR = 5
#: Characters of a runaway macro's text that are shown, beyond the length of the item's source.
RUNAWAY_TEXT = 200
#: Commands that are waiting for one another's results, as in a chain of ``\expandafter`` or in nested fractions.
NESTING = 60
#: Subscripts and superscripts inside one another. Deeper ones stay on the line, which keeps rich text shallow.
SCRIPT_DEPTH = 8
#: Characters in a formula that is handed on as TeX. A longer one is shown as text.
FORMULA_LENGTH = 2_000


class LimitError(Exception):
    """The item being read is past a limit, and loses its rest."""
