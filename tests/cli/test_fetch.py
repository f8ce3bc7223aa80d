"""``bibplug fetch``, against registries on loopback."""

import json
import subprocess
import sys
import time
from pathlib import Path

import pytest

import bibplug
from bibplug.cli import main
from tests.cli.registries import BIBTEX, CROSSREF, SICI, WEB_PAGE, Registries, crossref

ALL = [*CROSSREF, "2101.01234v2", "https://arxiv.org/abs/astro-ph/0601001", "https://doi.org/10.5281/zenodo.7"]
TIDES = """
@article{berg2002tides,
  author = {Berg, Jan and M{\\"u}ller, {\\"O}zlem},
  title = {Tides of the {North} {Sea} \\& \\textit{E. coli} {DNA}: 5\\% more {CO\\textsubscript{2}}},
  journal = {Sea \\& Shore},
  volume = {3},
  number = {2},
  pages = {10--19},
  month = sep,
  year = {2002},
  doi = {10.1000/tides},
}
"""


@pytest.fixture
def registries(new_server):
    return Registries(new_server)


@pytest.fixture
def fetch(registries, pauses, tmp_path, monkeypatch, capsys):
    """Runs the command with ``>> refs.bib``."""
    monkeypatch.chdir(tmp_path)
    Path("refs.bib").touch()

    def fetch(*arguments):
        status = main(["fetch", "--resolver", registries.resolver.url, *arguments])
        out, err = capsys.readouterr()
        with open("refs.bib", "a", encoding="utf-8") as file:
            file.write(out)
        return status, out, err.splitlines()

    return fetch


def texts(**options):
    entries = bibplug.render("refs.bib", report=pytest.fail, **options)
    return {entry["key"]: entry["text"].replace("\xa0", " ") for entry in entries}


def test_an_entry_is_tidy_and_is_printed_once(fetch):
    assert fetch("10.1000/Tides", "DOI:10.1000/TIDES") == (0, TIDES, ["[1/1] 10.1000/Tides: berg2002tides"])


def test_entries_read_right_under_plain(fetch):
    assert fetch(*ALL)[0] == 0
    assert texts(links=[]) == {
        "aa2006moons": "Al Aa. Moons. arXiv:astro-ph/0601001, 2006.",
        "berg2002tides": "Jan Berg and Özlem Müller. Tides of the North Sea & E. coli DNA: 5% more CO2. "
        "Sea & Shore, 3(2):10–19, September 2002.",
        "berg2002tidesb": "Jan Berg. The tides again. Sea, 4:e77, August 2002.",
        "li2021onij": "Wei Li. On O(Nij) Waves in Lake Chad. arXiv:2101.01234, 2021.",
        "ostby2010uber": "Łucja Østby and Al van der Aa. Über Dünen in Ägypten. In Sand, pages 1–9. Port, 2010. "
        "ISBN 9780000000002.",
        "thetideteam2020tidetool": "The Tide Team and Cy Cc. tide_tool: v1.0. Zenodo, 2020.",
        "wu2021map": "Bo Wu. A map of mRNA. seaRxiv, May 2021.",
    }
    assert main(["check", "refs.bib"]) == 0
    assert fetch("refs.bib", *ALL)[:2] == (0, "")


@pytest.mark.needs("bibtex")
@pytest.mark.parametrize(("style", "name"), [("plain", '{\\"O}zlem M{\\"u}ller'), ("abbrv", '{\\"O}.~M{\\"u}ller')])
def test_real_bibtex_has_no_complaint(fetch, style, name):
    fetch(*ALL)
    Path("paper.aux").write_text(f"\\citation{{*}}\n\\bibstyle{{{style}}}\n\\bibdata{{refs}}\n")
    assert "Warning" not in subprocess.check_output(["bibtex", "paper"], text=True)
    bbl = " ".join(Path("paper.bbl").read_text("utf-8").split())
    for part in (name, "{North} {Sea}", "3(2):10--19, Sep", "In {\\em Sand}", "arXiv:2101.01234, 2021", "Zenodo, 2020"):
        assert part in bbl


