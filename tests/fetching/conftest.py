import threading
import time
from contextlib import ExitStack

import pytest

from tests.fetching.helpers import Server


@pytest.fixture
def new_server(monkeypatch):
    """Starts a server on loopback."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ExitStack() as running:

        def new_server(tls=None):
            server = running.enter_context(Server(tls))
            threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
            running.callback(server.shutdown)
            running.callback(server.finished.set)
            return server

        yield new_server


@pytest.fixture
def server(new_server):
    return new_server()


@pytest.fixture
def pauses(monkeypatch):
    """The pauses taken, in whole seconds. They move the clock, and take no time."""
    taken, now = [], time.time
    monkeypatch.setattr(time, "sleep", lambda seconds: taken.append(round(seconds)))
    monkeypatch.setattr(time, "time", lambda: now() + sum(taken))
    return taken
