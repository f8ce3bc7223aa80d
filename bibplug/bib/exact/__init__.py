"""The exact reading, for ``bibplug bibtex``: bytes in, and what BibTeX 0.99d makes of them out."""
