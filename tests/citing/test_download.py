"""URL sources, against a server on loopback that behaves as Zotero's documentation says."""

import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from bibplug import limits
from bibplug.citing.download import download
from bibplug.diagnostics import BibplugError

ONE, TWO = b"@misc{one, title = {One}}", b"@misc{two, title = {Two}}"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers))
        if (answer := self.server.answers.pop(0)) is None:
            self.server.finished.wait()
            return
        status, headers, body = answer
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.answers, server.finished = [], [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.finished.set()
        server.shutdown()


@pytest.fixture
def pauses(monkeypatch):
    """The pauses taken, in whole seconds, without taking them."""
    taken = []
    monkeypatch.setattr(time, "sleep", lambda seconds: taken.append(round(seconds)))
    return taken


def get(url):
    heard = []
    return download(url, heard.append).data, [str(each) for each in heard]


def test_zotero_pages_and_pauses(server, pauses):
    links = f'<{server.url}/groups/1/items?start=100>; rel="next", <{server.url}/last>; rel="last"'
    server.answers += [(200, {"Link": links, "Backoff": 30}, ONE), (429, {"Retry-After": 50}, b""), (200, {}, TWO)]
    assert get(f"{server.url}/groups/1/items?format=json&tag=a&tag=b") == (ONE + b"\n" + TWO, [])
    assert [path for path, _ in server.requests] == [
        "/groups/1/items?tag=a&tag=b&format=bibtex&limit=100",
        "/groups/1/items?start=100",
        "/groups/1/items?start=100",
    ]
    assert pauses == [0, 30, 50]


def test_with_no_retry_after_the_pauses_double(server, pauses):
    server.answers += [(503, {}, b"")] * 4
    with pytest.raises(BibplugError, match="answered 503"):
        get(f"{server.url}/refs.bib")
    assert pauses == [0, 1, 2, 4]


def test_a_long_pause_binds_the_next_build(server):
    server.answers += [(200, {"Backoff": 1000}, ONE)]
    assert get(f"{server.url}/refs.bib") == (ONE, [])
    data, (warning,) = get(f"{server.url}/refs.bib")
    assert (data, len(server.requests)) == (ONE, 1)
    assert "asked for a pause" in warning


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ((500, {}, b""), "answered 500"),
        ((200, {}, b"<!DOCTYPE html><title>Sign in</title>"), "a web page"),
        ((200, {"Content-Length": 90}, TWO), "closed before the end"),
        ((200, {}, b" " * 101), "larger than the limit"),
        ((200, {"Link": '</refs.bib>; rel="next"'}, TWO), "in a circle"),
        ((200, {"Link": '<https://127.0.0.1:{port}/>; rel="next"'}, TWO), "another server"),
        (None, "timed out"),
    ],
)
def test_the_last_good_copy_is_used_with_a_warning(server, monkeypatch, answer, reason):
    if answer:
        answer = (
            answer[0],
            {name: str(value).format(port=server.server_port) for name, value in answer[1].items()},
            answer[2],
        )
    server.answers += [(200, {}, ONE), answer]
    get(f"{server.url}/refs.bib")
    monkeypatch.setattr(limits, "FILE_SIZE", 100)
    monkeypatch.setattr(limits, "DOWNLOAD_SILENCE", 20 if answer else 0.2)
    data, (warning,) = get(f"{server.url}/refs.bib")
    assert data == ONE
    assert reason in warning
    assert warning.endswith("[stale_download]")


def test_secrets_reach_the_server_but_not_the_log(server):
    server.answers += [(403, {}, b"")]
    with pytest.raises(BibplugError) as raised:
        get(server.url.replace("//", "//Aladdin:open%20sesame@") + "/refs.bib?key=sesame&a=1")
    assert f"cannot download {server.url}/refs.bib?key=...&a=1: the server answered 403" in str(raised.value)
    path, headers = server.requests[0]
    # The example of RFC 7617.
    assert (path, headers["Authorization"]) == ("/refs.bib?key=sesame&a=1", "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==")


def test_a_cache_that_cannot_be_written_is_no_fault(server, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    server.answers += [(302, {"Location": "/moved.bib"}, b""), (200, {}, ONE)]
    assert get(f"{server.url}/refs.bib") == (ONE, [])
