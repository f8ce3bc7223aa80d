"""Citations as pages have them, and references as lists show them."""

from collections.abc import Sequence
from typing import NamedTuple

from bibplug.citing.text.punctuation import Punctuation
from bibplug.richtext import RichText
from bibplug.settings import ReferenceStyle, Settings
from bibplug.tex.model import AuthorYear


class Cited(NamedTuple):
    """One work in a citation, with the notes around it."""

    key: str
    prefix: RichText = ()
    #: Follows the note separator, unless it starts with a space.
    suffix: RichText = ()
    #: Pandoc's ``-@key``: the sentence has named the authors already.
    suppress_author: bool = False


class Citation(NamedTuple):
    """One place on a page that cites."""

    works: tuple[Cited, ...]
    #: A name in ``citations.FORMS``.
    form: str = "p"


class Reference(NamedTuple):
    """One entry, as one list shows it."""

    key: str
    #: Without brackets. A list shows it unless ``reference_style.by_author``.
    label: RichText
    #: ``Ref`` nodes in it lead to entries of the same list.
    body: RichText
    #: How to cite it; never AUTO, and the same for a whole list.
    reference_style: ReferenceStyle = ReferenceStyle.LABEL
    #: Its place in the list, counted from the list's first number.
    number: int = 1
    #: Whether the label is that number, perhaps after a prefix.
    numbered: bool = False
    #: Always there if ``reference_style.by_author``.
    author_year: AuthorYear | None = None
    #: The name and text of each field shown under the entry. ``Words.caption`` gives a caption.
    shown_fields: tuple[tuple[str, RichText], ...] = ()
    #: The text for a "Copy BibTeX" button, if the site has them.
    bibtex: str = ""
    #: The heading of its group as plain text, in a list that is grouped. The entries of one group stand together.
    group: str = ""
    #: The style's own way of citing.
    punctuation: Punctuation = Punctuation()
    #: The text with its names, where ``body`` has a dash for those of the entry before it.
    full_body: RichText = ()


class Survey:
    """What ``bibplug check`` learns of a site from its host."""

    def __init__(self, sources: Sequence[str], base: str, settings: Settings, used_keys: frozenset[str]) -> None:
        #: The .bib files and URLs, as configured.
        self.sources = sources
        #: The folder that they are relative to.
        self.base = base
        self.settings = settings
        #: The keys that pages cite or list, as the .bib files spell them.
        self.used_keys = used_keys
