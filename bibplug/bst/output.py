"""What a style writes, and its breaking into the lines of the .bbl file."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from bibplug.bst.letters import WHITE
from bibplug.patterns import lazy

#: What ``newline$`` writes. It is no line feed, since a style can write one of those without ending BibTeX's line.
NEWLINE = "\ud800"

_WIDTH = 79
_LAST_WHITE = lazy(r".*[ \t\r]", re.DOTALL)
_WHITE_RUN = lazy(r"[ \t\r]+")


class Output:
    """Writing is appending to ``pieces``. Until ``commit``, that can be undone by clearing them."""

    def __init__(self, wrap: bool) -> None:
        self.pieces: list[str] = []
        #: Characters on the unfinished line. Each piece counts one more.
        self.line_size = 0
        self._wrap = wrap
        self._unfinished: list[str] = []
        self._lines: list[str] = []

    def commit(self) -> None:
        """Lay out the lines that are complete."""
        pieces = self.pieces
        if NEWLINE in pieces:
            cut = len(pieces) - pieces[::-1].index(NEWLINE)
            self._lines.append(self._lay_out(self._unfinished + pieces[:cut]))
            self._unfinished, self.line_size = [], 0
            del pieces[:cut]
        self.line_size += sum(map(len, pieces)) + len(pieces)
        self._unfinished += pieces
        pieces.clear()

    def finish(self) -> str:
        """The file. What was written after the last ``newline$`` is lost, but for lines broken off it."""
        self.commit()
        if self._wrap:
            piece_ends = list(accumulate(map(len, self._unfinished)))
            *broken, _ = _break_line("".join(self._unfinished), 0, piece_ends)
            self._lines += [kept + "\n" for line in broken if (kept := line.rstrip(WHITE))]
        return "".join(self._lines)

    def _lay_out(self, pieces: list[str]) -> str:
        piece_ends = list(accumulate(map(len, pieces)))
        lines = []
        offset = 0
        for line in "".join(pieces).split(NEWLINE):
            if len(line) > _WIDTH and self._wrap:
                lines += [kept for part in _break_line(line, offset, piece_ends) if (kept := part.rstrip(WHITE))]
            elif (kept := line.rstrip(WHITE)) or not line:
                lines.append(kept)
            offset += len(line) + 1
        return "\n".join(lines)


def _break_line(line: str, offset: int, piece_ends: list[int]) -> Iterator[str]:
    """Break at the last white space in columns 3 to 79, or else at the first after them, and indent by two."""
    start, indent = 0, ""
    while len(line) - (margin := start - len(indent)) > _WIDTH:
        if fitting := _LAST_WHITE.match(line, margin + 3, margin + _WIDTH + 1):
            end = fitting.end()
        elif white := _WHITE_RUN.search(line, margin + _WIDTH + 1):
            end = white.end()
            if len(white[0]) > 1:
                # BibTeX drops all of this white space, but only as far as it had been written at the time.
                end = min(end, piece_ends[bisect_right(piece_ends, offset + white.start())] - offset)
        else:
            break
        yield indent + line[start:end]
        start, indent = end, "  "
    yield indent + line[start:]
