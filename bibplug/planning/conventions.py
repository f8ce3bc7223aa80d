"""Where hosts differ on purpose. Each follows the tool that its users come from; the defaults are Sphinx's."""

from collections.abc import Callable
from enum import Enum, StrEnum, auto
from typing import NamedTuple


class Scope(StrEnum):
    """Whose citations a list of the cited works holds."""

    #: Those on its page, since the last such list.
    PAGE = "page"
    SITE = "site"


class Borrowing(Enum):
    """Which list on another page a citation leads to, if its own page has none that holds the work."""

    #: The nearest in the tree of pages.
    NEAREST = auto()
    #: The first in reading order, passing over lists whose filters keep them for other pages.
    FIRST = auto()
    NONE = auto()


class Unlisted(Enum):
    """What becomes of a cited work that no list holds."""

    #: It shows as an unknown key does, with a warning.
    MISSING = auto()
    #: A list is added at the end of its page.
    APPENDED = auto()
    #: It is cited by author and year, with a message.
    BY_AUTHOR = auto()


class AnchorScheme(NamedTuple):
    """How ids are spelled. Links into a site depend on them, so each host keeps its own for good."""

    #: Whether all pages become one file, with one set of ids.
    is_one_file: bool = False
    #: The id that the site wants for an entry, from its key and its list's number on the page, or "".
    custom_entry: Callable[[str, int], str] = lambda key, number: ""
    #: The id that the site wants for a list, from its number on the page, or "".
    custom_list: Callable[[int], str] = lambda number: ""
    #: Whether an entry takes its list's number whenever its id is in use, or only when another entry has it.
    numbers_any_clash: bool = True
    #: Whether the id of a work's first citation on a page has a count, as those of later ones have.
    counts_first_citation: bool = True
    #: Whether a citation has an id even if no back-link leads to it.
    marks_every_citation: bool = False


class Conventions(NamedTuple):
    """A host's rules."""

    scope: Scope = Scope.SITE
    borrowing: Borrowing = Borrowing.NEAREST
    #: Whether a list of the cited works wins over a filtered list, even a nearer one.
    prefers_cited_lists: bool = False
    unlisted: Unlisted = Unlisted.MISSING
    #: Ends the message about a work that no list holds.
    unlisted_advice: str = ""
    #: Ends the message about a work that only a list without labels holds.
    unlabelled_advice: str = ""
    #: Ends the message about two works under one label.
    label_advice: str = ""
    #: Whether a plain citation becomes a footnote under a note style.
    follows_note_styles: bool = True
    #: Whether footnote marks stand as they were typed. Otherwise they are set as a superscript citation is.
    has_plain_marks: bool = True
    #: Whether to warn of a work in two lists, and of two works under one label.
    warns_of_duplicates: bool = True
    #: Whether the numbers in one citation ascend, where the settings do not say.
    sorts_numbers: bool = True
    #: False for an output that cannot show any.
    has_backlinks: bool = True
    anchors: AnchorScheme = AnchorScheme()
