"""Against a server on loopback that behaves as the documentation of Zotero's web API says."""

from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest

import bibplug
from bibplug.diagnostics import BibplugError
from tests.fetching.helpers import ONE, TWO, get


def item(key, title):
    return f"\n@book{{{key},\n\ttitle = {{{title}}},\n}}\n"


class Zotero:
    """A private library. Each of ``items`` is its export, which for an attachment is empty."""

    def __init__(self, server):
        self.items, self.version, self._server = [], 7, server
        self.url = f"{server.url}/users/1/items?key=sesame"
        server.answer = self.answer

    def answer(self, path, headers):
        query = dict(parse_qsl(urlsplit(path).query))
        if "sesame" not in (query.pop("key", None), headers["Zotero-API-Key"]):
            return 403, {}, b"Forbidden"
        if int(headers.get("If-Modified-Since-Version", -1)) >= self.version:
            return 304, {}, b""
        start = int(query.get("start", 0))
        end = start + int(query.get("limit", 25))
        sent = {"Last-Modified-Version": self.version, "Total-Results": len(self.items)}
        if end < len(self.items):
            sent["Link"] = f'<{self._server.url}/users/1/items?{urlencode(query | {"start": end})}>; rel="next"'
        return 200, sent, "".join(self.items[start:end]).encode()


@pytest.fixture
def zotero(server):
    library = Zotero(server)
    library.items += (item(f"k{number}", number) for number in range(250))
    return library


def titles(url):
    return {entry["key"]: entry["text"].rstrip(".") for entry in bibplug.render(url, report=lambda _: None)}


def test_pages_and_pauses(server, pauses):
    links = f'<{server.url}/groups/1/items?start=100>; rel="next", <{server.url}/last>; rel="last"'
    server.answers += [(200, {"Link": links, "Backoff": 30}, ONE), (429, {"Retry-After": 50}, b""), (200, {}, TWO)]
    assert get(f"{server.url}/groups/1/items?format=json&tag=a&tag=b") == (ONE + b"\n" + TWO, [])
    assert [path for path, _ in server.requests] == [
        "/groups/1/items?tag=a&tag=b&format=bibtex&limit=100",
        "/groups/1/items?tag=a&tag=b&format=bibtex&limit=100&start=100",
        "/groups/1/items?tag=a&tag=b&format=bibtex&limit=100&start=100",
    ]
    assert pauses == pytest.approx([0, 30, 50], abs=5)


def test_the_key_goes_in_a_header_to_every_page(zotero, server):
    assert len(titles(zotero.url)) == 250
    assert server.sent("Zotero-API-Key") == ["sesame"] * 3
    assert not any("sesame" in path for path, _ in server.requests)


def test_the_key_goes_to_no_other_server(zotero, server, new_server):
    other = new_server()
    server.answers += [(302, {"Location": f"{other.url}/users/1/items"}, b"")]
    other.answers += [(200, {"Link": '<?start=1>; rel="next"'}, ONE), (200, {}, TWO)]
    assert get(zotero.url) == (ONE + b"\n" + TWO, [])
    assert "sesame" not in str([(path, headers.items()) for path, headers in other.requests])


def test_an_unchanged_library_takes_one_request(zotero, server):
    first = get(zotero.url)
    assert (get(zotero.url), len(server.requests)) == (first, 4)
    zotero.items[-1], zotero.version = item("new", "New"), 8
    assert titles(zotero.url)["new"] == "New"


def test_works_whose_keys_collide_are_all_kept(zotero):
    zotero.items[0:2] = item("berg", "A"), item("berg-1", "B")
    zotero.items[100:102] = item("berg", "Ç"), item("berg-1", "D")
    zotero.items[200:203] = item("berg", "E"), item("berg-2", "F"), item("berg", "A")
    expected = {"berg": "A", "berg-1": "B", "berg-3": "Ç", "berg-1-1": "D", "berg-4": "E", "berg-2": "F"}
    for _ in ("downloaded", "from the copy"):
        assert {key: title for key, title in titles(zotero.url).items() if "berg" in key} == expected


def test_a_page_of_attachments_is_empty(zotero):
    zotero.items[:100] = [""] * 100
    assert len(titles(zotero.url)) == 150


def test_an_edit_between_pages_loses_nothing(zotero, server):
    def edit_after_first_page(path, headers):
        answer = zotero.answer(path, headers)
        zotero.items.insert(0, zotero.items.pop())
        zotero.version += 1
        server.answer = zotero.answer
        return answer

    server.answer = edit_after_first_page
    assert len(titles(zotero.url)) == 250


@pytest.mark.parametrize("last_start", ["0", "100"])
def test_pages_that_stop_early_replace_no_copy(zotero, server, last_start):
    def without_a_link(path, headers):
        status, sent, body = zotero.answer(path, headers)
        if dict(parse_qsl(urlsplit(path).query)).get("start", "0") == last_start:
            del sent["Link"]
        return status, sent, body

    full, _ = get(zotero.url)
    server.answer, zotero.version = without_a_link, 8
    data, (warning,) = get(zotero.url)
    assert data == full
    assert "stop before the last item" in warning


def test_a_total_that_keeps_changing_replaces_no_copy(zotero, server):
    def shrinking(path, headers):
        zotero.items.pop(0)
        return zotero.answer(path, headers)

    full, _ = get(zotero.url)
    server.answer, zotero.version = shrinking, 8
    data, (warning,) = get(zotero.url)
    assert data == full
    assert "keeps changing" in warning


def test_the_desktop_program_is_asked_unconditionally(zotero):
    url = zotero.url.replace("/users", "/api/users")
    get(url)
    zotero.items[0] = item("new", "Not synced yet")
    assert "new" in titles(url)


def test_an_empty_library_is_no_error_but_replaces_no_copy(zotero):
    items, zotero.items = zotero.items, []
    assert get(zotero.url) == (b"", [])
    zotero.items, zotero.version = items, 8
    full, _ = get(zotero.url)
    zotero.items, zotero.version = [], 9
    data, (warning,) = get(zotero.url)
    assert data == full
    assert "is empty" in warning


def test_a_wrong_key(zotero):
    with pytest.raises(BibplugError, match=r"items\?key=\.\.\.: the server answered 403 Forbidden"):
        get(zotero.url.replace("sesame", "barley"))
