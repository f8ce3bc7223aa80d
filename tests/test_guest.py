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


def run(folder, files, *arguments, failing_with=""):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == (1 if failing_with else 0), done.stdout + done.stderr
    assert failing_with in done.stderr
    assert "Traceback" not in done.stderr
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


@pytest.mark.parametrize(
    ("bib_file", "message"), [("refs.bib", "aborted with 1 warning(s)"), ("lost.bib", "cannot find the .bib file")]
)
def test_a_zensical_build_that_we_fail_still_ends_as_any_process_does(tmp_path, bib_file, message):
    pytest.importorskip("zensical")
    extension = NOTING + "import markdown\nclass makeExtension(markdown.Extension):\n    extendMarkdown = note"
    config = {"site_name": "Site", "markdown_extensions": ["noting", {"bibplug": {"bib_file": bib_file}}]}
    files = {"mkdocs.yml": json.dumps(config), "noting.py": extension, "docs/index.md": "[@mops]", "refs.bib": BIB}
    notes = run(tmp_path, files, "-m", "zensical", "build", "--strict", failing_with=message)
    assert len(notes) == 2  # one for the page, and one at exit
