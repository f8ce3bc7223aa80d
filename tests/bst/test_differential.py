"""``bibplug bibtex`` beside the installed BibTeX on generated input: the same .bbl, log, terminal and exit status."""

import re
import subprocess
from random import Random

import pytest

from tests.bst import generators
from tests.bst.helpers import assert_same, bibplug, bibtex, seeds, write_job

pytestmark = pytest.mark.needs("bibtex")


def strings(random):
    return generators.one_call_per_entry([generators.string_call(random) for _ in range(150)])


def lines(random):
    return generators.one_call_per_entry([generators.writes(random) for _ in range(100)])


def sound_programs(random):
    return generators.Programs(random, 0).style(), generators.DATABASE


def faulty_programs(random):
    return generators.Programs(random, random.choice([0.003, 0.02, 0.1])).style(), generators.DATABASE


def damaged_programs(random):
    return generators.damage(random, generators.Programs(random, 0).style()), generators.DATABASE


@pytest.mark.parametrize(
    ("generate", "count"),
    [(strings, 25), (lines, 8), (sound_programs, 40), (faulty_programs, 60), (damaged_programs, 80)],
)
def test_generated_styles(generate, count, tmp_path):
    compared = 0
    for seed in seeds(count):
        style, database = generate(Random(seed))
        # BibTeX's picture of an error on the line of READ shows what the database left in its buffer.
        if re.search(r"READ *[^ \n]", style):
            continue
        write_job(tmp_path, style, database)
        try:
            theirs = bibtex(tmp_path, timeout=5)
        except subprocess.TimeoutExpired:
            assert bibplug(tmp_path).status == 3, f"seed {seed} is an endless loop"
            continue
        assert_same(bibplug(tmp_path), theirs, f"seed {seed}")
        compared += 1
    assert compared > 0.9 * len(seeds(count))


def test_generated_aux_files(tmp_path):
    style = "ENTRY {title} {} {} FUNCTION {misc} { cite$ write$ newline$ } READ ITERATE {call.type$}\n"
    (tmp_path / "more.bib").write_text("@misc{five, title = {x}}\n")
    for seed in seeds(60):
        random = Random(seed)
        write_job(tmp_path, style, generators.DATABASE, generators.aux_file(random))
        for name in ("part.aux", "inner.aux"):
            (tmp_path / name).write_bytes(generators.aux_file(random, top=False).encode("latin-1"))
        options = ["-terse"] * (seed % 2)
        assert_same(bibplug(tmp_path, *options), bibtex(tmp_path, *options), f"seed {seed}")
