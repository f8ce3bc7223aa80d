"""The exact reading beside the installed BibTeX, on generated text: the same entries, messages and counts."""

from random import Random

import pytest

from tests.bib import generate
from tests.bib.helpers import our_dump, real_dump


def generated_job(seed):
    random = Random(seed)
    texts = [generate.odd_database(random) for _ in range(random.choice([1, 1, 2]))]
    if seed % 3:
        texts = [generate.damage(random, text) for text in texts]
    return [text.encode("latin-1") for text in texts], generate.citations(random), random.choice([0, 1, 2, 2, 3])


@pytest.mark.needs("bibtex")
@pytest.mark.parametrize("first", range(0, 120, 30))
def test_generated_and_damaged_databases(first, tmp_path):
    for seed in range(first, first + 30):
        job = generated_job(seed)
        assert our_dump(*job) == real_dump(tmp_path, *job), f"seed {seed}"
