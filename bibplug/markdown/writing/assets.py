"""The stylesheet and the script, for a host that takes no files from an extension."""

from base64 import b64encode
from functools import cache

from bibplug import static


@cache
def embedded_assets() -> str:
    """Tags that carry both files. As data URLs they are no text of the page, so no search index takes them in."""
    stylesheet, script = (b64encode(path.read_bytes()).decode() for path in static.FILES)
    return (
        f'<link rel="stylesheet" href="data:text/css;charset=utf-8;base64,{stylesheet}" />\n'
        f'<script src="data:text/javascript;charset=utf-8;base64,{script}"></script>'
    )
