"""Running styles, so that a broken one gets one error and gives way to another."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TypeVar

from bibplug.citing.library import Library
from bibplug.citing.model import Reference
from bibplug.diagnostics import BibplugError, Diagnostic
from bibplug.planning.records import Place
from bibplug.planning.results import Bibliography
from bibplug.settings import Settings

_T = TypeVar("_T")

#: Hears of a style that cannot be used, and its name. A host that would rather stop raises from it.
OnBrokenStyle = Callable[[Diagnostic, str], None]


class Formatter:
    """Tries the style that was asked for, then the site's, then the host's default."""

    def __init__(self, library: Library, on_broken_style: OnBrokenStyle) -> None:
        self._library, self._on_broken_style = library, on_broken_style
        self._fallbacks = (library.settings.style, type(library.settings)().style)
        self._broken: set[str] = set()
        self._failures: dict[str, BibplugError] = {}

    def prepare(self, wanted: Iterable[tuple[str, Settings, Sequence[str]]]) -> None:
        """Give each style all its lists at once. A style that fails is reported when a list comes to use it."""
        lists: defaultdict[tuple[str, Settings], list[Sequence[str]]] = defaultdict(list)
        for style, settings, keys in wanted:
            style = style or settings.style
            if keys and self._library.styles.is_csl(style):
                lists[style, settings].append(keys)
        for (style, settings), each in lists.items():
            try:
                self._library.prepare(each, style, settings)
            except BibplugError as error:
                self._failures[style] = error

    def references(self, bibliography: Bibliography, keys: Sequence[str], page_style: str) -> list[Reference]:
        """Only a plain list of the cited works takes in, as LaTeX's does, the works that these cite or crossref."""
        record = bibliography.record
        is_plain = record.is_citable and bibliography.filter is None and not record.files

        def make(style: str) -> list[Reference]:
            self._library.styles.require(style)  # Even a list with no entries should tell of a missing style.
            return self._library.make_list(
                keys,
                style,
                closed=not is_plain,
                start=bibliography.start,
                label_prefix=record.label_prefix,
                settings=bibliography.settings,
                group_by=bibliography.group_by,
                descending=bibliography.counts_down,
            )

        return self._attempt(make, record.style or page_style, record.place) or []

    def alone(self, key: str, style: str = "") -> Reference:
        """See ``Library.alone``."""
        return self._attempt(partial(self._library.alone, key), style) or Reference(key, (key,), (key,))

    def _attempt(self, use: Callable[[str], _T], wanted: str, place: Place | None = None) -> _T | None:
        for style in (wanted, *self._fallbacks):
            if not style or style in self._broken:
                continue
            try:
                if style in self._failures:
                    raise self._failures[style]
                return use(style)
            except BibplugError as error:
                self._broken.add(style)
                diagnostic = error.diagnostic
                if place and not diagnostic.file:
                    diagnostic = place.locate(diagnostic, f"style: {style}")
                self._on_broken_style(diagnostic, style)
        self._library.is_complete = False
        return None
