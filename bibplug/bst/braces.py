"""Groups in braces, and BibTeX's "special characters": groups at the top level that start with a backslash."""

from collections.abc import Callable, Iterator

from bibplug.bib.grammar import braced
from bibplug.bst.letters import Letters
from bibplug.diagnostics import Code, Severity
from bibplug.patterns import lazy

#: Takes a fault that a built-in finds in a string, in BibTeX's words.
Complain = Callable[[Code, Severity, str], None]

BRACE = lazy(r"[{}]")
_SHALLOW_GROUP = lazy(f"({braced(3)})")


def unbalanced(text: str, complain: Complain) -> None:
    """Complain of one brace that has no partner."""
    complain(Code.STYLE_WARNING, Severity.WARNING, f'"{text}" isn\'t a brace-balanced string')


def skip_group(text: str, start: int, depth: int = 0) -> tuple[int, int]:
    """From an opening brace to just past its partner, or to the end. Also gives how many braces are still open."""
    if not depth and (match := _SHALLOW_GROUP.match(text, start)):
        return match.end(), 0
    for brace in BRACE.finditer(text, start):
        depth += 1 if brace[0] == "{" else -1
        if depth <= 0:
            return brace.end(), depth
    return len(text), depth


def top_level(text: str) -> list[str]:
    """Plain text and groups in turn, with plain text at both ends. A stray ``}`` counts as a group."""
    parts = _SHALLOW_GROUP.split(text)
    plain = "".join(parts[::2])
    if "{" not in plain and "}" not in plain:
        return parts
    parts = []
    position = 0
    while brace := BRACE.search(text, position):
        start = brace.start()
        end = skip_group(text, start)[0] if brace[0] == "{" else start + 1
        parts += text[position:start], text[start:end]
        position = end
    return [*parts, text[position:]]


def left_open(group: str) -> int:
    """How many braces. Only the last group of a text can leave any, and a stray ``}`` gives -1."""
    return group.count("{") - group.count("}")


def commands(special: str, letters: Letters) -> Iterator[tuple[str, str]]:
    """Each control sequence of a special character, with the text up to the next. The name of ``\\'`` is empty."""
    parts = letters.control_sequence.split(special)
    return zip(parts[1::2], parts[2::2], strict=True)
