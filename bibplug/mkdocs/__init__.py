"""The MkDocs plugin, which gives the Markdown extension a view of the whole site."""

from bibplug.collector import collector_paused

# Importing makes many objects and no garbage.
with collector_paused():
    import bibplug.markdown.extension  # noqa: F401
