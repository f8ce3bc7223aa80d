"""Values as typed to their text, with @string abbreviations and a style's macros expanded."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from bibplug import limits
from bibplug.bib import grammar
from bibplug.bib.grammar import LimitError
from bibplug.patterns import lazy

_TOKEN = lazy(r'[{"]|[^ \n#]+')


class Definition(NamedTuple):
    """One @string. `order` counts the blocks of all the files."""

    name: str
    typed: str
    order: int
    file: str
    line: int


class Expansion(NamedTuple):
    """The text of a value, and the names in it that nothing defines. These stand for themselves."""

    text: str
    undefined: tuple[str, ...] = ()


class Abbreviations:
    """A name means the last @string before it, as in BibTeX; or else the style's macro; or else a later @string."""

    def __init__(self, definitions: Sequence[Definition], macros: Mapping[str, str]) -> None:
        #: The definitions that are past a limit themselves, and not just through one that they use.
        self.refused: list[tuple[Definition, str]] = []
        self._macros = macros
        self._budget = grammar.Budget()
        self._by_name: dict[str, list[Definition]] = {}
        self._expanded: dict[Definition, Expansion | LimitError] = {}
        for definition in definitions:
            self._by_name.setdefault(definition.name, []).append(definition)
        #: Whether a value means the same wherever it stands.
        self.constant = len(self._by_name) == len(definitions) and macros.keys().isdisjoint(self._by_name)
        for definition in definitions:
            self._define(definition)

    def expand(self, typed: str, order: int) -> Expansion:
        """A value in the block at `order`. It keeps any space at its ends. Raises LimitError."""
        if (text := grammar.literal(typed)) is not None and len(text) <= limits.STRING_LENGTH:
            return Expansion(grammar.squeeze(text))
        parts: list[str] = []
        undefined: list[str] = []
        for text, is_name in _parts(typed):
            meaning = self._meaning(text.lower(), order) if is_name else Expansion(text)
            if meaning is None:
                meaning = Expansion(text.strip().strip("“”"), (text,))
            parts.append(meaning.text)
            undefined += meaning.undefined
        joined = grammar.join_parts(parts)
        # Only unusually long text is charged, so that reading ordinary fields many times cannot use up the budget.
        if len(joined) > 2000:
            self._budget.spend(joined)
        return Expansion(joined, tuple(undefined[:5]))

    def defines_all(self, typed: str, order: int) -> bool:
        """Whether a value uses abbreviations, and only ones that are defined."""
        if typed.lower() in self._macros:
            return True
        names = [text.lower() for text, is_name in _parts(typed) if is_name]
        return bool(names) and all(name in self._macros or self._definition(name, order) for name in names)

    def _definition(self, name: str, order: int) -> Definition | None:
        candidates = self._by_name.get(name)
        if not candidates:
            return None
        earlier = bisect_left(candidates, order, key=lambda definition: definition.order)
        if earlier:
            return candidates[earlier - 1]
        return None if name in self._macros else candidates[0]

    def _meaning(self, name: str, order: int) -> Expansion | None:
        definition = self._definition(name, order)
        if not definition:
            return Expansion(self._macros[name]) if name in self._macros else None
        meaning = self._expanded.get(definition)
        if isinstance(meaning, LimitError):
            raise LimitError(*meaning.args, definition)
        return meaning

    def _define(self, first: Definition) -> None:
        """Expand a definition after those that it uses. A chain may be long, so this keeps its own stack."""
        stack = [] if first in self._expanded else [(first, self._uses(first))]
        started = {first}
        while stack:
            definition, uses = stack[-1]
            needed = next((used for used in uses if used not in self._expanded and used not in started), None)
            if needed:
                started.add(needed)
                stack.append((needed, self._uses(needed)))
                continue
            stack.pop()
            try:
                self._expanded[definition] = self.expand(definition.typed, definition.order)
            except LimitError as error:
                self._expanded[definition] = LimitError(error.args[0])
                if len(error.args) == 1:
                    self.refused.append((definition, error.args[0]))

    def _uses(self, user: Definition) -> Iterator[Definition]:
        for text, is_name in _parts(user.typed):
            if is_name and (definition := self._definition(text.lower(), user.order)):
                yield definition


def _parts(typed: str) -> Iterator[tuple[str, bool]]:
    """Each part of a well-formed value, without its delimiters, and whether it is a name."""
    position = 0
    while token := _TOKEN.search(typed, position):
        position = token.end()
        if token[0] in '{"':
            position = grammar.end_of_part(typed, token.start(), len(typed)) + 1
            yield typed[token.end() : position - 1], False
        else:
            yield token[0], not token[0].strip().isdigit()
