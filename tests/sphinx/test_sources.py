"""Databases at a URL, and input that is past a limit."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.sphinx.helpers import BIB

FAR = "@misc{far, author = {Fay Far}, title = {Figs}, year = 2010}"


@pytest.fixture
def served(tmp_path, monkeypatch):
    """A file, and its address on loopback."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield tmp_path / "far.bib", f"http://127.0.0.1:{server.server_port}/far.bib"
        server.shutdown()


def test_a_url_is_followed_from_build_to_build(site, served):
    file, url = served
    pages = {"p": ":cite:`adams,far`\n\n.. bibliography:: refs.bib", "refs": f".. bibliography:: {url}"}
    site.create(pages, bibtex_bibfiles=["refs.bib", url])

    missing = site.build()
    assert (missing.status, len(missing.problems)) == (1, 1)
    assert f"cannot download {url}" in missing.warnings
    assert "Apples" in missing.text("p")

    file.write_text(FAR)
    assert site.build_quietly().text("refs").endswith("[Far10] Fay Far. Figs, 2010.")
    file.write_text(FAR.replace("Figs", "Fennel"))
    assert site.build_quietly().written - {"index"} == {"refs"}

    file.unlink()
    stale = site.build()
    assert (stale.status, len(stale.problems)) == (0, 1)
    assert "using the copy" in stale.warnings
    assert "Fennel" in stale.text("refs")


@pytest.mark.parametrize(
    "entry",
    [
        '@string{s0 = "xx"}'
        + "".join(f"@string{{s{n + 1} = s{n} # s{n}}}" for n in range(60))
        + "@misc{bad, title = s60}",
        "@misc{bad, author = " + "{" * 200_000 + "}" * 200_000 + "}",
        r"@misc{bad, author = {{\def\x{\x\x}\x}}}",
    ],
    ids=["doubling", "nesting", "recursion"],
)
def test_an_entry_past_a_limit_loses_no_other(site, entry):
    build = site.create(":cite:t:`adams,bad` :footcite:t:`bad,berg`\n\n.. bibliography::", BIB + entry).build()
    assert "refs.bib:6: WARNING" in build.warnings
    assert "Apples" in build.text()
    assert "Berries" in build.text()


def test_an_endless_style_is_one_error(site):
    site.create(":cite:`adams` :footcite:`berg`\n\n.. bibliography::", bibtex_default_style="endless")
    site.write("endless.bst", "ENTRY {title}{}{} FUNCTION {article} {{#1} {skip$} while$} READ ITERATE {call.type$}")
    build = site.build()
    assert (build.status, len(build.problems)) == (1, 1)
    assert "endless loop" in build.warnings
    assert "[Ada01] Ann Adams" in build.text()


def test_a_list_names_its_url_without_giving_away_the_key(site, served):
    file, url = served
    file.write_text(FAR)
    pages = {"p": f".. bibliography:: {url}?sig=hush\n   :all:", "q": f".. bibliography:: {url}?sig=hush2\n   :all:"}
    build = site.create(pages, bibtex_bibfiles=["refs.bib", f"{url}?sig=hush"]).build()
    assert build.text("p").endswith("[Far10] Fay Far. Figs, 2010.")
    [problem] = build.problems
    assert "q.rst:4" in problem
    assert "hush" not in problem
