"""Remembering, between builds, what each written page showed."""

import json
from collections.abc import Mapping
from hashlib import blake2b
from pathlib import Path

from sphinx.application import Sphinx


def digest(value: object) -> str:
    """A short stand-in for plain data."""
    return blake2b(repr(value).encode(errors="replace"), digest_size=12).hexdigest()


class WrittenPages:
    """The fingerprints of the pages that one output folder holds.

    They are kept apart from the environment, which several builders may share and which is saved before any writing.
    """

    def __init__(self, app: Sphinx, current: Mapping[str, str]) -> None:
        self._path = Path(app.doctreedir, f"bibplug-{digest((app.builder.name, str(app.outdir)))}.json")
        self._current = current
        self._written = {page: old for page, old in self._load().items() if current.get(page) == old}
        self.outdated = [page for page in current if page not in self._written]
        self.save()  # if the build is interrupted, the next must not trust these pages either

    def note_written(self, page: str) -> None:
        """Count a page as up to date, once the build ends well."""
        if page in self._current:
            self._written[page] = self._current[page]

    def save(self) -> None:
        """Keep the fingerprints for the next build."""
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._path.write_text(json.dumps(self._written), "utf-8")

    def _load(self) -> dict[str, str]:
        try:
            return dict(json.loads(self._path.read_text("utf-8")))
        except (OSError, TypeError, ValueError):
            return {}
