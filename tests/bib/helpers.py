"""Ways to read a little .bib text, by either reading or by BibTeX itself."""

import re
import subprocess

from bibplug.bib.exact.reader import read_exact
from bibplug.bib.forgiving.database import Database
from bibplug.bib.forgiving.standard import STANDARD
from bibplug.bib.model import BibFile, Schema
from bibplug.diagnostics import Severity

DUMPED = ("crossref", "author", "title", "year", "note")
DUMP_SCHEMA = Schema(frozenset(DUMPED), frozenset({"book", "misc"}), {"jan": "January", "pad": " a  b "})
# BibTeX breaks long lines at spaces, so the style writes one character a line, by its number.
DUMP_STYLE = """
ENTRY {author title year note} {} {}
MACRO {jan} {"January"}
MACRO {pad} {" a  b "}
STRINGS {rest}
FUNCTION {book} {}
FUNCTION {misc} {}
FUNCTION {-spell} {
  "$" * 'rest :=
  { rest "$" = { #0 } { #1 } if$ }
  { rest #1 #1 substring$ chr.to.int$ int.to.str$ write$ newline$ rest #2 global.max$ substring$ 'rest := } while$
  "end" write$ newline$
}
FUNCTION {-dump} { duplicate$ missing$ { pop$ "missing end" write$ newline$ } '-spell if$ }
FUNCTION {-preamble} { preamble$ -spell }
FUNCTION {-entry} { type$ -dump cite$ -dump crossref -dump author -dump title -dump year -dump note -dump }
READ
EXECUTE {-preamble}
ITERATE {-entry}
"""


def files(*texts):
    names = ["refs.bib", "more.bib", "third.bib"]
    return [BibFile(name, t if isinstance(t, bytes) else t.encode()) for name, t in zip(names, texts, strict=False)]


def database(*texts):
    return Database(files(*texts))


def forgiving(*texts, cite=None, schema=STANDARD, **options):
    """The entries by key, and every problem."""
    bib = database(*texts)
    problems = list(bib.diagnostics)
    keys = bib.keys if cite is None else [bib.find(key) for key in cite]
    return {entry.key: entry for entry in bib.read(schema, keys, problems.append, **options).entries}, problems


def exact(*texts, cite=("*",), schema=STANDARD, **options):
    """The entries by key, and every problem."""
    said = []
    entries = read_exact(files(*texts), cite, schema, said.append, **options).entries
    return {entry.key: entry for entry in entries}, [one for one in said if one.severity is not Severity.NOTE]


def our_dump(texts, citations, min_crossrefs):
    """Every value that the dump style would see, the transcript, and the count that BibTeX ends with."""
    said = []
    reading = read_exact(files(*texts), citations, DUMP_SCHEMA, said.append, min_crossrefs)
    values = [reading.preamble]
    for entry in reading.entries:
        values += [entry.type if entry.type in DUMP_SCHEMA.types else "", entry.key, *map(entry.fields.get, DUMPED)]
    errors, warnings = (sum(one.severity is level for one in said) for level in (Severity.ERROR, Severity.WARNING))
    return values, "".join(one.transcript for one in said), ("error", errors) if errors else ("warning", warnings)


def real_dump(folder, texts, citations, min_crossrefs):
    """The same, from the installed BibTeX."""
    bibs = files(*texts)
    for bib in bibs:
        (folder / bib.name).write_bytes(bib.data)
    (folder / "dump.bst").write_text(DUMP_STYLE)
    aux = "".join(f"\\citation{{{key}}}\n" for key in citations)
    aux += "\\bibstyle{dump}\n\\bibdata{" + ",".join(bib.name.removesuffix(".bib") for bib in bibs) + "}\n"
    (folder / "job.aux").write_bytes(aux.encode("latin-1"))
    command = ["bibtex", f"-min-crossrefs={min_crossrefs}", "job"]
    log = subprocess.run(command, cwd=folder, capture_output=True, timeout=60).stdout.decode("latin-1")
    log = log[log.index("Database file #1") :]
    count = re.search(r"\(There (?:was|were) (\d+) (error|warning).*\)\n\Z", log)
    dumped = (folder / "job.bbl").read_text().split("end\n")[:-1]
    values = [None if "missing" in one else "".join(chr(int(code)) for code in one.split()) for one in dumped]
    return values, log[: count.start()] if count else log, (count[2], int(count[1])) if count else ("warning", 0)
