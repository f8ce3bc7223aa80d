"""Keeping a site current while it is served: which files to watch, and which pages --dirty must not skip."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from mkdocs.structure.files import Files, InclusionLevel

from bibplug.markdown.settings import MarkdownSettings

if TYPE_CHECKING:
    from mkdocs.livereload import LiveReloadServer


class Watcher:
    """Has the server rebuild when a .bib or .bst file changes. Until there is a server, it only keeps their names."""

    def __init__(self) -> None:
        self._server: LiveReloadServer | None = None
        self._wanted: list[str] = []
        self._watched: set[str] = set()

    def start(self, server: "LiveReloadServer") -> None:
        """The first build is over by now."""
        self._server = server
        self.renew()

    def watch(self, paths: Iterable[str]) -> None:
        """What a build has read. An edit may have named a new file."""
        self._wanted = list(paths)
        self._add()

    def renew(self) -> None:
        """Before each build, since a watch ends if its file is gone for a moment, as when a program exports it anew."""
        while self._server and self._watched:
            self._server.unwatch(self._watched.pop())
        self._add()

    def _add(self) -> None:
        for path in self._wanted:
            # A file that is gone can be seen to come back only in its folder.
            target = path if os.path.exists(path) else os.path.dirname(path)
            if self._server and target not in self._watched and os.path.exists(target):
                self._watched.add(target)
                self._server.watch(target, recursive=target == path)


def outdate_pages(files: Files, settings: MarkdownSettings) -> None:
    """Have --dirty rebuild the pages that cite or list, since their numbers depend on more than their own files."""
    signs = [sign.encode() for sign in ("@", "nocite", settings.bib_command, settings.full_bib_command)]
    for file in files.documentation_pages(inclusion=InclusionLevel.all):
        if file.is_modified():
            continue
        # A citation from a docstring or a snippet shows only in the built page.
        if any(map(file.content_bytes.__contains__, signs)) or b"bibplug-" in Path(file.abs_dest_path).read_bytes():
            os.utime(file.abs_dest_path, (0, 0))
