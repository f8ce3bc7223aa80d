"""Publishing the files of the site that entries link to."""

import filecmp
import shutil
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from sphinx.builders import Builder
from sphinx.util.osutil import relative_uri

from bibplug.richtext import FileLink, RichText, walk
from bibplug.sphinx.planning import SitePlan

_FOLDER = "_downloads"


def file_address(builder: Builder, page: str, path: str) -> str:
    """The address of a file's published copy, from a page."""
    return relative_uri(builder.get_target_uri(page).partition("#")[0], f"{_FOLDER}/{quote(path)}")


def publish_files(builder: Builder, plan: SitePlan) -> None:
    """Copy each file that this output links to. A list in a false ``only`` block publishes nothing."""
    files = plan.library.site_files
    if not (files and files.has_found_any):
        return
    for path in {node.url for text in _shown_texts(plan) for node in walk(text) if isinstance(node, FileLink)}:
        source, copy = files.root / path, Path(builder.outdir, _FOLDER, path)
        if not (copy.is_file() and filecmp.cmp(source, copy)):
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(source, copy)


def _shown_texts(plan: SitePlan) -> Iterator[RichText]:
    for page, record in plan.records.items():
        for bibliography in plan.lists[page]:
            if bibliography.record.is_visible:
                yield from (entry.reference.body for entry in bibliography.entries.values())
        yield from (note.reference.body for note in plan.notes[page].notes.values())
        for citation, shown in zip(record.citations, plan.citations[page], strict=True):
            if shown and citation.is_visible:
                yield shown.text
