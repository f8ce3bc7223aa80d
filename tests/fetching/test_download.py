"""Replies, pauses and limits, against a server on loopback."""

import gzip
import json
import shutil
import socket
import ssl
import subprocess
import sys
import time
import zlib
from email.utils import formatdate

import pytest

from bibplug import limits
from bibplug.bib.encoding import decode
from bibplug.diagnostics import BibplugError, Code
from bibplug.fetching.download import download
from bibplug.fetching.model import Wanted
from tests.fetching.helpers import ONE, TWO, get

XHTML = b'<?xml version="1.0"?>\n<html xmlns="http://www.w3.org/1999/xhtml"><pre>\n' + TWO + b"\n</pre></html>"


def stay_silent(handler):
    handler.server.finished.wait()


def with_no_length(body):
    return lambda handler: handler.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" + body)


def trickle(start, piece):
    def answer(handler):
        handler.wfile.write(start)
        while not handler.server.finished.wait(0.01):
            handler.wfile.write(piece)

    return answer


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ((500, {}, b""), "answered 500"),
        ((200, {}, b""), "is empty"),
        ((202, {}, b""), "answered 202"),
        ((204, {}, b""), "answered 204"),
        ((206, {}, TWO), "answered 206"),
        ((304, {}, b""), "answered 304"),
        ((302, {}, b""), "answered 302"),
        ((200, {}, b"% Exported today\n@comment{jabref-meta: a = {b}}"), "not a .bib file"),
        ((200, {}, b'{"error": "rate limit"}'), "not a .bib file"),
        ((200, {}, json.dumps([{"bibtex": TWO.decode()}], indent=1).encode()), "not a .bib file"),
        ((200, {}, b"Down for repairs. Write to help@example.org (code = 7)."), "not a .bib file"),
        ((200, {}, b"@font-face{font-family:a} @media print{a {color: red}}"), "not a .bib file"),
        ((200, {}, gzip.compress(b"\n" + TWO, compresslevel=0)), "not a .bib file"),
        ((200, {}, b"<!-- a -->\n<html>\n" + TWO), "a web page"),
        ((200, {}, b"\xef\xbb\xbf<!-- a --> <!--\nb --><!DOCTYPE html><html><pre>\n" + TWO), "a web page"),
        ((200, {}, b"<!--\n" + TWO + b"\n--><div class=a></div>"), "a web page"),
        ((200, {}, b"TY  - JOUR\nER  - "), "is RIS, not BibTeX; convert it with `pandoc FILE"),
        (with_no_length(TWO + b"\n@misc{three, title = {Thr"), "closed before the end"),
        (with_no_length(TWO + b"\n@misc{three, title = {Three},\n"), "closed before the end"),
        (with_no_length(TWO + b"\n@misc(three, title = {Three}"), "closed before the end"),
        (with_no_length(TWO + b"\n@mi"), "closed before the end"),
        ((200, {"Content-Encoding": "deflate"}, zlib.compress(TWO * 9)[:-6]), "compression is damaged"),
        ((200, {"Content-Encoding": "deflate"}, zlib.compress(TWO * 41)), "larger than the limit"),
        ((200, {"Link": '</2>; REL="NEXT"'}, TWO), "answered 500"),
        ((200, {"Link": '</1>; rel=first, </2;a>; title="a=b"; rel="last next"'}, TWO), "answered 500"),
        ((200, {"Link": "</2>; rel='next'"}, TWO), "answered 500"),
        ((200, {"Link": '</2>; title="a < b; rel=prev"; rel=next'}, TWO), "answered 500"),
        ((200, {"Content-Length": "25, 26"}, TWO), "the reply has a malformed header"),
        ((200, {}, b"<!DOCTYPE html><title>Sign in</title>"), "a web page"),
        ((200, {}, XHTML), "a web page"),
        ((200, {"Content-Length": 90}, TWO), "closed before the end"),
        ((200, {"Transfer-Encoding": "chunked"}, b"19\r\n" + TWO + b"\r\n"), "closed before the end"),
        ((200, {"Content-Encoding": "gzip"}, TWO), "compression is damaged"),
        ((200, {"Content-Encoding": "gzip"}, gzip.compress(TWO * 9)[:-12]), "compression is damaged"),
        ((200, {"Content-Encoding": "deflate"}, TWO), "compression is damaged"),
        ((200, {}, TWO * 41), "larger than the limit"),
        ((200, {"Content-Encoding": "gzip"}, gzip.compress(TWO * 41)), "larger than the limit"),
        ((200, {"Link": '</refs.bib>; rel="next"'}, TWO), "in a circle"),
        ((200, {"Link": '</2>; rel="next"'}, TWO), "answered 500"),
        ((302, {"Location": "file:///refs.bib"}, b""), "not http or https"),
        ((302, {"Location": "http://[/"}, b""), "malformed"),
    ],
)
def test_the_last_good_copy_is_used_with_a_warning_and_stays(server, monkeypatch, answer, reason):
    monkeypatch.setattr(limits, "FILE_SIZE", 1_000)
    server.answers += [(200, {}, ONE), answer]
    get(f"{server.url}/refs.bib")
    data, (warning,) = get(f"{server.url}/refs.bib")
    assert data == ONE
    assert reason in warning
    assert warning.endswith("[stale_download]")
    assert get(f"{server.url}/refs.bib")[0] == ONE


