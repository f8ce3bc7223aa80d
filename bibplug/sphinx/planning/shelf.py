"""The library, made to outlast a missing file or a broken style: each gets one error, and the build goes on."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TypeVar

from bibplug.bib.forgiving.database import Database
from bibplug.citing.library import Library
from bibplug.citing.model import Reference
from bibplug.citing.sources import is_url
from bibplug.diagnostics import BibplugError, Code, Diagnostic
from bibplug.sphinx.records import Place
from bibplug.sphinx.reporting import Reporter
from bibplug.sphinx.settings import SphinxSettings
from bibplug.styles import find_style

_T = TypeVar("_T")

_LAST_RESORT = SphinxSettings().style
_NO_PYTHON_STYLES = (
    "\nA style written in Python for pybtex cannot run in bibplug. Name a built-in style or a .bst file, and adjust "
    "it with bibtex_max_authors, bibtex_key_as_label, bibtex_newest_first, bibtex_highlight_names, "
    "bibtex_show_fields and bibtex_links."
)


class Shelf:
    """A site's library."""

    def __init__(self, settings: SphinxSettings, base: str, reporter: Reporter) -> None:
        self._reporter = reporter
        self._broken_styles: set[str] = set()
        self._settings = settings
        #: False if entries were lost to an error that has been reported, so that a missing key is no news.
        self.is_complete = settings.bibfiles is not None
        found = self._attempt(settings.style, None, partial(find_style, directories=[base]), fall_back=False)
        settings = settings if found else replace(settings, style=_LAST_RESORT)
        try:
            self.library = Library(settings.bibfiles or (), base, settings, reporter.warn, on_lost=self._lose)
        except BibplugError as error:
            self._lose(error)
            self.library = Library([], base, settings, reporter.warn)
        self._attempt(settings.tooltips_style, None, self.library.style_file, fall_back=False)
        self._files = {_identity(file.name): file for file in self.library.files}
        self._keys_in = cache(self._read_keys)

    def _lose(self, error: BibplugError) -> None:
        self.is_complete = False
        self._reporter.fail(error.diagnostic)

    def keys_in(self, path: str) -> frozenset[str] | None:
        """The keys of one of the site's files, or None if it has no such file."""
        return self._keys_in(_identity(path)) if _identity(path) in self._files else None

    def _read_keys(self, name: str) -> frozenset[str]:
        return frozenset(filter(None, map(self.library.database.find, Database([self._files[name]]).keys)))

    def make_list(
        self, keys: Sequence[str], style: str, place: Place, *, closed: bool, start: int, label_prefix: str
    ) -> list[Reference]:
        """See ``Library.make_list``."""

        def make(name: str) -> list[Reference]:
            self.library.style_file(name)  # even a list with no entries should tell of a missing style
            return self.library.make_list(keys, name, closed=closed, start=start, label_prefix=label_prefix)

        return self._attempt(style, place, make) or []

    def alone(self, key: str, style: str = "") -> Reference:
        """See ``Library.alone``."""
        return self._attempt(style, None, partial(self.library.alone, key)) or Reference(key, (key,), (key,))

    def _attempt(
        self, style: str, place: Place | None, use: Callable[[str], _T], *, fall_back: bool = True
    ) -> _T | None:
        """Use a style, or else the site's, or else the default one."""
        for name in (style, self._settings.style, _LAST_RESORT) if fall_back else (style,):
            if name and name not in self._broken_styles:
                try:
                    return use(name)
                except BibplugError as error:
                    self._broken_styles.add(name)
                    diagnostic = _with_advice(error.diagnostic, name)
                    self._reporter.fail(place.locate(diagnostic) if place else diagnostic)
        self.is_complete = self.is_complete and not fall_back
        return None


def _identity(name: str) -> str:
    return name if is_url(name) else os.path.realpath(name)


def _with_advice(diagnostic: Diagnostic, style: str) -> Diagnostic:
    is_path = style.endswith(".bst") or os.path.dirname(style)
    if diagnostic.code is Code.STYLE_NOT_FOUND and not is_path:
        return diagnostic._replace(message=diagnostic.message + _NO_PYTHON_STYLES)
    return diagnostic
