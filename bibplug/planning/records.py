"""What a page asks for. Sphinx pickles ``ListRecord``, so a change to that needs a new ``sphinx.records.FORMAT``."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, Protocol

from bibplug.citing.model import Citation
from bibplug.diagnostics import BibplugError, Diagnostic


class Place(Protocol):
    """Where something was written."""

    def locate(self, diagnostic: Diagnostic, typed: str = "") -> Diagnostic:
        """The diagnostic with this file and line. ``typed`` is the key, or ``option: value``, that it is about."""


def located(place: Place, error: BibplugError, typed: str) -> Diagnostic:
    """An error in something that a page has, as a warning at that place. The rest of the page is kept."""
    return place.locate(Diagnostic(error.diagnostic.code, error.diagnostic.message), typed)


class CitationRecord(NamedTuple):
    """One citation, with its keys as typed."""

    citation: Citation
    place: Place
    #: How many of the page's lists come before it.
    lists_before: int = 0
    #: False if it shows its entries by itself, as a footnote does, or if this output leaves it out.
    leads_to_list: bool = True
    #: Whether its works count as cited, for lists and filters.
    is_counted: bool = True
    #: Whether this output has it.
    is_visible: bool = True
    #: Whether it asks for a footnote under any style.
    is_footnote: bool = False
    #: Which of the page's places for footnotes would take its notes. With None, it shares those of any place.
    note_group: int | None = None
    #: The name of the author's own footnote that it stands in, or "".
    own_note: str = ""
    #: Whether it is the first thing in that footnote.
    opens_own_note: bool = False


class OwnNote(NamedTuple):
    """One of the author's own numbered footnotes."""

    name: str
    #: How many of the page's citations come before its first mark.
    citations_before: int


class ListRecord(NamedTuple):
    """One list that a page asks for."""

    place: Place
    #: None for a list of the cited works.
    filter: str | None = None
    #: Keys to list besides, as typed.
    keys: tuple[tuple[str, Place], ...] = ()
    #: The only files to take entries from: for each, what to say if the site lacks it, and its ``source_identity``.
    files: tuple[tuple[str, str], ...] = ()
    style: str = ""
    #: None goes on from the page's last list of the same series.
    start: int | None = 1
    series: str = ""
    #: False for a list that shows no labels, so that no citation can lead to it.
    is_citable: bool = True
    #: Whether this output has it.
    is_visible: bool = True
    label_prefix: str = ""
    #: Pages cite its entries with this before the key.
    key_prefix: str = ""
    #: The name and text of each of ``SHARED_LIST_OPTIONS`` that it sets.
    options: tuple[tuple[str, str], ...] = ()


class PageRecord(NamedTuple):
    """A page's citations and lists, each in reading order."""

    citations: Sequence[CitationRecord] = ()
    lists: Sequence[ListRecord] = ()
    #: Works that count as cited after the others, as the .bib files spell their keys.
    added_keys: Sequence[str] = ()
    #: The style of the lists that name none.
    style: str = ""
    #: The ids that the page has already.
    ids: Collection[str] = ()
    #: For messages about the whole page.
    file: str | None = None
    #: In the order of their first marks.
    own_notes: Sequence[OwnNote] = ()
    #: The numbers that the author has given to notes, which no other note can have.
    fixed_note_numbers: Collection[int] = ()
    #: Whether the added works get footnotes, and no place in a list.
    notes_added_keys: bool = False
    #: Keys, as typed, that the host may give to ``Plan.cite`` although they do not count as cited.
    linked_keys: Sequence[str] = ()
