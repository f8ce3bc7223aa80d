"""Patterns for names and templates for labels. Both are data: they are checked here, and never evaluated."""

import re

from bibplug.diagnostics import did_you_mean
from bibplug.patterns import lazy
from bibplug.settings.readers import FIELD_NAME, ExplainedError, read_text

#: The names of the common patterns, in the notation of BibTeX's ``format.name$``.
NAME_FORMATS = {
    "initials": "{f.~}{vv~}{ll}{, jj}",
    "surname_first": "{vv~}{ll}{, ff}{, jj}",
    "surname_initials": "{vv~}{ll}{, f.}{, jj}",
}
#: A place in a template for labels. Splitting by it leaves the names at the odd indexes.
PLACEHOLDER = lazy(rf"\{{({FIELD_NAME})\}}")

_LONGEST = 200
_NAME_PARTS = ("f", "ff", "v", "vv", "l", "ll", "j", "jj")


def read_name_format(value: object) -> str:
    """One of the names, or one of BibTeX's patterns. "" leaves names to the style."""
    pattern = _read_short_text(value)
    if not pattern or pattern in NAME_FORMATS:
        return pattern
    if "{" not in pattern:
        raise ExplainedError(
            f'must be one of {", ".join(NAME_FORMATS)}, or a BibTeX pattern such as "{{vv~}}{{ll}}{{, f.}}", '
            f'not "{pattern}"{did_you_mean(pattern, NAME_FORMATS)}'
        )
    parts = [letters for letters in _letters_of_groups(pattern) if letters]
    if not parts:
        raise ExplainedError(f'names no part of a name, such as {{ff}} or {{ll}}: "{pattern}"')
    for letters in parts:
        if letters.lower() not in _NAME_PARTS:
            raise ExplainedError(
                f'has "{letters}" in a group of "{pattern}", where only one of {", ".join(_NAME_PARTS)} can stand'
            )
    return pattern


def _letters_of_groups(pattern: str) -> list[str]:
    """For each outermost group, what lies from its first letter to its last, leaving out the groups inside it."""
    groups: list[str] = []
    depth = 0
    for character in pattern:
        depth += (character == "{") - (character == "}")
        if depth < 0:
            break
        if depth == 1 and character == "{":
            groups.append("")
        elif depth == 1:
            groups[-1] += character if character.isalpha() else " "
    if depth:
        raise ExplainedError(f'has a brace without a partner: "{pattern}"')
    return [group.strip() for group in groups]


def read_label_format(value: object) -> str:
    """Text with the names of fields in braces. "" leaves labels to the style."""
    template = _read_short_text(value)
    pieces = PLACEHOLDER.split(template)
    literal, names = "".join(pieces[::2]), "".join(pieces[1::2])
    # Dots and colons are refused, since whoever writes one expects Python's attributes and formats.
    if re.search("[{}]", literal) or re.search("[.:]", names):
        raise ExplainedError(f'can have only the name of a field between braces, as in "{{year}}": "{template}"')
    if template and not names:
        raise ExplainedError(f'must name a field in braces, as in "{{surname}}{{year}}", not "{template}"')
    return template


def _read_short_text(value: object) -> str:
    text = read_text(value)
    if len(text) > _LONGEST:
        raise ExplainedError(f"is longer than {_LONGEST} characters")
    return text
