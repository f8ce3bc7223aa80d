"""Small styles of our own, and the repository's where Debian installs them."""

from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from bibplug.citing.formatters.finder import StyleFinder
from bibplug.citing.library import Library
from bibplug.citing.lists.maker import ListRequest
from bibplug.csl.program import find_pandoc
from bibplug.diagnostics import BibplugError
from bibplug.richtext import plain_text
from bibplug.settings import Settings


def has_pandoc():
    try:
        find_pandoc()
    except BibplugError:
        return False
    return True


STYLES = Path("/usr/share/citation-style-language/styles")
needs_pandoc = pytest.mark.skipif(not has_pandoc(), reason="Pandoc is not installed")
needs_styles = pytest.mark.skipif(not (has_pandoc() and STYLES.is_dir()), reason="Pandoc or the CSL styles are missing")
needs_lua = pytest.mark.skipif(
    not (has_pandoc() and find_pandoc().version >= (2, 19, 1)), reason="this Pandoc takes one run for each list"
)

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


def library(style, bib="", report=lambda _: None, language="", **settings):
    """It leaves capitals to the style, as Pandoc does."""
    path = style if isinstance(style, Path) else STYLES / f"{style}.csl"
    settings = Settings.read({"style": path, "title_case": "style", "strict_entries": True, **settings})
    with TemporaryDirectory() as folder, chdir(folder):
        Path("refs.bib").write_text(bib, "utf-8")
        return Library(["refs.bib"], "", settings, report, styles=StyleFinder("", report, language=language))


def written(library, *lists, citations=()):
    """What the style writes for each of these lists of keys, which it is given together."""
    requests = [ListRequest(keys, library.settings.style, library.settings, citations=citations) for keys in lists]
    return [maker.finish().written for maker in list(map(library.start_list, requests))]


def item(style, bib, **options):
    """The entry with the key a."""
    (only,) = written(library(style, bib, **options), ["a"])[0].items
    return only


def text(style, bib, **options):
    return plain_text(item(style, bib, **options).body)
