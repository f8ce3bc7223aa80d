"""``num.names$`` and ``format.name$``, and the same for callers outside a style."""

from collections.abc import Callable, Sequence
from functools import cache

from bibplug.bst.alphabet import Alphabet
from bibplug.bst.braces import Complain, unbalanced
from bibplug.bst.carryover import Separators
from bibplug.bst.letters import Letters
from bibplug.bst.memo import LIFETIME, Memo
from bibplug.bst.name_format import Format, apply_format, parse_format
from bibplug.bst.name_parts import Name, NameList, NameParser, split_list
from bibplug.diagnostics import Code, Severity

#: Steps that a list, a name or a format costs, however short it is.
_KEEPING_COST = 15

_parser_for = cache(NameParser)


def split_names(text: str) -> Sequence[str]:
    """The names in an author or editor field. "others" is one of them."""
    return [name.strip() for name in split_list(text).names] if text.strip() else []


def format_name(name: str, pattern: str) -> str:
    """One name in a format of ``format.name$``, such as ``{vv~}{ll}``. Faults in either pass in silence."""
    letters = Alphabet.UNICODE.letters
    return apply_format(parse_format(pattern, letters).pieces, _parser_for(letters).parse(name), letters)


class Names:
    """The names of one run. A style asks for each name of a list in turn, often in several formats."""

    def __init__(self, letters: Letters, spend: Callable[[int], None]) -> None:
        self._letters = letters
        self._spend = spend
        self._work = 0
        self._parser = _parser_for(letters)
        #: Set for an exact run.
        self.separators: Separators | None = None
        self._lists: Memo[str, NameList] = Memo(self._split)
        self._names: Memo[tuple[str, int], Name] = Memo(self._parse)
        self._formats: Memo[str, Format] = Memo(self._parse_format)

    def count(self, text: str, complain: Complain) -> int:
        """``num.names$``."""
        listed = self._lists[text]
        for _ in listed.unbalanced:
            unbalanced(text, complain)
        return len(listed.names)

    def format(self, text: str, index: int, pattern: str, complain: Complain) -> str:
        """``format.name$``."""
        listed = self._lists[text]
        if listed.unbalanced or index > len(listed.names):
            _complain_of_list(text, listed, index, complain)
        name = self._pick(listed, index)
        for fault in name.faults:
            complain(Code.BAD_NAME, Severity.ERROR, fault.format(index=index, text=text))
        if name.faults and self.separators:
            name = self.separators.complete(name)
        parsed = self._formats[pattern]
        for illegal_letter in parsed.faults:
            if illegal_letter:
                message = f'The format string "{pattern}" has an illegal brace-level-1 letter'
                complain(Code.STYLE_ERROR, Severity.ERROR, message)
            else:
                unbalanced(pattern, complain)
        self._spend(8 + (len(pattern) + 1) * len(name.words) // 2 + len(parsed.pieces) * name.length // 8)
        return apply_format(parsed.pieces, name, self._letters)

    def name_at(self, text: str, index: int) -> Name:
        """Counted from 1."""
        return self._pick(self._lists[text], index)

    def _pick(self, listed: NameList, index: int) -> Name:
        """Past the end of the list BibTeX takes the last name, and before its start an empty one."""
        names = listed.names
        if index < 1 or not names:
            return self._names["", 0]
        if index >= len(names):
            return self._names[names[-1], listed.depth]
        return self._names[names[index - 1], 0]

    def _invest(self, steps: int) -> None:
        """Charge for a result that goes into a memo, and clear the memos once they have cost too much."""
        self._spend(steps)
        if self._work > LIFETIME:
            self._work = 0
            for memo in (self._lists, self._names, self._formats):
                memo.clear()
        self._work += steps

    def _split(self, text: str) -> NameList:
        self._invest(_KEEPING_COST + len(text) // 2 + 4 * (text.count("{") + text.count("}")))
        return split_list(text)

    def _parse(self, key: tuple[str, int]) -> Name:
        self._invest(_KEEPING_COST + 2 * len(key[0]))
        return self._parser.parse(*key)

    def _parse_format(self, pattern: str) -> Format:
        self._invest(_KEEPING_COST + 3 * len(pattern))
        return parse_format(pattern, self._letters)


def _complain_of_list(text: str, listed: NameList, index: int, complain: Complain) -> None:
    """BibTeX reads the list only as far as the name that it wants."""
    for number in listed.unbalanced:
        if number > index:
            break
        unbalanced(text, complain)
    if index > len(listed.names):
        lack = "There is no name" if index == 1 else f"There aren't {index} names"
        complain(Code.BAD_NAME, Severity.ERROR, f'{lack} in "{text}"')
