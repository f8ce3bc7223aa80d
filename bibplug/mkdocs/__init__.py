"""The MkDocs plugin, which gives the Markdown extension a view of the whole site."""

from bibplug.collector import loading_for_good

with loading_for_good():
    import bibplug.markdown.extension  # noqa: F401
