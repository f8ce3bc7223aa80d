"""Anchors made from keys, so that links into a site outlive its edits."""

import re
import zlib

from bibplug.patterns import lazy

_PLAIN = lazy(r"[A-Za-z0-9_]+(?:-[A-Za-z0-9_]+)*")


def entry_anchor(key: str, *scope: str) -> str:
    """The id of an entry: ``cite-knuth84``. A scope, such as a page's name, tells apart the same entry in two lists."""
    return _anchor("cite", key, scope)


def citation_anchor(key: str, *scope: str) -> str:
    """The id of a citation of this key, for a back-link to lead to."""
    return _anchor("citeref", key, scope)


def group_anchor(heading: str, *scope: str) -> str:
    """The id of the heading over a part of a list: ``bibliography-2020``."""
    return _anchor("bibliography", "-".join(heading.lower().split()), scope)


def scoped(anchor: str, *scope: str) -> str:
    """An anchor with a scope added to it."""
    return "---".join([anchor, *map(_slug, scope)])


def _anchor(kind: str, key: str, scope: tuple[str, ...]) -> str:
    return scoped(f"{kind}-{_slug(key)}", *scope)


def _slug(name: str) -> str:
    """Only what HTML, EPUB, LaTeX and Texinfo all take. A checksum keeps ``a:b`` and ``a/b`` apart."""
    if _PLAIN.fullmatch(name):
        return name
    words = "-".join(re.findall(r"[A-Za-z0-9_]+", name)) or "_"
    return f"{words}--{zlib.crc32(name.encode(errors='replace')):08x}"