def test_every_latin_letter_of_a_name_comes_back(fetch, registries):
    name = "A" + "".join(letter for letter in map(chr, range(0xC0, 0x220)) if letter.isalpha())
    registries.entries["10.1/a"] = crossref("10.1/a", "misc", f"author={{{name}, Al}}, title={{T}}")
    fetch("10.1/a")
    assert list(texts(links=[]).values()) == [f"Al {name}. T."]


def test_signs_that_latex_would_misprint_are_spelled_out(fetch, registries):
    title = "At ~5 nm (~2 K), p &lt; 0.05 and $a ~ b > c$ in Fig.~1"
    registries.entries["10.1/a"] = crossref("10.1/a", "misc", f"author={{Aa, Al}}, title={{{title}}}")
    _, out, _ = fetch("10.1/a")
    assert r"At {\textasciitilde}5 nm ({\textasciitilde}2 {K}), p {\textless} 0.05 and $a ~ b > c$ in {Fig}.~1" in out
    assert "At ~5 nm (~2 K), p < 0.05 and" in texts(links=[]).popitem()[1]


def test_a_work_without_names_has_a_key_that_starts_with_its_title(fetch, registries):
    registries.entries["10.1/a"] = crossref("10.1/a", "misc", "title={The Sea}, year=2001")
    registries.entries["10.1/b"] = crossref("10.1/b", "misc", "title={Море}, year=2001")
    fetch("10.1/a", "10.1/b")
    assert set(texts(style="unsrt")) == {"sea2001", "work2001"}


def test_progress_stays_out_of_the_entries_when_standard_error_is_closed(fetch, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert fetch("10.1000/tides") == (0, TIDES, [])
    sys.stderr.close()


def test_a_doi_is_sent_encoded_and_the_format_goes_to_both_servers(fetch, registries):
    fetch(SICI)
    assert registries.resolver.requests[0][0].startswith("/10.1000/%28SICI%291-2%2899%293%3A4%3C5%3A%3AAID-X%3E")
    assert registries.resolver.sent("Accept")[0] == registries.registry.sent("Accept")[0] == BIBTEX


def test_an_article_is_printed_without_its_fuller_record(fetch, registries):
    registries.entries["10.1/a"] = crossref("10.1/a", "article", "author={Aa, Al}, title={T}, publisher={P}, year=2001")
    fetch("10.1/a")
    assert texts(links=[]) == {"aa2001t": "Al Aa. T. P, 2001."}


def test_an_entry_answers_to_the_alias_that_was_asked_for(fetch, registries):
    registries.entries["10.1000/alias"] = registries.entries["10.1000/tides"]
    fetch("10.1000/alias")
    assert list(texts(cite=["doi:10.1000/alias"])) == ["berg2002tides"]


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (None, "no work has this identifier"),
        ((406, {}, b""), "offers no BibTeX"),
        ((303, {"Location": "/landing"}, b""), "it is a web page, not a BibTeX entry"),
        ((200, {"Content-Type": BIBTEX}, WEB_PAGE), "it is a web page"),
        ((200, {}, b"Cite this page: @misc{a, title = {A}}"), "it is not a BibTeX entry"),
        ((200, {}, b"@misc{a, title = {A}} @misc{b, title = {B}}"), "not one entry"),
        ((200, {}, b"@misc{a, doi = {10.1/bad}}"), "neither title nor author"),
        ((429, {}, b""), "answered 429"),
        ((302, {"Location": "http://[/"}, b""), "malformed"),
    ],
)
def test_a_failure_gets_one_line_and_costs_no_other_entry(fetch, registries, answer, reason):
    if answer:
        registries.entries["10.1/bad"] = answer
    status, out, (failure, _) = fetch("doi:10.1/bad", "10.1000/tides")
    assert (status, out) == (1, TIDES)
    assert failure.startswith("[1/2] doi:10.1/bad: error: ")
    assert reason in failure


