"""One small site, built in any theme, with citations on one page and their list on another."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

BIB = r"""
@article{tides, author = {Jan Berg and Bo Wu}, title = {Tides of the {North Sea}}, journal = {Sea Letters},
  year = 2002, doi = {10.1000/tides}, file = {:home/berg/tides.pdf:PDF}}
@book{maps, author = {Ada Meer and Cy Lee and Di Roy and Ed Ek and Fay Ng}, publisher = {Harbour Press}, year = 1998,
  title = {Maps and Measures of Every Coast Between the Baltic and the Bay of Biscay, with Notes on Their Harbours}}
@misc{hostile, author = {Eve Zed}, title = {{<img src=x onerror="window.attacked=1"> "'></a>}}, year = 2020}
@article{crowd, author = {CROWD}, title = {A wave seen by all}, journal = {Sea Letters}, year = 2016,
  doi = {10.1000/crowd}, abstract = {ABSTRACT}}
""".replace("CROWD", " and ".join(f"Ann Author{number}" for number in range(120)))
BIB = BIB.replace("ABSTRACT", "We saw a wave. " * 20 + "It was wet.")
FILLER = "The sea rises and falls twice a day, and the records of that go back for centuries. " * 6
SCREENS = f"{FILLER}\n\n" * 12
SPHINX_THEMES = ["alabaster", "furo", "pydata_sphinx_theme", "sphinx_rtd_theme"]
MKDOCS_THEMES = ["mkdocs", "material"]


def build(root: Path, theme: str, url: str, **settings) -> None:
    """Into ``root/out``: index.html, long.html with citations screens apart, and references.html with the list."""
    shutil.rmtree(root, ignore_errors=True)
    (root / "docs").mkdir(parents=True)
    (root / "refs.bib").write_text(BIB)
    settings = {"style": "alpha", "copy_bibtex": True, "show_fields": ["abstract"]} | settings
    arguments = (_sphinx if theme in SPHINX_THEMES else _mkdocs)(root, theme, url, settings)
    subprocess.run([sys.executable, "-m", *arguments], cwd=root, check=True)


def _sphinx(root, theme, _url, settings):
    settings["default_style"] = settings.pop("style")
    lines = ["extensions = ['bibplug']", "bibtex_bibfiles = ['../refs.bib']", f"html_theme = {theme!r}"]
    lines += ["project = html_title = 'Tides'"]
    (root / "docs/conf.py").write_text(
        "\n".join(lines + [f"bibtex_{name} = {value!r}" for name, value in settings.items()])
    )
    (root / "docs/index.rst").write_text(
        f"Tides\n=====\n\nAs :cite:t:`tides` show. {FILLER} Coasts were mapped :cite:p:`maps,hostile`.\n\n"
        f"{FILLER}\n\n.. toctree::\n\n   long\n   references\n"
    )
    (root / "docs/long.rst").write_text(
        f"Long\n====\n\nFirst :cite:p:`maps`.\n\n{SCREENS}All :cite:p:`crowd`.\n\nSecond :cite:p:`maps`.\n\n{SCREENS}"
    )
    (root / "docs/references.rst").write_text("References\n==========\n\nAgain :cite:p:`tides`.\n\n.. bibliography::\n")
    return ["sphinx", "-q", "-W", "docs", "out"]


def _mkdocs(root, theme, url, settings):
    palette = [
        {"media": f"(prefers-color-scheme: {mode})", "scheme": scheme}
        for mode, scheme in (("light", "default"), ("dark", "slate"))
    ]
    options = {
        "mkdocs": {"highlightjs": False, "color_mode": "auto"},
        "material": {"font": False, "palette": palette, "features": ["navigation.instant", "content.tooltips"]},
    }
    config = {
        "site_name": "Tides",
        "site_url": url,
        "site_dir": "out",
        "use_directory_urls": False,
        "theme": {"name": theme, **options[theme]},
        "markdown_extensions": [{"pymdownx.tabbed": {"alternate_style": True}}, "pymdownx.details"],
        "plugins": [{"bibplug": {"bib_file": "refs.bib", "scope": "site", **settings}}],
    }
    (root / "mkdocs.yml").write_text(json.dumps(config))
    (root / "docs/index.md").write_text(
        f"# Tides\n\nAs @tides show. {FILLER} Coasts were mapped [@maps; @hostile].\n\n{FILLER}\n"
    )
    (root / "docs/long.md").write_text(
        f"# Long\n\nFirst [@maps].\n\n{SCREENS}All [@crowd].\n\nSecond [@hostile; @maps].\n\n{SCREENS}"
    )
    tabs = '=== "Open"\n\n    Nothing.\n\n=== "Closed"\n\n    ??? note\n\n        Deep [@crowd].\n\n'
    (root / "docs/tabs.md").write_text(f"# Tabs\n\n{SCREENS}{tabs}{SCREENS}")
    (root / "docs/references.md").write_text("# References\n\nAgain [@tides].\n\n\\bibliography\n")
    return ["mkdocs", "build", "--strict"]
