"""The Python-Markdown extension, which also does most of the work of the MkDocs plugin. A page takes three steps.

``reading`` leaves a token for each citation and list while Markdown is parsed. Once the page is HTML, with its
docstrings and snippets in place, it makes a ``Document`` of them.
``build`` takes in the site's documents, and has the planner work on as many of them together as need it.
``writing`` makes a page's HTML from its plan.

``hosts`` has what differs between the programs that run Python-Markdown.
"""
