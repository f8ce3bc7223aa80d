"""Getting the .bib files that a site names."""

import os
from collections.abc import Sequence

from bibplug.bib.model import BibFile
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.files import read_file


def is_url(source: str) -> bool:
    """Whether a source is to be downloaded."""
    return source.lower().startswith(("http://", "https://"))


def source_path(source: str, base: str) -> str:
    """Where a local source is. With no base, it stays as the user typed it."""
    return os.path.normpath(os.path.join(base, os.path.expanduser(source))) if base else source


def load_sources(sources: Sequence[str], base: str, encoding: str | None, report: Report) -> list[BibFile]:
    """Each file or URL, once. Raises BibplugError for one that cannot be had."""
    files = []
    for name in dict.fromkeys(source if is_url(source) else source_path(source, base) for source in sources):
        if is_url(name):
            from bibplug.citing.download import download

            file = download(name, report)
        elif os.path.lexists(name):
            file = BibFile(name, read_file(name, Code.BIBFILE_ERROR))
        else:
            message = f'cannot find the .bib file "{os.path.basename(name)}": looked for {os.path.abspath(name)}'
            raise BibplugError(Code.BIBFILE_ERROR, message)
        files.append(_as_utf8(file, encoding, report))
    return files


def _as_utf8(file: BibFile, encoding: str | None, report: Report) -> BibFile:
    if encoding in (None, "utf-8", "utf-8-sig"):
        return file
    assert encoding is not None
    try:
        text = file.data.decode(encoding)
    except UnicodeDecodeError as error:
        line = file.data.count(b"\n", 0, error.start) + 1
        report(Diagnostic(Code.ENCODING, f"this file is not valid {encoding}", file.name, line))
        text = file.data.decode(encoding, "replace")
    return file._replace(data=text.encode(errors="replace"))
