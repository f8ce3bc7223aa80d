"""``bibplug bibtex``: stand in for BibTeX in a LaTeX run."""

import os
import re
import sys
from contextlib import ExitStack
from typing import BinaryIO

from bibplug.bib.exact.reader import read_exact
from bibplug.bib.model import Reading, Schema
from bibplug.bst import Alphabet, Style
from bibplug.cli.bibtex_aux import Job
from bibplug.cli.bibtex_log import FatalError, Log
from bibplug.collector import collector_paused
from bibplug.diagnostics import BibplugError, Code
from bibplug.files import read_file
from bibplug.version import __version__

# Editors and latexmk know a .blg file by these first words.
_BANNER = f"This is BibTeX, Version 0.99d (bibplug {__version__})\n"
_HELP = """\
usage: bibplug bibtex [-min-crossrefs=N] [-terse] [--stats] [--trace] JOB[.aux]

Write JOB.bbl and the log JOB.blg for the citations in JOB.aux, exactly as BibTeX would.

  -min-crossrefs=N  list an entry that N others refer to, even if it is not cited (default 2)
  -terse            print only warnings and errors
  --stats           count the entries, the style's strings and the calls of each built-in
  --trace           print each function that runs, with its entry and the stack, on standard error
"""
_OPTIONS = ("min-crossrefs", "terse", "stats", "trace", "help", "version")


class _UsageError(Exception):
    pass


def main(arguments: list[str]) -> int:
    """Run one job, and return BibTeX's exit status: 1 if it cannot start, 2 after errors, 3 after a fatal one."""
    try:
        options, jobs = _parse_arguments(arguments)
        if "help" in options or "version" in options:
            print(_HELP if "help" in options else _BANNER, end="")
            return 0
        if len(jobs) != 1:
            raise _UsageError("Need exactly one file argument.")
    except _UsageError as error:
        print(f"bibplug bibtex: {error}\nTry `bibplug bibtex --help' for more information.", file=sys.stderr)
        return 1
    stem = jobs[0].removesuffix(".aux")
    with ExitStack() as stack:
        try:
            stack.enter_context(open(stem + ".aux", "rb"))
            blg = stack.enter_context(open(stem + ".blg", "wb"))
            bbl = stack.enter_context(open(stem + ".bbl", "wb"))
        except OSError as error:
            sys.stdout.buffer.write(b"I couldn't open file name `%s'\n" % os.fsencode(error.filename))
            return 1
        stack.enter_context(collector_paused())
        return _run_job(stem + ".aux", options, Log(blg, "terse" in options), bbl)


def _parse_arguments(arguments: list[str]) -> tuple[dict[str, str], list[str]]:
    """As BibTeX does: one dash or two, and any start of an option's name. argparse would also slow every run."""
    options: dict[str, str] = {}
    jobs: list[str] = []
    remaining = iter(arguments)
    for argument in remaining:
        if argument == "--":
            jobs += remaining
        elif argument.startswith("-") and argument != "-":
            start, equals, value = argument.lstrip("-").partition("=")
            name = next((name for name in _OPTIONS if start and name.startswith(start)), None)
            if not name or (equals and name != "min-crossrefs"):
                raise _UsageError(f"unrecognized option '{argument}'")
            if name == "min-crossrefs" and not equals:
                value = next(remaining, "")
            options[name] = value
        else:
            jobs.append(argument)
    if not re.fullmatch(r"[-+]?[0-9]{1,9}", options.setdefault("min-crossrefs", "2")):
        raise _UsageError("-min-crossrefs needs a number")
    return options, jobs


def _run_job(path: str, options: dict[str, str], log: Log, bbl: BinaryIO) -> int:
    log.progress(_BANNER)
    job = Job(os.fsencode(path).decode("latin-1"), log)
    try:
        job.read(read_file(path, Code.AUX_ERROR))
        if job.style:
            file, source = job.style
            bbl.write(_run_style(Style(source, file, Alphabet.BYTES), job, options, log).encode("latin-1"))
    except FatalError as error:
        return log.abort(str(error))
    except BibplugError as error:
        problem = error.diagnostic
        where = f"---line {problem.line} of file" if problem.line else "---while reading file"
        return log.abort(f"Sorry---{problem.message}{where} {problem.file}\n")
    return log.finish()


def _run_style(style: Style, job: Job, options: dict[str, str], log: Log) -> str:
    def read(schema: Schema) -> Reading:
        return read_exact(job.databases, job.citations, schema, log.report, int(options["min-crossrefs"]))

    if "stats" not in options and "trace" not in options:
        return style.run(read, log.report)
    from bibplug.bst.tracing import Observer

    observer = Observer(_print_trace if "trace" in options else None)
    text = style.run(read, log.report, interpreter=observer.interpreter)
    if "stats" in options:
        log.say(observer.statistics())
    return text


def _print_trace(line: str) -> None:
    sys.stderr.buffer.write(line.encode("latin-1") + b"\n")
