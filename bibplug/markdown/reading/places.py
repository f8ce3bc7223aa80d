"""Finding the line of a citation again, for a warning. Python-Markdown keeps no positions."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from bibplug.citing.text.syntax import Syntax
from bibplug.diagnostics import Diagnostic
from bibplug.markdown.hosts.base import Page
from bibplug.markdown.reading.tokens import DocstringStart
from bibplug.patterns import lazy

_FENCE = lazy(r"[ \t>]*+(`{3,}+(?!.*`)|~{3,}+)")
# Inline code, comments, escapes, and the text of links.
_NOT_CITING = lazy(r"(`++)[^`\n]++\1|<!--(?:(?!<!--|-->).)*+-->|\\@|\[[^\[\]]*+\](?=\()", re.DOTALL)
_WORD = lazy(r"[^\s,;\[\]{}@'\"]+")


class Places:
    """Finds the lines of one page's citations and commands, when asked about them in the order of the page."""

    def __init__(self, page: Page, text: str, exists: Callable[[str], object]) -> None:
        self._page, self._file, self._text, self._exists = page, page.file, text, exists
        self._sources: dict[str | None, _Source] = {}
        self._asked: Counter[str] = Counter()

    def at(self, origin: DocstringStart | None) -> "_Place":
        """The place of something in the page itself, or in a docstring."""
        return _Place(self, origin)

    def locate(self, diagnostic: Diagnostic, typed: str, origin: DocstringStart | None) -> Diagnostic:
        """The diagnostic at the next use of a key, or of an option's line."""
        file = origin.file if origin else self._file
        if file not in self._sources:
            self._sources[file] = _Source(self._read(file), self._exists)
        lines = self._sources[file].lines_of(typed)
        if origin:
            return self._in_docstring(diagnostic, lines, origin)
        uses_before = self._asked[typed]
        self._asked[typed] += 1
        line = lines[min(uses_before, len(lines) - 1)] if lines else None
        return diagnostic._replace(file=file or "<string>", line=line)

    def _in_docstring(self, diagnostic: Diagnostic, lines: list[int], origin: DocstringStart) -> Diagnostic:
        # A docstring may be shown twice, as in a summary, so counting would run on into the next one.
        line = next((each for each in lines if each >= origin.line), origin.line or None)
        shown_on = f" (in a docstring on {self._page.path})" if self._page.path else ""
        return diagnostic._replace(file=origin.file, line=line, message=diagnostic.message + shown_on)

    def _read(self, file: str | None) -> str:
        try:
            return Path(file).read_text("utf-8", "replace") if file else self._text
        except OSError:  # a generated page
            return self._text if file == self._file else ""


class _Place(NamedTuple):
    places: Places
    origin: DocstringStart | None

    def locate(self, diagnostic: Diagnostic, typed: str = "") -> Diagnostic:
        return self.places.locate(diagnostic, typed, self.origin)


class _Source:
    def __init__(self, text: str, exists: Callable[[str], object]) -> None:
        self._cited: defaultdict[str, list[int]] = defaultdict(list)
        self._mentioned: defaultdict[str, list[int]] = defaultdict(list)
        text = _NOT_CITING.sub(lambda match: re.sub(r".", " ", match[0]), _without_fences(text))
        for number, line in enumerate(text.split("\n"), 1):
            name, _, value = line.strip().partition(":")
            as_option = f"{name.replace('-', '_')}: {value.strip()}"
            for word in {line.strip(), as_option, f"{name}:", *_WORD.findall(line)}:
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