@pytest.mark.parametrize(
    "body",
    [
        b'@string{jfm = "J. Fluid Mech."}',
        b'@preamble{"\\def\\a{b}"}',
        b"Query Results from the ADS Database\n\n" + ONE,
        b"[1] from a colleague <a@example.org>\n@misc(one, title = 1)",
        b"@misc{one, title = {No comma} note = {A tag,\n<html>}}",
        ONE.decode().encode("utf-16"),
        b"<!-- Made by a script -->\n" + ONE,
        b"<a@example.org> sent these\n" + ONE,
    ],
)
def test_an_untidy_database_is_a_database(server, body):
    server.answers += [(200, {"Content-Type": "text/html"}, body)]
    assert get(f"{server.url}/refs.bib") == (body, [])


@pytest.mark.parametrize("end", [b"", b"\n% @misc{old,\n", b"\nAsk a@example", b"@comment{a}", b"@misc(a, note = 1)"])
def test_a_whole_reply_needs_no_length(server, end):
    server.answers += [with_no_length(ONE + end)]
    assert get(f"{server.url}/refs.bib") == (ONE + end, [])


@pytest.mark.parametrize(
    "odd",
    ["; charset", "; charset*=a; charset*0=b", "; charset*=a\0''b", "; charset=hex", "; charset=undefined", ";;="],
)
def test_an_odd_content_type(server, odd):
    server.answers += [(200, {"Content-Type": f"text/plain{odd}"}, ONE)]
    assert get(f"{server.url}/refs.bib") == (ONE, [])


def test_another_relation_is_no_next_page(server):
    server.answers += [(200, {"Link": '</2>; rel="next-archive", </3>; rel=prev; title="next"'}, ONE)]
    assert get(f"{server.url}/refs.bib") == (ONE, [])


def test_a_cookie_follows_a_redirect_and_goes_to_no_other_download(server):
    server.answers += [(302, {"Location": "/b", "Set-Cookie": "pass=1"}, b""), (200, {}, ONE), (200, {}, TWO)]
    assert (get(f"{server.url}/a"), get(f"{server.url}/c")) == ((ONE, []), (TWO, []))
    assert server.sent("Cookie") == [None, "pass=1", None]


def test_the_endless_body_of_a_redirect_is_not_read(server):
    server.answers += [trickle(b"HTTP/1.0 302 Found\r\nLocation: /b\r\n\r\n", b" "), (200, {}, ONE)]
    assert get(f"{server.url}/a") == (ONE, [])


def test_the_caller_says_what_is_a_good_reply(server):
    style = Wanted("a CSL style", lambda data: b"<style" in data, Code.STYLE_NOT_FOUND)
    server.answers += [(200, {}, ONE), (200, {}, b"<style/>")]
    with pytest.raises(BibplugError, match=r"it is not a CSL style \[style_not_found\]"):
        download(f"{server.url}/a.csl", style, pytest.fail)
    assert download(f"{server.url}/a.csl", style, pytest.fail).data == b"<style/>"


