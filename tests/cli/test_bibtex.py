"""``bibplug bibtex`` as a command: .aux files, search paths, flags and exit status."""

import subprocess
import sys

import pytest

from tests.bst.helpers import AUX, bibplug, bibtex, command, for_each_entry, write_job
from tests.bst.remake_golden import GOLDEN

STYLE = for_each_entry("cite$ write$ newline$", "FUNCTION {misc} {}")
DATABASE = "@misc{a,}\n@misc{b, crossref = {p}}\n@misc{c, crossref = {p}}\n@misc{p,}\n"
FILES = "\\bibstyle{style}\n\\bibdata{refs}\n"


@pytest.fixture(autouse=True)
def _no_search_paths(monkeypatch):
    for variable in ("BIBINPUTS", "BSTINPUTS", "TEXINPUTS", "TEXBIB"):
        monkeypatch.delenv(variable, raising=False)


@pytest.fixture(params=[bibplug, pytest.param(bibtex, marks=pytest.mark.needs("bibtex"))], ids=["ours", "BibTeX"])
def program(request):
    """A test that takes this states what BibTeX does."""
    return request.param


@pytest.fixture
def put(tmp_path):
    write_job(tmp_path, STYLE, DATABASE)

    def write(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)

    return write


def test_citations_in_nested_files_keep_their_order(program, put, tmp_path):
    put("job.aux", "\\relax\n\\citation{c}\n\\@input{part.aux}\n\\citation{c,a}\n" + FILES)
    put("part.aux", "\\@input{sub/inner.aux}\n\\citation{b}\n")
    put("sub/inner.aux", "\\citation{p}\n")
    outcome = program(tmp_path)
    assert (outcome.bbl.split(), outcome.status) == (["c", "p", "b", "a"], 0)
    assert outcome.blg == (
        "The top-level auxiliary file: job.aux\n"
        "A level-1 auxiliary file: part.aux\n"
        "A level-2 auxiliary file: sub/inner.aux\n"
        "The style file: style.bst\n"
        "Database file #1: refs.bib\n"
    )


def test_the_results_lie_beside_the_aux_file(program, put, tmp_path):
    put("out/paper.aux", "\\@input{part.aux}\n" + FILES)
    put("out/part.aux", "\\citation{a}\n")
    assert program(tmp_path, job="out/paper.aux").bbl == "a\n"


def test_several_databases(program, put, tmp_path):
    put("job.aux", "\\citation{z,a}\n\\bibstyle{style}\n\\bibdata{refs.bib,more}\n")
    put("more.bib", "@misc{z,}\n")
    assert program(tmp_path).bbl == "z\na\n"


@pytest.mark.parametrize(
    ("aux", "message", "status"),
    [
        ("\\citation{a,nobody}\n" + FILES, 'Warning--I didn\'t find a database entry for "nobody"\n(There was 1 w', 0),
        (FILES, "I found no \\citation commands---while reading file job.aux\n", 2),
        ("\\citation{a}\n\\bibstyle{style}\n", "I found no \\bibdata command---while reading file job.aux\n", 2),
        ("\\citation{a}\n\\bibdata{refs}\n", "I found no \\bibstyle command---while reading file job.aux\n", 2),
        (AUX.replace("refs", "absent"), "I couldn't open database file absent.bib\n---line 3 of file job.aux\n", 2),
        (AUX.replace("{style", "{absent"), "I couldn't open style file absent.bst\n---line 2 of file job.aux\n", 2),
        (AUX + "\\bibstyle{style}\n", "Illegal, another \\bibstyle command---line 4 of file job.aux\n", 2),
        ("\\citation{a,A}\n" + FILES, "Case mismatch error between cite keys A and a\n", 2),
        ("\\citation{a, b}\n" + FILES, "White space in argument---line 1 of file job.aux\n : \\citation{a,\n", 2),
        (AUX + "\\@input{absent.aux}\n", "I couldn't open auxiliary file absent.aux\n", 2),
        (AUX + "\\@input{job.aux}\n", "Already encountered file job.aux\n", 2),
    ],
    ids=lambda value: str(value)[:30],
)
def test_faults_in_the_aux_file(program, put, tmp_path, aux, message, status):
    put("job.aux", aux)
    outcome = program(tmp_path)
    assert message in outcome.terminal
    assert message in outcome.blg
    assert outcome.status == status


