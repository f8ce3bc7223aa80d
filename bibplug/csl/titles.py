"""The letter case of titles. BibTeX keeps them in Title Case with braces for what must stay; CSL in sentence case."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby

from bibplug.bst.braces import skip_group
from bibplug.csl.inlines import PandocInlines, caseless, quoted, tidied
from bibplug.csl.pandoc import Json
from bibplug.richtext import Node, RichText, plain_text
from bibplug.richtext.operations import merged

# Noncharacters, which pass through the TeX reader and tell where the protected text was.
_OPEN, _CLOSE = "\ufdd0", "\ufdd1"
_ACCENT = r"""\\(?:[`'^~=."]|(?:[bcdHkrtuv]|aa|AA|ae|AE|oe|OE|ss|[ijlLoO])(?![a-zA-Z]))"""
_ACCENTED = rf"{_ACCENT}[ ]?(?:\{{(?:\\?\w)?\}}|\\?\w)?"
_TEX = re.compile(
    rf"""(?P<unprotected> \{{{_ACCENTED}\}} | {_ACCENTED} | \\[^a-zA-Z(] | \{{\}} )
       | (?P<formula> \$(?:[^$\\]|\\.)*+\$ | \\\((?:[^\\]|\\[^()])*+\\\) )
       | (?P<command> (?:\\[a-zA-Z]++\*?(?:\[[^\[\]]*+\])*+[ ]*+)++ )
       | \{{""",
    re.VERBOSE,
)
# An apostrophe is part of its word.
_PIECE = re.compile(rf"[{_OPEN}{_CLOSE}]|[\w’']+|.", re.DOTALL)
_SENTENCE_ENDS = frozenset(":.?!")

#: A word or a sign, and whether its case must stay.
_Piece = tuple[Node, bool]


def title_inlines(tex: str, read: Callable[[str], RichText], inlines: PandocInlines, *, lower: bool) -> list[Json]:
    """A title with its protected words marked. With ``lower``, the others lose their initial capitals."""
    pieces = _protect_whole_words(_pieces(read(_marked(tex))))
    if lower:
        pieces = list(_in_sentence_case(pieces))
    result: list[Json] = []
    done = opening = 0
    is_quoting = False
    for position, (node, _) in enumerate(pieces):
        if node == "“":
            is_quoting, opening = True, position
        elif node == "”" and is_quoting:
            result += _written(pieces[done:opening], inlines)
            result.append(quoted(_written(pieces[opening + 1 : position], inlines)))
            is_quoting, done = False, position + 1
    return result + _written(pieces[done:], inlines)


def _written(pieces: list[_Piece], inlines: PandocInlines) -> list[Json]:
    result: list[Json] = []
    for is_protected, run in groupby(pieces, key=lambda piece: piece[1]):
        written = inlines.write(merged(node for node, _ in run))
        result += [caseless(written)] if is_protected else written
    return result


def _marked(tex: str) -> str:
    """With marks around braces, formulas and commands, but for those that only make an accented letter."""
    tex = tex.replace(_OPEN, "").replace(_CLOSE, "")
    parts = []
    done = 0
    while found := _TEX.search(tex, done):
        parts.append(tex[done : found.start()])
        done = found.end()
        if found["unprotected"] or found["formula"]:
            parts.append(found["unprotected"] or _OPEN + found["formula"] + _CLOSE)
        elif found["command"] and tex[done : done + 1] != "{":
            # What follows may be the command's argument, so nothing can come between them.
            parts.append(_OPEN + _CLOSE + found["command"])
        else:
            done = _end_of_groups(tex, done if found["command"] else found.start())
            parts.append(_OPEN + tex[found.start() : done] + _CLOSE)
    return "".join(parts) + tex[done:]


def _end_of_groups(tex: str, position: int) -> int:
    while tex[position : position + 1] == "{":
        position = skip_group(tex, position)[0]
    return position


def _pieces(text: RichText) -> list[_Piece]:
    pieces: list[_Piece] = []
    is_open = after_open = False
    for node in text:
        if not isinstance(node, str):
            pieces += [(each, True) for each in tidied((node,), _OPEN + _CLOSE)]
            # A declaration such as \em takes the closing mark into its span.
            is_open = is_open and _CLOSE not in plain_text((node,))
            after_open = False
            continue
        for piece in _PIECE.findall(node):
            if piece in (_OPEN, _CLOSE):
                is_open = piece == _OPEN
                after_open = after_open or is_open
            else:
                pieces.append((piece, is_open or after_open))
                after_open = False
    return pieces


def _protect_whole_words(pieces: list[_Piece]) -> list[_Piece]:
    """In ``{B}ayes`` the mark has cut one word in two."""
    words: list[_Piece] = []
    for node, is_protected in pieces:
        if words and _is_word(node) and _is_word(words[-1][0]):
            start, was_protected = words.pop()
            words.append((f"{start}{node}", is_protected or was_protected))
        else:
            words.append((node, is_protected))
    return words


def _is_word(node: Node) -> bool:
    return isinstance(node, str) and (node[0].isalnum() or node[0] in "’'")


def _in_sentence_case(pieces: list[_Piece]) -> Iterator[_Piece]:
    starts_sentence = True
    for node, is_protected in pieces:
        if isinstance(node, str) and not (is_protected or starts_sentence) and _has_initial_capital(node):
            node = node.lower()
        yield node, is_protected
        if not isinstance(node, str) or _is_word(node):
            starts_sentence = False
        elif node in _SENTENCE_ENDS:
            starts_sentence = True


def _has_initial_capital(word: str) -> bool:
    """And no other capital or digit, as in NumPy and H2. The D of vitamin D is a name too."""
    return word == "A" or (word[0].isupper() and word[1:].islower() and not any(map(str.isdigit, word)))
