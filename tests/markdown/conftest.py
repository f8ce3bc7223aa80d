import markdown
import pytest

from tests.markdown.helpers import BIB, ODD_BIB, Html


@pytest.fixture
def convert(tmp_path, monkeypatch):
    """Plain Python-Markdown with the extension, in a folder that has refs.bib and odd.bib."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "refs.bib").write_text(BIB, "utf-8")
    (tmp_path / "odd.bib").write_text(ODD_BIB, "utf-8")

    def convert(text, *extensions, configs=None, **options):
        configs = {"bibplug": {"bib_file": "refs.bib", "assets": False, **options}, **(configs or {})}
        return Html(markdown.markdown(text, extensions=[*extensions, "bibplug"], extension_configs=configs))

    return convert