def test_too_deep_a_nest_of_aux_files_is_fatal(program, put, tmp_path):
    put("job.aux", "\\@input{0.aux}\n")
    for number in range(25):
        put(f"{number}.aux", f"\\@input{{{number + 1}.aux}}\n")
    outcome = program(tmp_path)
    assert outcome.terminal.endswith("auxiliary file depth 20\n(That was a fatal error)\n")
    assert outcome.status == 3


def test_a_missing_aux_file(program, tmp_path):
    assert program(tmp_path, job="absent")[:2] == (1, "I couldn't open file name `absent.aux'\n")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "cited", "listed"),
    [
        ([], "b", "b"),
        ([], "b,c", "bcp"),
        (["-min-crossrefs=1"], "b", "bp"),
        (["--min-crossrefs", "3"], "b,c", "bc"),
        (["-min=3"], "b,c", "bc"),
    ],
)
def test_min_crossrefs(program, put, tmp_path, options, cited, listed):
    put("job.aux", f"\\citation{{{cited}}}\n{FILES}")
    assert program(tmp_path, *options).bbl.split() == list(listed)


def test_terse_prints_only_faults(program, put, tmp_path):
    put("job.aux", "\\citation{nobody}\n" + FILES)
    outcome = program(tmp_path, "-terse")
    assert outcome.terminal == 'Warning--I didn\'t find a database entry for "nobody"\n(There was 1 warning)\n'
    assert "Database file #1: refs.bib\n" in outcome.blg


@pytest.mark.parametrize(
    ("database", "style"),
    [("lib/far", "lib/odd.bst"), ("~/far", "~/odd"), ("$SHELF/far", "$SHELF/odd"), ("lib/FAR", "lib/Odd")],
)
def test_ways_to_name_a_file(program, put, tmp_path, monkeypatch, database, style):
    for variable in ("HOME", "SHELF"):
        monkeypatch.setenv(variable, str(tmp_path / "lib"))
    put("lib/far.bib", "@misc{far,}\n")
    put("lib/odd.bst", STYLE)
    put("job.aux", f"\\citation{{*}}\n\\bibstyle{{{style}}}\n\\bibdata{{{database}}}\n")
    assert program(tmp_path).bbl == "far\n"


def test_a_search_path_can_hold_a_tree(program, put, tmp_path, monkeypatch):
    monkeypatch.setenv("BIBINPUTS", f"absent:{tmp_path}/lib//")
    put("lib/deep/er/far.bib", "@misc{far,}\n")
    put("job.aux", AUX.replace("refs", "far"))
    assert program(tmp_path).bbl == "far\n"


@pytest.mark.parametrize(
    ("variable", "file", "text"),
    [
        ("BIBINPUTS", "refs.bib", "@misc{PLACE,}\n"),
        ("BSTINPUTS", "style.bst", 'ENTRY {x} {} {} READ FUNCTION {f} { "PLACE" write$ newline$ } EXECUTE {f}'),
    ],
)
def test_the_order_of_the_search(put, tmp_path, monkeypatch, variable, file, text):
    monkeypatch.setenv(variable, "first:second")
    monkeypatch.setenv("TEXINPUTS", "tex")
    places = [".", "first", "second", "tex"]
    for place in places:
        put(f"{place}/{file}", text.replace("PLACE", place))
    for place in places:
        assert bibplug(tmp_path).bbl == place + "\n"
        (tmp_path / place / file).unlink()


