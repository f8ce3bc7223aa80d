"""The built-ins that measure, cut and clean a string."""

from bibplug.bst.braces import BRACE, Complain, commands, skip_group, top_level, unbalanced
from bibplug.bst.letters import FOREIGN_LETTERS, WHITE, Letters
from bibplug.patterns import lazy

_BRACES_AND_BACKSLASHES = lazy(r"[{}\\]")


def add_period(text: str) -> str:
    """``add.period$``."""
    if not text or text.rstrip("}").endswith((".", "?", "!")):
        return text
    return text + "."


def substring(text: str, start: int, length: int) -> str:
    """``substring$``. A negative start counts from the end, and then the substring ends there."""
    if length <= 0 or start == 0:
        return ""
    if start > 0:
        return text[start - 1 : start - 1 + length]
    return text[start + 1 - length : start + 1 or None]


def purify(text: str, letters: Letters) -> str:
    """``purify$``."""
    if "{\\" in text:
        text = "".join([_spell(part, letters) if part[:2] == "{\\" else part for part in top_level(text)])
    return letters.purify(text)


def sort_key(text: str, letters: Letters) -> str:
    """``purify$ "l" change.case$``, without accents."""
    return letters.lower(letters.fold(purify(text, letters)))


def _spell(special: str, letters: Letters) -> str:
    spelt = "".join([_spelling(name) + rest for name, rest in commands(special, letters)])
    return letters.purify(spelt).replace(" ", "")


def _spelling(name: str) -> str:
    if name not in FOREIGN_LETTERS:
        return ""
    return name[0] if name in ("aa", "AA") else name


def text_length(text: str, letters: Letters) -> int:
    """``text.length$``: braces do not count, and a special character counts as one."""
    if "{\\" in text:
        text = "".join(["x" if part[:2] == "{\\" else part for part in top_level(text)])
    return letters.length(text) - text.count("{") - text.count("}")


def text_prefix(text: str, count: int, letters: Letters) -> str:
    """``text.prefix$``: so many characters as ``text.length$`` counts them, with any open braces closed."""
    position = depth = 0
    while count > 0 and position < len(text):
        brace = BRACE.search(text, position)
        end = brace.start() if brace else len(text)
        plain = text[position:end]
        if not brace or letters.length(plain) >= count:
            position += letters.advance(plain, 0, count)
            break
        count -= letters.length(plain)
        position = brace.end()
        if brace[0] == "}":
            depth = max(depth - 1, 0)
        elif depth == 0 and text.startswith("\\", position):
            position, depth = skip_group(text, brace.start())
            count -= 1
        else:
            depth += 1
    return text[:position] + "}" * depth


def width(text: str, letters: Letters, complain: Complain) -> int:
    """``width$``. Outside special characters, braces and backslashes are as wide as if they were printed."""
    if "{" not in text and "}" not in text:
        return letters.width(text)
    total = position = depth = 0
    while brace := BRACE.search(text, position):
        total += letters.width(text[position : brace.start()])
        position = brace.end()
        if brace[0] == "{" and depth == 0 and text.startswith("\\", position):
            special, position, depth = _special_width(text, position, letters)
            total += special
            continue
        total += letters.width(brace[0])
        if brace[0] == "{":
            depth += 1
        elif depth:
            depth -= 1
        else:
            unbalanced(text, complain)
    if depth:
        unbalanced(text, complain)
    return total + letters.width(text[position:])


def _special_width(text: str, position: int, letters: Letters) -> tuple[int, int, int]:
    """The width from a backslash on, the end, and the braces left open. Only here does ``\\}`` not close a group."""
    total, depth = 0, 1
    while depth and position < len(text):
        if command := letters.control_sequence.match(text, position):
            total += FOREIGN_LETTERS.get(command[1], 0)
            position = command.end() if command[1] else position + 2
            while position < len(text) and text[position] in WHITE:
                position += 1
        elif text[position] in "{}":
            depth += 1 if text[position] == "{" else -1
            position += 1
        else:
            stop = _BRACES_AND_BACKSLASHES.search(text, position)
            end = stop.start() if stop else len(text)
            total += letters.width(text[position:end])
            position = end
    return total, position, depth
