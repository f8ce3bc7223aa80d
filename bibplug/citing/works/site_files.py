"""Files of the site that entries link to, as in ``pdf = {papers/x.pdf}``."""

import posixpath
from collections.abc import Callable
from pathlib import Path

from bibplug.citing.model import Reference
from bibplug.patterns import lazy
from bibplug.richtext import FileLink, Link, Node, RichText
from bibplug.richtext.operations import substituted

# It has a suffix, and no scheme or drive.
_PATH = lazy(r"[^:\x00]*\.\w{1,8}")
# A .bib file can come from anyone, so it must not publish a hidden file, the site's configuration or anything above
# its folder. A page is left out because it has another address than its source.
_NEVER_LINKED = lazy(r"(?i)(?:.*/)?(?:\..*|conf\.py|_config\.yml)|.*\.(?:md|markdown)")


def is_path(typed: str) -> bool:
    """Whether the text of a field looks like the path of a file."""
    return _PATH.fullmatch(typed) is not None


class SiteFiles:
    """The files under ``root``, the folder of a site's sources.

    A symbolic link out of that folder is not followed, unless the folder ``is_mirror``: a copy that is made of links.
    """

    def __init__(self, root: str, *, is_mirror: bool = False) -> None:
        self.root, self._is_mirror = Path(root).resolve(), is_mirror
        #: Until it has, a host need not look for links to files.
        self.has_found_any = False

    def find(self, typed: str) -> str | None:
        """The path from the root, with forward slashes, or None if the site has no such file."""
        path = posixpath.normpath(typed.replace("\\", "/").lstrip("/"))
        if not is_path(path) or _NEVER_LINKED.fullmatch(path):
            return None
        try:
            file = self.root / path
            if not (file.is_file() and (self._is_mirror or file.resolve().is_relative_to(self.root))):
                return None
        except OSError:
            return None
        self.has_found_any = True
        return path


def with_file_links(text: RichText, address: Callable[[str], str]) -> RichText:
    """The text as one page has it. ``address`` gives the address of a file from there."""

    def as_link(node: Node) -> RichText | None:
        return (Link(address(node.url), node.children),) if isinstance(node, FileLink) else None

    return substituted(text, as_link)


def relocated(reference: Reference, address: Callable[[str], str]) -> Reference:
    """The same for both texts of a reference."""
    body, full_body = with_file_links(reference.body, address), with_file_links(reference.full_body, address)
    return reference._replace(body=body, full_body=full_body)
