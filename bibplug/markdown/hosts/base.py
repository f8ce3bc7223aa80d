"""Plain Python-Markdown, and what all hosts share."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, NoReturn

from markdown import Markdown
from markdown.util import Registry

from bibplug.diagnostics import BibplugError, Diagnostic, Report, Severity
from bibplug.markdown.reading.tokens import DocstringStart

_LEVELS = {Severity.NOTE: logging.INFO, Severity.WARNING: logging.WARNING, Severity.ERROR: logging.ERROR}


class Page(NamedTuple):
    """The page that is being converted."""

    #: Its path in the docs folder, which tells it from every other.
    path: str = ""
    url: str = ""
    #: The file to name in warnings.
    file: str | None = None
    front_matter: Mapping[str, object] = {}
    #: The title that the site's navigation gives it, if any.
    title: str = ""
    #: For an excerpt of a blog post, the address of the page that shows the excerpt.
    excerpt_on: str | None = None
    #: Whether the host takes every link in the finished HTML as one between source files, and converts it.
    links_by_path: bool = False


class PageSource(NamedTuple):
    """A page that can be read ahead of its turn."""

    page: Page
    #: Without the front matter.
    text: str
    #: Runs Python-Markdown, with our extension, over it.
    convert: Callable[[], object]


class MessageLog(NamedTuple):
    """Where messages go."""

    report: Report
    #: Shows a line that is no warning.
    inform: Callable[[str], None]


def _logging_to(name: str) -> MessageLog:
    logger = logging.getLogger(name)
    return MessageLog(
        lambda diagnostic: logger.log(_LEVELS[diagnostic.severity], "%s", describe(diagnostic)),
        lambda message: logger.info("bibplug: %s", message),
    )


_OWN_LOG = _logging_to("bibplug")
#: MkDocs and ProperDocs show what is logged under this name, and count it for --strict.
MKDOCS_LOG = _logging_to("mkdocs.plugins.bibplug")


def describe(diagnostic: Diagnostic) -> str:
    """A diagnostic for a log that shows the severity by itself. Files below the current folder get short names."""
    location = diagnostic.location.removeprefix(os.getcwd() + os.sep)
    lead = f"bibplug: {location}: " if location else "bibplug: "
    return f"{lead}{diagnostic.message} [{diagnostic.code}]"


def named_items(items: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    """A configuration has its plugins and extensions as a mapping, or as a list of names and mappings."""
    if isinstance(items, dict):
        items = [items]
    for item in items or ():
        if isinstance(item, dict):
            yield from ((str(name), options or {}) for name, options in item.items())
        else:
            yield str(item), {}


def without_inventories(handlers: Any) -> dict[str, Any]:
    """The options of mkdocstrings' handlers, less the inventories of other sites, which it would download."""
    offline = {}
    for language, options in named_items(handlers):
        offline[language] = {name: value for name, value in options.items() if name not in ("inventories", "import")}
    return offline


def processor(registry: "Registry[Any]", name: str) -> Any:
    """Another extension's processor, or None."""
    return registry[name] if name in registry else None  # noqa: SIM401 (a registry has no get)


def processors_of(md: Markdown) -> list[Any]:
    """Those of the two kinds that hosts register."""
    return [*md.preprocessors, *md.treeprocessors]


def processor_with(md: Markdown, package: str, *attributes: str) -> Any:
    """A processor from this package that has these attributes, whatever its name, or None."""
    for each in processors_of(md):
        if type(each).__module__.startswith(f"{package}.") and all(hasattr(each, name) for name in attributes):
            return each
    return None


class Host:
    """``changed`` names a host that has been recognised, but is no longer as bibplug knows it."""

    def __init__(self, md: Markdown, log: MessageLog = _OWN_LOG, changed: str = "") -> None:
        self.md, self.log, self.changed = md, log, changed

    @property
    def base(self) -> str:
        """The folder that paths are relative to."""
        return os.getcwd()

    @property
    def language(self) -> str:
        """The site's, as a tag such as ``pt-BR``, or ""."""
        return ""

    @property
    def makes_fragment(self) -> bool:
        """Whether the result goes into a page that another converter is making, as a docstring's does."""
        return any(name in self.md.treeprocessors for name in ("mkdocstrings_ids", "markdown_exec_ids"))

    @property
    def build(self) -> object:
        """Something that is new for each build of a site, or None if there is no site."""
        return None

    def docstring(self) -> DocstringStart | None:
        """Where the docstring that mkdocstrings is converting comes from."""
        hook = getattr(processor(self.md.inlinePatterns, "mkdocs-autorefs"), "hook", None)
        if hook is None:
            return None
        context = hook.get_context()
        return DocstringStart(str(context.filepath), int(context.lineno))

    def page(self) -> Page:
        """The front matter is that of the ``meta`` extension."""
        return Page(front_matter=getattr(self.md, "Meta", None) or {})

    def read_site(self, read: Callable[[Sequence[PageSource]], object]) -> None:
        """Have ``read`` go through the site's pages, which it gets in reading order."""

    def add_anchors(self, ids: Iterable[str]) -> None:
        """Tell the host's link checker of ids that it has not seen."""

    def watch(self, paths: Iterable[str]) -> None:
        """Have the host rebuild when one of these changes."""

    def watch_pages(self) -> None:
        """Have the host convert every page again when any changes."""

    def after_last_page(self, action: Callable[[], None]) -> None:
        """With no site, each page is the last."""
        action()

    def fail(self, error: BibplugError) -> NoReturn:
        """Stop the build, in the way that shows the message best."""
        raise error
