project = "bibplug example"
author = "The bibplug project"
extensions = ["bibplug"]
exclude_patterns = ["_build"]
html_show_copyright = False

bibtex_bibfiles = ["../refs.bib"]
bibtex_default_style = "alpha"
bibtex_copy_bibtex = True
