"""The TeX reader: from the .bbl that a style wrote to items of rich text."""

from bibplug.tex.model import AuthorYear, Item
from bibplug.tex.reader import TexReader

__all__ = ["AuthorYear", "Item", "TexReader"]
