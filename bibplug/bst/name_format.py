"""The formats of ``format.name$``, such as ``{vv~}{ll}{, f.}``."""

from collections.abc import Sequence
from typing import NamedTuple

from bibplug.bst.braces import left_open, skip_group, top_level
from bibplug.bst.letters import Letters
from bibplug.bst.name_parts import Name

#: A part with fewer characters than this is tied to what follows.
_LONG = 3


class Group(NamedTuple):
    """One pair of braces in a format. It prints nothing for a name that lacks its part."""

    before: str
    #: f, v, l or j. A group without one always prints.
    part: str = ""
    initials: bool = False
    #: What goes between the words, if the format says.
    between: str | None = None
    after: str = ""


class Format(NamedTuple):
    """A parsed format."""

    pieces: Sequence[Group | str]
    #: The faults in order. True is an illegal letter, and False is a brace without a partner.
    faults: Sequence[bool]


def parse_format(pattern: str, letters: Letters) -> Format:
    """A group with a fault is left out."""
    pieces: list[Group | str] = []
    faults: list[bool] = []
    for text in filter(None, top_level(pattern)):
        depth = left_open(text)
        if text[0] == "{":
            inside = text[1:] if depth else text[1:-1]
            group, illegal = _parse_group(inside, letters)
            faults += [True] * illegal
            if not illegal and not depth:
                pieces.append(group)
        elif not depth:
            pieces.append(text)
        if depth:
            faults.append(False)
    return Format(pieces, faults)


def _parse_group(text: str, letters: Letters) -> tuple[Group, int]:
    """The group, and the number of illegal letters in it."""
    places = []
    position = 0
    while position < len(text):
        if letters.is_letter(text[position]):
            places.append(position)
        if text[position] == "{":
            position, _ = skip_group(text, position)
        else:
            position += 1
    if not places:
        return Group(text), 0
    start = places[0]
    part = text[start].lower()
    if part not in ("f", "v", "l", "j"):
        return Group(""), len(places)
    length = 2 if text[start + 1 : start + 2].lower() == part else 1
    end = start + length
    between = None
    if text.startswith("{", end):
        after, _ = skip_group(text, end)
        between, end = text[end + 1 : after - 1], after
    return Group(text[:start], part, length == 1, between, text[end:]), len(places) - length


def apply_format(pieces: Sequence[Group | str], name: Name, letters: Letters) -> str:
    """Print a name."""
    result = ""
    depth = name.depth
    for piece in pieces:
        if isinstance(piece, str):
            result += piece
            continue
        text = piece.before
        if piece.part:
            start, end = name.parts[piece.part]
            if start == end:
                continue
            text, depth = _join_words(piece, name, start, end, depth, letters)
            text += piece.after
        result += text
        # A tie at the end stands for a space unless the part is short. Two ties stand for one that stays.
        if result[-1:] != "~":
            continue
        if result.endswith("~~"):
            result = result[:-1]
        elif text:
            long, depth = _is_long(text[:-1], depth, letters)
            if long:
                result = result[:-1] + " "
    return result


def _join_words(group: Group, name: Name, start: int, end: int, depth: int, letters: Letters) -> tuple[str, int]:
    words = name.words[start:end] if 0 <= start < end else ()
    if group.initials:
        words = [_initial(word, letters) for word in words]
    if group.between is not None or len(words) < 2:
        return group.before + (group.between or "").join(words), depth
    text = group.before + words[0]
    for index, word in enumerate(words[1:], start + 1):
        if group.initials:
            text += "."
        separator = name.separators[index]
        if not separator or separator not in letters.hyphens + letters.ties:
            long = False
            if index < end - 1:
                long, depth = _is_long(text, depth, letters)
            separator = " " if long else "~"
        text += separator + word
    return text, depth


def _initial(word: str, letters: Letters) -> str:
    """The first letter, in braces or not, or the first special character."""
    for position, character in enumerate(word):
        if letters.is_letter(character):
            return word[position : letters.advance(word, position, 1)]
        if character == "{" and word.startswith("\\", position + 1):
            return word[position : skip_group(word, position)[0]]
    return ""


def _is_long(text: str, depth: int, letters: Letters) -> tuple[bool, int]:
    """Here a brace counts as a character. BibTeX starts each count at the depth where the last one stopped."""
    position = 0
    for _ in range(_LONG):
        if position >= len(text):
            return False, depth
        character = text[position]
        if character == "{" and depth == 0 and text.startswith("\\", position + 1):
            position, depth = skip_group(text, position)
        else:
            depth += (character == "{") - (character == "}")
            position = letters.advance(text, position, 1)
    return True, depth
