"""Diagnostics as Sphinx's warnings and errors."""

from collections.abc import Sequence

from sphinx.util import logging

from bibplug.diagnostics import Code, Diagnostic, Severity

_logger = logging.getLogger("bibplug")

_SLIPS = (
    Code.BAD_CROSSREF,
    Code.BAD_NAME,
    Code.BIB_SYNTAX,
    Code.ENCODING,
    Code.REPEATED_FIELD,
    Code.REPEATED_KEY,
    Code.TEX_SYNTAX,
    Code.UNDEFINED_STRING,
)
#: The wider names under which sphinxcontrib-bibtex gives these warnings, and its users suppress them.
_ALSO_CALLED = dict.fromkeys(_SLIPS, "bibfile_data_error") | {Code.KEY_CASE: "key_not_found"}


class Reporter:
    """Logs each problem of one build once, unless ``suppress_warnings`` names it."""

    def __init__(self, suppress_warnings: Sequence[str]) -> None:
        self._suppress_warnings = suppress_warnings
        #: All that were reported, suppressed or not, in order.
        self.diagnostics: dict[Diagnostic, None] = {}
        #: Whether the build must fail, even without -W.
        self.failed = False

    def warn(self, diagnostic: Diagnostic) -> None:
        """Report a problem that the output survives."""
        if self._should_log(diagnostic):
            _log(diagnostic, "warning")

    def fail(self, diagnostic: Diagnostic) -> None:
        """Report a problem that spoils the output. The build goes on, so that it shows the other problems too."""
        if self._should_log(diagnostic._replace(severity=Severity.ERROR)):
            self.failed = True
            _log(diagnostic, "error")

    def _should_log(self, diagnostic: Diagnostic) -> bool:
        if diagnostic in self.diagnostics:
            return False
        self.diagnostics[diagnostic] = None
        names = (diagnostic.code, _ALSO_CALLED.get(diagnostic.code, diagnostic.code))
        return not any(logging.is_suppressed_warning("bibtex", name, self._suppress_warnings) for name in names)


def inform(message: str) -> None:
    """Print a line that is no warning."""
    _logger.info("bibplug: %s", message)


def _log(diagnostic: Diagnostic, level: str) -> None:
    # Sphinx would take a location without a line for the name of a page.
    location = diagnostic.location if diagnostic.line else None
    lead = f"{diagnostic.file}: " if diagnostic.file and not location else ""
    _logger.log(
        level.upper(), "%s", lead + diagnostic.message, location=location, type="bibtex", subtype=diagnostic.code
    )
