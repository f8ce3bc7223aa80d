"""Labels from a template, and the letters that tell equal labels and equal years apart."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, product
from string import ascii_lowercase

from bibplug.citing.works.works import Works
from bibplug.richtext import plain_text
from bibplug.settings.formats import PLACEHOLDER
from bibplug.tex.model import Item


def letters() -> Iterator[str]:
    """a to z, then aa, ab and so on."""
    for length in count(1):
        yield from map("".join, product(ascii_lowercase, repeat=length))


def lettered_year(year: str, letter: str) -> str:
    """2002a, but n.d.-a."""
    return year + letter if year.rstrip("}")[-1:].isdigit() else f"{year}-{letter}"


def starts_with_names(template: str) -> bool:
    """Whether labels from this template go by the authors' names."""
    return template.lower().startswith(("{surname}", "{authors}"))


def templated_labels(items: Sequence[Item], template: str, works: Works) -> dict[str, str]:
    """The label of each work that has all that the template names."""
    pieces = PLACEHOLDER.split(template)
    bearers: dict[str, list[Item]] = {}
    for item in items:
        if label := _filled(pieces, item.key, works):
            bearers.setdefault(label, []).append(item)
    taken = {*bearers, *(plain_text(item.label) for item in items if item.label)}
    labels = {}
    for label, alike in bearers.items():
        if len(alike) == 1:
            labels[alike[0].key] = label
            continue
        free = (label + letter for letter in letters() if label + letter not in taken)
        for item in sorted(alike, key=_printed_year):
            labels[item.key] = next(free)
            taken.add(labels[item.key])
    return labels


def _printed_year(item: Item) -> str:
    """If the style has its own 2002a and 2002b, the labels' letters follow those."""
    return plain_text(item.author_year.year) if item.author_year else ""


def _filled(pieces: Sequence[str], key: str, works: Works) -> str | None:
    filled = list(pieces)
    filled[1::2] = [_value(name.lower(), key, works) for name in pieces[1::2]]
    return "".join(filled) if all(filled[1::2]) else None


def _value(name: str, key: str, works: Works) -> str:
    if name == "key":
        return key
    if name == "surname":
        return works.surname(key)
    if name == "authors":
        return works.surname(key) and plain_text(works.author_year(key).short)
    if name not in ("year", "yy"):
        return works.text(key, name)
    # "In press" is no year, and would run into the name before it.
    digits = re.search(r"[0-9]{3,4}", works.text(key, "year"))
    if not digits:
        return ""
    return digits[0][-2:] if name == "yy" else digits[0]
