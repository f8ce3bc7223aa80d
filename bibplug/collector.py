"""Pausing Python's cycle collector round a burst of our own work. It belongs to the process, so only hosts use this."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Lists make many objects and few cycles, and each search for cycles goes through the host's objects too."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
