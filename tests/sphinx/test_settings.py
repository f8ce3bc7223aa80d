"""conf.py, and the errors that a wrong one gets."""

import subprocess
import sys
from dataclasses import fields

import pytest

from bibplug.sphinx.settings import SphinxSettings, config_name
from bibplug.styles import find_style
from tests.sphinx.helpers import BIB

PAGE = ":cite:`adams` :footcite:`berg`\n\n.. bibliography::"


def run(site, *options):
    command = [sys.executable, "-m", "sphinx", "-q", "-b", "text", *options, site.source, site.root / "out"]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_names():
    names = {config_name(each.name) for each in fields(SphinxSettings)}
    assert {"bibtex_default_style", "bibtex_bibfiles", "bibtex_max_authors", "bibtex_tooltips_style"} <= names


def test_the_settings_that_can_replace_python_styles(site):
    site.create(
        ":cite:`adams,dam`\n\n.. bibliography::",
        BIB.replace("year = 2001", "year = 2001, annote = {Worth reading}"),
        bibtex_max_authors=1,
        bibtex_key_as_label=True,
        bibtex_newest_first=True,
        bibtex_highlight_names=["Ann Adams"],
        bibtex_show_fields=["annote"],
        bibtex_links=False,
    )
    expected = (
        "[dam] Dirk van Dam et al. *Dates*. Palm, 2004. [adams] **Ann Adams**. Apples. *Fruit*, 2001. "
        "*Annotation:* Worth reading"
    )
    assert site.build_quietly().text().endswith(expected)


def test_overrides_paths_and_encodings(site):
    site.create(
        ":cite:t:`adams,caf`\n\n.. bibliography::", code="import pathlib\nbibtex_bibfiles = [pathlib.Path('no')]"
    )
    (site.source / "old.bib").write_bytes("@misc{caf, author = {Ž Čapek}, title = {T}, year = 1920}".encode("cp1250"))
    overrides = {"bibtex_bibfiles": "refs.bib,old.bib", "bibtex_encoding": "cp1250", "bibtex_links": "0"}
    overrides |= {"bibtex_default_style": "plain", "bibtex_max_authors": "3", "bibtex_key_as_label": "0"}
    text = site.build_quietly(overrides=overrides).text()
    assert "Adams [1], Čapek [2]" in text
    assert "doi" not in text


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"bibtex_bibfiles": ["refs.bib", "lost.bib"]}, ["lost.bib", "looked for", "source"]),
        ({"bibtex_default_style": "lost.bst"}, ["lost.bst", "source"]),
        ({"bibtex_default_style": "my_pybtex_style"}, ["my_pybtex_style", "Python", "register it"]),
        ({"bibtex_reference_style": "my_references"}, ["my_references", "author_year_round", "bibtex_brackets"]),
        ({"bibtex_foot_reference_style": "my_foot"}, ["my_foot", "Python"]),
        ({"bibtex_tooltips_style": "short"}, ["short", "Python"]),
        ({"bibtex_max_authors": "many"}, ["bibtex_max_authors must be a whole number"]),
        ({"bibtex_footcite_id": "{name}"}, ["bibtex_footcite_id", "{key}"]),
    ],
)
def test_a_wrong_setting_is_one_error_and_loses_nothing_else(site, values, words):
    build = site.create(PAGE, **values).build()
    assert (build.status, len(build.problems)) == (1, 1)
    assert all(word in build.warnings for word in words)
    assert "[Ada01] Ann Adams" in build.text()


@pytest.mark.parametrize("files", [None, ["lost.bib"], ["."]])
def test_without_its_file_a_key_is_not_warned_of(site, files):
    build = site.create(PAGE, bibtex_bibfiles=files).build()
    assert (build.status, len(build.problems)) == (1, 1)
    assert "adams?" in build.text()


def test_a_broken_style_in_a_directive(site):
    site.create({"p": ":cite:`adams`\n\n.. bibliography::\n   :style: custom", "q": PAGE + "\n   :style: mute.bst"})
    site.write("mute.bst", "ENTRY {title}{}{} FUNCTION {article} {} READ")
    build = site.build()
    missing, mute = build.problems
    assert "p.rst:6: ERROR:" in missing
    assert "writes no list" in mute
    assert build.status == 1


def test_suppressing_by_our_names_and_by_those_of_sphinxcontrib_bibtex(site):
    bib = BIB + "@misc{slip, title = {A} year = 2000, key = {s}}\n@article{bare, author = {B}, title = {T}, year = 1}"
    site.create(":cite:`nobody,slip,bare`\n\n.. bibliography::", bib, bibtex_strict_entries=True)
    assert len(site.build().problems) == 3
    for slips in ("bibtex.bibfile_data_error", "bibtex.bib_syntax"):
        suppressed = ["bibtex.key_not_found", "bibtex.missing_field", slips]
        site.configure(suppress_warnings=suppressed, bibtex_strict_entries=True)
        site.build_quietly()
    site.configure(suppress_warnings=["bibtex"], bibtex_bibfiles=["refs.bib", "lost.bib"])
    site.build_quietly()


def test_an_unknown_key_fails_a_strict_build_every_time(site):
    site.create(":cite:`nobody`\n\n.. bibliography::")
    assert run(site).returncode == 0
    assert run(site, "-W").returncode != 0


def test_untidy_entries_get_one_line_and_fail_no_strict_build(site):
    bib = BIB + "@misc{slip, title = {A} year = 2000, key = {s}}"
    bib += "@incollection{bare, author = {B}, title = {T}, booktitle = {U}, year = 1}"
    site.create(":cite:`slip,bare,Adams`\n\n.. bibliography::", bib)
    for _ in range(2):
        command = [sys.executable, "-m", "sphinx", "-W", "-b", "text", site.source, site.root / "out"]
        result = subprocess.run(command, capture_output=True, text=True, check=True)
        assert result.stdout.count("bibplug: 3 entries are untidy but read well; `bibplug check` lists") == 1


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ({"extensions": ["bibplug", "sphinxcontrib.bibtex"], "needs_extensions": {"sphinxcontrib.bibtex": "2.5"}}, ""),
        ({}, "def setup(app):\n    app.setup_extension('sphinxcontrib.bibtex')"),
    ],
)
def test_whoever_asks_for_the_peer_later_gets_bibplug(site, values, code):
    assert "[Ada01] Ann Adams" in site.create(PAGE, code=code, **values).build_quietly(jobs=2).text()


def test_the_peer_loaded_first(site):
    pytest.importorskip("sphinxcontrib.bibtex")
    result = run(site.create("Text", extensions=["sphinxcontrib.bibtex", "bibplug"]))
    assert result.returncode == 1
    assert 'remove "sphinxcontrib.bibtex" from extensions' in result.stderr
    assert "Traceback" not in result.stderr


def test_apa_means_authoryear_unless_a_file_has_that_name(site, monkeypatch):
    monkeypatch.setattr("bibplug.styles.search.kpsewhich", lambda name: None)
    assert "(Adams, 2001)" in site.create(PAGE, bibtex_default_style="apa").build_quietly().text()
    site.write("apa.bst", find_style("plain").data.decode())
    assert "[1] Ann Adams" in site.build_quietly().text()


@pytest.mark.needs("kpsewhich")
def test_a_style_from_the_tex_installation_is_mentioned(site):
    site.create(PAGE, bibtex_default_style="apalike")
    command = [sys.executable, "-m", "sphinx", "-W", "-b", "text", site.source, site.root / "out"]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert output.count("bibplug: the style apalike comes from the TeX installation") == 1
