"""The forgiving reading, for sites, ``render`` and ``check``: Unicode text, with slips and exports mended."""
