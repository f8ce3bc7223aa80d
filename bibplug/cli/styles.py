"""``bibplug styles``: the styles at hand, and how one's own entry looks in each."""

import os
import sys
from argparse import ArgumentParser
from collections.abc import Iterator, Mapping

from bibplug.citing.library import Library
from bibplug.citing.model import Citation, Cited
from bibplug.cli.output import write_output
from bibplug.diagnostics import BibplugError, Code, Diagnostic
from bibplug.richtext import plain_text
from bibplug.settings import Settings
from bibplug.styles import available_styles, find_style
from bibplug.url_names import shown_source
from bibplug.writers.text import list_text


def main(arguments: list[str]) -> int:
    """List or preview the styles."""
    parser = ArgumentParser(
        "bibplug styles",
        description="List the built-in styles, and those in this folder and on BSTINPUTS.",
        allow_abbrev=False,
    )
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--source", metavar="NAME", help="Print a style's .bst, as the start of one's own.")
    action.add_argument("--preview", metavar="REFS.bib", help="Show the first entry of this file in each style.")
    parser.add_argument("--cite", metavar="KEY", help="The entry to preview instead.")
    options = parser.parse_args(arguments)
    if options.cite and not options.preview:
        parser.error("--cite goes with --preview")

    styles = available_styles([os.curdir])
    if options.source:
        sys.stdout.buffer.write(find_style(options.source).data)
    elif options.preview:
        write_output("\n\n".join(_previews(options.preview, options.cite, styles)))
    else:
        width = max(map(len, styles))
        write_output("\n".join(f"{name:{width}}  {about}" for name, about in styles.items()))
    return 0


def _previews(bib_file: str, cite: str | None, styles: Mapping[str, str]) -> Iterator[str]:
    library = Library([bib_file], "", Settings(), lambda _: None)
    key = library.resolve(cite, _refuse) if cite else next(iter(library.database.keys), None)
    if key is None:
        reasons = [problem.message for problem in library.database.diagnostics[:1]]
        raise BibplugError(
            Code.BIBFILE_ERROR, ": ".join(["there is no entry to preview", *reasons]), shown_source(bib_file)
        )
    for name in styles:
        try:
            references = library.make_list([key], name, closed=True)
        except BibplugError as error:
            print(error, file=sys.stderr)
            continue
        citation = library.cite(Citation((Cited(key),)), {each.key: each for each in references}.get)
        yield f"{name}, cited as {plain_text(citation)}\n  {list_text(references)}"


def _refuse(diagnostic: Diagnostic) -> None:
    if diagnostic.code is Code.KEY_NOT_FOUND:
        raise BibplugError(diagnostic.code, diagnostic.message)
