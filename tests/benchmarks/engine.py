"""The engine beside BibTeX and pybtex: ``python tests/benchmarks/engine.py [--bib NAME] [--style NAME]``.

Needs TeX for its files and for BibTeX. pybtex is left out if it is not installed. The programs run in turn, in a
folder that holds copies of the files, and each figure is the median of the rounds. Python's programs run from
bytecode, as they do when installed; nothing else is kept between runs.
"""

import argparse
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

from bibplug.bib.exact.reader import read_exact
from bibplug.bib.forgiving.database import Database
from bibplug.bib.model import BibFile
from bibplug.bst import Alphabet, Style
from bibplug.collector import collector_paused

ENTRY_START = re.compile(rb"(?im)^(@(?!string|preamble|comment)\w+\{)([^,\s]+)")
BIBPLUG = [sys.executable, "-m", "bibplug", "bibtex"]


def locate(name):
    found = name if os.path.isfile(name) else subprocess.check_output(["kpsewhich", name], text=True).strip()
    return Path(found).read_bytes()


def measure(command, folder):
    """CPU seconds, peak MiB and the .bbl of one process."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    (folder / "job.bbl").unlink(missing_ok=True)
    # A child's peak memory starts from its parent's, so a small process must stand between us.
    launcher = (
        "import os, sys; out = os.dup(1); null = os.open(os.devnull, os.O_WRONLY); os.dup2(null, 1); os.dup2(null, 2);"
        "use = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)[2];"
        "os.write(out, b'%f %d' % (use.ru_utime + use.ru_stime, use.ru_maxrss))"
    )
    figures = subprocess.check_output([sys.executable, "-Sc", launcher, *command, "job"], cwd=folder, env=environment)
    seconds, memory = map(float, figures.split())
    return seconds, memory / (2**20 if sys.platform == "darwin" else 2**10), (folder / "job.bbl").read_bytes()


def compare(programs, folder, rounds):
    """Print a line for each program, and return their times."""
    results = {name: [] for name in programs}
    for number in range(rounds + 1):
        for name, command in programs.items():
            # The first round only writes bytecode, and pybtex is too slow to repeat often.
            if number < 3 or name != "pybtex":
                results[name].append(measure(command, folder))
    times = {name: statistics.median(run[0] for run in runs[1:]) for name, runs in results.items()}
    for name, runs in results.items():
        memory = max(run[1] for run in runs[1:])
        bbl = "same .bbl" if runs[0][2] == results["bibtex"][0][2] else "different .bbl"
        print(f"  {name:8}{times[name]:7.3f} s  {times[name] / times['bibtex']:5.1f} x  {memory:5.0f} MiB  {bbl}")
    return times


def median_ms(function, rounds):
    times = []
    for _ in range(rounds):
        start = time.process_time()
        with collector_paused():  # as in a Sphinx or MkDocs build
            function()
        times.append(time.process_time() - start)
    return f"{statistics.median(times) * 1000:6.1f} ms"


def few_citations(bib, bst, rounds):
    every_key = [match[2].decode() for match in ENTRY_START.finditer(bib)]
    step = max(len(every_key) // 100, 1)
    # A style remembers the names and titles that it has seen, so each round with one style takes other entries.
    samples = cycle(every_key[first::step][:100] for first in range(step))
    keys = next(samples)
    files, source, ignore = [BibFile("refs.bib", bib)], bst.decode("latin-1"), lambda _: None

    def exact():
        Style(source, "style.bst", Alphabet.BYTES).run(lambda schema: read_exact(files, keys, schema, ignore), ignore)

    def forgiving(style=None, database=None, keys=keys):
        style, database = style or Style(source, "style.bst", Alphabet.UNICODE), database or Database(files)
        style.run(lambda schema: database.read(schema, keys, ignore), ignore)
        return style, database

    style, database = forgiving()
    print(f"{len(keys)} citations in-process, from the bytes of the database to the .bbl")
    print(f"  a site's first list           {median_ms(forgiving, rounds)}")
    print(f"  the same, its style compiled  {median_ms(lambda: forgiving(style, keys=next(samples)), rounds)}")
    print(f"  that list again               {median_ms(lambda: forgiving(style, database), rounds)}")
    print(f"  the exact reading             {median_ms(exact, rounds)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bib", default="tugboat.bib")
    parser.add_argument("--style", default="plain.bst")
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--no-pybtex", action="store_true")
    options = parser.parse_args()
    bib, bst = locate(options.bib), locate(options.style)
    programs = {"bibtex": ["bibtex"], "bibplug": BIBPLUG}
    peer = {"pybtex": ["pybtex"]} if shutil.which("pybtex") and not options.no_pybtex else {}

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "job.aux").write_text("\\citation{*}\n\\bibstyle{style}\n\\bibdata{refs}\n")
        (folder / "style.bst").write_bytes(bst)
        (folder / "refs.bib").write_bytes(bib)
        print(f"All of {options.bib} in {options.style}, whole process: CPU time and peak memory")
        once = compare(programs | peer, folder, options.rounds)
        copies = (ENTRY_START.sub(rb"\1\2-%d" % number, bib) for number in range(1, 10))
        (folder / "refs.bib").write_bytes(bib + b"".join(copies))
        print("Ten times the entries")
        tenfold = compare(programs, folder, 3)
        print(f"  bibplug takes {tenfold['bibplug'] / once['bibplug']:.1f} times as long")
    few_citations(bib, bst, 3 * options.rounds)


if __name__ == "__main__":
    main()
