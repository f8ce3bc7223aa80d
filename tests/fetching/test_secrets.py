"""Secrets reach their server, and nothing else."""

import json
import logging
import subprocess
import sys
import traceback

import pytest
from platformdirs import user_cache_path

from bibplug.diagnostics import BibplugError
from bibplug.fetching.addresses import read_address
from bibplug.fetching.model import Reply
from tests.fetching.helpers import ONE, get

# The example of RFC 7617.
LOGIN, BASIC = "Aladdin:open%20sesame", "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="


def with_login(server, login=LOGIN):
    return server.url.replace("//", f"//{login}@")


def raw(reply):
    return lambda handler: handler.wfile.write(reply)


@pytest.mark.parametrize(
    "answer",
    [
        (403, {}, b"sesame"),
        (200, {}, b"sesame"),
        (302, {"Location": "http://[/?sig=sesame"}, b""),
        (302, {"Location": "http://127.0.0.1:sesame/"}, b""),
        (302, {"Location": "/?sig=sesame"}, b""),
        (200, {"Content-Encoding": "gzip, sesame"}, b"sesame"),
        raw(b"HTTP/1.0 401 No such token: sesame\r\n\r\n"),
        raw(b"HTTP/1.0 200 OK\r\nsesame\r\n\r\n"),
        raw(b"sesame\r\n\r\n"),
    ],
)
def test_no_message_or_log_has_a_secret(server, caplog, answer):
    caplog.set_level(logging.DEBUG)
    server.answers += [answer]
    url = with_login(server) + "/refs.bib?sig=sesame&a=1"
    with pytest.raises(BibplugError) as raised:
        get(url)
    assert f"cannot download {server.url}/refs.bib?sig=...&a=...: " in str(raised.value)
    assert "sesame" not in "".join(traceback.format_exception(raised.value)) + caplog.text
    assert raised.value.__context__ is None
    assert (server.requests[0][0], server.sent("Authorization")[0]) == ("/refs.bib?sig=sesame&a=1", BASIC)


@pytest.mark.parametrize("url", ["http://a:open/sesame@127.0.0.1/", "http://[/?a=sesame", "http://?a=sesame"])
def test_a_malformed_address(url):
    with pytest.raises(BibplugError, match="malformed") as raised:
        get(url)
    assert "sesame" not in "".join(traceback.format_exception(raised.value))


def test_the_logs_of_other_users_of_urllib3_are_kept(server, caplog):
    server.answers += [(200, {}, ONE)]
    get(f"{server.url}/refs.bib")
    logging.getLogger("urllib3.connectionpool").warning("heard")
    assert caplog.messages == ["heard"]


def test_the_cache_has_no_secret(server):
    server.answers += [(302, {"Location": "/b?sig=sesame"}, b""), (200, {"ETag": '"a"', "Backoff": 1}, ONE)]
    get(with_login(server) + "/refs.bib?jwt=sesame")
    stored = [f"{path} {path.read_text()}" for path in user_cache_path("bibplug").glob("*/*")]
    assert len(stored) == 2
    assert not any("sesame" in each or BASIC in each for each in stored)


def test_a_login_follows_a_redirect_on_its_own_server_only(server, new_server):
    other = new_server()
    server.answers += [(301, {"Location": "/moved"}, b""), (307, {"Location": f"{other.url}/there"}, b"")]
    other.answers += [(200, {}, ONE)]
    assert get(with_login(server) + "/refs.bib") == (ONE, [])
    assert (server.sent("Authorization"), other.sent("Authorization")) == ([BASIC, BASIC], [None])


@pytest.mark.parametrize(
    ("scheme", "target", "is_sent"),
    [
        ("http", "https://example.org/", True),
        ("https", "https://EXAMPLE.org:443/", True),
        ("https", "http://example.org/", False),
        ("http", "https://example.org:8443/", False),
        ("https", "https://files.example.org/", False),
    ],
)
def test_what_counts_as_the_same_server(scheme, target, is_sent):
    assert bool(read_address(f"{scheme}://{LOGIN}@example.org/").headers_for(target)) is is_sent


def test_a_login_in_the_url_wins_over_netrc(server, monkeypatch, tmp_path):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login a password b")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    server.answers += [(200, {}, ONE)] * 2
    get(with_login(server) + "/refs.bib")
    get(server.url + "/refs.bib")
    assert server.sent("Authorization") == [BASIC, "Basic YTpi"]


def test_a_token_from_the_environment(server, monkeypatch):
    monkeypatch.setenv("PASSWORD", "open sesame\n")
    monkeypatch.setenv("TOKEN", "a+b/c&d=")
    server.answers += [(302, {"Location": "/b?t=${TOKEN}"}, b""), (200, {}, ONE)]
    assert get(with_login(server, "Aladdin:${PASSWORD}") + "/a?t=${TOKEN}") == (ONE, [])
    assert [path for path, _ in server.requests] == ["/a?t=a%2Bb%2Fc%26d%3D", "/b?t=$%7BTOKEN%7D"]
    assert server.sent("Authorization") == [BASIC, BASIC]


def test_without_its_token_a_url_is_not_asked_and_its_copy_is_used(server, monkeypatch):
    url = server.url + "/refs.bib?t=${TOKEN}"
    monkeypatch.setenv("TOKEN", "sesame")
    server.answers += [(200, {}, ONE)]
    get(url)
    monkeypatch.setenv("TOKEN", "")  # as CI gives a secret to a fork's build
    data, (warning,) = get(url)
    assert (data, len(server.requests)) == (ONE, 1)
    assert "the environment variable TOKEN is not set" in warning


COMMANDS = {
    "sphinx": ["sphinx", "-vv", "docs", "out"],
    "mkdocs": ["mkdocs", "build", "--verbose", "-d", "out"],
    "render": ["bibplug", "render", "URL"],
    "check": ["bibplug", "check", "URL"],
}


@pytest.mark.parametrize("name", COMMANDS)
def test_every_host_takes_a_token_and_keeps_it_to_itself(server, monkeypatch, tmp_path, name):
    monkeypatch.setenv("TOKEN", "sesame")
    url = server.url + "/refs.bib?auth=${TOKEN}"
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs/conf.py").write_text(f"extensions = ['bibplug']\nbibtex_bibfiles = [{url!r}]")
    (tmp_path / "docs/index.rst").write_text(":cite:p:`one`\n\n.. bibliography::\n")
    (tmp_path / "docs/index.md").write_text("[@one]")
    (tmp_path / "mkdocs.yml").write_text(json.dumps({"site_name": "a", "plugins": [{"bibplug": {"bib_file": url}}]}))
    server.answers += [(200, {}, b"@misc{one, title = {Tides}}@misc{one, title = {Maps}}")]
    command = [sys.executable, "-m", *(url if word == "URL" else word for word in COMMANDS[name])]

    log = subprocess.run(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
    assert server.requests[0][0] == "/refs.bib?auth=sesame"
    assert b"refs.bib?auth=...:1" in log  # the repeated key
    written = [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()]
    assert b"sesame" not in b"".join([log, *written])


def test_the_records_of_a_download_show_no_secret():
    url = "https://ann:hunter2@example.org/refs.bib?token=hunter2"
    assert repr(read_address(url)) == "<Address https://example.org/refs.bib?token=...>"
    reply = Reply(url, 200, {"Link": f"<{url}>"}, url.encode())
    assert repr(reply) == "<Reply 200 from https://example.org/refs.bib?token=...>"
