import logging

import pytest

from tests.mkdocs.helpers import Site


@pytest.fixture
def site(tmp_path, monkeypatch, caplog):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(logging.getLogger("mkdocs"), "propagate", True)
    return Site(tmp_path, caplog)
