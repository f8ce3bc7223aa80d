"""How the works of a citation are joined: as the site says, or else as its style or reference style does."""

from typing import NamedTuple

from bibplug.citing.text.locators import needs_separator
from bibplug.richtext import RichText, plain_text
from bibplug.richtext.operations import joined, merged, sliced
from bibplug.settings import Settings
from bibplug.tex.model import AuthorYear

_SETTINGS = ("brackets", "separator", "author_year_separator", "note_separator", "sort_citations", "compress_citations")


class Punctuation(NamedTuple):
    """None leaves a matter to the reference style, or to the host. A .bst style has only the defaults."""

    brackets: tuple[str, str] | None = None
    separator: str | None = None
    author_year_separator: str | None = None
    note_separator: str = ", "
    sort_citations: bool | None = None
    compress_citations: bool = False
    #: Whether each work has brackets of its own: "[1], [3]".
    brackets_each: bool = False
    #: Whether the site chose the separator, which then stands even where it is hard to read.
    is_separator_set: bool = False

    def under(self, settings: Settings) -> "Punctuation":
        """With what the site has set in place of the style's own."""
        own = {name: value for name in _SETTINGS if (value := getattr(settings, name)) is not None}
        if not own:
            return self
        if "separator" in own:
            own |= {"brackets_each": False, "is_separator_set": True}
        if own.get("sort_citations") is False:
            own.setdefault("compress_citations", False)  # Making ranges would sort the works all the same.
        return self._replace(**own)

    def with_notes(self, prefix: RichText, text: RichText, suffix: RichText) -> RichText:
        """The text for a work between its notes."""
        if not (prefix or suffix):
            return text
        before_suffix = self.note_separator if needs_separator(plain_text(suffix)) else ""
        return joined([joined([prefix, text], " "), suffix], before_suffix)

    def names_and_year(self, named: AuthorYear, *, all_names: bool = False, no_year: RichText = ()) -> RichText:
        """Such as "Berg and Wu, 2002a", joined as the style does unless the site says otherwise."""
        names = named.long if all_names else named.short
        if named.joined and self.author_year_separator is None:
            short = plain_text(named.short)
            if names == named.short or not plain_text(named.joined).startswith(short):
                return named.joined
            return merged([*names, *sliced(named.joined, len(short))])
        separator = ", " if self.author_year_separator is None else self.author_year_separator
        return joined([names, named.year or no_year], separator)


def sets_punctuation(settings: Settings) -> bool:
    """Whether the site says how the works of a citation are joined, sorted or bracketed."""
    return any(getattr(settings, name) is not None for name in _SETTINGS)
