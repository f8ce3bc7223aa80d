"""Citations and bibliographies for Sphinx and MkDocs, formatted by real BibTeX styles.

The names in ``__all__`` are the whole public API. Every submodule is private.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bibplug.diagnostics import BibplugError, Diagnostic
from bibplug.version import __version__

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from os import PathLike

    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

    from bibplug.writers.json_entries import JsonEntry

__all__ = ["BibplugError", "Diagnostic", "__version__", "render", "setup"]


def render(
    *bib_files: str | PathLike[str],
    cite: Iterable[str] | None = None,
    report: Callable[[Diagnostic], None] = lambda _: None,
    **settings: object,
) -> list[JsonEntry]:
    """Format entries as ``bibplug render --to json`` does: those in ``cite``, or else all.

    ``settings`` are those that both hosts share, such as ``style``. ``report`` is called with each warning. A problem
    that leaves no list, such as a missing file, raises BibplugError.
    """
    from bibplug.citing.library import Library
    from bibplug.settings import Settings
    from bibplug.settings.readers import read_text
    from bibplug.writers.json_entries import to_json_entry

    library = Library(list(map(read_text, bib_files)), "", Settings.read(settings), report, everything=True)
    if cite is None:
        cite = "*"
    keys = library.resolve_all([cite] if isinstance(cite, str) else cite)
    return list(map(to_json_entry, library.make_list(keys, cited=False)))


def setup(app: Sphinx) -> ExtensionMetadata:
    """What Sphinx calls for ``extensions = ["bibplug"]``."""
    from bibplug import sphinx

    return sphinx.setup(app)
