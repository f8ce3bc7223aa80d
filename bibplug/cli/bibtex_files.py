"""Where ``bibplug bibtex`` looks for databases and styles."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

from bibplug.diagnostics import BibplugError, Code
from bibplug.files import kpsewhich, read_file, search_path


def native(name: str) -> str:
    """A file name from an .aux file, as Python's file functions take it."""
    return os.fsdecode(name.encode("latin-1"))


def find_database(name: str) -> bytes | None:
    """In the current directory, on BIBINPUTS and TEXINPUTS, and then in the TeX installation."""
    file = _expand(name)
    return _read(_search([file], "BIBINPUTS", "TEXBIB", "TEXINPUTS") or kpsewhich(file))


def find_style(name: str) -> bytes | None:
    """In the current directory, on BSTINPUTS and TEXINPUTS, among the built-in styles, and in the TeX installation."""
    name = _expand(name)
    stem = name.removesuffix(".bst")
    if path := _search([stem + ".bst", name], "BSTINPUTS", "TEXINPUTS"):
        return _read(path)
    from bibplug import styles

    if stem in styles.BUILT_IN:
        return styles.find_style(stem).data
    return _read(kpsewhich(stem + ".bst"))


def _expand(name: str) -> str:
    """TeX's programs know ``~`` and ``$NAME`` in a file name."""
    try:
        return os.path.expanduser(os.path.expandvars(native(name)))
    except ValueError:  # A NUL, which is in no file's name either.
        return native(name)


def _search(files: list[str], *variables: str) -> str | None:
    anchored = os.path.isabs(files[0]) or files[0].startswith(("./", "../"))
    for directory in _directories(() if anchored else variables):
        paths = [os.path.join(directory, file) for file in files]
        if found := next(filter(os.path.isfile, chain(paths, *map(_in_any_case, paths))), None):
            return found
    return None


def _directories(variables: Iterable[str]) -> Iterator[str]:
    """One variable at a time, since a ``//`` in a later one can take long to expand."""
    yield ""
    for variable in variables:
        yield from search_path(variable)


def _in_any_case(path: str) -> Iterator[str]:
    """TeX Live's last try in each directory, which keeps a document from macOS or Windows working on Linux."""
    directory, name = os.path.split(path)
    with suppress(OSError, ValueError):
        for other in sorted(os.listdir(directory or os.curdir)):
            if other.lower() == name.lower():
                yield os.path.join(directory, other)


def _read(path: str | None) -> bytes | None:
    try:
        return read_file(path, Code.AUX_ERROR) if path else None
    except BibplugError as error:
        if error.diagnostic.code is Code.LIMIT:
            raise
        return None
