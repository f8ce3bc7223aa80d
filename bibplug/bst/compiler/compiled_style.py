"""The compiled code of one style. Each function is compiled when a run first needs it, and then serves every run."""

from _thread import allocate_lock
from collections.abc import Mapping
from types import CodeType
from typing import NamedTuple

from bibplug.bst.compiler.translate import Translator
from bibplug.bst.compiler.tree import TooComplexError, Trees
from bibplug.bst.program import Program, Symbol


class Module(NamedTuple):
    """Definitions of functions, and the strings that they are the first to use."""

    code: CodeType
    strings: Mapping[str, str]


class CompiledStyle:
    """Grows by one module at a time."""

    def __init__(self, program: Program) -> None:
        self.modules: list[Module] = []
        self._trees = Trees(program)
        self._translator = Translator()
        self._entry_points: dict[Symbol, str | None] = {}
        self._strings_used = 0
        self._lock = allocate_lock()

    def entry_point(self, symbol: Symbol) -> str | None:
        """The name that the modules give to the symbol's Python function, or None if it must be interpreted."""
        with self._lock:
            if symbol not in self._entry_points:
                self._entry_points[symbol] = self._compile(symbol)
            return self._entry_points[symbol]

    def _compile(self, symbol: Symbol) -> str | None:
        translator = self._translator
        try:
            name = translator.entry_point(self._trees.whole(symbol))
            code = compile("\n".join(translator.source), "<compiled style>", "exec")
        except (TooComplexError, RecursionError):
            # The functions that were finished stay in the source, for the next module.
            return None
        translator.source.clear()
        strings = {name: text for text, name in list(translator.strings.items())[self._strings_used :]}
        self._strings_used += len(strings)
        self.modules.append(Module(code, strings))
        return name
