"""Finding a style: among the user's files, then the built-ins, then in TeX's directories."""

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bibplug.diagnostics import BibplugError, Code
from bibplug.files import kpsewhich, read_file, search_path
from bibplug.styles.recipes import BUILT_IN, assemble

Directories = Sequence[str | os.PathLike[str]]

_SUFFIX = ".bst"
#: One ``//`` on BSTINPUTS can stand for hundreds of directories.
_MOST_PLACES_NAMED = 8


class StyleFile(NamedTuple):
    """The source of a style."""

    #: The path of the file, or a name such as "plain.bst" for a built-in.
    name: str
    data: bytes
    built_in: bool = False
    #: Whether only the TeX installation has it.
    from_tex: bool = False


def find_style(name: str, directories: Directories = ()) -> StyleFile:
    """Return the style with this name or path, with or without ".bst".

    The user's own file wins: one in `directories` (by default the current one), at the path as given, or on
    BSTINPUTS. Next come the built-ins, and last the TeX installation, if there is one.
    A file that is no style is refused.
    """
    stem = name.removesuffix(_SUFFIX)
    paths = _candidates(name, directories)
    path = next(filter(os.path.isfile, paths), None)
    if path is None and stem in BUILT_IN:
        return built_in_style(stem)
    from_tex = path is None
    path = path or kpsewhich(stem + _SUFFIX)
    if path is None:
        raise BibplugError(Code.STYLE_NOT_FOUND, _not_found(name, paths, directories))
    from bibplug.styles.recognition import require_style

    data = read_file(path, Code.STYLE_NOT_FOUND)
    require_style(path, data)
    return StyleFile(path, data, from_tex=from_tex)


def built_in_style(name: str) -> StyleFile:
    """One of the built-in styles, even if the user has a file of that name."""
    return StyleFile(name + _SUFFIX, assemble(name), built_in=True)


def is_at_hand(name: str, directories: Directories = ()) -> bool:
    """Whether `find_style` has this style without asking the TeX installation."""
    return name.removesuffix(_SUFFIX) in BUILT_IN or any(map(os.path.isfile, _candidates(name, directories)))


def available_styles(directories: Directories = ()) -> Mapping[str, str]:
    """Map each style's name to its description if it is built in, or else to its path. TeX's own are left out."""
    styles = dict(BUILT_IN)
    # Backwards, so that of two styles with one name the one that find_style would take is left.
    for directory in reversed(_places(directories)):
        styles.update(_styles_in(directory))
    return styles


def _places(directories: Directories) -> list[str]:
    own = [os.fspath(directory) for directory in directories] or [os.curdir]
    return own + search_path("BSTINPUTS")


def _candidates(name: str, directories: Directories) -> list[str]:
    """The paths that `name` could mean, best first."""
    name = os.path.expanduser(name)
    places = _places(directories)
    files = [name.removesuffix(_SUFFIX) + _SUFFIX]
    # A bare word is never a file as it stands, and a site's style must not depend on where the build was started.
    if os.path.dirname(name) or os.path.splitext(name)[1]:
        files.append(name)
        places.insert(len(directories), os.curdir)
    paths = (file if place == os.curdir else os.path.join(place, file) for place in places for file in files)
    return list(dict.fromkeys(paths))


def _styles_in(directory: str) -> dict[str, str]:
    try:
        files = sorted(os.listdir(directory))
    except (OSError, ValueError):
        return {}
    paths = {file.removesuffix(_SUFFIX): os.path.join(directory, file) for file in files if file.endswith(_SUFFIX)}
    return {name: path for name, path in paths.items() if os.path.isfile(path)}


def _not_found(name: str, paths: Sequence[str], directories: Directories) -> str:
    folders = list(dict.fromkeys(os.path.dirname(os.path.abspath(path)) for path in paths))
    places = folders[:_MOST_PLACES_NAMED]
    if len(folders) > len(places):
        places.append(f"{len(folders) - len(places)} more directories")
    message = (
        f"cannot find the style {name!r}; looked in {', '.join(places)}, "
        f"among the built-in styles ({', '.join(BUILT_IN)}), and in TeX's directories if TeX is installed"
    )
    nearest = _nearest(name, folders, directories)
    return f"{message}; did you mean {nearest!r}?" if nearest else message


def _nearest(name: str, folders: Sequence[str], directories: Directories) -> str | None:
    """The likeliest slip of the keyboard, spelled so that it can replace `name`."""
    from difflib import get_close_matches

    parent, file = os.path.split(name)
    spellings = {style.lower(): style for style in available_styles(directories)}
    if parent:
        neighbours = (style for folder in folders for style in _styles_in(folder))
        spellings |= {style.lower(): os.path.join(parent, style + _SUFFIX) for style in neighbours}
    matches = get_close_matches(file.lower().removesuffix(_SUFFIX), spellings, n=1)
    return spellings[matches[0]] if matches else None
