"""Plain Python-Markdown, and what all hosts share."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, NoReturn

from markdown import Markdown
from markdown.util import Registry

from bibplug.diagnostics import BibplugError
from bibplug.markdown.hosts.log import OWN_LOG, MessageLog
from bibplug.markdown.project import Project
from bibplug.markdown.reading.tokens import DocstringStart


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

    @property
    def is_in_site(self) -> bool:
        """False for an excerpt, and for a text that is no page of a site."""
        return bool(self.path) and self.excerpt_on is None


class PageSource(NamedTuple):
    """A page that can be read ahead of its turn."""

    page: Page
    #: Without the front matter.
    text: str
    #: Gives its HTML, with our tokens in it.
    convert: Callable[[], str]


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

    def __init__(self, md: Markdown, log: MessageLog = OWN_LOG, changed: str = "") -> None:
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
    def docs_dir(self) -> str:
        """The folder of the site's pages and files, or "" if there is no site."""
        return ""

    @property
    def keeps_tokens(self) -> bool:
        """Whether the result is read later, as a docstring's is with the page that it goes into."""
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

    @property
    def shows_pages_at_once(self) -> bool:
        """Whether anything may take a copy of a page as soon as it is converted."""
        return True

    def page(self) -> Page:
        """The front matter is that of the ``meta`` extension."""
        return Page(front_matter=getattr(self.md, "Meta", None) or {})

    def sources(self, project: Project) -> Iterator[PageSource]:
        """The site's pages in reading order."""
        return iter(())

    def add_anchors(self, ids: Iterable[str]) -> None:
        """Tell the host's link checker of ids that it has not seen."""

    def with_assets(self, html: str, page: Page) -> str:
        """A page with the stylesheet and the script. An excerpt loses its end, so it has them first."""
        from bibplug.markdown.writing.assets import embedded_assets

        return f"{html}\n{embedded_assets()}" if page.excerpt_on is None else f"{embedded_assets()}\n{html}"

    def after_page(self, project: Project) -> None:
        """Watch the files that have been read, and after the last page give the closing lines."""
        project.newly_read()
        project.inform()

    def fail(self, error: BibplugError) -> NoReturn:
        """Stop the build, in the way that shows the message best."""
        raise error
