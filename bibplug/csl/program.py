"""Finding the newest Pandoc on this machine."""

import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from typing import NamedTuple

from bibplug.diagnostics import BibplugError, Code

#: The oldest that is tested. 2.11, the first to run CSL styles, misreads "and others" and can hang on labels.
OLDEST_VERSION = (2, 17)
_HOW_TO_INSTALL = "install Pandoc 2.17 or later, as with `pip install pypandoc_binary`"
_START_SECONDS = 30


class Program(NamedTuple):
    """One Pandoc. Its version is empty if it does not run."""

    version: tuple[int, ...]
    path: str

    @property
    def dotted_version(self) -> str:
        return ".".join(map(str, self.version))


def find_pandoc() -> Program:
    """The one that PYPANDOC_PANDOC names, or else the newest. Raises BibplugError, saying how to get one."""
    programs = [Program(_version(path), path) for path in _candidates()]
    usable = [program for program in programs if program.version >= OLDEST_VERSION]
    if usable:
        chosen = _which(os.environ.get("PYPANDOC_PANDOC", ""))
        return max(usable, key=lambda program: (program.path == chosen, program.version))
    if not programs:
        obstacle = "none was found"
    elif (newest := max(programs)).version:
        obstacle = f"{newest.path} is version {newest.dotted_version}"
    else:
        obstacle = f"{newest.path} does not run"
    raise BibplugError(Code.STYLE_ERROR, f"a CSL style needs Pandoc, but {obstacle}; {_HOW_TO_INSTALL}")


def _candidates() -> list[str]:
    """Every one on PATH, and those that pypandoc would use."""
    folders = [folder for folder in os.get_exec_path() if os.path.isabs(folder)]
    pypandoc = find_spec("pypandoc")
    if pypandoc and pypandoc.origin:
        folders.append(os.path.join(os.path.dirname(pypandoc.origin), "files"))
        folders += [os.path.join(sys.exec_prefix, "bin"), os.path.join(sys.exec_prefix, "Scripts")]
        folders += ["~/bin", "~/.bin", "~/Applications/pandoc", "~/AppData/Local/Pandoc"]
    program = "pandoc.exe" if os.name == "nt" else "pandoc"
    names = [os.environ.get("PYPANDOC_PANDOC", ""), *(os.path.join(folder, program) for folder in folders)]
    # /bin is often another name for /usr/bin, and asking a program for its version takes time.
    by_file: dict[str, str] = {}
    for path in filter(None, map(_which, names)):
        by_file.setdefault(os.path.realpath(path), path)
    return list(by_file.values())


def _which(name: str) -> str:
    path = shutil.which(os.path.expanduser(name)) if name else None
    return os.path.abspath(path) if path else ""


def _version(path: str) -> tuple[int, ...]:
    try:
        done = subprocess.run(
            [path, "--version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=_START_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired):
        return ()
    found = re.match(rb"\S+ (\d{1,9}(?:\.\d{1,9})+)", done.stdout)
    return tuple(map(int, found[1].split(b"."))) if found else ()
