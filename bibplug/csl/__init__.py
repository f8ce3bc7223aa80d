"""CSL styles, which Pandoc runs. Nothing imports this package for a .bst style.

``style``       reads a .csl file, and the parent of a dependent one; ``traits`` asks questions of it
``references``  our entries as CSL's variables, with ``titles`` for their letter case
``form``        learns the brackets and separators of a citation from samples
``formatter``   many lists in one run, with ``groups`` and ``variants`` to keep the lists from affecting one another
``items``       each work's body, names and year, from what Pandoc gave
``pandoc``      finds the program and runs it; ``inlines`` is its JSON, to and from rich text
"""

from bibplug.csl.form import CitationForm, CitationKind
from bibplug.csl.formatter import CslFormatter
from bibplug.csl.items import CslItem
from bibplug.csl.pandoc import require_pandoc
from bibplug.csl.style import CslStyle, load_style

__all__ = [
    "CitationForm",
    "CitationKind",
    "CslFormatter",
    "CslItem",
    "CslStyle",
    "load_style",
    "require_pandoc",
]
