"""A rebuild gives what a clean build would, and writes no more than it must."""

import pickle
import shutil

import pytest

from tests.sphinx.edits import Editor
from tests.sphinx.helpers import BIB, entries_of, links_of

SUFFIXES = {"html": ".html", "text": ".txt"}


def pages_of(build, names, builder):
    return {name: build.raw(name + SUFFIXES[builder]) for name in names}


def our_problems(build):
    return [line for line in build.problems if "bibtex" in line or "duplicate" in line]


@pytest.mark.parametrize(
    ("seed", "builder", "jobs", "sidebar"), [(1, "html", 1, False), (2, "html", 2, True), (3, "text", 2, False)]
)
def test_random_edits(site, seed, builder, jobs, sidebar, rounds=1):
    editor = Editor(site, seed, html_theme="basic", html_sidebars={"**": ["globaltoc.html"] if sidebar else []})
    before = pages_of(site.build(builder, jobs=jobs), editor.pages, builder)
    for edit in editor.edits(rounds):
        shutil.rmtree(site.root / "clean", ignore_errors=True)
        rebuilt, clean = site.build(builder, jobs=jobs), site.build(builder, into="clean")
        now = pages_of(rebuilt, ["index", *editor.pages], builder)
        assert now == pages_of(clean, now, builder), edit
        assert our_problems(rebuilt) == our_problems(clean), edit
        # Sphinx itself writes the pages that it read, and the root.
        unchanged = {name for name in editor.pages if now[name] == before.get(name)}
        assert not unchanged & (rebuilt.written - rebuilt.read), edit
        before = now


def test_a_new_citation_renumbers_other_pages_and_leaves_the_rest_alone(site):
    pages = {"o": ":cite:`dam`", "p": ":cite:`adams`", "q": ":cite:`berg`", "refs": ".. bibliography::", "s": "Text"}
    site.create(pages, bibtex_default_style="unsrt").build_quietly("html")
    site.write("p", "P\n=\n\n:cite:`adams` :cite:`berg2`")
    build = site.build_quietly("html")
    assert (build.read, build.written - {"index"}) == ({"p"}, {"p", "q", "refs"})
    assert links_of(build.html("q")) == [("4", "refs.html#cite-berg")]
    assert entries_of(build.html("refs"))[2:] == [("cite-berg2", "[3]"), ("cite-berg", "[4]")]
    assert not site.build_quietly("html").written


@pytest.mark.parametrize(
    ("builder", "file"),
    [("singlehtml", "index.html"), ("latex", "site.tex"), ("man", "site.1"), ("epub", "refs.xhtml")],
)
def test_an_edit_to_the_database_alone_reaches_every_builder(site, builder, file):
    site.create({"p": ":cite:`adams`", "refs": ".. bibliography::"}, copyright="2020").build_quietly(builder)
    site.write("refs.bib", BIB.replace("Apples", "Apricots"))
    assert "Apricots" in site.build(builder).raw(file)


def test_builders_that_share_an_environment_each_catch_up(site):
    site.create({"p": ":cite:`adams`", "q": ":cite:`berg`", "refs": ".. bibliography::"}, bibtex_default_style="unsrt")
    site.build_quietly("html"), site.build_quietly("text")
    site.write("p", "P\n=\n\n:cite:`adams,dam`")
    assert site.build_quietly("text").text("q").endswith("[3]")
    assert links_of(site.build_quietly("html").html("q")) == [("3", "refs.html#cite-berg")]


def test_pages_that_an_interrupted_build_did_not_write_are_written_next_time(site):
    code = """
def stop(app, page, *_):
    if page == "q" and (app.srcdir / "stop").exists():
        raise KeyboardInterrupt
def setup(app):
    app.connect("html-page-context", stop)
"""
    pages = {"p": ":cite:`adams`", "q": ":cite:`berg`", "refs": ".. bibliography::"}
    site.create(pages, code=code, bibtex_default_style="unsrt").build_quietly("html")
    site.write("p", "P\n=\n\n:cite:`adams,dam`")
    (site.source / "stop").touch()
    with pytest.raises(KeyboardInterrupt):
        site.build("html")
    (site.source / "stop").unlink()
    assert links_of(site.build_quietly("html").html("q")) == [("3", "refs.html#cite-berg")]


def test_an_environment_from_another_version_is_rebuilt(site, monkeypatch):
    site.create({"p": ":cite:`adams`", "refs": ".. bibliography::"}).build_quietly()
    assert not site.build_quietly().read
    monkeypatch.setattr("bibplug.sphinx.extension.__version__", "99")
    assert site.build_quietly().read == {"index", "p", "refs"}


def test_the_environment_holds_no_entries(site):
    site.create(":cite:`adams` :footcite:`berg`\n\n.. bibliography::").build_quietly()
    saved = (site.root / "build/doctrees/environment.pickle").read_bytes()
    assert "index" in pickle.loads(saved).domaindata["cite"]["pages"]
    assert b"Apples" not in saved
    assert b"Berries" not in saved


def test_a_list_of_to_dos_follows_the_citations_that_it_repeats(site):
    pages = {"p": ".. todo:: Read :cite:t:`adams`", "todos": ".. todolist::", "refs": ".. bibliography::"}
    site.create(pages, extensions=["bibplug", "sphinx.ext.todo"], todo_include_todos=True).build_quietly()
    assert not site.build_quietly().written
    site.write("refs.bib", BIB.replace("Ann Adams", "Ann Abel"))
    assert "Read Abel [Abe01]" in site.build_quietly().text("todos")
    rebuilt, clean = site.build_quietly("html"), site.build_quietly("html", into="clean")
    assert rebuilt.raw("todos.html") == clean.raw("todos.html")


@pytest.mark.parametrize("entry", ["static", "static/bibplug.css"])
def test_a_rebuild_keeps_the_sites_own_stylesheet(site, entry):
    site.create(":cite:`adams`\n\n.. bibliography::", html_static_path=[entry]).write("static/bibplug.css", "mine")
    assert [site.build_quietly("html").raw("_static/bibplug.css") for _ in range(2)] == ["mine", "mine"]
    site.configure()
    assert ".bibplug-list" in site.build_quietly("html").raw("_static/bibplug.css")
