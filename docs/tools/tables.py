"""Rewrites the manual's tables of settings, warnings and limits from the code. A test checks that they are current."""

import json
import re
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path

from bibplug.diagnostics import Code
from bibplug.markdown.settings import MarkdownSettings
from bibplug.settings import Settings
from bibplug.settings.words import WORDS
from bibplug.sphinx.settings import SphinxSettings, config_name

DOCS = Path(__file__).parents[1]
SHARED = {each.name: each for each in fields(Settings)}
SPHINX = {each.name: each for each in fields(SphinxSettings)}
MARKDOWN = {each.name: each for each in fields(MarkdownSettings)}
USUAL = [
    "bib_file",
    "bibfiles",
    "style",
    "reference_style",
    "scope",
    "bib_heading",
    "footnotes",
    "pandoc_citations",
    "compress_citations",
    "max_authors",
    "highlight_names",
    "links",
    "copy_bibtex",
]
#: The shorthands, and what is kept for the sites that come from sphinxcontrib-bibtex and mkdocs-bibtex.
SELDOM_NEEDED = [
    "key_as_label",
    "newest_first",
    "csl_file",
    "csl_file_encoding",
    "bib_command",
    "full_bib_command",
    "full_inline_citations",
    "footnote_format",
    "tooltips_style",
    "foot_reference_style",
    "cite_id",
    "footcite_id",
    "bibliography_id",
    "footbibliography_id",
]


def table(heads, rows):
    lines = [heads, ["---"] * len(heads), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def default(option):
    value = option.metadata["default"]
    if value is None or value in ((), ""):
        return ""
    return "" if isinstance(value, Mapping) else f"`{json.dumps(value, ensure_ascii=False)}`"


def settings(names, spelling=str):
    options = SPHINX | MARKDOWN
    rows = [[f"`{spelling(name)}`", default(options[name]), options[name].metadata["meaning"]] for name in names]
    return table(["Option", "Default", "Meaning"], rows)


def settings_by_host(names):
    """For options that not both hosts have, or that differ between them."""
    rows = []
    for name in names:
        options = [host[name] for host in (MARKDOWN, SPHINX) if name in host]
        spellings = [
            f"`{spelling(name)}`" for host, spelling in ((MARKDOWN, str), (SPHINX, config_name)) if name in host
        ]
        defaults = " or ".join(dict.fromkeys(map(default, options)))
        rows.append(["<br>".join(spellings), defaults, options[0].metadata["meaning"]])
    return table(["Option", "Default", "Meaning"], rows)


def other(names):
    return [name for name in names if name not in USUAL + SELDOM_NEEDED]


def limits(module):
    """Each constant of a module, under the comment that describes it."""
    found = re.findall(r"(?m)^#: (.*)\n\w+ = ([0-9_]+)$", (DOCS.parent / "bibplug" / module).read_text("utf-8"))
    return table(["Bound", "On"], [[f"{int(value):,}", what.replace("``", "`")] for what, value in found])


TABLES = {
    "usual": settings_by_host(USUAL),
    "shared": settings(other(SHARED)),
    "sphinx": settings(other(name for name in SPHINX if name not in SHARED), config_name),
    "markdown": settings(other(name for name in MARKDOWN if name not in SHARED)),
    "seldom": settings_by_host(SELDOM_NEEDED),
    "words": table(["Name", "English", "Where"], [[f"`{name}`", *about] for name, about in WORDS.items()]),
    "codes": table(["Code", "Meaning"], [[f"`{code}`", code.meaning] for code in Code]),
    "files": limits("limits.py"),
    "styles": limits("bst/limits.py"),
    "tex": limits("tex/limits.py"),
}


def with_current_tables(page):
    marked = re.compile(r"(<!-- table: (\w+) -->\n\n)(?:\|.*\n)*")
    return marked.sub(lambda found: found[1] + TABLES[found[2]], page)


if __name__ == "__main__":
    for path in DOCS.glob("*.md"):
        path.write_text(with_current_tables(path.read_text("utf-8")), "utf-8")
