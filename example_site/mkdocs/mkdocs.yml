site_name: bibplug example
# With these two, the built pages work when they are opened from disk, with no network.
use_directory_urls: false
theme:
  name: mkdocs
  highlightjs: false

plugins:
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
