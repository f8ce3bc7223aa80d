"""Citations and bibliographies for Sphinx and MkDocs, formatted by real BibTeX styles."""

__version__ = "0.1.0"
