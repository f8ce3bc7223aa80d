"""From a ``Document`` and a plan to the HTML of a page."""