@pytest.mark.parametrize(
    ("answer", "limit", "reason"),
    [
        (stay_silent, "DOWNLOAD_SILENCE", "timed out"),
        (trickle(b"HTTP/1.0 200 OK\r\n\r\n", b" "), "DOWNLOAD_TIME", "longer than the limit"),
        (trickle(b"HTTP/1.0 200 OK\r\nA: ", b"a"), "DOWNLOAD_TIME", "longer than the limit"),
    ],
    ids=["silent", "slow body", "slow headers"],
)
def test_a_slow_server_is_given_up(server, monkeypatch, answer, limit, reason):
    monkeypatch.setattr(limits, limit, 0.2)
    server.answers += [answer]
    with pytest.raises(BibplugError, match=reason):
        get(f"{server.url}/refs.bib")


def test_a_server_that_is_down(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(BibplugError, match=r"\?sig=\.\.\.: the server cannot be reached \([\w ]+\) \["):
            get(f"http://127.0.0.1:{unheard.getsockname()[1]}/refs.bib?sig=sesame")


def test_redirects_are_bounded(server):
    server.answer = lambda path, _: (302, {"Location": f"{path}x"}, b"")
    with pytest.raises(BibplugError, match="redirected more than"):
        get(f"{server.url}/refs.bib")


def test_an_address_is_sent_encoded(server):
    moved = "/für alle.bib".encode().decode("latin-1")
    server.answers += [(301, {"Location": moved}, b""), (200, {}, ONE)]
    assert get(f"{server.url}/my réfs.bib?q=a%2Fb#part") == (ONE, [])
    assert [path for path, _ in server.requests] == ["/my%20r%C3%A9fs.bib?q=a%2Fb", "/f%C3%BCr%20alle.bib"]


def test_a_next_page_must_be_on_the_same_server(server, new_server):
    other = new_server()
    server.answers += [(200, {"Link": f'<{other.url}/2>; rel="next"'}, ONE)]
    with pytest.raises(BibplugError, match="another server"):
        get(f"{server.url}/refs.bib")
    assert other.requests == []


@pytest.mark.parametrize(
    ("name", "compress"),
    [
        ("gzip", gzip.compress),
        ("gzip", lambda body: gzip.compress(body[:50]) + gzip.compress(body[50:])),
        ("deflate", zlib.compress),
        ("deflate", lambda body: zlib.compress(body, wbits=-15)),
    ],
)
def test_a_compressed_reply(server, name, compress):
    body = b"".join(b"@misc{k%d, note = %d}\n" % (number, number**9) for number in range(9_000))
    server.answers += [(200, {"Content-Encoding": name}, compress(body))]
    assert get(f"{server.url}/refs.bib") == (body, [])


@pytest.mark.parametrize(
    ("title", "encoding", "charset", "setting"),
    [
        ("Приливы", "koi8-r", "KOI8-R", None),
        ("Łódź", "iso-8859-2", '"iso-8859-2"', "cp1251"),
        ("潮汐", "shift_jis", "Shift_JIS", None),
        ("潮汐", "iso-2022-jp", "ISO-2022-JP", None),
        ("“Müller” µm³s", "cp1252", "ISO-8859-1", None),
        ("Müller", "utf-8", "utf-8", "cp1251"),
        # The server is wrong.
        ("Müller", "utf-8", "ISO-8859-1", None),
        ("Müller", "utf-16", "ISO-8859-1", None),
        ("Müller", "cp1252", "utf-8", None),
        ("Müller", "cp1252", "no-such-thing", None),
        ("Muller!", "ascii", "utf-16", None),
        (r"\aa\beta", "ascii", "unicode_escape", None),
        ("Приливы", "cp1251", "ISO-8859-1", "cp1251"),
    ],
)
def test_the_charset_of_a_reply_and_of_its_copy(server, title, encoding, charset, setting):
    text = f"@misc{{a, title = {{{title}}}}}"
    server.answers += [(200, {"Content-Type": f"text/plain; charset={charset}"}, text.encode(encoding))]
    data, warnings = get(f"{server.url}/refs.bib", setting)
    assert (decode(data), warnings) == (text, [])
    assert get(f"{server.url}/refs.bib", setting)[0] == data


def test_with_no_retry_after_the_pauses_double(server, pauses):
    server.answers += [(503, {}, b"")] * 4
    with pytest.raises(BibplugError, match="answered 503"):
        get(f"{server.url}/refs.bib")
    assert pauses == [0, 1, 2, 4]


def test_a_pause_can_be_a_date(server, pauses):
    server.answers += [(429, {"Retry-After": formatdate(time.time() + 100, usegmt=True)}, b""), (200, {}, ONE)]
    assert get(f"{server.url}/refs.bib") == (ONE, [])
    assert pauses == pytest.approx([0, 100], abs=10)


def test_a_pause_binds_the_whole_server_and_no_other(server, new_server, pauses):
    other = new_server()
    server.answers += [(200, {"Backoff": 30}, ONE), (200, {}, TWO)]
    other.answers += [(200, {}, TWO)]
    for url in (f"{server.url}/a.bib", f"{other.url}/a.bib", f"{server.url}/b.bib"):
        get(url)
    assert pauses == pytest.approx([0, 0, 30], abs=5)


def test_a_long_pause_binds_the_next_build(server):
    server.answers += [(200, {"Backoff": 1000}, ONE)]
    assert get(f"{server.url}/refs.bib") == (ONE, [])
    data, (warning,) = get(f"{server.url}/refs.bib")
    assert (data, len(server.requests)) == (ONE, 1)
    assert "asked for a pause" in warning


@pytest.mark.parametrize("variable", ["http_proxy", "ALL_PROXY"])
def test_the_proxy_of_the_environment(server, new_server, monkeypatch, variable):
    proxy = new_server()
    proxy.answers += [(200, {}, ONE)]
    monkeypatch.setenv("no_proxy", "")
    monkeypatch.setenv(variable, proxy.url.replace("http://", "Aladdin:open%20sesame@"))
    assert get(f"{server.url}/refs.bib") == (ONE, [])
    assert proxy.requests[0][0] == f"{server.url}/refs.bib"
    assert proxy.sent("Proxy-Authorization") == ["Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="]
    monkeypatch.setenv("no_proxy", "127.0.0.0/8")
    server.answers += [(200, {}, TWO)]
    assert get(f"{server.url}/refs.bib") == (TWO, [])


@pytest.mark.needs("openssl")
@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "certifi"])
def test_a_certificate_must_be_trusted(new_server, monkeypatch, tmp_path, variable):
    options = "-x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert"
    subprocess.run([shutil.which("openssl"), "req", *options.split()], cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "cert", tmp_path / "key")
    server = new_server(tls)
    server.answers += [(200, {}, ONE)]
    with pytest.raises(BibplugError, match="certificate is not trusted"):
        get(f"{server.url}/refs.bib")
    if variable == "certifi":  # All that there is where Python has no system certificates
        monkeypatch.setattr("requests.adapters.DEFAULT_CA_BUNDLE_PATH", str(tmp_path / "cert"))
        for name in ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"):
            monkeypatch.delenv(name, raising=False)
    else:
        monkeypatch.setenv(variable, str(tmp_path / "cert"))
    assert get(f"{server.url}/refs.bib") == (ONE, [])
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "gone"))
    assert "gone, which does not exist" in get(f"{server.url}/refs.bib")[1][0]


def test_a_local_file_loads_no_http_library(tmp_path):
    (tmp_path / "refs.bib").write_bytes(ONE)
    script = "import sys, bibplug; bibplug.render(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, tmp_path / "refs.bib"], text=True).split()
    assert "bibplug.citing.works.sources" in loaded
    assert not {"bibplug.fetching", "requests", "urllib3", "http.client", "ssl"} & set(loaded)
