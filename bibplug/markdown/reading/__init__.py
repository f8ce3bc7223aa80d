"""From the Markdown of a page to a ``Document``, which has its citations and lists in reading order."""
