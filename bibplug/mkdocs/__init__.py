"""The MkDocs plugin, which gives the Markdown extension a view of the whole site."""

from importlib import import_module

from bibplug.collector import collector_paused

# Importing makes many objects and no garbage. The inner parts come first, since deeply nested imports are slower.
with collector_paused():
    for _part in ("tex", "bst", "bib.forgiving.database", "citing.library", "markdown.extension"):
        import_module(f"bibplug.{_part}")
