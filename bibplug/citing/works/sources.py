"""Getting the .bib files that a site names."""

import os
from collections.abc import Callable, Sequence

from bibplug.bib.model import BibFile
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.files import read_file
from bibplug.url_names import digest, is_url

OnLost = Callable[[BibplugError], None]


def source_path(source: str, base: str) -> str:
    """Where a local source is. With no base, it stays as the user typed it."""
    return os.path.normpath(os.path.join(base, os.path.expanduser(source))) if base else source


def source_identity(source: str, base: str) -> str:
    """The same for all the names of one file. It does not give away the secrets in a URL."""
    return digest(source) if is_url(source) else os.path.realpath(source_path(source, base))


def load_sources(
    sources: Sequence[str], base: str, encoding: str | None, report: Report, on_lost: OnLost | None = None
) -> dict[str, BibFile]:
    """Each file or URL once, by its ``source_identity``.

    One that cannot be had raises BibplugError, or else is left out and told to ``on_lost``.
    """
    names: dict[str, str] = {}
    for source in sources:
        names.setdefault(source_identity(source, base), source if is_url(source) else source_path(source, base))
    files = {}
    for identity, name in names.items():
        try:
            files[identity] = _load(name, encoding, report)
        except BibplugError as error:
            if on_lost is None:
                raise
            on_lost(error)
    return files


def _load(name: str, encoding: str | None, report: Report) -> BibFile:
    if is_url(name):
        from bibplug.fetching.databases import download_database

        file, encoding = download_database(name, encoding, report)
        return _as_utf8(file, encoding, report)
    if not os.path.lexists(name):
        message = f'cannot find the .bib file "{os.path.basename(name)}": looked for {os.path.abspath(name)}'
        raise BibplugError(Code.BIBFILE_ERROR, message)
    return _as_utf8(BibFile(name, read_file(name, Code.BIBFILE_ERROR)), encoding, report)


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
