"""DOIs and arXiv numbers as keys."""

import json
import re
import subprocess
import sys

import pytest

import bibplug
from bibplug.citing.library import Library
from bibplug.settings import Settings


@pytest.fixture
def cite(tmp_path):
    def cite(bib, *keys):
        (tmp_path / "refs.bib").write_text(bib)
        heard = []
        library = Library(["refs.bib"], str(tmp_path), Settings(), heard.append, everything=True)
        return library.resolve_all(keys), [each.message for each in heard]

    return cite


@pytest.mark.parametrize(
    "fields",
    [
        "doi = {10.1000/a_b}",
        "DOI = {10.1000/A\\_B}",
        "doi = {https://dx.doi.org/10.1000%2Fa_b}",
        "doi = {doi: 10.1000/a{\\_}b.}",
        "url = {https://example.org/x https://doi.org/10.1000/a_b}",
        "howpublished = {\\url{https://doi.org/10.1000/a_b}}",
        "note = {doi:10.1000/a\\_b}",
    ],
)
def test_a_doi_however_the_entry_spells_it(cite, fields):
    bib = f"@misc{{other, doi = {{10.1000/a}}}} @misc{{k, {fields}}}"
    assert cite(bib, "doi:10.1000/a_b", "DOI:10.1000/A_B", "k") == (["k"], [])


@pytest.mark.parametrize(
    "fields",
    [
        "eprint = {2101.01234}",
        "eprint = {arXiv:2101.01234v3}, eprinttype = {arxiv}",
        "arxivid = {2101.01234}",
        "doi = {10.48550/ARXIV.2101.01234}",
        "url = {http://arxiv.org/pdf/2101.01234v1.pdf}",
        "journal = {arXiv preprint arXiv:2101.01234}",
        "journal = {CoRR}, volume = {abs/2101.01234}",
        "doi = {10.1000/printed}, note = {arXiv: 2101.01234 [cs]}",
    ],
)
def test_an_arxiv_number_however_the_entry_spells_it(cite, fields):
    keys = ["arxiv:2101.01234", "arXiv:2101.01234v2", "doi:10.48550/arXiv.2101.01234"]
    assert cite(f"@misc{{k, {fields}}}", *keys) == (["k"], [])


def test_an_old_arxiv_number_with_or_without_its_subject_class(cite):
    assert cite("@misc{k, eprint = {math.GT/0309136}}", "arxiv:math/0309136v2", "arxiv:math.GT/0309136") == (["k"], [])


def test_a_real_key_wins_in_any_letter_case(cite):
    bib = "@misc{k, doi = {10.1000/abc}} @misc{doi:10.1000/ABC, title = {T}}"
    assert cite(bib, "doi:10.1000/abc") == (["doi:10.1000/ABC"], [])


@pytest.mark.parametrize("rival", ["crossref = {k}", "note = {A reply to arXiv:2101.01234}"])
def test_an_entry_that_inherits_or_mentions_an_identifier_does_not_take_it(cite, rival):
    assert cite(f"@misc{{rival, {rival}}} @book{{k, eprint = {{2101.01234}}}}", "arxiv:2101.01234") == (["k"], [])


def test_a_number_of_another_archive_is_not_arxivs(cite):
    assert cite("@misc{k, eprint = {2101.01234}, eprinttype = {vixra}}", "arxiv:2101.01234")[0] == []


def test_the_warning_names_the_command_and_no_neighbour(cite):
    found, (unknown, malformed) = cite("@misc{doi:10.1000/abd, title = {T}}", "doi:10.1000/abc", "arxiv:12")
    assert found == []
    assert "`bibplug fetch`" in unknown and "did you mean" not in unknown
    assert "not a well-formed" in malformed


def test_no_entry_is_read_for_an_ordinary_key(tmp_path, monkeypatch):
    (tmp_path / "refs.bib").write_text("@misc{k, title = {T}} @misc{other, doi = {10.1000/abc}}")
    monkeypatch.setattr("bibplug.citing.works.identifiers.identifier", pytest.fail)
    assert len(bibplug.render(tmp_path / "refs.bib", cite=["k", "unknown"])) == 1


@pytest.mark.parametrize("host", [["sphinx", "-W", "docs", "out"], ["mkdocs", "build", "--strict", "-d", "out"]])
def test_a_work_cited_by_key_and_by_identifier_is_one_work(tmp_path, host):
    def build(first, second):
        (tmp_path / "docs/index.rst").write_text(
            f"T\n=\n\n:cite:p:`{first}` :cite:t:`tides` :cite:p:`maps,{second}` "
            f":footcite:p:`tides` :footcite:p:`{first}`\n\n.. footbibliography::\n\n.. bibliography::\n"
        )
        (tmp_path / "docs/index.md").write_text(f"[@{first}] @tides [@maps; @{second}, p. 3] @{second}. @{first}.")
        subprocess.run([sys.executable, "-m", *host], cwd=tmp_path, check=True)
        return re.sub("<!--.*?-->", "", (tmp_path / "out/index.html").read_text(), flags=re.S)

    (tmp_path / "docs").mkdir()
    (tmp_path / "docs/refs.bib").write_text(
        "@misc{tides, author = {Al Aa}, title = {Tides}, year = 2001, doi = {10.1000/ABC}, eprint = {2101.01234}}"
        "@misc{maps, author = {Bo Bb}, title = {Maps}, year = 2002}"
    )
    (tmp_path / "docs/conf.py").write_text("extensions = ['bibplug']\nbibtex_bibfiles = ['refs.bib']")
    config = {"site_name": "a", "plugins": [{"bibplug": {"bib_file": "docs/refs.bib"}}]}
    (tmp_path / "mkdocs.yml").write_text(json.dumps(config))
    assert build("doi:10.1000/abc", "arxiv:2101.01234v2") == build("tides", "tides")


@pytest.mark.parametrize(
    ("key", "hint"),
    [
        ("ch1-doi:10.1000/new", "`bibplug fetch` prints"),
        ("ch1-arxiv:2101.01234", "`bibplug fetch` prints"),
        ("https://doi.org/10.1000/new", 'cite a DOI as "doi:10.1000/new"'),
    ],
)
def test_the_hint_for_an_identifier_with_a_key_prefix_or_with_none(tmp_path, key, hint):
    (tmp_path / "refs.bib").write_text("@misc{k, key = {K}, title = {T}}")
    heard = []
    bibplug.render(tmp_path / "refs.bib", cite=[key], report=heard.append)
    assert [hint in str(each) for each in heard] == [True]
