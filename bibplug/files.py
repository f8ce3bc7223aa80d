"""Reading input files, and looking for them where TeX's programs would."""

import os

from bibplug import limits
from bibplug.diagnostics import BibplugError, Code

_KPSEWHICH_SECONDS = 20


def read_file(path: str | os.PathLike[str], code: Code) -> bytes:
    """Return a file's bytes. Raises BibplugError with `code` if it cannot be read, or with LIMIT if it is too large."""
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            data = file.read(limits.FILE_SIZE + 1)
    except (OSError, ValueError) as error:  # ValueError: a NUL in the name
        reason = getattr(error, "strerror", None) or error
        raise BibplugError(code, f"cannot read the file: {reason}", name) from error
    if len(data) > limits.FILE_SIZE:
        raise BibplugError(Code.LIMIT, f"the file is larger than the limit of {limits.FILE_SIZE:,} bytes", name)
    return data


def search_path(*variables: str) -> list[str]:
    """Return the directories that environment variables such as BSTINPUTS name, in order and without repeats.

    As in kpathsea, ``~`` and ``$NAME`` are expanded and ``//`` stands for any depth of subdirectories. An empty
    element means TeX's own directories, which are left to `kpsewhich`.
    """
    directories: list[str] = []
    for variable in variables:
        elements = os.path.expandvars(os.environ.get(variable, "")).replace(";", os.pathsep).split(os.pathsep)
        for element in filter(None, elements):
            # "!!" asks kpathsea to trust its index of the directory. We have no index, so we look.
            directories += _expand(os.path.expanduser(element.removeprefix("!!")))
    return list(dict.fromkeys(directories))


def _expand(element: str) -> list[str]:
    split = element.find("//", 1)  # At the very start it is part of a network path.
    if split < 0:
        return [element]
    below = element[split:].lstrip("/")
    tree = _tree(element[:split])
    if not below:
        return tree
    return [path for directory in tree for path in _expand(os.path.join(directory, below)) if os.path.isdir(path)]


def _tree(root: str) -> list[str]:
    """A directory and all below it but the hidden ones. Links are followed, though never in a circle."""
    found: dict[str, str] = {}
    for directory, children, _ in os.walk(root, followlinks=True):
        is_new = found.setdefault(os.path.realpath(directory), directory) == directory
        children[:] = sorted(child for child in children if is_new and not child.startswith("."))
    return list(found.values())


def kpsewhich(name: str) -> str | None:
    """Return the path of a file in the TeX installation, or None if there is no such file or no TeX."""
    import subprocess

    try:
        answer = subprocess.run(
            ["kpsewhich", "--", name], stdin=subprocess.DEVNULL, capture_output=True, timeout=_KPSEWHICH_SECONDS
        )
    except (OSError, ValueError, subprocess.TimeoutExpired):
        return None
    path = os.fsdecode(answer.stdout).rstrip("\r\n")
    return path if os.path.isfile(path) else None
