"""Where each entry and command of a file starts and stops, found without reading its fields.

A block stops where the next starts, so a slip in one entry never costs another.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from bibplug.bib import grammar
from bibplug.bib.encoding import compose
from bibplug.bib.forgiving.standard import STANDARD

COMMANDS = frozenset({"comment", "preamble", "string"})

_FIELD = r"[^\W\d][\w:.+-]*+\s*+="
# A usual head, at the start of a line, needs no further evidence.
_HEAD = re.compile(
    rf"""@(?P<usual>(?<=\n@)(?=[A-Za-z]++\{{))?\s*+(?P<type>[^\W\d][\w:.+-]*+(?:\ [^\W\d]++(?=\s*+\{{))?)?\s*+
    (?: (?P<opener>[{{(]) (?:\s*+(?P<key>[^\s,{{}}=]{{1,200}}+)\s*+(?=,))?
      | (?<=\ ) (?=[^\s,{{}}=@]{{1,200}}+,\s*+{_FIELD}) )""",
    re.VERBOSE,
)
# What follows a head that is surely an entry or command, and not an address or a mention in running text.
_SURE = re.compile(rf"""\s*+(?:[^\n,{{}}=@]{{0,200}}+[,\n]\s*+)?{_FIELD}\s*+[{{"\w]""")
_KEY = re.compile(rf"(?:\s|%[^\n]*+\n)*+((?:(?!\s{_FIELD})[^\n,{{}}]|\{{[^\n,{{}}]*+\}}){{0,1000}})")
_KEYLESS = re.compile(r"""([\w-]++)\s*+=\s*+([{"]?)""")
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


def outline(file: str, text: str) -> Iterator[Block]:
    """The blocks of a file, without its comments."""
    heads = list(_heads(text))
    starts = [0, *map(re.Match.start, heads), len(text)]
    # This runs for every entry, cited or not. With LineCounter and Block() it would take a tenth longer.
    line, make = 1, tuple.__new__
    for head, before, start, stop in zip(heads, starts, starts[1:], starts[2:], strict=False):
        line += text.count("\n", before, start)
        _, kind, opener, key = head.groups("")
        kind, body, slip = kind.lower(), head.end(), ""
        if kind in COMMANDS:
            key, body = "", head.end("opener")
        elif not (key and kind):
            key, body, slip = _odd_key(head, stop)
        if kind != "comment":
            closer = grammar.CLOSER[opener or "{"]
            yield make(Block, (kind or "misc", compose(key), closer, file, line, text, start, body, stop, slip))


def _heads(text: str) -> Iterator[re.Match[str]]:
    flat = cache(lambda: grammar.one_line(text))
    position, search, count = 0, _HEAD.search, text.count
    last: re.Match[str] | None = None
    last_end: int | None = 0  # None until it is asked for; 0 if before this head; -1 if that block is not well formed
    # find skips to the next @ far faster than a pattern does.
    while (at := text.find("@", position)) >= 0 and (head := search(text, at)):
        start = head.start()
        if last and last_end is None:
            since = last.start()
            is_closed = last["opener"] == "{" and count("{", since, start) <= count("}", since, start)
            last_end = 0 if is_closed else _end(last, flat())
        if last_end == 0 and head["usual"] is not None:
            position, last, last_end = head.end(), head, None
            yield head
        elif last_end and last_end > start:
            position = last_end
        elif text[start - 1] != "\n" and _is_commented(text, position, start):
            position = text.find("\n", start) + 1 or len(text)
        else:
            position = head.end("opener") if head["opener"] else head.end()
            if _starts_a_block(head, in_doubt=last_end == -1):
                position = head.end()
                last, last_end = head, None
                yield head


def _end(head: re.Match[str], text: str) -> int:
    """Where a block ends, or -1 if there is no telling."""
    if (head["type"] or "").lower() in COMMANDS:
        found = grammar.command_pattern(head["opener"], _DEEP).match(text, head.start("opener"))
    else:
        found = grammar.body_pattern(grammar.CLOSER[head["opener"] or "{"], _DEEP).match(text, head.end())
    return found.end() if found else -1


def _is_commented(text: str, since: int, start: int) -> bool:
    """Whether a % starts this line, or follows whatever entry ends on it."""
    line_start = text.rfind("\n", since, start) + 1
    before = text[line_start or since : start]
    if (line_start or not since or text[since - 1] == "\n") and before.lstrip().startswith("%"):
        return True
    return "%" in before[max(before.rfind("}"), before.rfind('"')) + 1 :]


def _starts_a_block(head: re.Match[str], in_doubt: bool) -> bool:
    """Tell an entry from "lee@example.org (Ann)". After a block that may be unclosed, ask for more evidence."""
    text, start, kind = head.string, head.start(), (head["type"] or "").lower()
    if not head["opener"]:
        return kind in STANDARD.types
    if kind in COMMANDS:
        return True
    if not kind or " " in kind or text[start - 1 : start].isalnum() or text[start - 1 : start] == "\\":
        return bool(_SURE.match(text, head.end("opener")))
    if in_doubt or head["opener"] == "(":
        keyed = bool(head["key"]) or head["opener"] == "{"
        return (kind in STANDARD.types and keyed) or bool(_SURE.match(text, head.end("opener")))
    return True


def _odd_key(head: re.Match[str], stop: int) -> tuple[str, int, str]:
    """The key of an entry whose head is out of the ordinary, where its fields start, and what is wrong."""
    text = head.string
    found = _KEY.match(text, head.end("opener") if head["opener"] else head.end(), stop)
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
    return " ".join(key.split()), body, "the key has a space in it" if len(key.split()) > 1 else ""
