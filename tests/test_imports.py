"""Imports point only inward, and never in a circle."""

import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import bibplug

PACKAGE = Path(bibplug.__file__).parent
ROOT = {"diagnostics", "files", "limits", "patterns", "richtext", "url_names", "urls", "version"}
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
    "pybtex": {"citing"},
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


def test_only_the_adapter_imports_pybtex():
    users = {path.parent for path in MODULES if any(top == "pybtex" for top, *_ in imported(path))}
    assert users == {PACKAGE / "citing" / "formatters" / "python"}


def module_name(path):
    parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


@pytest.fixture(scope="module")
def graph():
    """The modules of the package that each one imports, also inside a function or only for its types."""
    paths = {module_name(path): path for path in PACKAGE.rglob("*.py")}
    graph = {name: set() for name in paths}
    for name, path in paths.items():
        for parts in imported(path):
            if parts[0] == "bibplug":
                # The last part is a module, or else a name in one.
                graph[name].add(".".join(parts if ".".join(parts) in paths else parts[:-1]))
                # Importing it also runs the packages round it, unless they are round the importer too.
                packages = (".".join(parts[:length]) for length in range(2, len(parts) - 1))
                graph[name].update(each for each in packages if not f"{name}.".startswith(f"{each}."))
    return graph


def test_no_imports_go_round_in_a_circle(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))


def test_no_module_imports_from_the_package_root(graph):
    assert [name for name, modules in graph.items() if "bibplug" in modules] == []


def test_the_package_and_its_commands_load_no_host():
    script = "import sys, bibplug.cli.bibtex, bibplug.cli.check, bibplug.cli.render; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "bibplug.citing.library" in loaded
    assert not set(loaded) & {*HOST_LIBRARIES, "latex2mathml", "pylatexenc"}
