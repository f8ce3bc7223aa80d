"""``bibplug render``: .bib files to a reference list."""

import json
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Sequence

from bibplug.citing.library import Library
from bibplug.citing.model import Reference
from bibplug.cli.options import add_setting_flags, given_settings, with_descending_fields_attached
from bibplug.cli.output import write_output
from bibplug.diagnostics import Diagnostic
from bibplug.settings.words import Words
from bibplug.writers.html_lists import list_html
from bibplug.writers.json_entries import to_json_entry
from bibplug.writers.markdown import list_markdown
from bibplug.writers.text import list_text


def _list_json(references: Sequence[Reference]) -> str:
    records = ",\n".join(json.dumps(to_json_entry(reference), ensure_ascii=False) for reference in references)
    return f"[\n{records}\n]" if records else "[]"


_WRITERS: dict[str, Callable[[Sequence[Reference], Words], str]] = {
    "text": lambda references, _: list_text(references),
    "html": list_html,
    "markdown": lambda references, _: list_markdown(references),
    "json": lambda references, _: _list_json(references),
}


def _parser() -> ArgumentParser:
    parser = ArgumentParser("bibplug render", description="Format .bib files as a reference list.", allow_abbrev=False)
    parser.add_argument("bib_files", nargs="+", metavar="REFS.bib", help="A path or an http(s) URL.")
    parser.add_argument("--cite", nargs="+", action="extend", metavar="KEY", help="List only these, as cited in order.")
    parser.add_argument("--to", choices=[*_WRITERS, "bbl"], default="text", help="The format. The default is text.")
    parser.add_argument("--strict", action="store_true", help="Exit with 1 if there were any warnings.")
    add_setting_flags(parser)
    parser.add_argument("--no-links", dest="links", action="store_const", const=[], help="Add no links.")
    parser.add_argument("--no-details", dest="details", action="store_const", const=[], help="Add no details.")
    return parser


def main(arguments: list[str]) -> int:
    """Exit with 0 if there is a list, even with warnings unless ``--strict``."""
    options = _parser().parse_intermixed_args(with_descending_fields_attached(arguments))
    diagnostics: list[Diagnostic] = []
    try:
        library = Library(options.bib_files, "", given_settings(options), diagnostics.append, everything=True)
        keys = library.resolve_all(options.cite or ["*"])
        if options.to == "bbl":
            output = library.bbl(keys).removesuffix("\n")
        else:
            output = _WRITERS[options.to](library.make_list(keys, cited=False), library.settings.words)
    finally:
        sys.stderr.write("".join(f"{diagnostic}\n" for diagnostic in diagnostics))
    write_output(output)
    return 1 if diagnostics and (options.strict or not keys) else 0
