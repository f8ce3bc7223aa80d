r"""The block processor, which turns ``\bibliography`` and its options into a token."""

import re
from functools import lru_cache
from xml.etree.ElementTree import Element, SubElement

from markdown import util
from markdown.blockprocessors import BlockProcessor

from bibplug.markdown.reading import tokens
from bibplug.markdown.reading.conversion import Conversion
from bibplug.markdown.reading.reader import LIST_OPTIONS
from bibplug.patterns import lazy

_OPTION = lazy(rf"\n(?: ++([\w-]+)|({'|'.join(LIST_OPTIONS)})):(.*)")


def read_options(text: str, position: int) -> tuple[dict[str, str], int]:
    """The options on the lines after a command that ends at this position, and where they end."""
    options = {}
    while option := _OPTION.match(text, position):
        name = option[1] or option[2]
        options[name.replace("-", "_")] = option[3].strip()
        position = option.end()
    return options, position


@lru_cache
def _command_line(*commands: str) -> re.Pattern[str]:
    # A command that looks like HTML, such as <!-- references -->, is a placeholder by now.
    choices = "|".join([*map(re.escape, commands), util.HTML_PLACEHOLDER_RE.pattern])
    return re.compile(rf"^ {{0,3}}({choices}) *$", re.MULTILINE)


class CommandProcessor(BlockProcessor):
    """A command has a line to itself. Lines such as ``filter: ...`` may follow it."""

    def __init__(self, conversion: Conversion) -> None:
        super().__init__(conversion.md.parser)
        self._conversion = conversion

    def test(self, parent: Element, block: str) -> bool:
        return self._search(block) is not None

    def run(self, parent: Element, blocks: list[str]) -> None:
        block = blocks.pop(0)
        command = self._search(block)
        assert command is not None
        if before := block[: command.start()].rstrip("\n"):
            self.parser.parseBlocks(parent, [before])
        options, end = read_options(block, command.end())
        full = self._typed(command) == self._conversion.project.settings.full_bib_command
        typed = tokens.TypedList(full, tuple(options.items()), self._conversion.host.docstring())
        SubElement(parent, "div").text = util.AtomicString(tokens.write(tokens.Kind.LIST, self._typed(command), typed))
        if rest := block[end:].lstrip("\n"):
            blocks.insert(0, rest)

    def _search(self, block: str) -> re.Match[str] | None:
        settings = self._conversion.project.settings
        commands = (settings.bib_command, settings.full_bib_command)
        if not (util.STX in block or commands[0] in block or commands[1] in block):
            return None
        return next((line for line in _command_line(*commands).finditer(block) if self._typed(line) in commands), None)

    def _typed(self, line: re.Match[str]) -> str:
        return str(self.parser.md.htmlStash.rawHtmlBlocks[int(line[2])]).strip() if line[2] else line[1]
