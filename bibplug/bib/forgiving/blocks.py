"""Where each entry and command of a file starts and stops, found without reading its fields.

A block stops where the next starts, so a slip in one entry never costs another.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from bibplug.bib import grammar
from bibplug.bib.encoding import compose
from bibplug.bib.forgiving.standard import STANDARD
from bibplug.patterns import lazy

COMMANDS = frozenset({"comment", "preamble", "string"})

_FIELD = r"[^\W\d][\w:.+-]*+\s*+="
_HEAD = lazy(
    rf"""@\s*+(?P<type>[^\W\d][\w:.+-]*+(?:\ [^\W\d]++(?=\s*+\{{))?)?\s*+
    (?: (?P<opener>[{{(]) (?:\s*+(?P<key>[^\s,{{}}=]{{1,200}}+)\s*+(?=,))?
      | (?<=\ ) (?=[^\s,{{}}=@]{{1,200}}+,\s*+{_FIELD}) )""",
    re.VERBOSE,
)
# What follows a head that is surely an entry or command, and not an address or a mention in running text.
_SURE = lazy(rf"""\s*+(?:[^\n,{{}}=@]{{0,200}}+[,\n]\s*+)?{_FIELD}\s*+[{{"\w]""")
_KEY = lazy(rf"(?:\s|%[^\n]*+\n)*+((?:(?!\s{_FIELD})[^\n,{{}}]|\{{[^\n,{{}}]*+\}}){{0,1000}})")
_KEYLESS = lazy(r"""([\w-]++)\s*+=\s*+([{"]?)""")
_DEEP = 12


class Block(NamedTuple):
    """An entry or command. `text` is the whole file's, and its fields lie between `body` and `stop`."""

    type: str
    key: str
    closer: str
    file: str
    line: int
    text: str
    start: int
    body: int
    stop: int
    #: What is wrong with the part before the fields, if anything.
    slip: str


def find_blocks(file: str, text: str) -> list[Block]:
    """The blocks of a file, without its comments."""
    heads = list(_heads(text))
    starts = [head.start() for head in heads]
    stops = [*starts[1:], len(text)]
    blocks = []
    line, counted_to = 1, 0
    for head, start, stop in zip(heads, starts, stops, strict=False):
        line += text.count("\n", counted_to, start)
        counted_to = start
        kind, opener, key = head.groups("")
        kind = kind.lower()
        body, slip = head.end(), ""
        if kind == "comment":
            continue
        if kind in COMMANDS:
            key, body = "", head.end("opener")
        elif not (key and kind):
            key, body, slip = _odd_key(head, stop)
        closer = ")" if opener == "(" else "}"
        blocks.append(Block(kind or "misc", compose(key), closer, file, line, text, start, body, stop, slip))
    return blocks


def _heads(text: str) -> Iterator[re.Match[str]]:
    """Each "@type{key" that starts a block, and is not inside another block, a comment or running text."""
    one_line = cache(lambda: grammar.one_line(text))
    search = _HEAD.search
    position = 0
    unfinished: re.Match[str] | None = None  # The head of the last block, until we have looked for its end
    in_doubt = False  # Whether the last block is ill formed, so that we may still be inside it
    # find skips to the next @ far faster than a pattern does.
    while (at := text.find("@", position)) >= 0 and (head := search(text, at)):
        start = head.start()
        if unfinished:
            end = _end(unfinished, start, one_line)
            unfinished = None
            in_doubt = end is None
            if end is not None and end > start:
                position = end
                continue
        if text[start - 1] != "\n" and _is_commented(text, position, start):
            position = text.find("\n", start) + 1 or len(text)
        elif _starts_a_block(head, in_doubt):
            position = head.end()
            unfinished = head
            yield head
        elif head["opener"]:
            position = head.end("opener")
        else:
            position = head.end()


def _end(head: re.Match[str], next_head: int, one_line: Callable[[], str]) -> int | None:
    """A place by which a block has ended, or None if there is no telling."""
    text, start, opener = head.string, head.start(), head["opener"]
    if opener == "{" and text.count("{", start, next_head) <= text.count("}", start, next_head):
        return next_head
    if (head["type"] or "").lower() in COMMANDS:
        found = grammar.command_pattern(opener, _DEEP).match(one_line(), head.start("opener"))
    else:
        found = grammar.body_pattern(grammar.CLOSER[opener or "{"], _DEEP).match(one_line(), head.end())
    return found.end() if found else None


def _is_commented(text: str, since: int, start: int) -> bool:
    """Whether a % starts this line, or follows whatever entry ends on it."""
    line_start = text.rfind("\n", since, start) + 1
    before = text[line_start or since : start]
    is_whole_line = line_start > 0 or since == 0 or text[since - 1] == "\n"
    if is_whole_line and before.lstrip().startswith("%"):
        return True
    last_delimiter = max(before.rfind("}"), before.rfind('"'))
    return "%" in before[last_delimiter + 1 :]


def _starts_a_block(head: re.Match[str], in_doubt: bool) -> bool:
    """Tell an entry from "lee@example.org (Ann)". After a block that may be unclosed, ask for more evidence."""
    kind, opener, key = head.groups("")
    if not opener:
        return kind.lower() in STANDARD.types
    text, start = head.string, head.start()
    before = text[start - 1 : start]
    is_odd = not kind or " " in kind or before.isalnum() or before == "\\"
    if opener == "{" and not is_odd and not in_doubt:
        return True
    kind = kind.lower()
    if kind in COMMANDS:
        return True
    if not is_odd and kind in STANDARD.types and (key or opener == "{"):
        return True
    return bool(_SURE.match(text, head.end("opener")))


def _odd_key(head: re.Match[str], stop: int) -> tuple[str, int, str]:
    """The key of an entry whose head is out of the ordinary, where its fields start, and what is wrong."""
    text = head.string
    key_start = head.end("opener") if head["opener"] else head.end()
    found = _KEY.match(text, key_start, stop)
    assert found
    key, body = found[1].partition(" %")[0].rstrip(), found.start(1)
    if head["opener"] == "(" and key.endswith(")") and "(" not in key:
        key = key[:-1]
    field = _KEYLESS.match(text, body, stop)
    if not key or (field and (field[2] or field[1].lower() in STANDARD.fields)):
        return "", body, "the entry has no key"
    body += len(key)
    if not head["opener"]:
        return key, body, 'there is no "{" after the entry\'s type'
    if not head["type"]:
        return key, body, "the entry has no type, so it is read as @misc"
    words = key.split()
    slip = "the key has a space in it" if len(words) > 1 else ""
    return " ".join(words), body, slip
