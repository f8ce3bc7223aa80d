"""The processors that we give a converter, and when each runs."""

from collections.abc import Callable
from functools import partial
from xml.etree.ElementTree import Element

from markdown.postprocessors import Postprocessor
from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor

from bibplug.markdown.reading import tokens
from bibplug.markdown.reading.blocks import CommandProcessor
from bibplug.markdown.reading.conversion import Conversion
from bibplug.markdown.reading.inline import CitationProcessor, EarlyCitationProcessor, NeighbourProcessor
from bibplug.markdown.reading.titles import divide_headings

_FIRST, _LAST = 1000, -1000


def add_processors(conversion: Conversion) -> None:
    """Have a converter find citations and lists."""
    md = conversion.md
    early, late = EarlyCitationProcessor(conversion), CitationProcessor(conversion)
    if "@" not in md.ESCAPED_CHARS:
        md.ESCAPED_CHARS = [*md.ESCAPED_CHARS, "@"]
    md.preprocessors.register(_Begin(conversion, early, late), "bibplug", _FIRST)
    # After indented code (80); before tables (75), which would take the command for a row.
    md.parser.blockprocessors.register(CommandProcessor(conversion), "bibplug", 76)
    # After footnotes (175); before reference-style links (170) and those of mkdocs-autorefs (168).
    md.inlinePatterns.register(early, "bibplug_early", 173)
    md.inlinePatterns.register(NeighbourProcessor(conversion), "bibplug_neighbours", 172)
    # After code, maths, links, HTML and addresses (84.9 and up); before entities (80), mentions, emoji, emphasis.
    md.inlinePatterns.register(late, "bibplug", 82)
    md.treeprocessors.register(_OnTree(partial(_mark_captions, conversion)), "bibplug_captions", 25)
    # After attribute lists (8); before the table of contents (5).
    md.treeprocessors.register(_OnTree(_tidy), "bibplug_tidy", 5.5)
    md.treeprocessors.register(_OnTree(lambda root: conversion.finish_tree()), "bibplug", _LAST)
    # After raw HTML (30) has brought the docstrings in, and after footnotes (25).
    md.postprocessors.register(_OnHtml(conversion.postprocess), "bibplug", 10)
    # After any extension that strips comments.
    md.postprocessors.register(_OnHtml(tokens.with_comments), "bibplug_comments", _LAST)


class _Begin(Preprocessor):
    def __init__(self, conversion: Conversion, *processors: CitationProcessor) -> None:
        super().__init__(conversion.md)
        self._conversion, self._processors = conversion, processors

    def run(self, lines: list[str]) -> list[str]:
        for processor in self._processors:
            processor.reset()
        self._conversion.begin("\n".join(lines))
        return lines


class _OnTree(Treeprocessor):
    def __init__(self, step: Callable[[Element], None]) -> None:
        super().__init__()
        self._step = step

    def run(self, root: Element) -> None:
        self._step(root)


class _OnHtml(Postprocessor):
    def __init__(self, step: Callable[[str], str]) -> None:
        super().__init__()
        self._step = step

    def run(self, text: str) -> str:
        return self._step(text)


def _mark_captions(conversion: Conversion, root: Element) -> None:
    if next(root.iter("figcaption"), None) is not None:
        from bibplug.markdown.reading.html_text import mark_captions

        mark_captions(root, conversion.project)


def _tidy(root: Element) -> None:
    # An attribute list such as {@key} makes an attribute's name of a token, which cannot be restored.
    for element in root.iter():
        for name in [name for name in element.attrib if tokens.SECRET in name]:
            del element.attrib[name]
    divide_headings(root)
