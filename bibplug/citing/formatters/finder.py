"""Finding the styles that a site names. No other code knows of which kind a style is."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from bibplug.citing.formatters.bst import BstStyle
from bibplug.citing.formatters.python.plugins import installed_style, registered_style
from bibplug.diagnostics import BibplugError, Code, Report
from bibplug.styles.search import built_in_style, find_style, is_at_hand
from bibplug.url_names import is_url

if TYPE_CHECKING:
    from collections.abc import Callable, Collection

    from bibplug.citing.formatters.interface import Style
    from bibplug.csl.pandoc import Pandoc

#: The names of well-known pybtex plugins, and the built-in style for each if nothing else has that name.
_STAND_INS = {"apa": "authoryear"}


class StyleFinder:
    """Reads each style once. Paths are relative to ``base``, and ``language`` is the site's.

    Only a URL that is ``configured``, and not just named on a page, can take a secret from the environment.
    """

    def __init__(self, base: str, report: Report, *, configured: Collection[str] = (), language: str = "") -> None:
        self._base, self._report, self._configured, self._language = base, report, configured, language
        #: The styles that have been read, by the names that they were asked for by.
        self.found: dict[str, Style] = {}

    def find(self, name: str) -> Style:
        """The style with this name, path or URL. Raises BibplugError if it cannot be had."""
        # A URL can only be a CSL style, and the repository of those leaves the suffix off.
        if name.lower().endswith(".csl") or is_url(name):
            return self.find_csl(name)
        if name not in self.found:
            self.found[name] = self._named(name)
        return self.found[name]

    def find_csl(self, name: str, encoding: str | None = None) -> Style:
        """A CSL style, whatever its name. From then on, ``find`` gives it too."""
        from bibplug.citing.formatters.csl import CslStyle
        from bibplug.csl.style import load_style

        if name not in self.found:
            is_configured = name in self._configured
            file = load_style(name, self._base, self._report, configured=is_configured, encoding=encoding)
            self.found[name] = CslStyle(file, self._language, self._pandoc)
        return self.found[name]

    def _named(self, name: str) -> Style:
        """The site's own styles come first, then the built-in ones, then a Python package's, and then TeX's."""
        if plugin := registered_style(name):
            return _python_style(name, plugin)
        directories = [self._base] if self._base else []
        if not is_at_hand(name, directories) and (plugin := installed_style(name)):
            return _python_style(name, plugin)
        try:
            return BstStyle(find_style(name, directories), name)
        except BibplugError as error:
            if name not in _STAND_INS or error.diagnostic.code is not Code.STYLE_NOT_FOUND:
                raise
            return self.find(_STAND_INS[name])

    @cached_property
    def _pandoc(self) -> Pandoc:
        """All CSL styles share it, so that it is looked for once, and one run serves them all."""
        from bibplug.csl.pandoc import Pandoc

        return Pandoc()


def _python_style(name: str, plugin: Callable[[], object]) -> Style:
    from bibplug.citing.formatters.python.style import PythonStyle

    return PythonStyle(name, plugin, BstStyle(built_in_style("unsrt"), "unsrt"))
