"""Keeping Python's cycle collector out of a burst of work. It belongs to the process, so only hosts use this."""

import atexit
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


@contextmanager
def loading_for_good() -> Iterator[None]:
    """For imports, once in a process. What exists after them lives as long as it does, so is never searched again."""
    with collector_paused():
        yield
        gc.freeze()
    # Nor need the last search, just before the process ends, go through all that a build has made.
    atexit.register(gc.freeze)


@contextmanager
def collector_slowed() -> Iterator[None]:
    """For a whole build, which does make cycles. Python's default looks for them after every few hundred objects."""
    usual = gc.get_threshold()
    gc.set_threshold(usual[0] and max(usual[0], 50_000), *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
