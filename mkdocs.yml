site_name: bibplug
site_dir: build/docs
use_directory_urls: false
theme:
  name: mkdocs
  highlightjs: false
exclude_docs: |
  /tools/
hooks:
  - docs/tools/gallery.py
plugins:
  - search
  - bibplug:
      bib_file: example_site/refs.bib
      compress_citations: true
      copy_bibtex: true
validation:
  anchors: warn
  omitted_files: warn
nav:
  - Home: index.md
  - Guide:
      - sphinx.md
      - mkdocs.md
      - citing.md
      - styles.md
      - remote.md
      - tex.md
  - Moving:
      - from-sphinxcontrib-bibtex.md
      - from-mkdocs-bibtex.md
  - Reference:
      - settings.md
      - warnings.md
      - command-line.md
      - bibtex-command.md
      - differences.md
      - limits.md
  - Project:
      - performance.md
      - architecture.md
