"""A site's settings and library."""

import os
import threading
from collections.abc import Mapping
from pathlib import Path

from bibplug.citing.formatters.finder import StyleFinder
from bibplug.citing.library import Library
from bibplug.citing.works.site_files import SiteFiles
from bibplug.citing.works.sources import source_path
from bibplug.diagnostics import BibplugError, Code, Diagnostic
from bibplug.markdown.hosts.log import MessageLog
from bibplug.markdown.settings import read_settings


def silence(diagnostic: Diagnostic) -> None:
    """For a reading of a page whose faults another reading reports."""


class Project:
    """The options, and the files that they name, as they were when it was made. Raises BibplugError."""

    def __init__(
        self, options: Mapping[str, object], base: str, log: MessageLog, language: str = "", docs_dir: str = ""
    ) -> None:
        self.base, self._log = base, log
        self.settings = read_settings(options, log.report)
        self.report = self.settings.filtered(log.report)
        configured = (self.settings.style, self.settings.csl_file or "")
        styles = StyleFinder(base, self.report, configured=configured, language=language)
        if self.settings.csl_file:
            from bibplug.markdown.csl_file import with_csl_file, without_csl_file

            if options.get("style") is None:
                self.settings = with_csl_file(self.settings, styles, base, self.report)
            else:
                self.settings = without_csl_file(self.settings, base, self.report)
        self.folders = [source_path(folder, base) for folder in self.settings.bib_dir]
        self.sources = self._list_sources()
        self._in_folders = set(self.sources[len(self.settings.bib_file) :])
        files = SiteFiles(docs_dir) if docs_dir else None
        self.library = Library(self.sources, base, self.settings, self.report, styles=styles, site_files=files)
        #: Held while the library is at work, since a server may convert pages in several threads.
        self.lock = threading.RLock()
        self._stamps: dict[str, object] = {}
        self._told: set[str] = set()
        self._lines_given: set[str] = set()
        self._note_files()

    @property
    def watched_paths(self) -> list[str]:
        """The files and folders that the results so far depend on."""
        files = [path for path in self.library.watched_paths if path not in self._in_folders]
        return [os.path.abspath(path) for path in (*self.folders, *files)]

    def newly_read(self) -> list[str]:
        """Those of ``watched_paths`` that no earlier call gave. From now on, ``is_current`` looks at them too."""
        self._note_files()
        paths = [path for path in self.watched_paths if path not in self._told]
        self._told.update(paths)
        return paths

    def inform(self) -> None:
        """Give those of the library's closing lines that have not been given."""
        for line in self.library.information():
            if line not in self._lines_given:
                self._lines_given.add(line)
                self._log.inform(line)

    def is_current(self) -> bool:
        """Whether no file has changed, come or gone since it was read."""
        unchanged = all(_stamp(path) == stamp for path, stamp in self._stamps.items())
        return unchanged and self._list_sources() == self.sources

    def _note_files(self) -> None:
        self._stamps |= {path: _stamp(path) for path in self.library.watched_paths if path not in self._stamps}

    def _list_sources(self) -> list[str]:
        sources = list(self.settings.bib_file)
        for folder in self.folders:
            if not os.path.isdir(folder):
                raise BibplugError(Code.BIBFILE_ERROR, f"cannot find the folder of bib_dir: looked for {folder}")
            # A name that starts with a dot is an editor's lock file, or macOS's metadata.
            sources += sorted(str(path) for path in Path(folder).rglob("[!.]*.bib") if path.is_file())
        return sources


def _stamp(path: str) -> object:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
