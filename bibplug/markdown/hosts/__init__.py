"""All that bibplug knows of the programs that run Python-Markdown.

None of them tells an extension which page it is converting, so that is learned from the processors they register.
The MkDocs plugin has events for it, and needs these only for docstrings and the excerpts of a blog.
"""
