"""Each built-in style is a list of the files in parts/, joined in order into one ordinary .bst.

Order matters: BibTeX wants every function defined before its first use, and the entry types before READ. Parts that
can replace each other, such as names/full and names/initials, define the same functions.
"""

import os
from collections.abc import Mapping
from typing import NamedTuple

_PARTS = os.path.join(os.path.dirname(__file__), "parts")


class Recipe(NamedTuple):
    description: str
    #: The parts that say how an entry reads. The last is "read".
    entries: tuple[str, ...]
    #: The parts that sort, label and write the list.
    listing: tuple[str, ...]


_HELPERS = ("entry/variables", "text", "words", "warnings", "blocks", "pages", "names/access")
_BASICS = ("entry/standard_fields", *_HELPERS)
_ONLINE_BASICS = ("entry/standard_fields", "entry/online_fields", *_HELPERS, "terse", "online")

_SPELLED_OUT = ("abbreviations/months_full", "abbreviations/journals_full")
_SHORTENED = ("abbreviations/months_short", "abbreviations/journals_short")
_SHORTENED_FOR_IEEE = ("abbreviations/months_ieee", "abbreviations/journals_short")

_CLASSIC = ("names/and", "names/list", "classic/phrases", "classic/crossrefs", "classic/types", "read")
_APA = ("apa/names", "names/list", "apa/months", "access_date", "apa/phrases", "apa/types", "read")
_IEEE = ("ieee/names", "names/list", "ieee/months", "access_date", "ieee/phrases", "ieee/types", "read")

_KEYS = ("order/keys", "order/credit")
_FULL_NAME_KEYS = (*_KEYS, "order/full_names", "order/filing", "order/classic_key")
_INITIALS_KEYS = (*_KEYS, "order/initials", "order/filing", "order/classic_key")
_APA_ORDER = ("order/keys", "order/initials", "order/filing", "apa/citation", "apa/order")

_INITIALS_TAG = ("labels/initials", "labels/tag")
_SURNAME_TAG = ("labels/surname", "labels/tag")
_ALPHA_LETTERS = ("labels/ascii_letters", "labels/suffixes")
_LETTERS = ("order/gather_groups", "labels/endless_letters", "labels/suffixes", "order/restore")

_NUMBERED = ("list/count", "list/numbered", "list/write")
_TAGGED = ("list/tagged", "list/write")
_NATBIB = ("list/count", "list/natbib", "list/write")

RECIPES: Mapping[str, Recipe] = {
    "plain": Recipe(
        "numbered, sorted by author",
        (*_BASICS, *_SPELLED_OUT, "names/full", *_CLASSIC),
        (*_FULL_NAME_KEYS, "order/by_author", *_NUMBERED),
    ),
    "unsrt": Recipe(
        "numbered, in order of citation",
        (*_BASICS, *_SPELLED_OUT, "names/full", *_CLASSIC),
        _NUMBERED,
    ),
    "alpha": Recipe(
        "labels such as [BW02], sorted by label",
        (*_BASICS, *_SPELLED_OUT, "names/full", *_CLASSIC),
        (*_FULL_NAME_KEYS, *_INITIALS_TAG, "order/by_tag_and_year", *_ALPHA_LETTERS, *_TAGGED),
    ),
    "abbrv": Recipe(
        "like plain, with initials and short names of months and journals",
        (*_BASICS, *_SHORTENED, "names/initials", *_CLASSIC),
        (*_INITIALS_KEYS, "order/by_author", *_NUMBERED),
    ),
    "unsrtalpha": Recipe(
        "labels such as [BW02], in order of citation",
        (*_BASICS, *_SPELLED_OUT, "names/full", *_CLASSIC),
        (*_KEYS, *_INITIALS_TAG, "labels/tag_and_year", *_LETTERS, *_TAGGED),
    ),
    "sample": Recipe(
        "labels such as [Jones79], sorted by label, with surnames first",
        (*_BASICS, *_SPELLED_OUT, "names/surname_first", *_CLASSIC),
        (*_INITIALS_KEYS, *_SURNAME_TAG, "labels/tag_and_year", "order/by_label", *_LETTERS, *_TAGGED),
    ),
    "authoryear": Recipe(
        "cited by author and year, in the manner of APA",
        (*_ONLINE_BASICS, *_SPELLED_OUT, "names/surname_first", *_APA),
        (*_APA_ORDER, *_LETTERS, *_NATBIB),
    ),
    "ieee": Recipe(
        "IEEE's layout, numbered in order of citation",
        (*_ONLINE_BASICS, *_SHORTENED_FOR_IEEE, "names/initials", *_IEEE),
        _NUMBERED,
    ),
}

#: The name and a one-line description of each built-in style.
BUILT_IN: Mapping[str, str] = {name: recipe.description for name, recipe in RECIPES.items()}


def assemble(name: str) -> bytes:
    """Return the source of a built-in style. Real BibTeX can run it too."""
    recipe = RECIPES[name]
    heading = f"% {name}.bst, from bibplug (MIT licence): {recipe.description}.\n"
    return b"\n".join([heading.encode(), *map(_read_part, recipe.entries + recipe.listing)])


def _read_part(part: str) -> bytes:
    with open(os.path.join(_PARTS, f"{part}.bst"), "rb") as file:
        return file.read()
