# Each target makes its own virtual environment, so Python 3.11+ and make are all that is needed.
PYTHON ?= python3
# For the benchmark. This is where Debian's citation-style-language-styles has it.
CSL_STYLE ?= /usr/share/citation-style-language/styles/apa.csl

.PHONY: example test test-quick test-oldest test-pandoc test-book browser-libraries lint docs bench clean

example: .venv-example/ready
	.venv-example/bin/python -m sphinx -q -W -b html example_site/sphinx build/example/sphinx
	.venv-example/bin/python -m mkdocs build --strict -f example_site/mkdocs/mkdocs.yml -d "$(CURDIR)/build/example/mkdocs"
	@echo "Sphinx: $(CURDIR)/build/example/sphinx/index.html"
	@echo "MkDocs: $(CURDIR)/build/example/mkdocs/index.html"

test: .venv-test/ready
	PATH="$(CURDIR)/.venv-test/bin:$$PATH" python -m pytest -q -n auto

test-quick: .venv-test/ready
	PATH="$(CURDIR)/.venv-test/bin:$$PATH" python -m pytest -q -n auto -m "not slow"

test-oldest: .venv-oldest/ready
	PATH="$(CURDIR)/.venv-oldest/bin:$$PATH" python -m pytest -q -n auto tests/sphinx

# bibplug takes the newest Pandoc on PATH. `make test` has the machine's own, which on Debian is the oldest that works.
test-pandoc: .venv-test/ready .pandoc/bin/pandoc
	PATH="$(CURDIR)/.venv-test/bin:$(CURDIR)/.pandoc/bin:$$PATH" python -m pytest -q -n auto -m pandoc

.pandoc/bin/pandoc:
	micromamba create --quiet --yes --prefix "$(CURDIR)/.pandoc" --channel conda-forge "pandoc>=3.9"

test-book: .venv-book/ready
	PATH="$(CURDIR)/.venv-book/bin:$$PATH" python -m pytest -q tests/sphinx/test_jupyter_book.py

# MathJax and KaTeX, without which their tests skip. This target alone needs npm.
browser-libraries:
	cd tests/static && npm install --no-package-lock --ignore-scripts --no-audit --no-fund --loglevel=error

lint: .venv-test/ready
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check .
	.venv-test/bin/mypy --strict

docs: .venv-example/ready
	.venv-example/bin/python -m mkdocs build --strict
	@echo "Manual: $(CURDIR)/build/docs/index.html"

bench: .venv-bench/ready .pandoc/bin/pandoc
	.venv-bench/bin/python -m compileall -q bibplug
	PATH="$(CURDIR)/.venv-bench/bin:$(CURDIR)/.pandoc/bin:$$PATH" && python tests/benchmarks/engine.py \
		&& python tests/benchmarks/sites.py sphinx && python tests/benchmarks/sites.py sphinx --author-lists 30 \
		&& python tests/benchmarks/sites.py mkdocs \
		&& python tests/benchmarks/sites.py mkdocs --entries 200 --style $(CSL_STYLE) --runs 1 \
		&& python tests/benchmarks/sites.py mkdocs --entries 200 --pages 30 --cites 10 --runs 15

clean:
	rm -rf build .pandoc .venv-example .venv-test .venv-oldest .venv-book .venv-bench tests/static/node_modules

.venv-example/ready: EXTRAS = sphinx,mkdocs
.venv-example/ready: ALSO = myst-parser
.venv-test/ready: EXTRAS = test,lint
# mkdocs-llmstxt asks for an old markdown-it-py, which would hold these back. It works with the new one.
.venv-test/ready: NEWEST = sphinx myst-parser
.venv-oldest/ready: EXTRAS = sphinx
.venv-oldest/ready: ALSO = sphinx==7.2.0 docutils==0.18.1 myst-parser==3.0.1 numpydoc pytest pytest-timeout pytest-xdist
.venv-book/ready: EXTRAS = sphinx
.venv-book/ready: ALSO = "jupyter-book<2" pytest pytest-timeout
.venv-bench/ready: EXTRAS = sphinx,mkdocs,bench

.venv-%/ready: pyproject.toml
	$(PYTHON) -m venv .venv-$*
	.venv-$*/bin/python -m pip install --quiet --editable ".[$(EXTRAS)]" $(ALSO)
	$(if $(NEWEST),.venv-$*/bin/python -m pip install --quiet --upgrade --no-warn-conflicts $(NEWEST))
	touch $@
