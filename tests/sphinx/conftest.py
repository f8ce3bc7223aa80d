import pytest


@pytest.fixture
def site(tmp_path):
    from tests.sphinx.helpers import Site

    return Site(tmp_path)
