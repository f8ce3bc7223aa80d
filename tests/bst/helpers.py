"""Running a style through the engine, and a whole job through both BibTeX and ``bibplug bibtex``."""

import contextlib
import io
import re
import subprocess
from typing import NamedTuple

from bibplug.bib.model import Entry, Reading
from bibplug.bst import Alphabet, Style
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


def bibtex(folder, *options, job="job"):
    done = subprocess.run(["bibtex", *options, job], cwd=folder, capture_output=True, timeout=60)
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


def assert_same(ours, theirs):
    """By line, so that a failure shows the first difference."""
    for part in ("terminal", "blg", "bbl"):
        assert getattr(ours, part).split("\n") == getattr(theirs, part).split("\n"), part
    assert ours.status == theirs.status


def assert_agree(folder, *options, job="job"):
    theirs = bibtex(folder, *options, job=job)
    assert_same(bibplug(folder, *options, job=job), theirs)
    return theirs


def entry(key="k", type="misc", **fields):
    return Entry(type, key, fields, "refs.bib", 7)


def run(source, entries=(), alphabet=Alphabet.UNICODE, **options):
    """The .bbl and the diagnostics."""
    diagnostics = []
    style = source if isinstance(source, Style) else Style(source, "style.bst", alphabet)
    return style.run(lambda _: Reading(entries, ""), diagnostics.append, **options), diagnostics


def for_each_entry(body, definitions=""):
    """A style whose function ``main``, on line 3, runs for each entry."""
    return (
        "ENTRY {author title} {n} {label} STRINGS {s t} INTEGERS {i j}\n"
        f"{definitions}\nFUNCTION {{main}} {{ {body} }}\nREAD\nITERATE {{main}}\n"
    )
