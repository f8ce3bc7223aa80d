"""Each recipe in the manual is built as it is printed, and gives the text that it promises.

A block of code under a line that ends in "`path`:" is a file. A block of shell commands is run, with a resolver on
loopback. Each line of a block of plain text must be in the built site. What stands before the first host's heading
holds for every host.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

from tests.cli.registries import Registries
from tests.csl.helpers import STYLES, has_pandoc
from tests.fetching.conftest import new_server

__all__ = ["new_server"]

ROOT = Path(__file__).parents[1]
BUILDS = {"Sphinx": ["sphinx", "-q", "-W", "docs", "site"], "MkDocs": ["mkdocs", "build", "--strict"]}
CSL_FILES = {"chicago.csl": "chicago-fullnote-bibliography-with-ibid.csl", "apa.csl": "apa.csl"}
BLOCK = re.compile(
    r"(?:`(?P<path>[^`\n]+)`:\n\n)?^(?P<fence>`{3,})(?P<language>\w+)\n(?P<text>(?s:.*?))^(?P=fence)$", re.M
)


def recipes():
    for path in sorted(ROOT.glob("docs/recipes/*.md")):
        shared, *parts = re.split(r"(?m)^## In (Sphinx|MkDocs)$", path.read_text("utf-8"))
        assert parts, f"{path.name} has no part for a host"
        for host, text in zip(parts[::2], parts[1::2], strict=True):
            yield pytest.param(host, shared + text, id=f"{path.stem}-{host}")


def run(command, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, env=os.environ | {"PATH": path})
    assert done.returncode == 0, done.stdout + done.stderr


def words_of(site):
    texts = []
    for path in site.rglob("*.html"):
        page = BeautifulSoup(path.read_text("utf-8"), "html.parser")
        for hidden in page.select(".headerlink, .bibplug-backlinks"):
            hidden.decompose()
        texts += [each.get_text() for each in page.select("[role=main]")]
    return " ".join(" ".join(texts).split())


@pytest.mark.parametrize(("host", "text"), list(recipes()))
def test_a_recipe(tmp_path, new_server, host, text):
    resolver = Registries(new_server).resolver
    shutil.copy(ROOT / "example_site/refs.bib", tmp_path)
    for name in (name for name in CSL_FILES if name in text):
        if not (has_pandoc() and STYLES.is_dir()):
            pytest.skip("Pandoc or the CSL styles are missing")
        shutil.copy(STYLES / CSL_FILES[name], tmp_path / name)
    promised = []
    for block in BLOCK.finditer(text):
        if block["path"]:
            (tmp_path / block["path"]).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / block["path"]).write_text(block["text"], "utf-8")
        elif block["language"] == "sh":
            commands = block["text"].replace("bibplug fetch", f"bibplug fetch --resolver {resolver.url}")
            run(["sh", "-ec", commands], tmp_path)
        elif block["language"] == "text":
            promised += [line.strip("… ") for line in block["text"].splitlines()]
    run([sys.executable, "-m", *BUILDS[host]], tmp_path)
    words = words_of(tmp_path / "site")
    assert promised
    assert [line for line in promised if line not in words] == [], words
