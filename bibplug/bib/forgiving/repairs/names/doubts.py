"""Names that have two plausible readings. They keep BibTeX's, and `bibplug check` points them out."""

from collections.abc import Iterator

from bibplug.bib.forgiving.repairs.names.initials import SHORT_GIVEN_NAMES
from bibplug.bib.forgiving.repairs.names.parts import (
    is_capitals,
    is_initials,
    is_organization,
    is_particle,
    is_suffix,
    may_be_organization,
    split_commas,
    split_names,
    split_words,
)


def doubts(typed: str, repaired: str) -> Iterator[str]:
    """A sentence for each such name in a repaired list."""
    names = split_names(repaired)
    # Beside "Lee, Ann", the comma of "Brinch Hansen, Per Olaf" is surely of the same kind.
    has_inverted_names = sum(len(split_commas(name)) > 1 for name in names) > 1
    for name in names:
        is_braced_by_us = name.startswith("{") and name not in typed
        if is_braced_by_us and " \\& " in name and not is_organization(name[1:-1]):
            yield f'"{name[1:-1]:.80}" is read as one name; separate people with "and", or put one name in braces'
        elif doubt := _doubt(name, has_inverted_names):
            yield f'"{name:.80}" {doubt}'


def _doubt(name: str, has_inverted_names: bool) -> str:
    parts = [split_words(part) for part in split_commas(name)]
    if not all(parts) or (len(parts) == 1 and len(parts[0]) == 1):
        return ""
    if may_be_organization(name):
        return "is read as a person; put an organization in braces"
    if len(parts) == 1:
        return _doubt_of_direct(parts[0])
    first, last = parts[0], parts[-1]
    may_be_two = len(parts) == 2 and _may_be_whole(first) and _may_be_whole(last) and not has_inverted_names
    may_be_three = len(parts) == 3 and not is_suffix(parts[1][0])
    if may_be_two or may_be_three:
        return f'is read as one person, whose surname is "{" ".join(first):.80}"; separate people with "and"'
    if last[0] in SHORT_GIVEN_NAMES and not first[-1].isupper():
        return f'is read with "{last[0]}" as a given name; put full stops after initials'
    return ""


def _doubt_of_direct(words: list[str]) -> str:
    first, last = words[0], words[-1]
    if (is_capitals(last) and len(last) < 4 and not first.isupper()) or is_initials(last):
        return f'is read with "{last}" as the surname; write "Surname, Given", or put an organization in braces'
    if is_capitals(first) and not last.isupper():
        return f'is read with "{first}" as a given name; write "Surname, Given", or put an organization in braces'
    return ""


def _may_be_whole(words: list[str]) -> bool:
    return len(words) > 1 and not is_particle(words[0]) and not is_initials(words[-1])
