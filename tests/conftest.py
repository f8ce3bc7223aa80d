"""What tests in every folder share, and which of them are slow or have a tighter time limit."""

import re
import shutil
import subprocess
from fnmatch import fnmatch
from uuid import uuid4

import pytest

#: The slow groups, each with the patterns of its tests' ids. pyproject.toml describes them.
SLOW_TESTS = {
    "installed_styles": ["*/test_installed_styles.py::*"],
    "limits": ["*/test_limits.py::*", "*::test_an_endless_*"],
    "neighbours": [
        "*/sphinx/test_python_styles.py::*",
        "*/sphinx/test_hostile.py::*",
        "*/mkdocs/test_other_plugins.py::*",
        "*/mkdocs/test_material.py::*",
        "*/mkdocs/test_titles.py::*",
        "*/mkdocs/test_docstrings.py::*",
    ],
    "pandoc": ["*/csl/test_entries.py::*", "*/csl/test_lists.py::*", "*/csl/test_citations.py::*", "*/test_csl.py::*"],
    "packaging": ["*/test_packaging.py::*"],
    "pdf": ["*/static/test_books.py::*"],
    "random": ["*/test_differential.py::*"],
    "rebuilds": [
        "*/sphinx/test_builders.py::*",
        "*/sphinx/test_freshness.py::*",
        "*/sphinx/test_publications.py::*",
        "*/sphinx/test_settings.py::*",
        "*/test_recipes.py::*",
        "*/test_site_files.py::*",
        "*/test_guest.py::*",
        "*/test_hosts.py::*",
        "*/test_serving.py::*",
        "*::test_random_edits*",
    ],
}
#: A test that needs one of these programs is in that slow group.
SLOW_PROGRAMS = {"chromium": "browser", "latexmk": "pdf", "pdflatex": "pdf"}

#: The ids of the tests that fail by never ending: those of limits, and those against quadratic time.
ENDLESS_ON_FAILURE = re.compile(r"/test_limits\.py::|::test_\w*(limit|quadratic|endless)")
#: The slowest of them takes 2 seconds on an idle machine.
TIGHT_SECONDS = 60


def pytest_itemcollected(item):
    programs = [program for marker in item.iter_markers("needs") for program in marker.args]
    groups = {SLOW_PROGRAMS[program] for program in programs if program in SLOW_PROGRAMS}
    groups |= {group for group, patterns in SLOW_TESTS.items() if any(fnmatch(item.nodeid, each) for each in patterns)}
    for group in groups:
        item.add_marker(group)
    if groups:
        item.add_marker("slow")
    if ENDLESS_ON_FAILURE.search(item.nodeid):
        item.add_marker(pytest.mark.timeout(TIGHT_SECONDS))


def pytest_runtest_setup(item):
    for marker in item.iter_markers("needs"):
        for program in marker.args:
            if not shutil.which(program):
                pytest.skip(f"{program} is not installed")


@pytest.fixture(autouse=True)
def _private_cache(tmp_path_factory, monkeypatch):
    """Keep downloads out of the developer's own cache."""
    # Not mktemp, which lists all the earlier folders each time.
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "caches" / uuid4().hex))


@pytest.fixture
def pandoc_runs(monkeypatch):
    """The commands by which Pandoc has been started to format something."""
    runs, run = [], subprocess.run

    def counted(command, **options):
        if any(str(word).startswith(("--citeproc", "--lua-filter")) for word in command):
            runs.append(command)
        return run(command, **options)

    monkeypatch.setattr(subprocess, "run", counted)
    return runs
