"""The fields of one block, with the slips of the hand in it mended and noted."""

import re
from typing import NamedTuple

from bibplug import limits
from bibplug.bib import grammar
from bibplug.bib.forgiving.blocks import COMMANDS, Block
from bibplug.bib.forgiving.standard import STANDARD, words
from bibplug.diagnostics import Code
from bibplug.patterns import lazy

# Text pasted from a web page brings its own kinds of space.
_GAP = grammar.repeated(r"[\s\u200b\0-\x1f]++|%[^\n]*+")
_NAME = r"""[^\s\0-\x1f\u200b"#%'(),={}]++"""
_SKIP = lazy(_GAP)
# Scopus writes names such as "Funding Text 1".
_MORE_WORDS = r"(?:[ \xa0]\w++){0,4}?"
_FIELD = lazy(rf"""({_NAME}{_MORE_WORDS}){_GAP}(?:(=)|(?=[{{"]))""")
_BARE = lazy(rf"[0-9]++|{_NAME}")
_AFTER_PART = lazy(rf"""{_GAP}(?:[,#}})]|\Z|[\w:.+-]++\s*+=)""")
_FIELD_START = rf"""[\w:.+-]++(?:\s*+=|\s++[{{"]|{_MORE_WORDS} *+= *+[{{"])"""
_AFTER_BARE = lazy(rf"(?!%){_GAP}(?:\#|(?:,{_GAP})?+(?:[,}})]|\Z|{_FIELD_START}))")
_KNOWN = "|".join(sorted(STANDARD.fields))
_SURE_FIELD = rf"""(?:[A-Za-z][\w:.+-]*+ *+= *+[{{"]|(?i:{_KNOWN}|date) *+=)"""
_OWN_FIELD = lazy(_SURE_FIELD)
_NEXT_FIELD = lazy(rf"(?:,\s*+(?:%[^\n]{{0,200}}+\n\s*+){{0,5}}|\n *+){_SURE_FIELD}")
_MORE_FIELDS = lazy(rf"[}})]{_GAP},?{_GAP}[\w:.+-]++\s*+=")
_CLOSER_ALONE = lazy(r"\n *+[})] *+,? *+(?:\n|\Z)")
_DELIMITER = lazy('[{}"]')
_ESSENTIAL = words("author editor title booktitle journal publisher year date")
_MOST_SLIPS = 20


class Slip(NamedTuple):
    """A problem in a block."""

    code: Code
    message: str
    line: int
    #: Whether it was mended with nothing lost or guessed.
    harmless: bool


class Field(NamedTuple):
    """A field. Its value is as typed, delimiters and all, except that it is always well formed."""

    name: str
    typed: str
    line: int


def scan_quickly(block: Block) -> dict[str, str] | None:
    """The fields of a block that is well formed and repeats none. None for any other."""
    if block.closer != "}" or block.type == "preamble":
        return None
    text = grammar.one_line(block.text[block.body : block.stop])
    if block.type == "string":
        text = "," + text
    found = grammar.field_pattern().findall(text)
    from_closer = found.pop()[2] if found else ""
    if not from_closer or _closes_early(block.text, block.stop - len(from_closer), block.stop):
        return None
    fields = {name.lower(): typed for name, typed, _ in found}
    if len(fields) < len(found) or not "".join(fields).isascii():
        return None
    return fields


def scan(block: Block) -> tuple[list[Field], list[Slip]]:
    """The fields of any block, and its slips. A @preamble has one field."""
    scanner = _Scanner(block)
    return scanner.fields(), scanner.slips


def balance(text: str) -> str:
    r"""The text without its unmatched braces. An unmatched ``\{`` was meant to be seen, so it is spelled out."""
    opened: list[int] = []
    unmatched: list[int] = []
    for brace in re.finditer("[{}]", text):
        if brace[0] == "{":
            opened.append(brace.start())
        elif opened:
            opened.pop()
        else:
            unmatched.append(brace.start())
    pieces, done = [], 0
    for place in unmatched + opened:
        pieces.append(text[done:place])
        if pieces[-1].endswith("\\"):
            pieces.append("textbraceleft{}" if text[place] == "{" else "textbraceright{}")
        done = place + 1
    return "".join(pieces) + text[done:]


