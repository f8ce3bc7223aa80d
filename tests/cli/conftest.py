from tests.fetching.conftest import new_server, pauses, server

__all__ = ["new_server", "pauses", "server"]
