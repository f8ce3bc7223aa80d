"""Which keys, abbreviations and preambles the files hold. An entry's fields are read when first asked for."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

from bibplug import limits
from bibplug.bib import grammar
from bibplug.bib.encoding import compose, decode_with_doubt
from bibplug.bib.forgiving.abbreviations import Definition
from bibplug.bib.forgiving.blocks import COMMANDS, Block, find_blocks
from bibplug.bib.forgiving.raw_entry import RawEntry, bare, problem
from bibplug.bib.model import BibFile
from bibplug.diagnostics import Code, Diagnostic


class Catalog:
    """The entries of all the files, by key."""

    def __init__(self, files: Sequence[BibFile]) -> None:
        self.raw_entries: dict[str, RawEntry] = {}
        self.definitions: list[Definition] = []
        self.preambles: list[RawEntry] = []
        self.diagnostics: list[Diagnostic] = []
        #: For an entry, those that have its key too, or would have in another letter case.
        self.namesakes: dict[RawEntry, list[RawEntry]] = {}
        self._folded: dict[str, RawEntry] = {}
        self._keyless = 0
        blocks = chain.from_iterable(map(self._blocks, files))
        for order, block in enumerate(blocks):
            if block.type in COMMANDS:
                self._add_command(RawEntry(block, order))
            else:
                self._add_entry(RawEntry(block, order))

    def find(self, key: str) -> RawEntry | None:
        """The entry with this key, or else with this key in another letter case, or else with this alias."""
        if key in self.raw_entries:
            return self.raw_entries[key]
        key = compose(key)
        return self.raw_entries.get(key) or self._folded.get(key.casefold()) or self._aliases.get(key.casefold())

    def _blocks(self, file: BibFile) -> list[Block]:
        if len(file.data) > limits.FILE_SIZE:
            self._note(Code.LIMIT, f"the file is larger than {limits.FILE_SIZE:,} bytes", file.name, None)
            return []
        text, doubtful_line = decode_with_doubt(file.data)
        if doubtful_line:
            message = "the file is not valid Unicode, so some characters were guessed; save it as UTF-8"
            self._note(Code.ENCODING, message, file.name, doubtful_line)
        blocks = find_blocks(file.name, grammar.plain_white(text))
        if not blocks:
            self._note_no_entries(file.name, text)
        return blocks

    def _note_no_entries(self, file: str, text: str) -> None:
        from bibplug.bib.foreign import conversion_advice

        if advice := conversion_advice(text, file):
            self._note(Code.BIB_SYNTAX, f"the file is {advice}", file, 1)
        elif re.search(r"(?m)^[ \t]*+[^%\s]", text) and "@comment" not in text.lower():
            self._note(Code.BIB_SYNTAX, "the file has no entries; is it in BibTeX's format?", file, 1)

    def _note(self, code: Code, message: str, file: str, line: int | None) -> None:
        self.diagnostics.append(problem(code, message, file, line))

    def _add_command(self, raw: RawEntry) -> None:
        block = raw.block
        if block.type == "preamble":
            self.preambles.append(raw)
        else:
            for name, typed in raw.typed.items():
                self.definitions.append(Definition(name, typed, raw.order, block.file, block.line))
        self.diagnostics += raw.slips()

    def _add_entry(self, raw: RawEntry) -> None:
        if not raw.key:
            self._keyless += 1
            raw.key = f"unkeyed-{self._keyless}"
        first = self._folded.setdefault(raw.key.casefold(), raw)
        if first is not raw:
            first = self.raw_entries.get(raw.key, first)
            if first.key == raw.key:
                self.namesakes.setdefault(first, []).append(raw)
                return
            if first.says_the_same(raw):
                return
            self.namesakes[raw] = [first]
        self.raw_entries[raw.key] = raw

    @cached_property
    def _aliases(self) -> dict[str, RawEntry]:
        """biblatex's ``ids``. Only the entries that mention that word are read."""
        aliases: dict[str, RawEntry] = {}
        for raw in self.raw_entries.values():
            block = raw.block
            if "ids" not in block.text[block.body : block.stop].lower():
                continue
            for alias in bare(raw.typed.get("ids", "{}")).split(","):
                aliases.setdefault(compose(alias.strip()).casefold(), raw)
        aliases.pop("", None)
        return aliases
