"""Telling a style from any other file.

A page can name any path as its style, and the messages about a style's faults quote it. They would put a private file
into a public log.
"""

import os

from bibplug.diagnostics import BibplugError, Code
from bibplug.patterns import lazy

_COMMENT = lazy(r"%[^\r\n]*")
# A command starts a line or follows another. A byte-order mark can stand before it.
_START = r"(?i)(?<![^\r\n}])[ \t\xef\xbb\xbf\xfe\xff]*+"
_OPENED_COMMAND = lazy(_START + r"(?:entry|execute|function|integers|iterate|macro|reverse|strings)\s*+\{")
# Other languages have "entry {" too, but no second group after it. Every style that writes anything has both of these.
_WHOLE_COMMAND = lazy(_START + r"(?:entry|function)\s*+\{[^{}]*+\}\s*+\{")


def require_style(path: str, data: bytes) -> None:
    """Raise BibplugError, which quotes nothing of the file, unless it is a style. One with faults is still a style."""
    # Without the zero bytes, commands read the same in UTF-16 as in any other encoding.
    text = _COMMENT.sub("", data.replace(b"\0", b"").decode("latin-1"))
    command = _OPENED_COMMAND if path.lower().endswith(".bst") else _WHOLE_COMMAND
    if not command.search(text):
        message = f'"{os.path.basename(path)}" is not a BibTeX style: it has no ENTRY or FUNCTION command'
        raise BibplugError(Code.STYLE_ERROR, message, path)