def _closes_early(text: str, closer: int, stop: int) -> bool:
    """Whether fields and another closing brace follow this one. Fields alone were moved there to be ignored."""
    if text.count("}", closer + 1, stop) <= text.count("{", closer, stop):
        return False
    return bool(_MORE_FIELDS.match(text, closer, stop))


class _Scanner:
    def __init__(self, block: Block) -> None:
        self.slips: list[Slip] = []
        self._block = block
        self._text = block.text[block.start : block.stop]
        self._position = block.body - block.start
        self._lines = grammar.LineCounter(self._text)
        self._cut_short = False
        self._mended_to = 0  # Where the last damaged value ends, whose comma may have gone with it
        self._partners = self._pair_braces()
        self._last_closer = self._text.rfind(block.closer)

    def fields(self) -> list[Field]:
        fields: list[Field] = []
        if self._block.type == "preamble":
            fields.append(Field("preamble", self._value("preamble"), self._block.line))
        separated = self._block.type in COMMANDS or not self._block.key
        while character := self._peek():
            if character == ",":
                if separated and (fields or self._block.key):
                    self._slip("there is an extra comma")
                separated = True
                self._position += 1
            elif character in "})":
                if self._is_the_end():
                    return fields
            else:
                previous = fields[-1].name if fields else "the key"
                if field := self._field(separated, previous):
                    fields.append(field)
                separated = False
        if not self._cut_short:
            self._slip(f'the closing "{self._block.closer}" is missing', 0)
        return fields

    def _pair_braces(self) -> dict[int, int]:
        """Where each brace closes. Worked out once, so that many unclosed values cost no more than one."""
        partners: dict[int, int] = {}
        opened: list[int] = []
        for brace in re.compile("[{}]").finditer(self._text, self._position):
            if brace[0] == "}":
                if opened:
                    partners[opened.pop()] = brace.start()
            elif len(opened) < limits.BRACE_DEPTH:
                opened.append(brace.start())
            else:
                message = f"braces are nested more than {limits.BRACE_DEPTH:,} deep, so the rest is left out"
                self._slip(message, opened[0], Code.LIMIT, harmless=False)
                self._text, self._cut_short = self._text[: opened[0]], True
                break
        return partners

    def _line(self, position: int) -> int:
        return self._block.line + self._lines.at(position) - 1

    def _slip(
        self, message: str, position: int | None = None, code: Code = Code.BIB_SYNTAX, *, harmless: bool = True
    ) -> None:
        if position is None:
            position = self._position
        is_first_loss = not harmless and all(slip.harmless for slip in self.slips)
        if len(self.slips) < _MOST_SLIPS or is_first_loss:
            self.slips.append(Slip(code, message, self._line(position), harmless))

    def _after_gap(self) -> int:
        gap = _SKIP.match(self._text, self._position)
        assert gap
        return gap.end()

    def _peek(self) -> str:
        self._position = self._after_gap()
        return self._text[self._position : self._position + 1]

    def _is_the_end(self) -> bool:
        """Step over a closer, and tell whether it ends the entry."""
        closer = self._position
        self._position += 1
        if len(self.slips) < _MOST_SLIPS and _closes_early(self._text, closer, len(self._text)):
            self._slip(f'there is an extra "{self._text[closer]}"', closer)
            return False
        if self._text[closer] != self._block.closer:
            self._slip(f'the entry is closed with "{self._text[closer]}"', closer)
        return True

    def _field(self, separated: bool, previous: str) -> Field | None:
        start = self._position
        found = _FIELD.match(self._text, start)
        if not found:
            self._skip_damage(start + 1)
            stray = " ".join(self._text[start : self._position].split())
            self._slip(f'"{stray[:40]}" is not a field, and is left out', start, harmless=False)
            return None
        name, line = found[1].lower(), self._line(start)
        if not separated and start != self._mended_to:
            self._slip(f"a comma is missing between {previous} and {name}")
        if not found[2]:
            name = name.removesuffix(":")
            self._slip(f'"=" is missing after {name}')
        if " " in name:
            hides_a_field = name.replace(" ", "") in _ESSENTIAL or name.split()[-1] in _ESSENTIAL
            self._slip(f'the field name "{name}" has a space in it', harmless=not hides_a_field)
        self._position = found.end()
        return Field(name, self._value(name), line)

    def _value(self, name: str) -> str:
        parts = [self._part(name)]
        while self._peek() == "#":
            self._position += 1
            parts.append(self._part(name))
        return " # ".join(parts)

    def _part(self, name: str) -> str:
        first, start, text = self._peek(), self._position, self._text
        if first in ("{", '"'):
            return self._delimited(name)
        if not first or first in ",})" or _OWN_FIELD.match(text, start):
            if not self._cut_short:
                self._slip(f"a value is missing in {name}")
            self._mended_to = start
            return "{}"
        bare = _BARE.match(text, start)
        if bare and self._is_whole_part(bare):
            self._position = bare.end()
            return bare[0]
        self._skip_damage(start + 1)
        value = text[start : self._position].rstrip(", \n")
        may_hold_fields = "=" in value.partition(",")[2]
        self._slip(f"the value of {name} is not in braces or double quotes", start, harmless=not may_hold_fields)
        if value[0] in "'“‘„" and value[-1] in "'”’“":
            value = value[1:-1]
        return "{" + balance(value) + "}"

    def _is_whole_part(self, bare: re.Match[str]) -> bool:
        """Whether a word is a number or an abbreviation, and not the start of a value that lacks its braces."""
        if bare[0].isdigit() and self._text.startswith(",\n", bare.end()):
            return True
        return "://" not in bare[0] and bool(_AFTER_BARE.match(self._text, bare.end()))

    def _delimited(self, name: str) -> str:
        text, start = self._text, self._position
        in_braces = text[start] == "{"
        end = self._partners.get(start, -1) if in_braces else self._closing_quote()
        # A value that takes the entry's last brace, and holds what look like fields, lacks a brace of its own.
        swallows = end >= self._last_closer and _NEXT_FIELD.search(text, start, end)
        if end >= 0 and not swallows and _AFTER_PART.match(text, end + 1):
            self._position = end + 1
            return text[start : end + 1]
        delimiters = "braces" if in_braces else "quotes or braces"
        self._slip(f"the {delimiters} of {name} do not pair up", harmless=False)
        closes_itself = in_braces and end >= 0 and not swallows
        self._skip_damage(end if closes_itself else start + 1)
        value = re.sub(r'(?<=["}])[;.]\Z', "", text[start + 1 : self._position].rstrip(", \n"))
        if not in_braces or value.count('"') == 1:
            value = value.removesuffix('"')
        elif value.count("\\{") > value.count("\\}"):
            value = value.removesuffix("}")
        return "{" + balance(value) + "}"

    def _closing_quote(self) -> int:
        position = self._position
        while found := _DELIMITER.search(self._text, position + 1):
            if found[0] == '"':
                return found.start()
            if found.start() not in self._partners:
                break
            position = self._partners[found.start()]
        return -1

    def _skip_damage(self, start: int) -> None:
        self._position = self._end_of_damage(start)
        self._mended_to = self._after_gap()

    def _end_of_damage(self, start: int) -> int:
        """Where the next field starts or, failing that, where the entry seems to end."""
        if found := _NEXT_FIELD.search(self._text, start) or _CLOSER_ALONE.search(self._text, start):
            return found.start()
        if self._last_closer >= start:
            return self._last_closer
        paragraph = self._text.find("\n\n", start)
        if paragraph >= 0:
            self._text = self._text[:paragraph]
        return len(self._text)
