"""Imports point only inward."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import bibplug

PACKAGE = Path(bibplug.__file__).parent
ROOT = {"diagnostics", "files", "limits", "richtext", "urls", "version"}
CORE = ROOT | {"bib", "bst", "styles", "tex"}
SHARED = CORE | {"citing", "csl", "fetching", "settings"}
FOR_HOSTS = SHARED | {"collector", "planning", "static", "writers"}

#: What each part may import of the others.
ALLOWED = dict.fromkeys([*ROOT, "bib", "collector", "settings", "static", "styles", "tex"], ROOT) | {
    "bst": ROOT | {"bib"},
    "fetching": ROOT | {"bib"},
    "csl": ROOT | {"bib", "bst", "fetching", "settings", "tex"},
    "citing": SHARED,
    "planning": SHARED,
    "writers": (SHARED | {"planning"}) - {"csl", "fetching"},
    "cli": FOR_HOSTS,
    "sphinx": FOR_HOSTS,
    "markdown": FOR_HOSTS,
    "mkdocs": FOR_HOSTS | {"markdown"},
}
#: The parts that may import each host's libraries.
HOST_LIBRARIES = {
    "sphinx": {"sphinx"},
    "docutils": {"sphinx"},
    "markdown": {"markdown", "mkdocs"},
    "mkdocs": {"mkdocs"},
    "pybtex": set(),
}
MODULES = sorted(set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py", PACKAGE / "__main__.py"})


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("part", sorted({path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in MODULES}))
def test_a_part_imports_only_what_lies_inside_it(part):
    for path in (path for path in MODULES if path.relative_to(PACKAGE).parts[0].removesuffix(".py") == part):
        for top, *rest in imported(path):
            if top == "bibplug" and rest:
                assert rest[0] in ALLOWED[part] | {part}, path
            assert part in HOST_LIBRARIES.get(top, {part}), path


def test_the_package_and_its_commands_load_no_host():
    script = "import sys, bibplug.cli.bibtex, bibplug.cli.check, bibplug.cli.render; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "bibplug.citing.library" in loaded
    assert not set(loaded) & {*HOST_LIBRARIES, "latex2mathml", "pylatexenc"}
