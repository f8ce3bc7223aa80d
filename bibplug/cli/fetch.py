"""``bibplug fetch``: entries for DOIs and arXiv numbers."""

import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence

from bibplug.bib.forgiving.database import Database
from bibplug.bib.forgiving.export import entry_text
from bibplug.citing.works.identifiers import (
    DatabaseWithIdentifiers,
    has_identifier_prefix,
    identifier,
    without_list_prefix,
)
from bibplug.citing.works.sources import load_sources
from bibplug.cli.fetch_entry import ARXIV_DOI, fetch_entry
from bibplug.cli.output import write_output
from bibplug.cli.sites import is_site, survey_site
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Severity
from bibplug.fetching.model import FetchError
from bibplug.fetching.resolver import Resolver
from bibplug.url_names import is_url, shown_source
from bibplug.urls import bare_doi


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        "bibplug fetch",
        description="Print BibTeX entries for DOIs and arXiv numbers, or for those that a site cites and lacks.",
        epilog="Exits with 1 if an entry could not be had, and with 2 if the site or a .bib file could not be read.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "names",
        nargs="*",
        metavar="WHAT",
        help="A DOI or an arXiv number; a site's folder or configuration file (default: here); "
        "or a .bib file, whose works and keys are not to be repeated.",
    )
    parser.add_argument("--resolver", default="https://doi.org", metavar="URL", help="Ask this in place of doi.org.")
    return parser


def main(arguments: list[str]) -> int:
    """Print each entry as it arrives, so that an interrupted run leaves whole entries."""
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    names = options.names or [os.curdir]
    sites = [name for name in names if not identifier(name) and is_site(name)]
    bib_files = [name for name in names if not identifier(name) and name.lower().endswith(".bib")]
    wanted = [name for name in names if name not in (*sites, *bib_files)]
    if len(sites) > 1:
        parser.error("give one site at most")
    if not is_url(options.resolver):
        parser.error("--resolver needs an http or https URL")

    files, encoding = load_sources(bib_files, "", None, _tell), None
    for path in sites:
        heard: list[Diagnostic] = []
        site = survey_site(path, heard.append)
        wanted += _unknown_identifiers(heard)
        encoding = site.settings.encoding
        files |= load_sources(site.sources, site.base, encoding, _tell)
    database = DatabaseWithIdentifiers(list(files.values()))
    return _fetch_all(_lacking(wanted, database), Resolver(options.resolver), database, encoding)


def _unknown_identifiers(heard: Sequence[Diagnostic]) -> list[str]:
    """Those that a site cites and lacks, from the warnings that reading it gave."""
    for each in heard:
        # If a file or a style is missing, the host does not say which keys are unknown.
        if each.severity is Severity.ERROR and each.code is not Code.LIMIT:
            raise BibplugError(each.code, each.message, each.file, each.line)
    keys = [each.key for each in heard if each.code is Code.KEY_NOT_FOUND and each.key]
    typed = [key if has_identifier_prefix(key) else without_list_prefix(key) for key in keys]
    return list(filter(None, typed))


def _lacking(wanted: Sequence[str], database: Database) -> list[str]:
    """One name for each work that the database does not have."""
    lacking: dict[str, str] = {}
    for name in wanted:
        work = identifier(name) or name
        if key := database.find(work):
            _tell(f'{name} is already there, as "{key}"')
        else:
            lacking.setdefault(work, name)
    return list(lacking.values())


def _fetch_all(names: Sequence[str], resolver: Resolver, database: Database, encoding: str | None) -> int:
    new_keys: set[str] = set()
    for number, name in enumerate(names, 1):
        progress = f"[{number}/{len(names)}] {shown_source(name)}"
        try:
            entry = fetch_entry(resolver, _doi(name), lambda key: key in new_keys or database.find(key))
        except FetchError as error:
            _tell(f"{progress}: error: {error}")
            continue
        new_keys.add(entry.key)
        # The line break comes first, since the file that this is added to may lack its last one.
        write_output("\n" + entry_text(entry.type, entry.key, entry.fields).rstrip(), encoding)
        sys.stdout.flush()
        _tell(f"{progress}: {entry.key}")
    return 0 if len(new_keys) == len(names) else 1


def _doi(name: str) -> str:
    work = identifier(name)
    if work is None:
        raise FetchError("it is no DOI or arXiv number, and no site or .bib file")
    return ARXIV_DOI + work.removeprefix("arxiv:") if work.startswith("arxiv:") else bare_doi(name) or name


def _tell(message: object) -> None:
    print(message, file=sys.stderr)
