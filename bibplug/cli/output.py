"""What a subcommand prints as its result."""

import io
import sys


def write_output(text: str, encoding: str | None = None) -> None:
    """Print in UTF-8 whatever the locale: names come in every alphabet, and JSON must be UTF-8.

    Text for a .bib file can be in that file's ``encoding`` instead. A character that the encoding lacks is written as
    in HTML (``&#945;``), and our reader turns it back.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        if encoding in (None, "utf-8", "utf-8-sig"):
            sys.stdout.reconfigure(encoding="utf-8", errors="replace")
        else:
            sys.stdout.reconfigure(encoding=encoding, errors="xmlcharrefreplace")
    if text:
        print(text)
