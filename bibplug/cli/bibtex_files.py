"""Where ``bibplug bibtex`` looks for databases and styles."""

import os

from bibplug.diagnostics import BibplugError, Code
from bibplug.files import kpsewhich, read_file, search_path


def native(name: str) -> str:
    """A file name from an .aux file, as Python's file functions take it."""
    return os.fsdecode(name.encode("latin-1"))


def find_database(file: str) -> bytes | None:
    """In the current directory, on BIBINPUTS and TEXINPUTS, and then in the TeX installation."""
    file = native(file)
    return _read(_search(file, "BIBINPUTS") or _search(file, "TEXBIB") or _search(file, "TEXINPUTS") or kpsewhich(file))


def find_style(name: str) -> bytes | None:
    """In the current directory, on BSTINPUTS and TEXINPUTS, among the built-in styles, and in the TeX installation."""
    name = native(name).removesuffix(".bst")
    file = name + ".bst"
    if path := _search(file, "BSTINPUTS") or _search(file, "TEXINPUTS"):
        return _read(path)
    from bibplug import styles

    return styles.find_style(name).data if name in styles.BUILT_IN else _read(kpsewhich(file))


def _search(file: str, variable: str) -> str | None:
    if os.path.isfile(file):
        return file
    if file.startswith(("./", "../")):
        return None
    return next(filter(os.path.isfile, (os.path.join(directory, file) for directory in search_path(variable))), None)


def _read(path: str | None) -> bytes | None:
    try:
        return read_file(path, Code.AUX_ERROR) if path else None
    except BibplugError as error:
        if error.diagnostic.code is Code.LIMIT:
            raise
        return None
