site_name: bibplug example
# With these two, the built pages work when they are opened from disk, with no network.
# Only the search needs a server, such as `mkdocs serve`.
use_directory_urls: false
theme:
  name: mkdocs
  highlightjs: false
  navigation_depth: 3 # shows the years of the publication list

plugins:
  - search
  - bibplug:
      bib_file: ../refs.bib
      style: plain
      scope: site
      compress_citations: true
      copy_bibtex: true

nav:
  - Home: index.md
  - citing.md
  - publications.md
  - references.md
