"""Reading .csl files, which needs no Pandoc."""

import pytest

from bibplug.csl.locales import choose_locale
from bibplug.csl.style import load_style
from bibplug.diagnostics import BibplugError, Code
from tests.csl.helpers import style_text


def dependent(parent):
    return f"""<style xmlns="http://purl.org/net/xbiblio/csl" version="1.0" default-locale="de-DE">
<info><link href="{parent}" rel="independent-parent"/></info></style>"""


def load(name, base="", **options):
    return load_style(str(name), str(base), pytest.fail, **options)


@pytest.mark.parametrize("parent", ["dependent/parent.csl", "parent.csl"])
def test_a_parent_is_found_beside_its_dependent_or_one_folder_up(tmp_path, parent):
    (tmp_path / "dependent").mkdir()
    (tmp_path / "dependent/journal.csl").write_text(dependent("http://127.0.0.1/styles/parent"))
    (tmp_path / parent).write_text(style_text())
    style = load("dependent/journal.csl", tmp_path)
    assert style.paths == (str(tmp_path / "dependent/journal.csl"), str(tmp_path / parent))
    assert style.default_locale == "de-DE"
    assert style.root.find("citation") is not None


def test_any_other_parent_is_downloaded_and_gets_nothing_from_the_environment(tmp_path, server, monkeypatch):
    monkeypatch.setenv("TOKEN", "secret")
    server.answers = [(200, {}, style_text().encode())]
    (tmp_path / "journal.csl").write_text(dependent(server.url + "/parent?t=${TOKEN}"))
    assert load("journal.csl", tmp_path, configured=True).paths == (str(tmp_path / "journal.csl"),)
    ((path, _),) = server.requests
    assert path.startswith("/parent")
    assert "secret" not in path


@pytest.mark.parametrize("configured", [True, False])
def test_only_a_configured_url_takes_variables_and_none_is_shown(server, monkeypatch, configured):
    monkeypatch.setenv("TOKEN", "secret")
    server.answers = [(200, {}, style_text().encode())]
    style = load(server.url + "/own.csl?t=${TOKEN}", configured=configured)
    assert ("secret" in server.requests[0][0]) == configured
    assert (style.name, style.paths) == (server.url + "/own.csl?t=...", ())


def test_a_web_page_does_not_replace_the_last_good_copy(server):
    server.answers = [(200, {}, style_text(locale="fr-FR").encode()), (200, {}, b"<html>Sign in</html>")]
    load(server.url + "/own.csl")
    heard = []
    assert load_style(server.url + "/own.csl", "", heard.append).default_locale == "fr-FR"
    assert [each.code for each in heard] == [Code.STALE_DOWNLOAD]


@pytest.mark.parametrize(
    ("source", "message", "line"),
    [
        ("<style>\n<citation>\n</style>", "not well-formed XML: mismatched tag", 3),
        ("", "not well-formed XML", 1),
        ('\n<!DOCTYPE style [<!ENTITY a "b">]><style/>', "it has a DOCTYPE", 2),
        ("<html></html>", "it does not start with <style>", 1),
        ('<?xml version="1.0" encoding="nonesuch"?><style/>', "cannot be read", 1),
        ("<style>" + "<group>" * 5000, "nests more than 100", 1),
        ("<style/>", "names no parent", None),
        ("<style><citation/></style>", "with a <layout>", None),
        (dependent("nowhere"), 'cannot find the parent style "nowhere"', None),
        (style_text(macros='<macro name="m"><text macro="m"/></macro>'), 'the macro "m" calls itself', None),
    ],
    ids=range(10),
)
def test_a_faulty_style_is_one_error_at_its_place(tmp_path, source, message, line):
    (tmp_path / "bad.csl").write_text(source)
    with pytest.raises(BibplugError, match=message) as caught:
        load("bad.csl", tmp_path)
    assert (caught.value.diagnostic.file, caught.value.diagnostic.line) == (str(tmp_path / "bad.csl"), line)


def test_a_missing_style_says_where_it_was_sought(tmp_path):
    with pytest.raises(BibplugError) as caught:
        load("apa.csl", tmp_path)
    assert caught.value.diagnostic.code is Code.STYLE_NOT_FOUND
    assert str(tmp_path / "apa.csl") in str(caught.value)


@pytest.mark.parametrize(
    ("language", "own", "locale"),
    [
        (None, "", "en-US"),
        (None, "de-DE", "de-DE"),
        ("en", "en-GB", "en-GB"),
        ("en", "de-DE", "de-DE"),
        ("en_US", "de-DE", "en-US"),
        ("de", "en-GB", "de"),
        ("de", "de-CH", "de-CH"),
        ("pt_BR", "pt-PT", "pt-BR"),
        ("zh_CN", "", "zh-CN"),
        ("zh-Hant", "", "zh-TW"),
        ("no", "", "nb"),
        ("sr@latin", "", "sr"),
        ("custom", "", "en-US"),
    ],
)
def test_the_locale(language, own, locale):
    assert choose_locale(language, own) == locale
