"""render, check and styles, as a user runs them."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import bibplug
from bibplug.cli import main
from bibplug.styles import BUILT_IN

GOOD = r"""
@article{tides, author = {Jan Berg and Bo W{\"u}}, title = {Tides}, journal = {Sea}, year = 2002, doi = {10.1/a}}
@book{maps, author = {Al Aa}, title = {Maps}, publisher = {Port}, year = 1998}
"""
FAULTY = r"""@article{a, author = {Al Aa} title = {A}, journal = {J}, year = 2001, doi = {10.1/X}}
@article{b, author = {Bo Bb}, title = {B}, year = 2002}
@misc{a, author = {Al Aa}, title = {Again}}
@misc{c, author = {Cy Cc}, title = {\odd{C}},
      doi = {https://doi.org/10.1/x}}
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("refs.bib").write_text(GOOD)
    Path("faulty.bib").write_text(FAULTY)

    def run(command):
        status = main(command.split())
        out, err = capsys.readouterr()
        return status, out.replace("\xa0", " "), err

    return run


def test_render_lists_everything_in_plain(run):
    assert run("render refs.bib") == (
        0,
        "[1] Al Aa. Maps. Port, 1998.\n[2] Jan Berg and Bo Wü. Tides. Sea, 2002. doi:10.1/a.\n",
        "",
    )


def test_render_json(run):
    _, out, _ = run("render refs.bib --style alpha --cite tides --to json --no-links")
    assert json.loads(out) == [
        {
            "key": "tides",
            "label": "BW02",
            "text": "Jan Berg and Bo Wü. Tides. Sea, 2002.",
            "html": "Jan Berg and Bo Wü. Tides. <em>Sea</em>, 2002.",
            "fields": {},
        }
    ]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--to html", '<a href="https://doi.org/10.1/a">'),
        ("--to markdown", "*Sea*, 2002. [doi:10.1/a](https://doi.org/10.1/a)"),
        ("--to bbl", "\\bibitem{maps}\nAl~Aa.\n\\newblock {\\em Maps}."),
        ("--max-authors 1 --key-as-label", "[tides] Jan Berg et al. Tides"),
        ("--newest-first --link url", "[1] Jan Berg and Bo Wü. Tides. Sea, 2002.\n"),
        ("--show-field publisher", "1998.\n    Port\n"),
        ("--highlight-name Berg --to html", '<strong class="bibplug-highlight">Jan Berg</strong>'),
    ],
)
def test_render_flags(run, flags, expected):
    assert expected in run(f"render refs.bib {flags}")[1]


def test_warnings_fail_only_a_strict_run(run):
    status, out, err = run("render faulty.bib --cite b")
    assert (status, out) == (0, "[1] Bo Bb. B. 2002.\n")
    assert err == "faulty.bib:2: warning: empty journal in b [missing_field]\n"
    assert run("render faulty.bib --cite b --strict")[0] == 1
    assert run("render refs.bib --strict")[0] == 0


def test_render_fails_when_no_cited_key_exists(run):
    status, _, err = run("render refs.bib --cite tide")
    assert status == 1
    assert 'did you mean "tides"' in err


@pytest.mark.parametrize("command", ["render gone.bib", "render refs.bib --style gone", "check gone.bib", "check ."])
def test_what_is_missing_gets_one_error_that_says_where_we_looked(run, tmp_path, command):
    status, out, err = run(command)
    assert (status, out, err.count("error:")) == (2, "", 1)
    assert str(tmp_path) in err


def test_output_is_utf8_in_any_locale(run):
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    command = [sys.executable, "-m", "bibplug", "render", "refs.bib"]
    assert "Wü".encode() in subprocess.run(command, env=environment, capture_output=True, check=True).stdout


def test_a_bbl_has_bibtexs_lines(run):
    Path("long.bib").write_text("@misc{k, key={k}, note={" + "word " * 20 + "}}")
    assert "\n" + "word " * 15 + "word\n  word word word word.\n" in run("render long.bib --to bbl")[1]


def test_check_finds_each_kind_of_fault(run):
    status, out, _ = run("check faulty.bib --to json")
    assert status == 1
    assert [(each["file"], each["line"], each["code"]) for each in json.loads(out)] == [
        ("faulty.bib", 1, "bib_syntax"),
        ("faulty.bib", 2, "missing_field"),
        ("faulty.bib", 3, "repeated_key"),
        ("faulty.bib", 4, "unknown_macro"),
        ("faulty.bib", 5, "repeated_doi"),
    ]


def test_check_passes_a_clean_file_and_what_it_is_told_to_ignore(run):
    assert run("check refs.bib") == (0, "", "")
    ignored = "--ignore bib_syntax --ignore missing_field --ignore repeated_key --ignore repeated_doi"
    assert run(f"check faulty.bib {ignored} --macro odd=#1") == (0, "", "")


def test_a_styles_advice_is_printed_and_does_not_fail_the_check(run):
    Path("tool.bib").write_text("@misc{tool, title = {Tool}, year = 2001}")
    status, out, _ = run("check tool.bib")
    assert status == 0
    assert out.startswith("tool.bib:1: note: to sort, need author or key in tool")
    assert [each["severity"] for each in json.loads(run("check tool.bib --json")[1])] == ["note"]
    assert run("check tool.bib faulty.bib")[0] == 1


CSL_ITEM = {"id": "a", "type": "book", "title": "Tides", "DOI": "10.1/a", "note": "By a@example.org"}


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (json.dumps([CSL_ITEM], indent=2), "is CSL-JSON, not BibTeX; convert it with `pandoc other.bib -f csljson"),
        (json.dumps(CSL_ITEM), "is CSL-JSON, not BibTeX; put [ ] round it"),
        (
            "\ufeffProvider: Port\r\n\r\nTY  - JOUR\r\nER  - ",
            "is RIS, not BibTeX; convert it with `pandoc other.bib -f ris",
        ),
        ("# Cite it\ncff-version: 1.2.0\n", "is a CITATION.cff, not BibTeX; convert it with `cffconvert -i other.bib"),
        (json.dumps([{"data": {"itemType": "book", "title": "Tides"}}]), "has no entries"),
    ],
)
def test_another_format_is_named_for_what_it_is(run, text, advice):
    Path("other.bib").write_text(text)
    assert f"other.bib:1: warning: the file {advice}" in run("check other.bib")[1]
    assert advice in run("render other.bib")[2]


@pytest.mark.needs("pandoc")
def test_the_command_that_is_named_converts_the_file(run, capsys):
    Path("my refs.bib").write_text(json.dumps([CSL_ITEM]))
    main(["check", "my refs.bib"])
    subprocess.run(shlex.split(capsys.readouterr().out.split("`")[1]), check=True)
    assert run("render converted.bib")[1] == "[1] Tides. By a@example.org. doi:10.1/a.\n"


@pytest.mark.parametrize(
    ("files", "page"),
    [
        (
            {
                "docs/conf.py": "extensions = ['bibplug']\nbibtex_bibfiles = ['../refs.bib']\n",
                "docs/index.rst": "Title\n=====\n\n:cite:p:`tides,mops`\n\n.. bibliography::\n",
            },
            "docs/index.rst",
        ),
        (
            {
                "mkdocs.yml": "site_name: Site\nplugins:\n  - bibplug:\n      bib_file: refs.bib\n",
                "docs/index.md": "# Title\n\n\n[@tides; @mops]\n",
            },
            "docs/index.md",
        ),
    ],
)
def test_check_a_site(run, tmp_path, files, page):
    Path("docs").mkdir()
    for name, text in files.items():
        Path(name).write_text(text)
    before = set(tmp_path.rglob("*"))
    unknown = f'{page}:4: warning: could not find bibtex key "mops"; did you mean "maps"? [key_not_found]\n'
    assert run("check") == (1, unknown, "")
    assert run("check . --uncited")[1] == unknown + 'refs.bib:3: warning: no page cites "maps" [uncited]\n'
    assert set(tmp_path.rglob("*")) == before


def test_styles_lists_the_built_ins_and_those_at_hand(run):
    Path("journal.bst").touch()
    assert [line.split()[0] for line in run("styles")[1].splitlines()] == [*BUILT_IN, "journal"]


def test_a_styles_source_is_a_style(run):
    Path("mine.bst").write_text(run("styles --source alpha")[1])
    assert run("render refs.bib --style mine.bst")[1].startswith("[Aa98] Al Aa.")


def test_a_preview_survives_a_broken_style(run):
    Path("broken.bst").touch()
    status, out, err = run("styles --preview refs.bib")
    assert (status, out.count("Tides")) == (0, len(BUILT_IN))
    assert "alpha, cited as [BW02]\n  [BW02] Jan Berg" in out
    assert "broken.bst" in err


def test_an_unknown_command(run):
    status, _, err = run("rendr")
    assert status == 2
    assert "unknown command" in err


def test_the_python_api(run):
    heard = []
    (record,) = bibplug.render(Path("faulty.bib"), cite=["b"], style="alpha", report=heard.append)
    assert (record["label"], record["text"]) == ("Bb02", "Bo\xa0Bb. B. 2002.")
    assert [(each.code, each.file, each.line, each.key) for each in heard] == [("missing_field", "faulty.bib", 2, "b")]
    with pytest.raises(bibplug.BibplugError, match=r"gone\.bib"):
        bibplug.render("gone.bib")


def test_check_where_symbolic_links_are_refused(run, tmp_path, monkeypatch):
    def refuse(*arguments, **options):
        raise OSError(1314, "A required privilege is not held by the client")

    monkeypatch.setattr("os.symlink", refuse)
    Path("docs/source").mkdir(parents=True)
    Path("part.rst").write_text(":cite:p:`mops`")
    Path("docs/source/conf.py").write_text("extensions = ['bibplug']\nbibtex_bibfiles = ['../../refs.bib']\n")
    Path("docs/source/index.rst").write_text(":cite:p:`tids`\n\n.. include:: ../../part.rst\n\n.. bibliography::\n")
    before = set(tmp_path.rglob("*"))
    status, out, _ = run("check")
    assert (status, [line.split()[0] for line in out.splitlines()]) == (1, ["docs/source/index.rst:1:", "part.rst:1:"])
    assert set(tmp_path.rglob("*")) == before


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize(
    ("redirection", "status", "error"),
    [(">&-", 0, ""), (">/dev/full", 2, "bibplug: error: [Errno 28] No space left on device\n")],
)
def test_output_that_cannot_be_written_gives_no_traceback(tmp_path, redirection, status, error):
    (tmp_path / "refs.bib").write_text(GOOD)
    command = shlex.join([sys.executable, "-m", "bibplug", "render", str(tmp_path / "refs.bib")])
    result = subprocess.run(f"{command} {redirection}", shell=True, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (status, error)
