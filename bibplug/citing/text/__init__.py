"""The text of one citation."""
