"""Each small .bib of the .toml files through `bibplug render`. inputs.toml explains their keys."""

import html
import json
import re
import tomllib
from pathlib import Path

import pytest

from bibplug.cli import main

CASES = {}
for file in ("inputs.toml", "exports.toml", "libraries.toml"):
    CASES |= tomllib.loads(Path(__file__).with_name(file).read_text("utf-8"))


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_a_reader_sees_the_right_thing(case, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    source = case["bib"].replace("\n", case.get("newline", "\n"))
    Path("refs.bib").write_bytes(source.encode(case.get("encoding", "utf-8")))
    assert main(["render", "refs.bib", "--style", case.get("style", "plain"), "--to", "json"]) == 0
    printed, warned = capsys.readouterr()
    items = json.loads(printed)
    text = " ".join(" ".join(item["text"] for item in items).split())
    markup = " ".join(item["html"] for item in items)
    links = [html.unescape(link) for link in re.findall(r'href="([^"]*)"', markup)]

    for phrase in case.get("has", []):
        assert phrase.casefold() in text.casefold()
    for phrase in case.get("exact", []):
        assert phrase in text
    for phrase in case.get("lacks", []) + ([] if case.get("tex_left") else ["\\", "{", "}"]):
        assert phrase not in text
    for pattern in case.get("html", []):
        assert re.search(pattern, markup)
    for pattern in case.get("not_html", []):
        assert not re.search(pattern, markup)
    for link in case.get("links", []):
        assert link in links
    for phrase in case.get("warns", []):
        assert phrase in warned
    for name, field in (("labels", "label"), ("keys", "key")):
        if name in case:
            assert [item[field] for item in items] == case[name]
    if case.get("quiet"):
        assert not warned