def test_a_built_in_style_needs_no_tex(put, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    put("job.aux", AUX.replace("{style", "{alpha"))
    put("refs.bib", "@misc{k, author = {Anna Berg}, year = 2002}\n")
    assert "\\bibitem[Ber02]{k}\nAnna Berg, 2002.\n" in bibplug(tmp_path).bbl


@pytest.mark.needs("kpsewhich")
def test_files_of_the_tex_installation_are_found(put, tmp_path):
    put("job.aux", "\\citation{article-minimal}\n\\bibstyle{siam}\n\\bibdata{xampl}\n")
    assert "{\\sc L.~A. Aamport}" in bibplug(tmp_path).bbl


def test_a_file_name_with_a_nul_is_not_found(put, tmp_path):
    put("job.aux", AUX.replace("refs", "~a\0b").replace("{style", "{a\0/b") + "\\@input{\0.aux}\n")
    assert bibplug(tmp_path).terminal.count("I couldn't open") == 3


@pytest.mark.parametrize(
    "arguments", [[], ["a", "b"], ["-bad", "job"], ["-min-crossrefs=x", "job"], ["-terse=1", "job"]]
)
def test_bad_usage(put, tmp_path, arguments):
    status, out, err = command(tmp_path, *arguments)
    assert (status, out) == (1, b"")
    assert b"--help" in err


def test_help_and_version(tmp_path):
    assert command(tmp_path, "--help")[1].startswith(b"usage: bibplug bibtex")
    assert command(tmp_path, "-version")[1].startswith(b"This is BibTeX, Version 0.99d (bibplug ")


def test_an_error_in_a_style_names_file_line_and_function(put, tmp_path):
    put("style.bst", for_each_entry("inner", 'FUNCTION {misc} {} FUNCTION {inner} { "a" #1 + pop$ }'))
    status, out, err = command(tmp_path, "job")
    assert status == 2
    assert b"for entry a\nwhile executing---line 5 of file style.bst\n" in out
    assert err.startswith(
        b'style.bst:2: error: "a" is a string literal, not an integer, in function inner, for entry a'
    )


def test_stats(put, tmp_path):
    out = command(tmp_path, "--stats", "job")[1].decode()
    assert "You've used 4 entries,\n            4 strings with 4 characters,\n" in out
    assert "counts, 12 in all, are:\n= -- 0\n" in out
    assert "\ncite$ -- 4\n" in out
    assert (tmp_path / "job.blg").read_text() == out
    assert (tmp_path / "job.bbl").read_text() == "a\nb\nc\np\n"


@pytest.mark.needs("bibtex")
@pytest.mark.parametrize("style", ["tour.bst", "faults.bst"])
def test_stats_count_calls_as_bibtex_does(tmp_path, style):
    def counts():
        return (tmp_path / "job.blg").read_bytes().partition(b"and the built_in")[2]

    write_job(tmp_path, (GOLDEN / style).read_bytes(), (GOLDEN / "refs.bib").read_bytes())
    subprocess.run(["bibtex", "job"], cwd=tmp_path, capture_output=True)
    theirs = counts()
    command(tmp_path, "--stats", "job")
    assert b"write$ -- " in theirs
    assert counts() == theirs


def test_trace(put, tmp_path):
    put("style.bst", for_each_entry('title #1 { pop$ "x" } \'skip$ if$ line', "FUNCTION {line} { write$ newline$ }"))
    put("job.aux", "\\citation{a}\n" + FILES)
    assert command(tmp_path, "--trace", "job")[2].decode().splitlines() == [
        "style.bst:5: a: main []",
        "style.bst:3: a: if$ [<missing title> #1 {...} 'skip$]",
        "style.bst:3: a: pop$ [<missing title>]",
        'style.bst:3: a: line ["x"]',
        'style.bst:2: a: write$ ["x"]',
        "style.bst:2: a: newline$ []",
    ]
    assert (tmp_path / "job.bbl").read_text() == "x\n"


def test_a_plain_run_loads_only_what_it_needs(put, tmp_path):
    script = "import sys; from bibplug.cli import main; main(['bibtex', '-terse', 'job']); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    loaded = set(done.stdout.split())
    assert "bibplug.bst.style" in loaded
    assert not loaded & {"bibplug.bst.tracing", "bibplug.bst.unicode", "bibplug.tex", "argparse", "subprocess"}
