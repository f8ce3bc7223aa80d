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
SHARED = {each.name for each in fields(Settings)}


def table(heads, rows):
    lines = [heads, ["---"] * len(heads), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def default(option):
    value = option.metadata["default"]
    if value is None or value in ((), ""):
        return ""
    return "" if isinstance(value, Mapping) else f"`{json.dumps(value, ensure_ascii=False)}`"


def settings(options, spelling=str):
    rows = [[f"`{spelling(each.name)}`", default(each), each.metadata["meaning"]] for each in options]
    return table(["Option", "Default", "Meaning"], rows)


def own_options(host):
    return [each for each in fields(host) if each.name not in SHARED or each.name == "style"]


def limits(module):
    """Each constant of a module, under the comment that describes it."""
    found = re.findall(r"(?m)^#: (.*)\n\w+ = ([0-9_]+)$", (DOCS.parent / "bibplug" / module).read_text("utf-8"))
    return table(["Bound", "On"], [[f"{int(value):,}", what.replace("``", "`")] for what, value in found])


TABLES = {
    "shared": settings(each for each in fields(Settings) if each.name != "style"),
    "sphinx": settings(own_options(SphinxSettings), config_name),
    "markdown": settings(own_options(MarkdownSettings)),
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
