"""How the works of a citation are joined: as the site says, or else as its style or reference style does."""

from typing import NamedTuple

from bibplug.settings import Settings


class Punctuation(NamedTuple):
    """None leaves a matter to the reference style, or to the host. A .bst style has only the defaults."""

    brackets: tuple[str, str] | None = None
    separator: str | None = None
    author_year_separator: str = ", "
    note_separator: str = ", "
    #: Between years, where works by the same authors name them once: "Wu 2001, 2004".
    year_separator: str | None = None
    sort_citations: bool | None = None
    compress_citations: bool = False
    #: Whether each work has brackets of its own: "[1], [3]".
    brackets_each: bool = False
    #: False where a citation has the authors alone, as in MLA.
    shows_year: bool = True
    #: The name of a style that cites only in footnotes, if this is one.
    note_style: str = ""

    def under(self, settings: Settings) -> "Punctuation":
        """With what the site has set in place of the style's own."""
        own = {name: value for name in _SETTINGS if (value := getattr(settings, name)) is not None}
        if not own:
            return self
        if "separator" in own:
            own["brackets_each"] = False
        if own.get("sort_citations") is False:
            own.setdefault("compress_citations", False)  # It would sort all the same.
        return self._replace(**own)


_SETTINGS = ("brackets", "separator", "author_year_separator", "note_separator", "sort_citations", "compress_citations")
