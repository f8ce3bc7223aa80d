"""Running a style through the engine, and a whole job through both BibTeX and ``bibplug bibtex``."""

import contextlib
import io
import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

from bibplug.bib.exact.reader import read_exact
from bibplug.bib.model import BibFile, Entry, Reading
from bibplug.bst import Alphabet, Style
from bibplug.bst.interpreter import Interpreter
from bibplug.cli import main

AUX = "\\citation{*}\n\\bibstyle{style}\n\\bibdata{refs}\n"
# BibTeX's account of its own tables.
_BOOKKEEPING = re.compile(
    rb"^(?:(?:This is BibTeX|Capacity:|Reallocated ).*\n|You've used (?s:.*)write\$ -- \d+\n)", re.M
)


class Outcome(NamedTuple):
    status: int
    terminal: str
    blg: str
    bbl: str


def seeds(usual):
    """For a longer hunt, set BIBPLUG_SEEDS to a number of seeds."""
    return range(int(os.environ.get("BIBPLUG_SEEDS", usual)))


def write_job(folder, style, bib="", aux=AUX):
    for name, text in {"style.bst": style, "refs.bib": bib, "job.aux": aux}.items():
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode("latin-1"))


def _outcome(folder, job, status, terminal):
    def take(suffix):
        path = folder / f"{job.removesuffix('.aux')}{suffix}"
        data = path.read_bytes() if path.exists() else b""
        path.unlink(missing_ok=True)
        return data

    terminal, blg = (_BOOKKEEPING.sub(b"", log).decode("latin-1") for log in (terminal, take(".blg")))
    return Outcome(status, terminal, blg, take(".bbl").decode("latin-1"))


def bibtex(folder, *options, job="job", timeout=60):
    done = subprocess.run(["bibtex", *options, job], cwd=folder, capture_output=True, timeout=timeout)
    return _outcome(folder, job, done.returncode, done.stdout)


def command(folder, *arguments):
    """The exit status, standard output and standard error of ``bibplug bibtex``."""
    out, err = (io.TextIOWrapper(io.BytesIO(), write_through=True) for _ in range(2))
    with contextlib.chdir(folder), contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main(["bibtex", *arguments])
    return status, out.buffer.getvalue(), err.buffer.getvalue()


def bibplug(folder, *options, job="job"):
    status, terminal, _ = command(folder, *options, job)
    return _outcome(folder, job, status, terminal)


def assert_same(ours, theirs, case=""):
    """By line, so that a failure shows the first difference."""
    for part in ("terminal", "blg", "bbl"):
        assert getattr(ours, part).split("\n") == getattr(theirs, part).split("\n"), f"{part} {case}"
    assert ours.status == theirs.status, case


def entry(key="k", type="misc", **fields):
    return Entry(type, key, fields, "refs.bib", 7)


def run(source, entries=(), alphabet=Alphabet.UNICODE, **options):
    """The .bbl and the diagnostics."""
    diagnostics = []
    style = source if isinstance(source, Style) else Style(source, "style.bst", alphabet)
    return style.run(lambda _: Reading(entries, ""), diagnostics.append, **options), diagnostics


def run_exactly(style, database, report=lambda _: None, **options):
    """The .bbl for all of a database, given as bytes."""
    files = [BibFile("refs.bib", database)]
    return style.run(lambda schema: read_exact(files, ["*"], schema, report), report, **options)


def for_each_entry(body, definitions=""):
    """A style whose function ``main``, on line 3, runs for each entry."""
    return (
        "ENTRY {author title} {n} {label} STRINGS {s t} INTEGERS {i j}\n"
        f"{definitions}\nFUNCTION {{main}} {{ {body} }}\nREAD\nITERATE {{main}}\n"
    )


def evaluate(code, alphabet=Alphabet.UNICODE, **fields):
    """The string that some code leaves, on which the compiled code and the interpreter must agree."""
    source = for_each_entry(f"{code} write$ newline$")
    compiled = run(source, [entry(**fields)], alphabet)
    assert compiled == run(source, [entry(**fields)], alphabet, interpreter=Interpreter)
    return compiled[0].removesuffix("\n")


def installed(name):
    """A file of the TeX installation. A small one may lack it."""
    path = subprocess.run(["kpsewhich", name], capture_output=True, text=True).stdout.strip()
    return Path(path or pytest.skip(f"{name} is not installed"))
