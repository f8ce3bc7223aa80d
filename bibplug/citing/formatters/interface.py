"""What a list needs of a style, whatever its kind."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from bibplug.bib.model import Entry
from bibplug.citing.model import PlacedCitation, StyledCitation
from bibplug.citing.text.punctuation import Punctuation, sets_punctuation
from bibplug.citing.works.people import changed_names
from bibplug.citing.works.works import Works
from bibplug.diagnostics import BibplugError, Code
from bibplug.richtext import RichText
from bibplug.settings import Detail, LinkKind, ReferenceStyle, Settings
from bibplug.tex.model import Item

#: As ``min_crossrefs``, it lets no work join a list.
NEVER = sys.maxsize


@dataclass(frozen=True, eq=False)
class Job:
    """One run of a style over some entries. All that varies from run to run has been decided by the caller."""

    #: The database, with the list's settings and the listener for faults.
    works: Works
    #: In the order of citation.
    keys: tuple[str, ...]
    min_crossrefs: int = NEVER
    #: Gives the order in which to write the keys, from the style's own. Labels are settled before it is called.
    arrange: Callable[[Sequence[str]], Sequence[str]] | None = None
    max_authors: int = 0
    name_format: str = ""
    #: TeX to print in place of the years of some works, such as "2002a".
    years: Mapping[str, str] = field(default_factory=dict)
    #: In reading order. Only a style that ``writes_citations`` is given any.
    citations: tuple[PlacedCitation, ...] = ()

    def changed_fields(self, entry: Entry) -> dict[str, str]:
        """The names and year of an entry, where the style should see other ones than the database has."""
        year = {"year": self.years[entry.key]} if entry.key in self.years else {}
        if not (self.max_authors or self.name_format):
            return year
        return year | changed_names(entry, self.max_authors, self.name_format)


@dataclass(frozen=True)
class Written:
    """What a style made of a job."""

    items: Sequence[Item]
    #: Whether the style sorts by what the entries say, and does not just keep the order of citation.
    is_sorted: bool = False
    #: What stands on either side of a label in the list.
    label_brackets: tuple[str, str] = ("[", "]")
    #: The text with its names, for items that have a dash in their place, if the style can give it at no cost.
    full_bodies: Mapping[str, RichText] = field(default_factory=dict)
    #: One for each of the job's citations, or none at all. None leaves a citation to our own code.
    citations: Sequence[StyledCitation | None] = ()


class Style(ABC):
    """A style that has been found. The defaults suit one that only writes entries."""

    #: How messages name it.
    name: str
    #: The local files that its results depend on.
    paths: Sequence[str] = ()
    #: A line for the end of a build, about where the style was found.
    remark = ""
    #: What to add to its entries, unless the settings say otherwise.
    details: Sequence[Detail] = ()
    #: The links to add where it printed none, unless the settings say otherwise.
    links: tuple[str, ...] = tuple(LinkKind)
    #: Whether an entry in which it has printed a link gets no other, unless the settings ask for them.
    adds_no_second_link = False
    #: How it cites, or AUTO if only its items can tell.
    reference_style = ReferenceStyle.AUTO
    #: How our own code should join the works of a citation.
    punctuation = Punctuation()
    #: Such a style also tells works apart by itself, as by 2002a and 2002b.
    writes_citations = False
    cites_in_notes = False
    #: False for a note style that describes no list, whose notes say everything.
    has_list = True
    #: Whether it pays to give it the lists of many pages together.
    is_slow_to_start = False

    @abstractmethod
    def start(self, job: Job) -> Callable[[], Written]:
        """Take in a job, and return the function that gives its result. Either step may raise BibplugError.

        All the jobs of a plan are started before any result is asked for, so a style can do them in one go.
        """

    def is_overruled_by(self, settings: Settings) -> bool:
        """Whether the settings ask for citations in another form than the style's own."""
        has_other_form = settings.reference_style not in (ReferenceStyle.AUTO, self.reference_style)
        return has_other_form or bool(settings.label_template) or sets_punctuation(settings)

    def bbl(self, job: Job) -> str:
        """The text that BibTeX would write for a job."""
        raise BibplugError(Code.BAD_SETTING, "only a .bst style writes a .bbl; choose another format")
