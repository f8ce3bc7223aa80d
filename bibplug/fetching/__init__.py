"""Files at URLs. Start at ``download.py``, which loads the HTTP library; importing this package does not."""
