"""Citations as pages have them, and references as lists show them."""

from enum import Enum, auto
from typing import NamedTuple

from bibplug.citing.text.punctuation import Punctuation
from bibplug.richtext import RichText
from bibplug.richtext.operations import merged
from bibplug.settings import ReferenceStyle
from bibplug.tex.model import AuthorYear


class Cited(NamedTuple):
    """One work in a citation, with the notes around it."""

    key: str
    prefix: RichText = ()
    #: Follows the note separator, unless it starts with a space or with punctuation.
    suffix: RichText = ()
    #: Pandoc's ``-@key``: the sentence has named the authors already.
    suppress_author: bool = False
    #: The suffix with the comma and braces that Pandoc's syntax had, if it was written in that syntax.
    typed_suffix: RichText = ()


class Citation(NamedTuple):
    """One place on a page that cites."""

    works: tuple[Cited, ...]
    #: A name in ``citations.FORMS``.
    form: str = "p"


class InNote(Enum):
    """Whether a citation stands in one of the author's own footnotes."""

    NO = auto()
    FIRST = auto()
    #: After some other text of the footnote.
    LATER = auto()


class PlacedCitation(NamedTuple):
    """A citation, with what a style needs to know of its place in order to write "ibid." or a short form."""

    #: Its keys are as the .bib files spell them.
    citation: Citation
    #: That of its footnote. Citations in the running text are counted as if each had one.
    note_number: int
    in_note: InNote = InNote.NO


class StyledCitation(NamedTuple):
    """A citation as a style wrote it."""

    #: With a ``Ref`` for each work that it links.
    text: RichText
    #: What a note style puts in the footnote whose mark follows the text.
    note: RichText = ()


class Reference(NamedTuple):
    """One entry, as one list shows it."""

    key: str
    #: Without brackets. ``list_label`` says whether a list shows it.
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
    #: What stands on either side of the label in its list.
    label_brackets: tuple[str, str] = ("[", "]")
    #: Whether the settings have a template for its label.
    is_label_asked_for: bool = False

    @classmethod
    def bare(cls, key: str) -> "Reference":
        """For a work that no style could write."""
        return cls(key, (key,), (key,))

    @property
    def list_label(self) -> RichText:
        """The label as its list shows it, such as "[1]" or "1.". A list that goes by author shows none unasked."""
        if self.reference_style.by_author and not self.is_label_asked_for:
            return ()
        return merged([self.label_brackets[0], *self.label, self.label_brackets[1]])
