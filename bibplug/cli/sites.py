"""Finding a site's configuration, and having its host read the site, for ``check`` and ``fetch``."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from bibplug.citing.audit import Survey
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report

_CONFIGURATIONS = ("conf.py", "mkdocs.yml", "mkdocs.yaml", "properdocs.yml", "properdocs.yaml", "zensical.toml")
#: The hosts that can read each kind of configuration, the best first.
_HOSTS = {".py": ("sphinx",), ".toml": ("zensical",), ".yml": ("mkdocs", "properdocs", "zensical")}
#: Each host's name, and the module whose ``survey`` reads a site with it.
_SURVEYS = {
    "sphinx": ("Sphinx", "bibplug.sphinx.survey"),
    "mkdocs": ("MkDocs", "bibplug.mkdocs.survey"),
    "properdocs": ("MkDocs", "bibplug.mkdocs.survey"),
    "zensical": ("Zensical", "bibplug.markdown.hosts.zensical_survey"),
}
_USUAL_FOLDERS = ("", "source", "docs", "doc", "docs/source", "doc/source")


def is_site(path: str) -> bool:
    """Whether an argument names a site, and not a .bib file."""
    return Path(path).is_dir() or path.endswith((".py", ".yml", ".yaml", ".toml"))


def survey_site(path: str, report: Report) -> Survey:
    """Read the site that this folder or configuration file belongs to."""
    configuration = _configuration(Path(path))
    host, module = _SURVEYS[_installed_host(configuration)]
    # A host works in the site's folder, so what it finds is reported only when we are back in this one.
    config_file, found = os.path.abspath(configuration), list[Diagnostic]()
    try:
        with _contained():
            site: Survey = import_module(module).survey(config_file, found.append)
    except BibplugError:
        raise
    except (Exception, SystemExit) as error:  # A site's own code and its extensions may raise anything.
        if isinstance(error.__cause__, BibplugError):
            raise error.__cause__ from None
        reason = " ".join(str(error).split()) or type(error).__name__
        raise BibplugError(Code.BAD_SETTING, f"{host} cannot read this site: {reason}", str(configuration)) from None
    for diagnostic in found:
        report(diagnostic)
    return site


def _installed_host(configuration: Path) -> str:
    """The best one that can read this kind of site."""
    hosts = _HOSTS.get(configuration.suffix, _HOSTS[".yml"])
    host = next(filter(find_spec, hosts), None)
    if host is None:
        raise BibplugError(Code.BAD_SETTING, f"reading this site needs the package {hosts[0]}", str(configuration))
    if host == "properdocs":
        import_module("properdocs.replacement")  # ProperDocs then answers to MkDocs' name.
    return host


def _configuration(path: Path) -> Path:
    if path.is_file():
        return path
    if not path.exists():
        raise BibplugError(Code.BAD_SETTING, "there is no such file", str(path))
    folders = [path / folder for folder in _USUAL_FOLDERS]
    if path.resolve().name == "docs":  # The configuration of a Markdown site stands beside its pages' folder.
        folders.append(path.resolve().parent)
    for candidate in (folder / name for folder in folders for name in _CONFIGURATIONS):
        if candidate.is_file():
            return candidate
    message = (
        f"found no conf.py, mkdocs.yml or zensical.toml in {path.resolve()}; name a site's configuration, or .bib files"
    )
    raise BibplugError(Code.BAD_SETTING, message)


@contextmanager
def _contained() -> Iterator[None]:
    """Keep what a site's own code prints, compiles and adds to the path from reaching anything else."""
    path, dont_write_bytecode = sys.path[:], sys.dont_write_bytecode
    sys.dont_write_bytecode = True
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            yield
    finally:
        sys.path[:], sys.dont_write_bytecode = path, dont_write_bytecode
