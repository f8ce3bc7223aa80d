"""Styles written in Python for pybtex. Of these modules, only ``plugins`` can be imported without pybtex."""
