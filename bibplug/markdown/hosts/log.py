"""Where each host shows our messages."""

import logging
import os
from collections.abc import Callable
from typing import NamedTuple

from bibplug.diagnostics import Diagnostic, Report, Severity

_LEVELS = {Severity.NOTE: logging.INFO, Severity.WARNING: logging.WARNING, Severity.ERROR: logging.ERROR}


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


OWN_LOG = _logging_to("bibplug")
#: MkDocs and ProperDocs show what is logged under this name, and count it for --strict.
MKDOCS_LOG = _logging_to("mkdocs.plugins.bibplug")


def describe(diagnostic: Diagnostic) -> str:
    """A diagnostic for a log that shows the severity by itself. Files below the current folder get short names."""
    location = diagnostic.location.removeprefix(os.getcwd() + os.sep)
    lead = f"bibplug: {location}: " if location else "bibplug: "
    return f"{lead}{diagnostic.message} [{diagnostic.code}]"
