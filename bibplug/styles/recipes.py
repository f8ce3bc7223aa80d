"""Each built-in style is a list of the files in parts/, joined in order into one ordinary .bst.

BibTeX wants every function defined before its first use, and the entry types before READ. So a recipe goes: the
basics, abbreviations, names, a layout, "read", the passes that sort and label, and last how the list is written.
"""

import os
from collections.abc import Mapping
from typing import NamedTuple

_PARTS = os.path.join(os.path.dirname(__file__), "parts")


class Recipe(NamedTuple):
    description: str
    parts: tuple[str, ...]


_BASICS = ("entry", "text", "warnings", "blocks", "pages", "names/access")
_SPELLED_OUT = ("abbreviations/months_full", "abbreviations/journals_full")
_ABBREVIATED = ("abbreviations/months_short", "abbreviations/journals_short")
_CLASSIC = ("names/and", "names/list", "classic/phrases", "classic/crossrefs", "classic/types", "read")
_PLAIN_ENTRIES = (*_BASICS, *_SPELLED_OUT, "names/full", *_CLASSIC)

_BY_AUTHOR = ("credit", "order/keys", "order/classic_key", "order/by_author")
_NUMBERED = ("list/numbered", "list/write")
_ALPHA_TAGS = ("credit", "order/keys", "labels/initials", "labels/tag")
_TAGGED = ("list/tagged", "list/write")

RECIPES: Mapping[str, Recipe] = {
    "plain": Recipe(
        "numbered, sorted by author",
        (*_PLAIN_ENTRIES, *_BY_AUTHOR, *_NUMBERED),
    ),
    "unsrt": Recipe(
        "numbered, in order of citation",
        (*_PLAIN_ENTRIES, *_NUMBERED),
    ),
    "alpha": Recipe(
        "labels such as [BW02], sorted by label",
        (
            *_PLAIN_ENTRIES,
            *_ALPHA_TAGS,
            *("order/classic_key", "order/by_tag_and_year", "labels/ascii_letters", "labels/suffixes"),
            *_TAGGED,
        ),
    ),
    "abbrv": Recipe(
        "like plain, with initials and short names of months and journals",
        (*_BASICS, *_ABBREVIATED, "names/initials", *_CLASSIC, *_BY_AUTHOR, *_NUMBERED),
    ),
}

#: The name and a one-line description of each built-in style.
BUILT_IN: Mapping[str, str] = {name: recipe.description for name, recipe in RECIPES.items()}


def assemble(name: str) -> bytes:
    """Return the source of a built-in style. Real BibTeX can run it too."""
    recipe = RECIPES[name]
    heading = f"% {name}.bst, from bibplug (MIT licence): {recipe.description}.\n"
    return b"\n".join([heading.encode(), *map(_read_part, recipe.parts)])


def _read_part(part: str) -> bytes:
    with open(os.path.join(_PARTS, f"{part}.bst"), "rb") as file:
        return file.read()
