"""Sorting a list by fields, and gathering its entries into groups."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from bibplug.bib.forgiving.standard import MONTHS
from bibplug.citing.works.people import NAME_FIELDS, folded
from bibplug.citing.works.works import Works
from bibplug.patterns import lazy
from bibplug.settings.words import Words

#: Words and numbers in turn, so that "9" comes before "10". It is empty for an entry that lacks the value.
_SortKey: TypeAlias = tuple[str | int, ...]

_DATE_FIELDS = ("year", "date")
_TO_APPEAR = lazy(r"press|appear|forthcoming|submitted|accepted|prep|review", re.IGNORECASE)
_AFTER_EVERY_YEAR = 10_000


class Group(NamedTuple):
    """Entries under one heading."""

    heading: str
    keys: list[str]


def sorted_keys(keys: Sequence[str], order: Sequence[str], works: Works) -> list[str]:
    """By each field in turn, and otherwise as they were. Entries that lack a field come last in either direction."""
    keys = list(keys)
    for term in reversed(order):
        values = {key: _sort_key(key, term.removeprefix("-"), works) for key in keys}
        having = sorted(filter(values.get, keys), key=values.__getitem__, reverse=term.startswith("-"))
        keys = having + [key for key in keys if not values[key]]
    return keys


def grouped(keys: Sequence[str], field: str, order: Sequence[str], works: Works, words: Words) -> list[Group]:
    """The groups of keys that are sorted by ``order`` already. Years go newest first, unless it starts with them."""
    field = field.lower()
    members: dict[str, list[str]] = {}
    for key in keys:
        members.setdefault(_heading(key, field, works, words), []).append(key)
    others = members.pop("", [])
    groups = [Group(*group) for group in members.items()]
    if field in _DATE_FIELDS and not (order and order[0].removeprefix("-") in _DATE_FIELDS):
        groups.sort(key=lambda group: _year(group.keys[0], works), reverse=True)
    if others:
        # An entry may have "Other" as its value.
        namesakes = [key for group in groups if group.heading == words["other"] for key in group.keys]
        groups = [group for group in groups if group.heading != words["other"]]
        groups.append(Group(words["other"], namesakes + others))
    return groups


def _heading(key: str, field: str, works: Works, words: Words) -> str:
    if field == "type":
        return words.type_heading(works.kind(key))
    if field not in _DATE_FIELDS:
        return key if field == "key" else works.text(key, field)
    year = _year(key, works)
    if year == _AFTER_EVERY_YEAR:
        return works.text(key, "year").capitalize()
    return str(year) if year else ""


def _sort_key(key: str, field: str, works: Works) -> _SortKey:
    if field in _DATE_FIELDS:
        year = _year(key, works)
        return (year, _month(key, works), _day(key, works)) if year else ()
    if field == "month":
        month = _month(key, works)
        return (month,) if month else ()
    if field in NAME_FIELDS:
        return tuple(map(folded, works.filed_names(key, field)))
    if field == "type":
        return (works.kind(key).replace("inbook", "incollection"),)
    return _naturally(key if field == "key" else works.text(key, field))


def _naturally(text: str) -> _SortKey:
    pieces = re.split(r"([0-9]{1,18})", folded(text).lstrip("\"'“‘([ "))
    return tuple(int(piece) if index % 2 else piece for index, piece in enumerate(pieces)) if text else ()


def _year(key: str, works: Works) -> int:
    """0 if it is unknown. A work that is yet to appear is the newest."""
    year = works.field(key, "year") or ""
    if digits := re.search(r"[0-9]{4}", year) or re.search(r"[0-9]{1,3}", year):
        return int(digits[0])
    return _AFTER_EVERY_YEAR if _TO_APPEAR.search(year) else 0


def _month(key: str, works: Works) -> int:
    month = (works.field(key, "month") or "").lower()
    return next((number for number, name in enumerate(MONTHS, 1) if name in month), 0)


def _day(key: str, works: Works) -> int:
    day = re.match(r"([0-9]{1,2})", works.field(key, "day") or "")
    day = day or re.match(r"[0-9]{4}-[0-9]{2}-([0-9]{2})", works.field(key, "date") or "")
    return int(day[1]) if day else 0
