- id: bibplug-check
  name: bibplug check
  description: Find faults in .bib files.
  entry: bibplug check
  language: python
  files: (?i)\.bib$
  # One run sees all the files, so that it finds a key that is in two of them.
  require_serial: true

- id: bibplug-check-site
  name: bibplug check (site)
  description: Find faults in a site's citations and .bib files.
  entry: bibplug check
  language: python
  # A site is read with its own host. A user's list replaces this one.
  additional_dependencies: ["sphinx>=7.2", myst-parser, "mkdocs>=1.6,<2"]
  files: (?i)\.(bib|bst|csl|md|markdown|rst|txt|ipynb|py|ya?ml|toml)$
  pass_filenames: false
