"""The works of a list that may affect one another's text.

A citation gains a letter, a name or initials only beside a work with the same first author. So a list falls into
groups, most of them single works, and a group is formatted once for all the lists that have it. All groups go through
Pandoc together, each with an invisible mark that makes its citations and family names differ from any other's.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from bibplug.csl import variants, vocabulary
from bibplug.csl.references import OTHERS, Reference

#: Keys, in citation order.
Group: TypeAlias = tuple[str, ...]

#: Variation selectors: they have no letter case, and sorting passes over them.
NAME_MARKS = "".join(map(chr, range(0xE0100, 0xE0110)))
#: Around the number of the group in a citation. It is a noncharacter, so no text has it.
CITATION_MARK = "\ufdd2"


def split_list(keys: Sequence[str], references: Mapping[str, Reference], *, all_names: bool) -> list[Group]:
    """The groups of works that are joined by a first author's family name, or with ``all_names`` by any."""
    leaders = {key: key for key in keys}

    def leader(key: str) -> str:
        while leaders[key] != key:
            leaders[key] = leaders[leaders[key]]
            key = leaders[key]
        return key

    first_with_family: dict[str, str] = {}
    for key in keys:
        for name in _cited_names(references[key], all_names):
            namesake = first_with_family.setdefault(_family(name), key)
            leaders[leader(key)] = leader(namesake)
    groups: dict[str, list[str]] = {}
    for key in keys:
        groups.setdefault(leader(key), []).append(key)
    return [tuple(group) for group in groups.values()]


def has_namesakes(group: Group, references: Mapping[str, Reference], *, all_names: bool) -> bool:
    """Whether one family name comes with different given names."""
    names = [name for key in group for name in _cited_names(references[key], all_names)]
    people = {(_family(name), name.get("given")) for name in names}
    return len(people) > len({family for family, _ in people})


def _cited_names(reference: Reference, all_names: bool) -> Iterator[Mapping[str, str]]:
    if "author" not in reference:
        yield {"literal": ""}  # The style may cite it by its title, or as "Anonymous".
    variables = ["author"] if "author" in reference else vocabulary.NAMES.values()
    for variable in variables:
        names = reference.get(variable, [])
        yield from names if all_names else names[:1]


def _family(name: Mapping[str, str]) -> str:
    """Its last word, since "{van Dijk}" and "van Dijk" print alike."""
    return (name.get("family") or name["literal"]).rpartition(" ")[2].casefold()


def marked(reference: Reference, id: str, group_number: int, *, mark_names: bool) -> Reference:
    """A copy of the reference for one group."""
    copy = {**reference, "id": id, variants.GROUP: f"{CITATION_MARK}{group_number:07}{CITATION_MARK}"}
    if mark_names:
        mark = "".join(NAME_MARKS[int(digit, 16)] for digit in f"{group_number:x}")
        for variable in reference.keys() & vocabulary.NAMES.values():
            copy[variable] = [_marked_name(name, mark) for name in reference[variable]]
    return copy


def _marked_name(name: dict[str, str], mark: str) -> dict[str, str]:
    if name == OTHERS:
        return name
    part = "family" if "family" in name else "literal"
    # A full stop stays last, where Pandoc sees that it needs no second one.
    stem = name[part].rstrip(".")
    return {**name, part: stem + mark + name[part][len(stem) :]}
