"""A MkDocs hook that fills in the gallery of styles, so that it shows what they print today."""

from pathlib import Path

from bibplug.citing.library import Library
from bibplug.citing.model import Citation, Cited
from bibplug.richtext import plain_text
from bibplug.settings import Settings
from bibplug.styles import BUILT_IN
from bibplug.writers.html_lists import list_html

MARKER = "<!-- gallery -->"
KEYS = ["watson1953structure", "lamport1994", "karp1972"]


def on_page_markdown(markdown, config, **_):
    if MARKER not in markdown:
        return markdown
    base = str(Path(config.config_file_path).parent)
    library = Library(["example_site/refs.bib"], base, Settings(links=()), print)
    return markdown.replace(MARKER, "\n\n".join(section(library, style) for style in BUILT_IN))


def section(library, style):
    references = library.make_list(KEYS, style, closed=True)
    citation = library.cite(Citation((Cited(KEYS[0]),)), {each.key: each for each in references}.get)
    entries = list_html(references, library.settings.words, style)
    about = BUILT_IN[style]
    return f"### {style}\n\n{about[0].upper()}{about[1:]}. Cites as `{plain_text(citation)}`.\n\n{entries}"
