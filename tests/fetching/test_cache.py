"""Stored copies, and asking whether they are current."""

import hashlib
import os

import pytest
from platformdirs import user_cache_path

from bibplug.diagnostics import BibplugError
from tests.fetching.helpers import ONE, TWO, get

MONDAY, TUESDAY = "Mon, 05 Jan 2015 10:00:00 GMT", "Tue, 06 Jan 2015 10:00:00 GMT"


def store(name, url, data):
    path = user_cache_path("bibplug") / name.format(hashlib.sha256(url.encode()).hexdigest())
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    os.utime(path, (10**9, 10**9))
    return path


@pytest.mark.parametrize(
    ("name", "stored"),
    [("0.1.0/{}.bib", ONE), ("downloads/{}", b'{"charset": "", "request": "", "conditions": {}}\n' + ONE)],
)
def test_a_copy_in_each_released_format_is_read(server, name, stored):
    url = f"{server.url}/refs.bib?key=sesame"
    store(name, url, stored)
    data, (warning,) = get(url)
    assert data == ONE
    assert "using the copy of 2001-09-0" in warning


def test_a_newer_copy_wins_and_the_first_release_keeps_its_own(server):
    url = f"{server.url}/refs.bib"
    old = store("0.1.0/{}.bib", url, ONE)
    server.answers += [(200, {}, TWO)]
    assert get(url) == (TWO, [])
    assert (get(url)[0], old.read_bytes()) == (TWO, ONE)


@pytest.mark.parametrize("name", ["0.1.0/{}.bib", "downloads/{}"])
@pytest.mark.parametrize("junk", [b"", b'{"error": 1}', b"\xff\0\n"])
def test_stored_junk_is_no_copy(server, name, junk):
    store(name, f"{server.url}/refs.bib", junk)
    with pytest.raises(BibplugError, match="answered 500"):
        get(f"{server.url}/refs.bib")


def test_a_write_that_fails_leaves_the_copy_whole(server, monkeypatch):
    def full(_):
        raise OSError("No space left on device")

    server.answers += [(200, {}, ONE), (200, {}, TWO)]
    get(f"{server.url}/refs.bib")
    monkeypatch.setattr(os, "fsync", full)
    assert get(f"{server.url}/refs.bib") == (TWO, [])
    assert get(f"{server.url}/refs.bib")[0] == ONE
    assert len(list(user_cache_path("bibplug").glob("downloads/*"))) == 1


def test_a_cache_that_cannot_be_written_is_no_fault(server, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    server.answers += [(200, {"Backoff": 1}, ONE)]
    assert get(f"{server.url}/refs.bib") == (ONE, [])


@pytest.mark.parametrize(
    ("given", "asked", "first", "second"),
    [("ETag", "If-None-Match", 'W/"a"', '"b"'), ("Last-Modified", "If-Modified-Since", MONDAY, TUESDAY)],
)
def test_an_unchanged_file_is_not_sent_again(server, given, asked, first, second):
    unchanged = (304, {}, b"")
    server.answers += [(200, {given: first}, ONE), unchanged, (200, {given: second}, TWO), unchanged]
    assert [get(f"{server.url}/refs.bib") for _ in range(4)] == [(ONE, []), (ONE, []), (TWO, []), (TWO, [])]
    assert server.sent(asked) == [None, first, first, second]


def test_the_tag_of_a_bad_reply_is_not_kept(server):
    server.answers += [(200, {"ETag": '"a"'}, ONE), (200, {"ETag": '"b"'}, b"Sorry")]
    for _ in range(3):
        get(f"{server.url}/refs.bib")
    assert server.sent("If-None-Match") == [None, '"a"', '"a"']


def test_a_date_within_the_second_of_the_reply_proves_nothing(server):
    server.answers += [(200, {"Last-Modified": MONDAY, "Date": MONDAY}, ONE), (200, {}, TWO)]
    get(f"{server.url}/refs.bib")
    assert get(f"{server.url}/refs.bib") == (TWO, [])
    assert server.sent("If-Modified-Since") == [None, None]


def test_the_tag_of_one_page_does_not_speak_for_the_next(server):
    first = (200, {"ETag": '"a"', "Link": "<?page=2>; rel=next"}, ONE)
    server.answers += [first, (200, {}, ONE), first, (200, {}, TWO)]
    get(f"{server.url}/refs.bib")
    assert get(f"{server.url}/refs.bib") == (ONE + b"\n" + TWO, [])
    assert not any(server.sent("If-None-Match"))


def test_only_the_file_that_was_copied_is_asked_about(server):
    to_a, to_b = ((302, {"Location": path}, b"") for path in ("/a.bib", "/b.bib"))
    server.answers += [to_a, (200, {"Last-Modified": MONDAY}, ONE), to_a, (304, {}, b""), to_b, (200, {}, TWO)]
    assert [get(f"{server.url}/latest.bib") for _ in range(3)] == [(ONE, []), (ONE, []), (TWO, [])]
    assert server.sent("If-Modified-Since") == [None, None, None, MONDAY, None, None]
