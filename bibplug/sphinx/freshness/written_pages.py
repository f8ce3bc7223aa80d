"""Remembering, between builds, what each written page showed."""

import json
from collections.abc import Mapping, Set
from hashlib import blake2b
from pathlib import Path

from sphinx.application import Sphinx


def digest(value: object) -> str:
    """A short stand-in for plain data."""
    return blake2b(repr(value).encode(errors="replace"), digest_size=12).hexdigest()


class WrittenPages:
    """For each page that one output folder holds, the fingerprints of the pages whose citations it shows.

    Those are its own, and any that an extension copied from, as for a list of to-dos. They are kept apart from the
    environment, which several builders may share and which is saved before any writing.
    """

    def __init__(self, app: Sphinx, current: Mapping[str, str]) -> None:
        self._path = Path(app.doctreedir, f"bibplug-{digest((app.builder.name, str(app.outdir)))}.json")
        self._current = current
        self._up_to_date = {page: shown for page, shown in self._load().items() if shown.items() <= current.items()}
        self._just_written: set[str] = set()
        self.outdated = [page for page in current if page not in self._up_to_date]
        self.save({})  # if the build is interrupted, the next must not trust these pages either

    def note_written(self, page: str) -> None:
        """Count a page as up to date, once the build ends well."""
        if page in self._current:
            self._just_written.add(page)

    def save(self, copied_from: Mapping[str, Set[str]]) -> None:
        """Keep the fingerprints for the next build."""
        for page in self._just_written:
            sources = {page, *copied_from.get(page, ())}
            self._up_to_date[page] = {source: self._current[source] for source in sources if source in self._current}
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._path.write_text(json.dumps(self._up_to_date), "utf-8")

    def _load(self) -> dict[str, dict[str, str]]:
        try:
            return {page: dict(shown) for page, shown in json.loads(self._path.read_text("utf-8")).items()}
        except (AttributeError, OSError, TypeError, ValueError):
            return {}
