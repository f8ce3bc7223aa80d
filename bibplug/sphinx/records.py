"""What the environment keeps of each page. It is pickled, so a change here needs a new ``FORMAT``."""

from typing import NamedTuple

from bibplug.citing.model import Cited
from bibplug.diagnostics import Code, Diagnostic
from bibplug.planning.records import ListRecord
from bibplug.sphinx.syntax import parse_works

FORMAT = 5


class SourcePlace(NamedTuple):
    """Where something was written: in a page, a file that it includes, or a docstring."""

    file: str
    line: int | None

    def problem(self, code: Code, message: str) -> Diagnostic:
        """A warning about what stands here."""
        return Diagnostic(code, message, self.file, self.line)

    def locate(self, diagnostic: Diagnostic, typed: str = "") -> Diagnostic:
        """The diagnostic at this place, unless it has one of its own."""
        return diagnostic if diagnostic.file else diagnostic._replace(file=self.file, line=self.line)


class Request(NamedTuple):
    """What a role, or a citation in Pandoc's syntax, asks for."""

    #: A name in ``citations.FORMS``.
    form: str
    #: The role's text: ``{see}a{p. 3},b``.
    target: str
    is_footnote: bool = False
    #: Only Pandoc's syntax has these, and then ``target`` is the citation as it was typed.
    typed_works: tuple[Cited, ...] = ()

    @property
    def works(self) -> tuple[Cited, ...]:
        """There are none if a role's text is malformed."""
        return self.typed_works or parse_works(self.target)


class Mention(NamedTuple):
    """One citation on a page."""

    request: Request
    place: SourcePlace
    #: The expressions of the ``only`` directives around it.
    conditions: tuple[str, ...]
    #: How many of the page's lists come before it.
    lists_before: int
    #: See ``CitationRecord``.
    note_group: int | None = None
    own_note: str = ""
    opens_own_note: bool = False


class OwnMark(NamedTuple):
    """A mark of one of the author's own footnotes."""

    #: The id of the note.
    name: str
    citations_before: int
    #: The expressions of the ``only`` directives around it.
    conditions: tuple[str, ...]


class ListDirective(NamedTuple):
    """One ``bibliography`` directive."""

    #: What it asks of the planner. Its series is the kind of list.
    record: ListRecord
    enumtype: str
    #: What was wrong with it. That is kept so that every build reports it, not only the one that reads the page.
    problems: tuple[Diagnostic, ...]
    #: The expressions of the ``only`` directives around it.
    conditions: tuple[str, ...] = ()
    #: The id of the section that it stands in, and of the next section in that one; "" for none.
    section: str = ""
    next_section: str = ""


class Heading(NamedTuple):
    """A heading or caption that cites. Sphinx copies its text for links to it."""

    #: The ids of what it heads.
    ids: tuple[str, ...]
    parts: tuple[str | Request, ...]


class FrontMatterField(NamedTuple):
    """One field of the front matter of a MyST page."""

    name: str
    values: tuple[str, ...]
    place: SourcePlace


class DoctreeRecord(NamedTuple):
    """All that planning needs to know of a page."""

    mentions: tuple[Mention, ...] = ()
    lists: tuple[ListDirective, ...] = ()
    headings: tuple[Heading, ...] = ()
    #: The type and target of each cross-reference that could show a heading, or lead to an entry.
    xrefs: frozenset[tuple[str, str]] = frozenset()
    #: The ids that the page has already, if it has lists whose anchors must avoid them.
    ids: frozenset[str] = frozenset()
    #: The author's own footnotes, if the page cites.
    own_marks: tuple[OwnMark, ...] = ()
    fixed_note_numbers: frozenset[int] = frozenset()
    #: Each word after an @ that was looked up in order to read the page, and whether it was a key.
    keys_asked: tuple[tuple[str, bool], ...] = ()
    #: The keys in citations such as ``[@key]`` that stayed text, since the site has not asked for that syntax.
    unread: tuple[tuple[str, SourcePlace], ...] = ()
    #: Those of Pandoc's fields that the front matter has.
    front_matter: tuple[FrontMatterField, ...] = ()
