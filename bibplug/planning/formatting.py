"""Running styles, so that a broken one gets one error and gives way to another."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from bibplug.citing.formatters.interface import Style
from bibplug.citing.library import Library
from bibplug.citing.lists.maker import Draft, ListRequest
from bibplug.citing.model import Reference
from bibplug.diagnostics import BibplugError, Diagnostic
from bibplug.planning.records import Place
from bibplug.settings import ReferenceStyle

_T = TypeVar("_T")

#: Hears of a style that cannot be used, and its name. A host that would rather stop raises from it.
OnBrokenStyle = Callable[[Diagnostic, str], None]


class Formatter:
    """Tries the style that was asked for, then the site's, then the host's default.

    Each ``start`` method returns the function that gives its result. The planner starts all that it can before it
    asks for any result, so that a style can do them together.
    """

    def __init__(self, library: Library, on_broken_style: OnBrokenStyle, *, follows_note_styles: bool) -> None:
        self._library, self._on_broken_style = library, on_broken_style
        self._follows_note_styles = follows_note_styles and library.settings.reference_style is ReferenceStyle.AUTO
        self._fallbacks = (library.settings.style, type(library.settings).style)
        self._broken: set[str] = set()
        #: Whether no style at all could make some list, so that a missing entry is no news.
        self.has_failed = False

    def style(self, wanted: str) -> Style | None:
        """The style that would be tried first. One that cannot be found is reported only when it has work to do."""
        for name in self._choices(wanted):
            try:
                return self._library.styles.find(name)
            except BibplugError:
                continue
        return None

    def cites_in_notes(self, wanted: str) -> bool:
        """Whether the style that would be tried first is a note style."""
        style = self.style(wanted)
        return style is not None and style.cites_in_notes

    def gives_notes(self, wanted: str) -> bool:
        """Whether a plain citation becomes a footnote under that style."""
        return self._follows_note_styles and self.cites_in_notes(wanted)

    def start_list(self, request: ListRequest, place: Place | None = None) -> Callable[[], Draft | None]:
        """The result is None if no style works."""
        return self._start(
            lambda style: self._library.start_list(replace(request, style=style)).finish, request.style, place
        )

    def start_alone(self, key: str, style: str = "") -> Callable[[], Reference]:
        """See ``Library.start_alone``."""
        finish = self._start(lambda name: self._library.start_alone(key, name), style)
        return lambda: finish() or Reference.bare(key)

    def alone(self, key: str, style: str = "") -> Reference:
        """The result of ``start_alone``, which costs nothing more if that has been called for the same work."""
        return self.start_alone(key, style)()

    def _start(
        self, start: Callable[[str], Callable[[], _T]], wanted: str, place: Place | None = None
    ) -> Callable[[], _T | None]:
        for style in self._choices(wanted):
            try:
                finish = start(style)
                break
            except BibplugError as error:
                self._give_up(style, error, place)
        else:
            self.has_failed = True
            return lambda: None

        def finish_or_fall_back() -> _T | None:
            if style not in self._broken:
                try:
                    return finish()
                except BibplugError as error:
                    self._give_up(style, error, place)
            return self._start(start, wanted, place)()

        return finish_or_fall_back

    def _choices(self, wanted: str) -> Iterator[str]:
        return (style for style in (wanted, *self._fallbacks) if style and style not in self._broken)

    def _give_up(self, style: str, error: BibplugError, place: Place | None) -> None:
        self._broken.add(style)
        diagnostic = error.diagnostic
        if place and not diagnostic.file:
            diagnostic = place.locate(diagnostic, f"style: {style}")
        self._on_broken_style(diagnostic, style)
