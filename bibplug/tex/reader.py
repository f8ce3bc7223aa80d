"""Reading a whole .bbl, or one field."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from bibplug.diagnostics import Code, Diagnostic, Report
from bibplug.patterns import lazy
from bibplug.richtext import RichText
from bibplug.tex import limits, predefined
from bibplug.tex.machine import Machine, Meaning, Problem, State
from bibplug.tex.macros import with_body
from bibplug.tex.meanings import Macro
from bibplug.tex.model import Item
from bibplug.tex.tokens import restore, tokenize

# The source is cut at each item, so that a brace left open in one cannot spoil the next. An item that this misses is
# still found when its command is run. Each cut is one character before a capturing group, at the backslash.
_ITEM_START = lazy(
    r"""\n(?: [ \t]*%.* | \n\\([a-zA-Z]+item\b) )
      | \\( (?<=\s\\) (?:bib|harvard)item (?=[\s%]*[\[{](?!\#))
          | bibitem (?=\{[^{}\s\#]+\}\n)
          | end\s*\{[a-z]*thebibliography\} (?![ ]*\}) )""",
    re.VERBOSE,
)
_LIST_START = lazy(r"\\begin\s*\{[a-z]*thebibliography\}\s*\{[^{}]*\}")
_HEADS_KEPT = 16


class _Head(NamedTuple):
    """What comes of running the text before the first item."""

    state: State
    problems: tuple[Problem, ...]
    #: The items read from each source that left this state unchanged. Lists on different pages share many entries.
    items: dict[str, list[Item]]


class TexReader:
    r"""Reads TeX, with the user's macros defined. No definition passes from one call to the next.

    ``macros`` maps a name, with or without its backslash, to a body in which ``#1`` to ``#9`` are arguments.
    """

    def __init__(self, macros: Mapping[str, str] | None = None) -> None:
        own = {"\\" + name.removeprefix("\\"): _configured_macro(body) for name, body in (macros or {}).items()}
        self._start = State(own, {}, frozenset())
        self._heads: dict[str, _Head] = {}
        self._has_run_away = False

    def read_bbl(self, bbl: str, report: Report) -> list[Item]:
        """The items of a reference list. Each diagnostic carries the key of its item."""
        head, *sources = _split(bbl)
        # The widest label differs from list to list, and means nothing here.
        head = _LIST_START.sub("\0", head, count=1)
        machine = self._after_head(head)
        for source in sources:
            self._read_item(machine, source, self._heads.get(head))
        for key, problem in machine.problems:
            report(Diagnostic(*problem, key=key))
        return machine.items

    def read_text(self, tex: str, report: Report, *, preamble: str = "", key: str | None = None) -> RichText:
        """One field, name or label, read after the database's preamble."""
        machine = self._after_head(preamble)
        machine.items.clear()
        machine.item = Item("", ())
        self._run(machine, tex)
        for item_key, problem in machine.problems:
            report(Diagnostic(*problem, key=None if item_key is None else key))
        return machine.items[0].body

    def _after_head(self, source: str) -> Machine:
        """A machine that has read this head, which is run only the first time."""
        head = self._heads.get(source)
        machine = Machine(predefined, head.state if head else self._start)
        machine.budget = 0 if self._has_run_away else limits.EXPANSION_RESERVE
        if head:
            machine.problems = dict.fromkeys((None, problem) for problem in head.problems)
            return machine
        for part in source.split("\0", 1):  # Run apart, so that a bad preamble cannot spoil the style's macros.
            self._run(machine, part, keep_groups=True)
        if not machine.items:
            if len(self._heads) >= _HEADS_KEPT:
                self._heads.clear()
            self._heads[source] = _Head(machine.state(), tuple(problem for _, problem in machine.problems), {})
        return machine

    def _read_item(self, machine: Machine, source: str, head: _Head | None) -> None:
        if head is None or not machine.is_in(head.state):
            self._run(machine, source)
        elif source in head.items:
            machine.items += head.items[source]
        else:
            items, problems = len(machine.items), len(machine.problems)
            self._run(machine, source)
            if len(machine.problems) == problems and machine.is_in(head.state):
                head.items[source] = machine.items[items:]

    def _run(self, machine: Machine, source: str, *, keep_groups: bool = False) -> None:
        """Run one item's source, and leave the machine ready for the next whatever was in it."""
        allowance = limits.EXPANSION_PER_ITEM + limits.EXPANSION_PER_CHARACTER * len(source)
        if self._has_run_away:
            allowance //= limits.RUNAWAY_DIVISOR
        saved = min(machine.budget, limits.EXPANSION_RESERVE)
        machine.budget = min(saved + allowance, limits.EXPANSION_CEILING)
        machine.stack = tokenize(source)[::-1]
        try:
            machine.run()
            if machine.ran_out or machine.groups:
                machine.warn(Code.TEX_SYNTAX, "a brace, environment or conditional is not closed")
        except limits.LimitError as error:
            culprit = f"the macro {restore(machine.last_macro)[:80]}" if machine.last_macro else "the TeX"
            machine.warn(Code.LIMIT, f"{culprit} {error}, so the rest of the text is left out")
            machine.out.truncate(len(source) + limits.RUNAWAY_TEXT)
            machine.budget, self._has_run_away = 0, True
        if keep_groups:
            machine.meanings.saved.clear()
        machine.close_groups()
        machine.end_item()
        machine.conditionals.clear()
        machine.ran_out = machine.is_global = False
        machine.last_macro = ""


def _split(bbl: str) -> list[str]:
    """The head, and then the source of each item."""
    bbl = "\n" + bbl.replace("\r\n", "\n").replace("\0", "")
    cuts = [match.start(match.lastindex) - 1 for match in _ITEM_START.finditer(bbl) if match.lastindex]
    return [bbl[start:end] for start, end in zip([0, *cuts], [*cuts, len(bbl)], strict=True)]


def _configured_macro(body: str) -> Meaning:
    count = max(map(int, re.findall(r"(?<![\\#])#([1-9])", body)), default=0)
    return with_body(Macro((), ((),) * count), tokenize(body))
