"""``mkdocs serve`` on loopback, and ``--dirty``."""

import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from http.client import HTTPConnection

import pytest

from bibplug.styles import find_style
from tests.markdown.helpers import BIB, Html


@contextmanager
def serving(site, *flags):
    """Gives a function that waits until a page is as expected."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "mkdocs", "serve", "--livereload", "-a", f"127.0.0.1:{port}", *flags]
    server = subprocess.Popen(command, cwd=site.root, stderr=subprocess.PIPE, text=True)

    def shows(path, part, expected):
        seen, deadline = None, time.monotonic() + 60
        while seen != expected and time.monotonic() < deadline and server.poll() is None:
            time.sleep(0.05)
            with suppress(OSError):
                connection = HTTPConnection("127.0.0.1", port, timeout=10)
                connection.request("GET", path)
                seen = getattr(Html(connection.getresponse().read().decode(), "[role=main]"), part)
                connection.close()
        assert seen == expected

    try:
        yield shows, server.stderr
    finally:
        server.send_signal(signal.SIGTERM)
        server.communicate()


@pytest.mark.parametrize("flags", [[], ["--dirty"]])
def test_serve_follows_files_outside_docs(site, flags):
    site.write({"styles/own.bst": find_style("unsrt").data.decode()})
    pages = {"index.md": "[@tides]", "b.md": "[@maps]", "refs.md": "\\bibliography"}
    with serving(site.configure(pages, scope="site", style="styles/own.bst"), *flags) as (shows, _):
        shows("/b/", "citations", ["[2]"])
        site.write({"index.md": "[@tides; @dunes]"})
        shows("/b/", "citations", ["[3]"])
        site.write({"styles/own.bst": find_style("alpha").data.decode()})
        shows("/b/", "citations", ["[Mee98]"])
        site.write({"refs.bib": BIB.replace("1998", "1999")})
        shows("/refs/", "labels", ["[ALR21]", "[BW02]", "[Mee99]"])


def test_serve_follows_a_file_that_goes_and_comes_back(site):
    with serving(site.configure("[@maps]", style="alpha")) as (shows, log):
        shows("/", "labels", ["[Mee98]"])
        (site.root / "refs.bib").unlink()
        assert any("cannot find the .bib file" in line for line in log)
        for year in ("1999", "2000"):
            site.write({"refs.bib": BIB.replace("1998", year)})
            shows("/", "labels", [f"[Mee{year[2:]}]"])


def test_serve_with_the_extension_alone(site):
    config = {"plugins": [], "markdown_extensions": [{"bibplug": {"bib_dir": "bibs", "style": "alpha"}}]}
    with serving(site.configure({"index.md": "[@maps; @new]", "bibs/a.bib": BIB}, config)) as (shows, _):
        shows("/", "labels", ["[Mee98]"])
        site.write({"bibs/b.bib": "@misc{new, key = {New}}"})
        shows("/", "labels", ["[Mee98]", "[New]"])


def test_a_dirty_build_redoes_only_the_pages_that_cite_or_list(site):
    pages = {"index.md": "[@tides]", "b.md": '--8<-- "part.txt"', "part.txt": "[@maps]", "plain.md": "Text."}
    site.build(pages | {"refs.md": "\\bibliography"}, {"markdown_extensions": ["pymdownx.snippets"]}, scope="site")
    built = (site.root / "site/plain/index.html").stat().st_mtime_ns
    site.write({"index.md": "No citation now."})
    site.rebuild(dirty=True)
    assert (site.page("b").citations, site.page("refs").listed) == (["[1]"], [["maps"]])
    assert (site.root / "site/plain/index.html").stat().st_mtime_ns == built
