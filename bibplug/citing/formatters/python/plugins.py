"""Finding the class of a pybtex style, without importing pybtex for a site that has none."""

import sys
from typing import Any

from bibplug.diagnostics import BibplugError, Code

_GROUP = "pybtex.style.formatting"


def registered_style(name: str) -> Any:
    """The class that the site's own code has registered under this name, or has changed. None if there is none."""
    registry = sys.modules.get("pybtex.plugin")
    if registry is None or not name:
        return None
    try:
        found = registry.find_plugin(_GROUP, name)
        if found is not installed_plugin(name, _GROUP, f"{_GROUP}.aliases"):
            return found
        return found if _is_pybtexs(found) and _is_changed(found()) else None
    except Exception:  # No plugin has the name, or a package's is broken. `installed_style` reports the latter.
        return None


def installed_style(name: str) -> Any:
    """The class that an installed package provides under this name, or None."""
    try:
        return installed_plugin(name, _GROUP, f"{_GROUP}.aliases")
    except Exception as error:
        message = f"the style {name} of an installed package cannot be loaded: {described(error)}"
        raise BibplugError(Code.STYLE_ERROR, message) from None


def installed_plugin(name: str, *groups: str) -> Any:
    """What the first entry point of this name stands for, or None. Loading it may raise anything."""
    from importlib.metadata import entry_points

    return next((point.load() for group in groups for point in entry_points(group=group, name=name)), None)


def described(error: Exception) -> str:
    """An exception from other people's code, with the last line outside pybtex and bibplug that led to it."""
    from pathlib import PurePath
    from traceback import walk_tb

    places = [
        f" ({PurePath(frame.f_code.co_filename).name}, line {line})"
        for frame, line in walk_tb(error.__traceback__)
        if _package(frame.f_globals.get("__name__")) not in ("bibplug", "pybtex", *sys.stdlib_module_names)
    ]
    return f"{type(error).__name__}: {error}{''.join(places[-1:])}"


def _is_changed(style: Any) -> bool:
    """Whether one of pybtex's own styles has been given another's methods, labels, names or order."""
    parts = (style, style.label_style, style.name_style, style.sorting_style)
    classes = [each for part in parts for each in type(part).__mro__[:-1]]
    methods = [each for owner in classes for each in vars(owner).values() if callable(each)]
    return not all(map(_is_pybtexs, [*classes, *methods]))


def _is_pybtexs(code: object) -> bool:
    return _package(getattr(code, "__module__", None)) == "pybtex"


def _package(module: object) -> str:
    return str(module).partition(".")[0]
