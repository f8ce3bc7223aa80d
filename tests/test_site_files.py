"""A link field that names a file of the site, in each host."""

import json
import subprocess
import sys
from urllib.parse import unquote, urljoin

import pytest
from bs4 import BeautifulSoup

BIB = r"""
@misc{here, author = {A Bo}, title = {Here}, pdf = {papers/a b_1.pdf}, file = {papers/a b_1.pdf}}
@misc{byurl, author = {A Bo}, title = {By address}, url = {./papers/a b_1.pdf}}
@misc{gone, author = {A Bo}, title = {Gone}, pdf = {papers/gone.pdf}}
@misc{up, author = {A Bo}, title = {Up}, pdf = {papers/../../private.pdf}}
@misc{linked, author = {A Bo}, title = {Linked}, pdf = {papers/link.pdf}}
@misc{hidden, author = {A Bo}, title = {Hidden}, pdf = {.keys/private.pdf}}
@misc{config, author = {A Bo}, title = {Config}, pdf = {conf.py}}
"""
LINKS = ["pdf", "url", "file"]
OPTIONS = {"bib_file": "refs.bib", "links": LINKS, "scope": "site"}
MARKDOWN = {"docs/index.md": "[@here] [+@here]", "docs/deep/list.md": "\\full_bibliography"}
SITES = {
    "sphinx": {
        "docs/conf.py": f"extensions = ['bibplug']\nbibtex_bibfiles = ['../refs.bib']\nbibtex_links = {LINKS}",
        "docs/index.rst": "Site\n====\n\n:cite:`here` :cite:full:`here`\n\n.. toctree::\n\n   deep/list",
        "docs/deep/list.rst": "List\n====\n\n.. bibliography::\n   :all:",
    },
    "mkdocs": {"mkdocs.yml": json.dumps({"site_name": "S", "plugins": [{"bibplug": OPTIONS}]}), **MARKDOWN},
    "zensical": {
        "mkdocs.yml": json.dumps(
            {"site_name": "S", "markdown_extensions": [{"bibplug": OPTIONS}], "watch": ["refs.bib", "docs"]}
        ),
        **MARKDOWN,
    },
}
COMMANDS = {"sphinx": ["-W", "-b", "dirhtml", "docs", "site"], "mkdocs": ["build", "-s"], "zensical": ["build", "-s"]}


def write(folder, host):
    files = {"refs.bib": BIB, "docs/papers/a b_1.pdf": "paper", "private.pdf": "secret", "docs/.keys/private.pdf": "x"}
    for name, text in (files | SITES[host]).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    (folder / "docs/papers/link.pdf").symlink_to(folder / "private.pdf")


def run(folder, *command):
    done = subprocess.run([sys.executable, "-m", *command], cwd=folder, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def linked_files(folder, page, html):
    links = [each["href"] for each in html.select("a[href$='.pdf'], a[href$='.py']")]
    return [(folder / "site" / unquote(urljoin(f"/{page}", href))[1:]).read_text() for href in links]


@pytest.mark.parametrize("host", SITES)
def test_a_file_of_the_sources_is_linked_from_any_page_and_no_other_is(tmp_path, host):
    pytest.importorskip(host)
    write(tmp_path, host)
    status, log = run(tmp_path, host, *COMMANDS[host])
    assert status == 0, log
    assert "5 entries are untidy" in log
    home, listing = (
        BeautifulSoup((tmp_path / "site" / name / "index.html").read_text(), "html.parser")
        for name in ("", "deep/list")
    )
    assert linked_files(tmp_path, "deep/list/", listing) == ["paper", "paper"]
    assert "pdf: papers/gone.pdf" in listing.get_text()
    assert "file: papers/a b_1.pdf" in listing.get_text()
    card = BeautifulSoup(home.select_one("[data-bibplug-card]")["data-bibplug-card"], "html.parser")
    assert linked_files(tmp_path, "", home) + linked_files(tmp_path, "", card) == ["paper", "paper"]


def test_sphinx_publishes_a_changed_file_and_shows_the_path_where_it_cannot_link(tmp_path):
    write(tmp_path, "sphinx")
    run(tmp_path, "sphinx", *COMMANDS["sphinx"])
    (tmp_path / "docs/papers/a b_1.pdf").write_text("second edition")
    run(tmp_path, "sphinx", *COMMANDS["sphinx"])
    assert [path.read_text() for path in (tmp_path / "site").rglob("*.pdf")] == ["second edition"]
    run(tmp_path, "sphinx", "-b", "text", "docs", "text")
    assert "pdf: papers/a b_1.pdf" in " ".join((tmp_path / "text/deep/list.txt").read_text().split())


def test_a_hidden_list_publishes_nothing(tmp_path):
    write(tmp_path, "sphinx")
    (tmp_path / "docs/index.rst").write_text("Site\n====\n\n.. toctree::\n\n   deep/list")
    (tmp_path / "docs/deep/list.rst").write_text("List\n====\n\n.. only:: staff\n\n   .. bibliography::\n      :all:")
    assert run(tmp_path, "sphinx", *COMMANDS["sphinx"])[0] == 0
    assert not list((tmp_path / "site").rglob("*.pdf"))


def test_check_names_a_missing_file(tmp_path):
    write(tmp_path, "sphinx")
    (tmp_path / "docs/papers/a b_1.pdf").write_bytes(bytes(2_000_000))
    log = run(tmp_path, "bibplug", "check", "docs")[1]
    assert 'refs.bib:4: warning: pdf of "gone" names "papers/gone.pdf"' in log
    assert "a b_1" not in log
