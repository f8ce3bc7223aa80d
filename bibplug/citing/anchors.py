"""Anchors made from keys, so that links into a site outlive its edits."""

import re
import zlib

_PLAIN = re.compile(r"[A-Za-z0-9_]+(?:-[A-Za-z0-9_]+)*")


def entry_anchor(key: str, *scope: str) -> str:
    """The id of an entry: ``cite-knuth84``. A scope, such as a page's name, tells apart the same entry in two lists."""
    return _anchor("cite", key, scope)


def citation_anchor(key: str, *scope: str) -> str:
    """The id of a citation of this key, for a back-link to lead to."""
    return _anchor("citeref", key, scope)


def _anchor(kind: str, key: str, scope: tuple[str, ...]) -> str:
    return "---".join([f"{kind}-{_slug(key)}", *map(_slug, scope)])


def _slug(name: str) -> str:
    """Only what HTML, EPUB, LaTeX and Texinfo all take. A checksum keeps ``a:b`` and ``a/b`` apart."""
    if _PLAIN.fullmatch(name):
        return name
    words = "-".join(re.findall(r"[A-Za-z0-9_]+", name)) or "_"
    return f"{words}--{zlib.crc32(name.encode(errors='replace')):08x}"
