"""Opening the library so that it outlasts a missing file or style: each gets one error, and the build goes on."""

import os
from dataclasses import replace

from bibplug.citing.formatters.finder import StyleFinder
from bibplug.citing.library import Library
from bibplug.citing.works.site_files import SiteFiles
from bibplug.diagnostics import BibplugError, Code, Diagnostic
from bibplug.sphinx.reporting import Reporter
from bibplug.sphinx.settings import SphinxSettings

_IF_A_PYTHON_STYLE = "\nIf it is written in Python for pybtex, install its package, or register it in conf.py."


def open_library(settings: SphinxSettings, base: str, language: str, files: SiteFiles, reporter: Reporter) -> Library:
    """The site's library, with the default style in place of one that cannot be found."""
    styles = StyleFinder(base, reporter.warn, configured=[settings.style, settings.tooltips_style], language=language)
    if not _is_found(settings.style, styles, reporter):
        settings = replace(settings, style=SphinxSettings.style)
    if settings.tooltips_style and not _is_found(settings.tooltips_style, styles, reporter):
        settings = replace(settings, tooltips_style="")

    def fail(error: BibplugError) -> None:
        reporter.fail(error.diagnostic)

    return Library(settings.bibfiles, base, settings, reporter.warn, on_lost=fail, styles=styles, site_files=files)


def with_style_advice(diagnostic: Diagnostic, style: str) -> Diagnostic:
    """A name that is found nowhere is most likely that of a pybtex plugin."""
    is_path = os.path.splitext(style)[1] or os.path.dirname(style)
    if diagnostic.code is Code.STYLE_NOT_FOUND and not is_path:
        return diagnostic._replace(message=diagnostic.message + _IF_A_PYTHON_STYLE)
    return diagnostic


def _is_found(style: str, styles: StyleFinder, reporter: Reporter) -> bool:
    try:
        styles.find(style)
    except BibplugError as error:
        reporter.fail(with_style_advice(error.diagnostic, style))
        return False
    return True
