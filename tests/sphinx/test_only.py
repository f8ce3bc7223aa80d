"""What a false ``only`` hides is not cited."""

from bibplug.sphinx.survey import survey
from tests.sphinx.helpers import entries_of, links_of

PAGES = {
    "hidden": ".. only:: internal\n\n   :cite:`berg` :cite:`a-dam`",
    "open": ":cite:`adams`",
    "refs": ".. bibliography::\n\n.. bibliography::\n   :keyprefix: a-\n   :labelprefix: A",
}


def test_lists_and_numbers_follow_the_tags_from_build_to_build(site, monkeypatch):
    code = "import os\nif os.environ['INTERNAL']: tags.add('internal')"
    site.create(PAGES, code=code, bibtex_default_style="unsrt")
    for tag, number in [("", 1), ("yes", 2), ("", 1)]:
        monkeypatch.setenv("INTERNAL", tag)
        build = site.build_quietly()
        assert build.text("open").endswith(f"[{number}]")
        assert ("Berries" in build.text("refs"), "Dates" in build.text("refs")) == (bool(tag), bool(tag))
    assert not build.read
    build = site.build_quietly("html")
    assert entries_of(build.html("refs")) == [("cite-adams", "[1]")]
    assert links_of(build.html("open")) == [("1", "refs.html#cite-adams")]


def test_check_reads_what_any_build_could_show(site):
    site.create(PAGES | {"more": ".. only:: internal\n\n   :cite:`nobody` :cite:full:`berg2`"})
    heard = []
    assert survey(str(site.source / "conf.py"), heard.append).used_keys == {"adams", "berg", "berg2", "dam"}
    assert [(each.key, each.line) for each in heard] == [("nobody", 6)]
