"""What can be learned of the program that runs Python-Markdown, from the processors that it has registered.

No host is imported, since any of them may be absent.
"""

import logging
import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from markdown import Markdown
from markdown.util import Registry

from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity
from bibplug.markdown.tokens import Origin

_LEVELS = {Severity.NOTE: logging.INFO, Severity.WARNING: logging.WARNING, Severity.ERROR: logging.ERROR}


class Page(NamedTuple):
    """The page that is being converted."""

    #: Its path in the docs folder, which tells it from every other.
    path: str = ""
    url: str = ""
    #: The file to name in warnings.
    file: str | None = None
    front_matter: Mapping[str, object] = {}
    #: For an excerpt of a blog post, the address of the page that shows the excerpt.
    excerpt_on: str | None = None


def describe(diagnostic: Diagnostic) -> str:
    """A diagnostic for a log that shows the severity by itself. Files below the current folder get short names."""
    location = diagnostic.location.removeprefix(os.getcwd() + os.sep)
    return f"bibplug: {location}{': ' if location else ''}{diagnostic.message} [{diagnostic.code}]"


def log_to_mkdocs(diagnostic: Diagnostic) -> None:
    """MkDocs and ProperDocs show what is logged under this name, and count it for --strict."""
    _log(diagnostic, "mkdocs.plugins.bibplug")


def _log(diagnostic: Diagnostic, logger: str = "bibplug") -> None:
    logging.getLogger(logger).log(_LEVELS[diagnostic.severity], "%s", describe(diagnostic))


def _print(diagnostic: Diagnostic) -> None:
    print(describe(diagnostic), file=sys.stderr)


def _print_or_stop(diagnostic: Diagnostic) -> None:
    if diagnostic.severity is not Severity.NOTE:
        raise BibplugError(diagnostic.code, diagnostic.message, diagnostic.file, diagnostic.line)
    _print(diagnostic)


def processor(registry: "Registry[Any]", name: str) -> Any:
    """Another extension's processor, or None."""
    return registry[name] if name in registry else None  # noqa: SIM401 (a registry has no get)


class Host:
    """Plain Python-Markdown, and what all hosts share."""

    def __init__(self, md: Markdown) -> None:
        self.md = md

    @staticmethod
    def of(md: Markdown) -> "Host":
        """The host that made this converter."""
        if hasattr(processor(md.treeprocessors, "relpath"), "config"):
            return _MkDocs(md)
        return _Zensical(md) if "rendering_context" in md.preprocessors else Host(md)

    @property
    def base(self) -> str:
        """The folder that paths are relative to."""
        return os.getcwd()

    @property
    def report(self) -> Report:
        """Shows a diagnostic. It outlives the converter."""
        return _log

    @property
    def makes_fragment(self) -> bool:
        """Whether the result goes into a page that another converter is making, as a docstring's does."""
        return any(name in self.md.treeprocessors for name in ("mkdocstrings_ids", "markdown_exec_ids"))

    def docstring(self) -> Origin | None:
        """Where the docstring that mkdocstrings is converting comes from."""
        hook = getattr(processor(self.md.inlinePatterns, "mkdocs-autorefs"), "hook", None)
        if hook is None:
            return None
        context = hook.get_context()
        return Origin(str(context.filepath), int(context.lineno))

    def page(self) -> Page:
        """The front matter is that of the ``meta`` extension."""
        return Page(front_matter=getattr(self.md, "Meta", None) or {})

    def add_anchors(self, ids: Iterable[str]) -> None:
        """Tell the host's link checker of ids that it has not seen."""

    def watch(self, paths: Iterable[str]) -> None:
        """Have the host rebuild when one of these changes."""

    def fail(self, error: BibplugError) -> NoReturn:
        """Stop the build, in the way that shows the message best."""
        raise error


class _MkDocs(Host):
    """MkDocs or ProperDocs."""

    def __init__(self, md: Markdown) -> None:
        super().__init__(md)
        self._links: Any = md.treeprocessors["relpath"]

    @property
    def base(self) -> str:
        return os.path.dirname(os.path.abspath(self._links.config.config_file_path or "mkdocs.yml"))

    @property
    def report(self) -> Report:
        return log_to_mkdocs

    def page(self) -> Page:
        excerpt = processor(self.md.treeprocessors, "excerpt")
        file = excerpt.page.file if excerpt else self._links.file
        meta = file.page.meta if file.page else {}
        return Page(file.src_uri, file.url, file.abs_src_path or file.src_uri, meta, excerpt and excerpt.base.url)

    def add_anchors(self, ids: Iterable[str]) -> None:
        if anchors := processor(self.md.treeprocessors, "mkdocs_extract_anchors"):
            anchors.present_anchor_ids.update(ids)

    def watch(self, paths: Iterable[str]) -> None:
        watched = self._links.config.watch
        watched += [path for path in paths if path not in watched]

    def fail(self, error: BibplugError) -> NoReturn:
        package = type(self._links).__module__.partition(".")[0]
        raise sys.modules[f"{package}.exceptions"].PluginError(describe(error.diagnostic)) from None


class _Zensical(Host):
    def __init__(self, md: Markdown) -> None:
        super().__init__(md)
        self._context: Any = md.preprocessors["rendering_context"]

    @property
    def base(self) -> str:
        return os.path.abspath(str(self._context.config["root_dir"]))

    @property
    def report(self) -> Report:
        """Zensical shows no log and counts no warning of an extension, so a strict build ends at the first."""
        is_strict = self._context.config.get("strict") or not {"-s", "--strict"}.isdisjoint(sys.argv)
        return _print_or_stop if is_strict and "serve" not in sys.argv else _print

    def page(self) -> Page:
        page = self._context.page
        file = os.path.join(self.base, self._context.config["docs_dir"], page.path)
        return Page(page.path, page.url, os.path.normpath(file), page.meta)

    def watch(self, paths: Iterable[str]) -> None:
        watched = [Path(self.base, each).resolve() for each in self._context.config.get("watch", ())]
        for path in paths:
            if not any(map(Path(path).resolve().is_relative_to, watched)):
                name = os.path.relpath(path, self.base)
                message = f'add "{name}" to `watch` in the configuration, or Zensical will not see it change'
                self.report(Diagnostic(Code.BAD_SETTING, message, severity=Severity.NOTE))
