"""Giving HTML pages the stylesheet and the script."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from sphinx.application import Sphinx

from bibplug import static
from bibplug.sphinx.writing.html import runs_scripts


def link_static_files(app: Sphinx) -> None:
    """Name them in each page."""
    for file in _files(app):
        if file.suffix == ".css":
            app.add_css_file(file.name)
        else:
            app.add_js_file(file.name, loading_method="defer")


def copy_static_files(app: Sphinx) -> None:
    """Unless the site has its own. Before 8.2, Sphinx would not copy that again in a build that writes no page."""
    for file in _files(app):
        if not any(path.is_file() for path in _own_copies(app, file.name)):
            folder = Path(app.outdir, "_static")
            folder.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, folder / file.name)


def _files(app: Sphinx) -> list[Path]:
    if app.builder.format != "html":
        return []
    return [file for file in static.FILES if file.suffix == ".css" or runs_scripts(app.builder)]


def _own_copies(app: Sphinx, name: str) -> Iterator[Path]:
    """Where the site or its theme could have a file of this name, or a template for one."""
    places = [Path(app.confdir, entry) for entry in app.config.html_static_path]
    if theme := getattr(app.builder, "theme", None):
        places += [Path(folder, "static") for folder in theme.get_theme_dirs()]
    for place in places:
        for spelling in (name, f"{name}_t", f"{name}.jinja"):
            yield place if place.name == spelling else place / spelling
