import pytest

from tests.styles.runs import in_bibplug, in_bibtex


@pytest.fixture(autouse=True)
def _no_styles_of_the_developer(monkeypatch):
    for variable in ("BSTINPUTS", "TEXINPUTS"):
        monkeypatch.delenv(variable, raising=False)


@pytest.fixture(params=[in_bibplug, pytest.param(in_bibtex, marks=pytest.mark.needs("bibtex"))])
def run(request):
    """A built-in style must do the same in both programs."""
    return request.param
