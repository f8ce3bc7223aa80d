"""Citations in docstrings."""

import sys

import pytest

from tests.sphinx.helpers import broken_links, by_class, links_of, text_of

MODULE = '''
def first(x):
    """Sort by the method of :footcite:t:`adams`, as :cite:t:`dam` do.

    Parameters
    ----------
    x : list
        See :cite:`nobody` and :footcite:`berg`.

    References
    ----------
    .. footbibliography::
    """


class Second:
    """Search, after :footcite:t:`adams`.

    References
    ----------
    .. footbibliography::
    """

    def method(self):
        """Also :footcite:`adams`.

        References
        ----------
        .. footbibliography::
        """
'''


@pytest.fixture(autouse=True)
def _importable(site, monkeypatch):
    site.write("cited.py", MODULE)
    monkeypatch.syspath_prepend(site.source)
    yield
    sys.modules.pop("cited", None)


@pytest.mark.parametrize("extension", ["sphinx.ext.napoleon", "numpydoc"])
def test_autodoc_and_summary_tables(site, extension):
    pytest.importorskip(extension)
    pages = {
        "api": ".. autosummary::\n\n   cited.first\n   cited.Second\n\n.. automodule:: cited\n   :members:",
        "summary": ".. autosummary::\n\n   cited.first",
        "refs": ".. bibliography::",
    }
    extensions = ["bibplug", "sphinx.ext.autodoc", "sphinx.ext.autosummary", extension]
    site.create(pages, extensions=extensions, numpydoc_class_members_toctree=False)
    build = site.build("html")
    [problem] = build.problems
    assert "cited.py:docstring of cited.first:" in problem
    assert '"nobody"' in problem
    [function], [method] = by_class(build.html("api"), "function"), by_class(build.html("api"), "method")
    assert len(by_class(function, "footnote")) == 2
    assert len(by_class(method, "footnote")) == 1
    summary = build.html("summary")
    assert "Sort by the method of Adams[1], as van Dam et al. [vDEF04] do." in text_of(summary)
    assert links_of(summary) == [("vDEF04", "refs.html#cite-dam")]
    assert "Apples" in text_of(summary)
    assert not broken_links(build.out)


def test_generated_pages(site):
    pages = {"api": ".. autosummary::\n   :toctree: made\n\n   cited.first", "refs": ".. bibliography::"}
    extensions = ["bibplug", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]
    build = site.create(pages, extensions=extensions, suppress_warnings=["bibtex.key_not_found"]).build_quietly("html")
    assert links_of(build.html("made/cited.first")) == [("vDEF04", "../refs.html#cite-dam")]
    assert not broken_links(build.out)
