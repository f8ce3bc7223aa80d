from importlib.util import find_spec

project = "bibplug example"
author = "The bibplug project"
extensions = ["bibplug"]
exclude_patterns = ["_build"]
html_show_copyright = False
toc_object_entries = False  # The theme shows them black on black on a narrow screen.

bibtex_bibfiles = ["../refs.bib"]
bibtex_default_style = "alpha"
bibtex_copy_bibtex = True

# One page is written in MyST. The site is built without it if MyST-Parser is not installed.
if find_spec("myst_parser"):
    extensions.append("myst_parser")
    bibtex_pandoc_citations = True
