"""The engine that runs a BibTeX style.

``parser`` reads a .bst file into a ``program``. ``interpreter`` defines what a program means, faults included.
``compiler`` turns the functions that run for each entry into Python, which hands an entry back to the interpreter
when anything unusual happens. ``style`` drives both.
"""

from bibplug.bst.alphabet import Alphabet
from bibplug.bst.style import Style

__all__ = ["Alphabet", "Style"]
