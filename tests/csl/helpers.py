"""Small styles of our own, and the repository's where Debian installs them."""

from pathlib import Path

import pytest

from bibplug.bib.forgiving.database import Database
from bibplug.bib.model import BibFile
from bibplug.csl import CslFormatter, load_style, require_pandoc
from bibplug.diagnostics import BibplugError
from bibplug.richtext import plain_text


def has_pandoc():
    try:
        require_pandoc()
    except BibplugError:
        return False
    return True


STYLES = Path("/usr/share/citation-style-language/styles")
needs_pandoc = pytest.mark.skipif(not has_pandoc(), reason="Pandoc is not installed")
needs_styles = pytest.mark.skipif(not (has_pandoc() and STYLES.is_dir()), reason="Pandoc or the CSL styles are missing")

NUMBER = '<text variable="citation-number"/>'


def style_text(entry='<text variable="title"/>', citation=NUMBER, macros="", kind="in-text", locale="en-US"):
    bibliography = f"<bibliography><layout>{entry}</layout></bibliography>" if entry else ""
    return f"""<?xml version="1.0" encoding="utf-8"?>
<style xmlns="http://purl.org/net/xbiblio/csl" version="1.0" class="{kind}" default-locale="{locale}">
<info><title>Test</title></info>{macros}
<citation><layout>{citation}</layout></citation>{bibliography}
</style>"""


def write_style(folder, **parts):
    path = folder / "own.csl"
    path.write_text(style_text(**parts), "utf-8")
    return path


def formatter(style, bib="", report=lambda _: None, **options):
    path = style if isinstance(style, Path) else STYLES / f"{style}.csl"
    database = Database([BibFile("refs.bib", bib.encode())])
    return CslFormatter(load_style(str(path), "", report), database, report, **options)


def item(style, bib, **options):
    """The entry with the key a."""
    ((only,),) = formatter(style, bib, **options).format_lists([["a"]])
    return only


def text(style, bib, **options):
    return plain_text(item(style, bib, **options).body)