def test_what_is_no_identifier_is_not_asked_for(fetch, registries):
    status, out, err = fetch("dcos", "arxiv:12")
    assert (status, out, registries.resolver.requests) == (1, "", [])
    assert ["is no DOI or arXiv number" in line for line in err] == [True, True]


@pytest.mark.parametrize(("limit", "gap"), [(5, 0.3), (1, 1)])
def test_requests_keep_to_the_slower_of_our_rate_and_the_registrys(fetch, registries, monkeypatch, limit, gap):
    slept = []
    monkeypatch.setattr(time, "sleep", slept.append)
    monkeypatch.setattr(time, "time", lambda: sum(slept))
    registries.headers["X-Rate-Limit-Limit"] = limit
    fetch("10.1000/tides", "10.1000/chapter_1", "10.5281/zenodo.7")
    assert list(filter(None, slept)) == pytest.approx([gap, gap])


SPHINX = {
    "docs/conf.py": "extensions = ['bibplug']\nbibtex_bibfiles = ['../refs.bib']",
    "docs/index.rst": ":cite:p:`doi:10.1000/Tides,doi:10.1/old,typo` :cite:p:`a-arxiv:2101.01234v2`\n\n"
    ".. bibliography::\n   :keyprefix: a-\n\n"
    ".. bibliography::\n\n   doi:10.5281/zenodo.7\n   doi:10.1000/TIDES\n",
}
MKDOCS = {
    "mkdocs.yml": json.dumps({"site_name": "a", "plugins": [{"bibplug": {"bib_file": "refs.bib"}}]}),
    "docs/index.md": "---\nnocite: '@doi:10.5281/zenodo.7'\n---\n"
    "[@doi:10.1000/Tides; @doi:10.1/old; @typo] [@arxiv:2101.01234v2, p. 3] `[@doi:10.1/code]`",
}


def write(files):
    Path("docs").mkdir(exist_ok=True)
    for name, text in files.items():
        Path(name).write_text(text)


@pytest.mark.parametrize("site", [SPHINX, MKDOCS], ids=["sphinx", "mkdocs"])
def test_a_site_gets_what_it_cites_and_lacks_and_then_nothing(fetch, site):
    write(site | {"refs.bib": "@misc{Berg2002Tides, author = {Al Aa}, title = {Old}, doi = {10.1/OLD}}\n% The end"})
    assert fetch("docs")[0] == 0
    assert set(texts()) == {"Berg2002Tides", "berg2002tidesb", "li2021onij", "thetideteam2020tidetool"}
    assert fetch() == (0, "", [])


def test_a_site_in_another_encoding_gets_that_encoding(fetch, registries):
    write({"docs/conf.py": SPHINX["docs/conf.py"] + "\nbibtex_encoding = 'latin-1'", "docs/index.rst": ""})
    registries.entries["10.1/a"] = crossref("10.1/a", "misc", "author={Aa, Al}, title={Über α-Teilchen}")
    command = [sys.executable, "-m", "bibplug", "fetch", "--resolver", registries.resolver.url, "docs", "10.1/a"]
    Path("refs.bib").write_bytes(subprocess.check_output(command))
    assert texts(encoding="latin-1", links=[]) == {"aauber": "Al Aa. Über α-Teilchen."}


@pytest.mark.parametrize("site", [SPHINX, MKDOCS], ids=["sphinx", "mkdocs"])
def test_a_site_that_has_lost_a_file_is_an_error(fetch, site):
    write({name: text.replace("refs.bib", "gone.bib") for name, text in site.items()})
    status, out, (error,) = fetch()
    assert (status, out) == (2, "")
    assert "gone.bib" in error
