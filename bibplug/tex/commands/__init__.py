"""The commands that are written in Python. Whatever is easily said in TeX is in ``packages/`` instead."""

from bibplug.tex.commands import (
    conditionals,
    definitions,
    expansion,
    formulas,
    helpers,
    items,
    layout,
    links,
    quantities,
    science,
    text,
)
from bibplug.tex.machine import Meaning

#: What LaTeX has, with url and hyperref loaded.
LATEX: dict[str, Meaning] = {
    **formulas.LATEX,
    **conditionals.LATEX,
    **definitions.LATEX,
    **expansion.LATEX,
    **items.LATEX,
    **layout.LATEX,
    **links.LATEX,
    **quantities.LATEX,
    **text.LATEX,
}

#: What other packages add. These look undefined to input that asks, so that its own definitions are used.
PACKAGES: dict[str, Meaning] = {
    **conditionals.PACKAGES,
    **helpers.PACKAGES,
    **items.PACKAGES,
    **links.PACKAGES,
    **science.PACKAGES,
    **text.PACKAGES,
}
