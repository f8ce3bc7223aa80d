"""The Python-Markdown extension, which also does most of the work of the MkDocs plugin.

A page goes through it in three steps:

1. While Markdown is parsed, ``inline`` finds citations (``syntax``), ``blocks`` finds lists, and both leave ``tokens``.
2. Once the page is HTML, with its docstrings and snippets in place, ``reading`` makes a ``document`` of the tokens.
3. ``planning`` gives the planner the records of one page or of a site, and ``render`` writes the result.
"""
