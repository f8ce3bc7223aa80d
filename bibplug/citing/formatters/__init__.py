"""The kinds of style, behind one interface. Only ``finder`` knows which kind a style is."""
