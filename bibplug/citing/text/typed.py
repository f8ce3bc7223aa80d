"""From a citation as it was typed in Pandoc's syntax to the planner's form of it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from bibplug.citing.model import Citation, Cited
from bibplug.citing.text.citations import TEXTUAL_FORMS
from bibplug.citing.text.locators import BRACED_LOCATOR, is_locator
from bibplug.richtext import RichText
from bibplug.richtext.operations import merged

#: Gives the rich text of a prefix or suffix, or of a part of one. The string holds markup in the host's own way.
NoteReader = Callable[[str], RichText]


class TypedWork(NamedTuple):
    """A key as typed, with its notes."""

    key: str
    suppress_author: bool
    prefix: str
    #: With the comma or space that leads up to it.
    suffix: str


def typed_citation(works: Sequence[TypedWork], form: str, read: NoteReader) -> Citation:
    """The citation with its prefixes and suffixes as rich text."""

    def shown_suffix(typed: str, in_own_brackets: bool) -> RichText:
        if braced := BRACED_LOCATOR.match(typed):
            typed = f",{braced[1]}{typed[braced.end() :]}" if braced[1].strip() else typed[braced.end() :]
        words = typed.lstrip(", \t\n")
        if not words:
            return ()
        if in_own_brackets or typed.lstrip().startswith(",") or is_locator(words):
            return read(words)
        # A suffix that starts with a space gets no separator.
        return merged([" ", *read(words)]) if typed[0].isspace() else read(words)

    cited: list[Cited] = []
    for key, suppress_author, prefix, suffix in works:
        shown = shown_suffix(suffix, form in TEXTUAL_FORMS and not cited) if suffix else ()
        cited.append(Cited(key, read(prefix) if prefix else (), shown, suppress_author, read(suffix) if suffix else ()))
    return Citation(tuple(cited), form)
