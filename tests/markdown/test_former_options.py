"""The options of mkdocs-bibtex's earlier versions."""

import pytest

from bibplug.diagnostics import BibplugError
from bibplug.markdown.settings import read_settings


@pytest.mark.parametrize(("name", "advice"), [("cite_style", "enable_inline_citations"), ("cite_inline", "csl_file")])
def test_a_former_option_gets_its_own_advice(name, advice):
    found = []
    read_settings({"bib_file": "refs.bib", name: "pandoc"}, found.append)
    (warning,) = found
    assert advice in warning.message
    assert "did you mean" not in warning.message


def test_a_number_in_footnote_format():
    with pytest.raises(BibplugError, match="numbered anyway: remove the option"):
        read_settings({"bib_file": "refs.bib", "footnote_format": "ref{number}"}, pytest.fail)
