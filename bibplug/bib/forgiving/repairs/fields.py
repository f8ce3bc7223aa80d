"""Small changes to the fields of an entry, which the other repairs share."""

import re


def fill(fields: dict[str, str], name: str, *sources: str) -> None:
    """Copy the first source that has a value to a field that has none."""
    for source in sources:
        if fields.get(source) and not fields.get(name):
            fields[name] = fields[source]


def move(fields: dict[str, str], name: str, *sources: str) -> None:
    """Like `fill`, but that source is removed."""
    for source in sources:
        if fields.get(source) and not fields.get(name):
            fields[name] = fields.pop(source)


def append(fields: dict[str, str], name: str, mark: str, addition: str) -> None:
    """Add to a field, after a mark of punctuation, unless it already has that as a part of its own."""
    text = fields.get(name, "")
    if not addition or _is_a_part(addition, text):
        return
    if not text:
        fields[name] = addition
        return
    is_remark = mark == "."  # It is no part of the title, and keeps all its capitals
    if text.rstrip("}").endswith((".", ":", "?", "!")):
        mark = ""
    # Styles keep a capital after a colon, and after no other mark.
    if name != "note" and mark != ":" and addition[0].isupper():
        addition = f"{{{addition}}}" if is_remark else re.sub(r"\A\w+", r"{\g<0>}", addition)
    fields[name] = f"{text}{mark} {addition}"


def is_within(phrase: str, text: str) -> bool:
    """Whether the text has these words in a row, whatever their braces, punctuation and letter case."""
    wanted = _only_words(phrase)
    return not wanted or f" {wanted} " in f" {_only_words(text)} "


def _only_words(text: str) -> str:
    return " ".join(re.findall(r"\w+", text.replace("{", "").replace("}", "").casefold()))


def _is_a_part(addition: str, text: str) -> bool:
    """ "Optics" is a part of "Light: Optics", but not of "Geometrical Optics"."""
    before, found, after = text.lower().rpartition(addition.lower())
    if not found or after[:1].isalnum():
        return False
    return not before.rstrip(" {")[-1:].isalnum()
