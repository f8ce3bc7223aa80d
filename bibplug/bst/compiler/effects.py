"""What a piece of a style does to the stack and the variables."""

from collections.abc import Iterable
from typing import NamedTuple

from bibplug.bst.operations import PURIFY_FOR_SORTING

#: Values that are worth keeping in local variables at once.
_MOST_VALUES = 20


class Effect(NamedTuple):
    """It reaches down ``takes`` values, and leaves ``gives`` in their place."""

    takes: int = 0
    gives: int = 0
    #: False if that depends on the way taken, so that the code needs a real stack.
    fixed: bool = True
    #: Whether it may change a variable.
    assigns: bool = False


UNKNOWN = Effect(fixed=False, assigns=True)
PUSH = Effect(0, 1)
POP = Effect(1, 0)
STORE = Effect(1, 0, assigns=True)

#: Those that are not here have an unknown effect.
BUILT_INS = {
    name: effect
    for effect, names in {
        Effect(0, 0): ("newline$", "skip$"),
        Effect(0, 1): ("cite$", "preamble$", "quote$", "type$"),
        Effect(1, 0): ("pop$", "top$", "warning$", "write$"),
        Effect(1, 1): (
            *("add.period$", "chr.to.int$", "empty$", "int.to.chr$", "int.to.str$", "missing$", "num.names$"),
            *("purify$", PURIFY_FOR_SORTING, "text.length$", "width$"),
        ),
        Effect(1, 2): ("duplicate$",),
        Effect(2, 1): ("=", ">", "<", "+", "-", "*", "change.case$", "text.prefix$"),
        Effect(2, 2): ("swap$",),
        Effect(3, 1): ("format.name$", "substring$"),
    }.items()
    for name in names
}


def sequence(effects: Iterable[Effect]) -> Effect:
    """One after another."""
    height = lowest = 0
    assigns = False
    for effect in effects:
        if not effect.fixed:
            return UNKNOWN
        height -= effect.takes
        if height < lowest:
            lowest = height
        height += effect.gives
        assigns |= effect.assigns
    if max(-lowest, height - lowest) > _MOST_VALUES:
        return UNKNOWN
    return Effect(-lowest, height - lowest, True, assigns)


def branch(one: Effect, other: Effect) -> Effect:
    """``if$``, with its condition."""
    change = one.gives - one.takes
    if not (one.fixed and other.fixed and change == other.gives - other.takes):
        return UNKNOWN
    takes = max(one.takes, other.takes)
    return Effect(takes + 1, takes + change, True, one.assigns or other.assigns)


def loop(test: Effect, body: Effect) -> Effect:
    """``while$``. Each round must leave the stack as high as it found it."""
    one_round = sequence([test, POP, body])
    return sequence([one_round, test, POP]) if one_round.takes == one_round.gives else UNKNOWN
