"""The built-in styles, and finding any style by its name or path."""

from bibplug.styles.recipes import BUILT_IN
from bibplug.styles.search import StyleFile, available_styles, find_style

__all__ = ["BUILT_IN", "StyleFile", "available_styles", "find_style"]
