"""What one build knows before its pages are read."""

from dataclasses import replace
from functools import cached_property

from sphinx.application import Sphinx

from bibplug.citing.library import Library
from bibplug.citing.works.site_files import SiteFiles
from bibplug.settings.readers import read_flag
from bibplug.sphinx.library import open_library
from bibplug.sphinx.reporting import Reporter
from bibplug.sphinx.settings import read_settings


class Site:
    """The library of one build, and where its problems go. ``is_check`` is for ``bibplug check``."""

    def __init__(self, app: Sphinx, *, is_check: bool) -> None:
        self._app, self.is_check = app, is_check
        self.reporter = Reporter(app.config.suppress_warnings)
        self.has_myst = "myst_enable_extensions" in app.config
        try:
            self.reads_pandoc_citations = self.has_myst and read_flag(app.config.bibtex_pandoc_citations)
        except ValueError:  # It is reported with the other settings.
            self.reads_pandoc_citations = False

    @cached_property
    def library(self) -> Library:
        """Opened after the pages are read, or before that if Pandoc's syntax needs to know which words are keys."""
        config = self._app.config
        settings = read_settings(config, self.reporter.fail, self.reporter.warn)
        if self.is_check:
            settings = replace(settings, strict_entries=True)
        files = SiteFiles(str(self._app.srcdir), is_mirror=self.is_check)
        return open_library(settings, str(self._app.confdir), config.language or "", files, self.reporter)
