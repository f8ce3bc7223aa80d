"""One job, run by real BibTeX or by our engine."""

import contextlib
import os
import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from bibplug import cli
from bibplug.styles import find_style

HERE = Path(__file__).parent
STANDARD = ("plain", "unsrt", "alpha", "abbrv")


class Output(NamedTuple):
    bbl: str
    log: str

    @property
    def warnings(self):
        return re.findall(r"^Warning--(.*)", self.log, re.MULTILINE)

    @property
    def complaints(self):
        """Warnings and errors in order, without the lines about BibTeX's memory or its place in the style."""
        lines = self.log.partition("Database file #1")[2].partition("You've used")[0].splitlines()
        return [line for line in lines if not line.startswith(("while executing", "Reallocated"))]

    @property
    def items(self):
        """Each key's label and text, in list order, with the text on one line and ties as spaces."""
        found = re.findall(r"^\\bibitem(?:\[(.*?)\])?\{(\S*)\}\n(.*?)\n\n", self.bbl, re.MULTILINE | re.DOTALL)
        return {key: (_flat(label), _flat(text)) for label, key, text in found}

    @property
    def labels(self):
        return {key: label for key, (label, _) in self.items.items()}

    @property
    def texts(self):
        return {key: text for key, (_, text) in self.items.items()}


def _flat(tex):
    return " ".join(tex.replace("\\newblock", "").replace("~", " ").split())


def _run(program, style, bib, cite, files=()):
    with tempfile.TemporaryDirectory() as directory, contextlib.chdir(directory):
        aux = f"\\citation{{{cite}}}\n\\bibstyle{{{style}}}\n\\bibdata{{refs}}\n"
        for name, data in {"job.aux": aux.encode(), "refs.bib": bib.encode(), **dict(files)}.items():
            Path(name).write_bytes(data)
        program()
        return Output(*(Path(name).read_bytes().decode(errors="surrogateescape") for name in ("job.bbl", "job.blg")))


def _bibtex():
    environment = {name: value for name, value in os.environ.items() if name not in ("BSTINPUTS", "BIBINPUTS")}
    subprocess.run(["bibtex", "job"], env=environment, capture_output=True, timeout=60)


def tex_style(style, bib, cite="*"):
    """Real BibTeX with the installed style of this name: the reference."""
    return _run(_bibtex, style, bib, cite)


def in_bibtex(style, bib, cite="*"):
    """Real BibTeX with our built-in style."""
    source = find_style(style, [HERE])
    assert source.built_in
    return _run(_bibtex, "ours", bib, cite, {"ours.bst": source.data})


def in_bibplug(style, bib, cite="*"):
    """Our engine with our built-in style."""
    return _run(lambda: cli.main(["bibtex", "-terse", "job"]), style, bib, cite)
