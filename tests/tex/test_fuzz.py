"""Jumbles of every command that we know, and what must hold for any input."""

import random
import unicodedata
from itertools import pairwise

import pytest

from bibplug.richtext import Link, Span, plain_text, walk
from bibplug.tex import TexReader, limits
from bibplug.tex.commands import LATEX, PACKAGES
from bibplug.tex.commands.formulas import ARGUMENTS
from bibplug.tex.meanings import Symbol
from bibplug.tex.predefined import package_files, written_definitions
from bibplug.urls import safe_url

COMMANDS = [token for token, meaning in (LATEX | PACKAGES).items() if not isinstance(meaning, Symbol)]
COMMANDS += ARGUMENTS
MACROS = [token for file in package_files() for token in written_definitions(file)]
SCRAPS = [*"{{{}}}$$[]#^_~&% \n'`\"=-,()\\é²\x01\xa0\ud800", "#1", "12", "1pt", "ab ", "^^00", "http://a.example/b"]
SCRAPS += [r"\a", r"\def\a", r"\let\a", r"\else", r"\fi", r"\bibitem{z}", r"\href{javascript:a}"]


def jumble(rng):
    sources = rng.choices([COMMANDS, MACROS, SCRAPS], [4, 1, 7], k=rng.randint(1, 14))
    return "".join(rng.choice(source) + rng.choice(["", " "]) for source in sources)


def check(text):
    plain = plain_text(text)
    assert plain == plain.strip(" ")
    assert not any(unicodedata.category(character) in ("Cc", "Cs") for character in plain)
    for siblings in [text, *(node.children for node in walk(text) if isinstance(node, Span | Link))]:
        assert "" not in siblings
        assert not any(isinstance(a, str) and isinstance(b, str) for a, b in pairwise(siblings))
    for link in (node for node in walk(text) if isinstance(node, Link)):
        assert link.url == safe_url(link.url)
        assert not any(isinstance(node, Link) for node in walk(link.children))


@pytest.mark.parametrize("seed", range(4))
def test_any_input_gives_clean_text_and_spares_the_next_item(seed, monkeypatch):
    monkeypatch.setattr(limits, "EXPANSION_RESERVE", 10_000)
    rng, reader = random.Random(seed), TexReader()
    for _ in range(500):
        tex = jumble(rng)
        item = rng.choice([f"\\bibitem{{a}} {tex}", f"\\bibitem[{tex}]{{a}} text"])
        items = reader.read_bbl(f"{item}\n\n\\bibitem{{last}} Whole.", [].append)
        assert (items[-1].key, items[-1].body) == ("last", ("Whole.",)), tex
        for text in [reader.read_text(tex, [].append), *(item.body for item in items), items[0].label or ()]:
            check(text)
