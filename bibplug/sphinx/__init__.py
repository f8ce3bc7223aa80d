"""The Sphinx extension. A build goes through it in three steps.

``reading`` leaves placeholders in each page and a record of them in the environment, and never opens a .bib file.
``planning`` has the planner work out what every placeholder stands for, and ``freshness`` which pages that changes.
``writing`` replaces the placeholders by nodes that suit the builder.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bibplug.collector import collector_paused

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata


def setup(app: Sphinx) -> ExtensionMetadata:
    """Register the extension. Sphinx is imported only here, so that ``settings`` can be read without it."""
    with collector_paused():
        from bibplug.sphinx.extension import register

    return register(app)
