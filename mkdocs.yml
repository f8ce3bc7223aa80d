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
  - Start:
      - sphinx.md
      - mkdocs.md
      - from-sphinxcontrib-bibtex.md
      - from-mkdocs-bibtex.md
  - Recipes:
      - recipes/chapters.md
      - recipes/people.md
      - recipes/sources.md
      - recipes/how-to-cite.md
      - recipes/essay.md
      - recipes/doi.md
      - recipes/ci.md
      - recipes/pandoc.md
  - Reference:
      - citing.md
      - styles.md
      - tex.md
      - settings.md
      - warnings.md
      - command-line.md
      - remote.md
      - markdown-hosts.md
      - bibtex-command.md
      - differences.md
      - limits.md
  - Project:
      - architecture.md
      - performance.md
