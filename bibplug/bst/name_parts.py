"""A list of names to its names, and a name to its parts: First, von, Last and Jr."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bibplug.bst.braces import left_open, skip_group, top_level
from bibplug.bst.letters import FOREIGN_LETTERS, Letters
from bibplug.patterns import lazy

_AND = lazy(r"[ \t\r][Aa][Nn][Dd](?=[ \t\r])")

TRAILING_COMMA = 'Name {index} in "{text}" has a comma at the end'
EXTRA_COMMA = 'Too many commas in name {index} of "{text}"'
STRAY_BRACE = 'Name {index} of "{text}" isn\'t brace balanced'


class NameList(NamedTuple):
    """The text between the ands."""

    names: Sequence[str]
    #: For each brace without a partner, the number of the name that it is in, from 1.
    unbalanced: Sequence[int] = ()
    #: Braces left open by the last name.
    depth: int = 0


class Name(NamedTuple):
    """One name. Its parts are ranges of its words."""

    words: Sequence[str]
    #: What stood before each word: a space, hyphen, tie or comma. After a third comma, nothing.
    separators: Sequence[str]
    #: By the letter that a format uses: f, v, l or j.
    parts: dict[str, tuple[int, int]]
    #: Messages, with ``{index}`` and ``{text}`` to fill in.
    faults: Sequence[str]
    #: Braces left open.
    depth: int
    #: Characters in all.
    length: int


def split_list(text: str) -> NameList:
    """Split at each "and" that has white space on both sides and is not in braces."""
    if "{" not in text and "}" not in text:
        return NameList(_AND.split(text) if text else ())
    names: list[list[str]] = [[]]
    unbalanced = []
    depth = 0
    for part in filter(None, top_level(text)):
        if part[0] in "{}":
            names[-1].append(part)
            if depth := left_open(part):
                unbalanced.append(len(names))
        else:
            first, *others = _AND.split(part)
            names[-1].append(first)
            names += [[other] for other in others]
    return NameList(["".join(pieces) for pieces in names], unbalanced, max(depth, 0))


class NameParser:
    """Finds the parts of names in one alphabet."""

    def __init__(self, letters: Letters) -> None:
        self._letters = letters
        self._separators = letters.spaces + letters.hyphens + letters.ties
        self._piece = re.compile(f"[^{re.escape(self._separators)},{{}}]+|.", re.DOTALL)

    def parse(self, text: str, depth: int = 0) -> Name:
        """``depth`` is what the list left open, which BibTeX goes on counting from."""
        trimmed = text.rstrip(self._separators + ",")
        faults = [TRAILING_COMMA] * text.count(",", len(trimmed))
        words, separators, commas, depth = self._split(trimmed, depth, faults)
        count = len(words)
        if commas:
            last_end, jr_end = commas[0], commas[-1]
            von = 0, self._von_end(words, 0, last_end)
            parts = {"f": (jr_end, count), "v": von, "l": (von[1], last_end), "j": (last_end, jr_end)}
        else:
            von = self._find_von(words, separators)
            parts = {"f": (0, von[0]), "v": von, "l": (von[1], count), "j": (count, count)}
        return Name(words, separators, parts, faults, depth, len(text))

    def _split(self, text: str, depth: int, faults: list[str]) -> tuple[list[str], list[str], list[int], int]:
        words: list[list[str]] = []
        separators = [""]
        commas: list[int] = []
        between = True
        position = 0
        while match := self._piece.match(text, position):
            piece, position = match[0], match.end()
            if piece == ",":
                if len(commas) == 2:
                    faults.append(EXTRA_COMMA)
                else:
                    commas.append(len(words))
                    separators[-1] = ","
                between = True
            elif piece in self._separators:
                if not between:
                    separators[-1] = piece
                between = True
            else:
                if piece == "{":
                    position, depth = skip_group(text, match.start(), depth)
                    piece = text[match.start() : position]
                elif piece == "}":
                    faults.append(STRAY_BRACE)
                    piece = ""
                if between:
                    words.append([])
                    separators.append("")
                words[-1].append(piece)
                between = False
        return ["".join(pieces) for pieces in words], separators, commas, depth

    def _find_von(self, words: Sequence[str], separators: Sequence[str]) -> tuple[int, int]:
        """The range of the von part in a name without commas. If it has none, an empty range where Last begins."""
        for start in range(len(words) - 1):
            if self._is_von(words[start]):
                return start, self._von_end(words, start, len(words))
        start = max(len(words) - 1, 0)
        while start and separators[start] in self._letters.hyphens:
            start -= 1
        return start, start

    def _von_end(self, words: Sequence[str], start: int, last_end: int) -> int:
        """The von part ends after its last lower-case word, but leaves Last one. A leading comma gives -1."""
        end = last_end - 1
        while end > start and not self._is_von(words[end - 1]):
            end -= 1
        return end

    def _is_von(self, word: str) -> bool:
        """The first letter decides. One in braces counts only if they hold a special character."""
        position = 0
        while position < len(word):
            if word[position] != "{":
                if (lower := self._letters.is_lower(word[position])) is not None:
                    return lower
                position += 1
                continue
            end, _ = skip_group(word, position)
            if position + 3 < len(word) and (command := self._letters.control_sequence.match(word, position + 1)):
                if command[1] in FOREIGN_LETTERS:
                    return command[1].islower()
                cases = map(self._letters.is_lower, word[command.end() : end])
                return next((lower for lower in cases if lower is not None), False)
            position = end
        return False
