"""What the environment keeps of each page. It is pickled, so a change here needs a new ``FORMAT``."""

from typing import NamedTuple

from bibplug.diagnostics import Code, Diagnostic

FORMAT = 2


class Place(NamedTuple):
    """Where something was written: in a page, a file that it includes, or a docstring."""

    file: str
    line: int | None

    def problem(self, code: Code, message: str) -> Diagnostic:
        """A warning about what stands here."""
        return Diagnostic(code, message, self.file, self.line)

    def locate(self, diagnostic: Diagnostic) -> Diagnostic:
        """The diagnostic at this place, unless it has one of its own."""
        return diagnostic if diagnostic.file else diagnostic._replace(file=self.file, line=self.line)


class Request(NamedTuple):
    """What a role asks for."""

    #: A name in ``citations.FORMS``.
    form: str
    #: The role's text: ``{see}a{p. 3},b``.
    target: str
    is_footnote: bool = False


class Mention(NamedTuple):
    """One citation on a page."""

    request: Request
    place: Place
    #: The expressions of the ``only`` directives around it.
    conditions: tuple[str, ...]
    #: How many of the page's lists come before it.
    lists_before: int


class ListOptions(NamedTuple):
    """What a ``bibliography`` directive asks for."""

    filter: str = "cited"
    #: Each file named as an argument: as written, and its absolute path.
    files: tuple[tuple[str, str], ...] = ()
    #: The keys in its body, each with its line.
    keys: tuple[tuple[str, Place], ...] = ()
    style: str = ""
    kind: str = "citation"
    enumtype: str = "arabic"
    #: None continues from the page's last list of this kind.
    start: int | None = 1
    label_prefix: str = ""
    key_prefix: str = ""
    #: What was wrong with the directive. It is kept so that every build reports it, not only the one that reads it.
    problems: tuple[Diagnostic, ...] = ()


class ListRecord(NamedTuple):
    """One ``bibliography`` directive on a page."""

    options: ListOptions
    place: Place
    conditions: tuple[str, ...]


class Heading(NamedTuple):
    """A heading or caption that cites. Sphinx copies its text for links to it."""

    #: The ids of what it heads.
    ids: tuple[str, ...]
    parts: tuple[str | Request, ...]


class PageRecord(NamedTuple):
    """All that planning needs to know of a page."""

    mentions: tuple[Mention, ...] = ()
    lists: tuple[ListRecord, ...] = ()
    headings: tuple[Heading, ...] = ()
    #: The type and target of each cross-reference that could show a heading, or lead to an entry.
    xrefs: frozenset[tuple[str, str]] = frozenset()
    #: The ids that the page has already, if it has lists whose anchors must avoid them.
    ids: frozenset[str] = frozenset()
