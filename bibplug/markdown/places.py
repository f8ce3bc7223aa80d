"""Finding the line of a citation again, for a warning. Python-Markdown keeps no positions."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path

from bibplug.markdown.syntax import Syntax
from bibplug.markdown.tokens import Origin

_FENCE = re.compile(r"[ \t>]*+(`{3,}+(?!.*`)|~{3,}+)")
# Inline code, comments, escapes, and the text of links.
_NOT_CITING = re.compile(r"(`++)[^`\n]++\1|<!--(?:(?!<!--|-->).)*+-->|\\@|\[[^\[\]]*+\](?=\()", re.DOTALL)
_WORD = re.compile(r"[^\s,;\[\]{}@'\"]+")


class Places:
    """Gives the lines of one page's citations and commands, when asked about them in the order of the page."""

    def __init__(self, file: str | None, text: str, exists: Callable[[str], object]) -> None:
        self._file, self._text, self._exists = file, text, exists
        self._sources: dict[str | None, _Source] = {}
        self._asked: Counter[tuple[Origin | None, str]] = Counter()

    def of(self, word: str, origin: Origin | None = None) -> tuple[str | None, int | None]:
        """The file and line of the next use of a key, or of a command or option's line."""
        file = origin.file if origin else self._file
        if file not in self._sources:
            self._sources[file] = _Source(self._read(file), self._exists)
        lines = self._sources[file].lines_of(word)
        if origin:
            # A docstring may be shown twice, as in a summary, so counting would run on into the next one.
            index = bisect_left(lines, origin.line)
            return file, lines[index] if index < len(lines) else origin.line or None
        index = self._asked[origin, word]
        self._asked[origin, word] += 1
        return file, lines[min(index, len(lines) - 1)] if lines else None

    def _read(self, file: str | None) -> str:
        try:
            return Path(file).read_text("utf-8", "replace") if file else self._text
        except OSError:  # a generated page
            return self._text if file == self._file else ""


class _Source:
    def __init__(self, text: str, exists: Callable[[str], object]) -> None:
        self._cited: defaultdict[str, list[int]] = defaultdict(list)
        self._mentioned: defaultdict[str, list[int]] = defaultdict(list)
        text = _NOT_CITING.sub(lambda match: re.sub(r".", " ", match[0]), _without_fences(text))
        for number, line in enumerate(text.split("\n"), 1):
            for word in {line.strip(), *_WORD.findall(line)}:
                self._mentioned[word].append(number)
        syntax, first_line = Syntax(exists), 1
        for paragraph in text.split("\n\n"):
            line_number, position = first_line, 0
            for found in syntax.find(paragraph):
                for work in found.works:
                    at = max(paragraph.find(work.key, max(position, found.start), found.end), position, found.start)
                    line_number, position = line_number + paragraph.count("\n", position, at), at
                    self._cited[work.key].append(line_number)
            first_line += paragraph.count("\n") + 2

    def lines_of(self, word: str) -> list[int]:
        return self._cited.get(word) or self._mentioned.get(word, [])


def _without_fences(text: str) -> str:
    lines, fence = [], ""
    for line in text.split("\n"):
        match = _FENCE.match(line)
        lines.append("" if fence or match else line)
        if match and match[1].startswith(fence):
            fence = "" if fence else match[1]
    return "\n".join(lines)
