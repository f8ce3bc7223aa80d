"""Reading the bibliography that Pandoc wrote."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bibplug.csl.inlines import PandocInlines, tidied
from bibplug.csl.pandoc import Json
from bibplug.richtext import RichText, plain_text
from bibplug.richtext.operations import sliced


class FormattedEntry(NamedTuple):
    """An entry, with its label taken off, since a list shows that in a column of its own."""

    body: RichText
    #: Empty if the entry starts with none.
    label: str = ""
    brackets: tuple[str, str] = ("[", "]")


def bibliography(blocks: Sequence[Json], inlines: PandocInlines, keys: Mapping[str, str]) -> dict[str, RichText]:
    """The whole text of some entries, in the style's order. ``keys`` has the key for the id of each that is wanted."""
    if not blocks or blocks[-1]["t"] != "Div":
        return {}
    entries = {}
    for entry in blocks[-1]["c"][1]:
        attributes, paragraphs = entry["c"]
        if key := keys.get(attributes[0].removeprefix("ref-")):
            entries[key] = tidied(inlines.read(paragraphs))
    return entries


def without_label(text: RichText, label: str) -> FormattedEntry:
    """Part an entry from what it starts with, such as "1." or "[Berg02]". ``label`` is the pattern of the label."""
    found = re.match(rf"([^\w\s]*)\s?({label})(\s?[^\w\s“‘„«\"']*(?=\s)|[.:)\]]*)\s*", plain_text(text))
    if not found:
        return FormattedEntry(text)
    return FormattedEntry(sliced(text, found.end()), found[2], (found[1], found[3].strip()))
