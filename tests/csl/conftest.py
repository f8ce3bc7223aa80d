"""A server on loopback, for styles at URLs."""

from tests.fetching.conftest import new_server, server

__all__ = ["new_server", "server"]
