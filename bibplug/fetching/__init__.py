"""Files at URLs. Start at ``download.py``, which loads the HTTP library; importing this package does not."""

from bibplug.fetching.names import is_url, public_name, shown_source

__all__ = ["is_url", "public_name", "shown_source"]
