"""Reading .bib files: `exact` as BibTeX does, `forgiving` as their authors mean them. The rest serves both."""
