"""A host's process is as it would be without bibplug. Each build runs in a process of its own, through to its exit."""

import json
import subprocess
import sys

import pytest

BIB = "@book{maps, author = {Ada Meer}, title = {Maps}, publisher = {Harbour}, year = 1998}"
#: A site's own code. It never closes its file, which a cycle keeps alive until the collector's last run.
NOTING = """
import atexit, gc, pathlib

log = open(pathlib.Path(__file__).with_name("log.txt"), "w")

def note(*arguments, **options):
    log.write(f"{gc.isenabled()} {gc.get_threshold()} {gc.get_freeze_count()}\\n")

atexit.register(note)
"""


def run(folder, files, *arguments):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return (folder / "log.txt").read_text().splitlines()


def sphinx(folder, has_bibplug):
    conf = NOTING + "def setup(app):\n    app.connect('source-read', note)\n    app.connect('build-finished', note)\n"
    conf += "extensions = ['bibplug']\nbibtex_bibfiles = ['refs.bib']" * has_bibplug
    page = "Title\n=====\n\n" + ":cite:`maps`\n\n.. bibliography::" * has_bibplug
    files = {"conf.py": conf, "index.rst": page, "refs.bib": BIB}
    return run(folder, files, "-m", "sphinx", "-W", "-b", "text", ".", "out")


def mkdocs(folder, has_bibplug):
    plugins = [{"bibplug": {"bib_file": "refs.bib"}}] * has_bibplug
    config = json.dumps({"site_name": "Site", "hooks": ["hook.py"], "plugins": plugins})
    hook = NOTING + "on_page_markdown = on_post_build = note"
    files = {"mkdocs.yml": config, "hook.py": hook, "docs/index.md": "[@maps]", "refs.bib": BIB}
    return run(folder, files, "-m", "mkdocs", "build", "--strict")


def bibtex(folder, has_bibplug):
    script = NOTING + "note()\n" + "from bibplug.cli import main\nassert main(['bibtex', 'job']) == 0\n" * has_bibplug
    aux = "\\citation{maps}\n\\bibstyle{plain}\n\\bibdata{refs}\n"
    return run(folder, {"program.py": script + "note()", "job.aux": aux, "refs.bib": BIB}, "program.py")


@pytest.mark.parametrize("host", [sphinx, mkdocs, bibtex])
def test_an_unclosed_file_keeps_its_data_and_the_collector_is_as_without_us(tmp_path, host):
    expected = host(tmp_path / "without", has_bibplug=False)
    assert len(expected) == 3
    assert host(tmp_path / "with", has_bibplug=True) == expected
