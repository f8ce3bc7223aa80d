"""Finding the styles that a site names, of either kind."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bibplug.diagnostics import BibplugError, Code, Report
from bibplug.styles import StyleFile, find_style
from bibplug.url_names import is_url

if TYPE_CHECKING:
    from collections.abc import Collection

    from bibplug.csl import CslStyle

#: The names of well-known pybtex plugins, and the built-in style for each if no file has that name.
_STAND_INS = {"apa": "authoryear"}


class StyleFinder:
    """Reads each style once. Paths are relative to ``base``, and ``language`` is the site's.

    Only a URL that is ``configured``, and not just named on a page, can take a secret from the environment.
    """

    def __init__(self, base: str, report: Report, *, configured: Collection[str] = (), language: str = "") -> None:
        self._base, self._report, self._configured, self.language = base, report, configured, language
        self._bst: dict[str, StyleFile] = {}
        self._csl: dict[str, CslStyle] = {}

    @property
    def paths(self) -> list[str]:
        """The files that have been read."""
        paths = [file.name for file in self._bst.values() if not file.built_in]
        return paths + [path for style in self._csl.values() for path in style.paths]

    @property
    def from_tex(self) -> dict[str, str]:
        """The name and path of each style that was found only in the TeX installation."""
        return {name: file.name for name, file in self._bst.items() if file.from_tex}

    def is_csl(self, name: str) -> bool:
        """A URL can only be a CSL style, and the repository of those leaves the suffix off."""
        return name in self._csl or name.lower().endswith(".csl") or is_url(name)

    def require(self, name: str) -> None:
        """Raise BibplugError unless this style can be had."""
        if self.is_csl(name):
            self.csl(name)
        else:
            self.bst(name)

    def bst(self, name: str) -> StyleFile:
        """A .bst style, not yet compiled."""
        if name not in self._bst:
            try:
                self._bst[name] = find_style(name, [self._base] if self._base else [])
            except BibplugError as error:
                if name not in _STAND_INS or error.diagnostic.code is not Code.STYLE_NOT_FOUND:
                    raise
                self._bst[name] = self.bst(_STAND_INS[name])
        return self._bst[name]

    def csl(self, name: str, encoding: str | None = None) -> CslStyle:
        """A CSL style, whatever its name. Without Pandoc it cannot be had."""
        if name not in self._csl:
            from bibplug.csl import load_style, require_pandoc

            require_pandoc()
            is_configured = name in self._configured
            self._csl[name] = load_style(name, self._base, self._report, configured=is_configured, encoding=encoding)
        return self._csl[name]
