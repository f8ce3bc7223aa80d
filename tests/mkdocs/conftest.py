import logging

import pytest

from tests.fetching.conftest import new_server, server
from tests.mkdocs.helpers import Site

__all__ = ["new_server", "server"]


@pytest.fixture
def site(tmp_path, monkeypatch, caplog):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(logging.getLogger("mkdocs"), "propagate", True)
    return Site(tmp_path, caplog)
