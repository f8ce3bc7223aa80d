"""The MkDocs plugin, which gives the Markdown extension a view of the whole site."""
