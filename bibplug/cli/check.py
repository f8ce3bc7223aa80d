"""``bibplug check``: faults in .bib files or a site, for authors and for CI."""

import json
import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

from bibplug.citing.audit import audit, report_uncited
from bibplug.citing.library import Library, is_advice
from bibplug.cli.options import add_setting_flags, given_settings
from bibplug.cli.output import write_output
from bibplug.cli.sites import is_site, survey_site
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity, once


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        "bibplug check",
        description="Find faults in .bib files, or in a site and its .bib files.",
        epilog="Exits with 0 if there are none, with 1 if there are, and with 2 if the check could not be made.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "paths", nargs="*", metavar="PATH", help=".bib files, or a site's folder or configuration file (default: here)."
    )
    parser.add_argument("--uncited", action="store_true", help="Also report the entries that no page cites.")
    parser.add_argument("--ignore", action="append", default=[], type=Code, metavar="CODE", help="Can be repeated.")
    parser.add_argument("--to", choices=["text", "json"], default="text", help="The format. The default is text.")
    parser.add_argument("--json", dest="to", action="store_const", const="json", help="The same as --to json.")
    add_setting_flags(parser, "style", "macros", "encoding")
    return parser


def main(arguments: list[str]) -> int:
    """Print every fault, in order of file and line."""
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    paths = options.paths or [os.curdir]
    sites = list(filter(is_site, paths))
    if sites and len(paths) > 1:
        parser.error("give one site, or .bib files")
    if sites and (options.style or options.macros or options.encoding):
        parser.error("a site is checked with the style, macros and encoding of its own configuration")
    if options.uncited and not sites:
        parser.error("--uncited needs a site")

    found: list[Diagnostic] = []
    report = once(lambda diagnostic: found.append(_relative(diagnostic)))
    try:
        if sites:
            _check_site(sites[0], report, uncited=options.uncited)
        else:
            audit(Library(paths, "", given_settings(options), report, everything=True), report)
    except BibplugError as error:
        if options.to == "text":
            raise
        write_output(_json([error.diagnostic]))
        return 2
    heard = [each for each in dict.fromkeys(found) if each.code not in options.ignore]
    sys.stderr.write("".join(f"{each}\n" for each in heard if each.severity is Severity.NOTE))
    findings = [_advice_as_note(each) for each in heard if each.severity is not Severity.NOTE]
    findings.sort(key=lambda each: (each.file or "", each.line or 0))
    write_output(_json(findings) if options.to == "json" else "\n".join(map(str, findings)))
    return 0 if all(each.severity is Severity.NOTE for each in findings) else 1


def _advice_as_note(diagnostic: Diagnostic) -> Diagnostic:
    return diagnostic._replace(severity=Severity.NOTE) if is_advice(diagnostic) else diagnostic


def _check_site(path: str, report: Report, *, uncited: bool) -> None:
    site = survey_site(path, report)
    library = Library(site.sources, site.base, site.settings, report, everything=True)
    audit(library, report)
    if uncited:
        report_uncited(library, site.used_keys, report)


def _relative(diagnostic: Diagnostic) -> Diagnostic:
    """With its file named from here, as editors and CI annotations want."""
    file = Path(diagnostic.file or "")
    if file.is_absolute() and file.is_relative_to(Path.cwd()):
        return diagnostic._replace(file=str(file.relative_to(Path.cwd())))
    return diagnostic


def _json(diagnostics: Sequence[Diagnostic]) -> str:
    names = ("file", "line", "severity", "code", "message", "key")
    records = [{name: getattr(each, name) for name in names} for each in diagnostics]
    return json.dumps(records, ensure_ascii=False, indent=2)
