"""Which pages must be written again although their sources are as they were."""
