"""Plain text, man pages and Texinfo. None of them can set a formula, so each shows its stand-in."""

from collections.abc import Sequence

from docutils import nodes

from bibplug.planning.results import ListedEntry
from bibplug.richtext import Math
from bibplug.richtext.operations import unlinked
from bibplug.sphinx.writing.base import Writer


class _TerminalWriter(Writer):
    def formula(self, formula: Math) -> nodes.Node:
        return self.text(formula.text)

    def link_to_note(self, name: str, children: list[nodes.Node]) -> list[nodes.Node]:
        return children


class _UnlinkedWriter(_TerminalWriter):
    def address(self, entry: ListedEntry) -> dict[str, str]:
        return {}

    def anchor(self, entry: ListedEntry) -> list[nodes.Node]:
        return []


class TextWriter(_UnlinkedWriter):
    """For the text builder."""

    def entry(self, entry: ListedEntry) -> list[nodes.Element]:
        if entry.reference.reference_style.by_author or entry.reference.label_brackets != ("[", "]"):
            return super().entry(entry)
        # This builder leaves a docutils citation in place, and indents it by its label.
        label = nodes.label("", "", *self.convert(unlinked(entry.reference.label)))
        return [nodes.citation("", label, *self.entry_paragraphs(entry))]


class ManWriter(_UnlinkedWriter):
    """For the man builder."""

    def labelled_list(self, entries: Sequence[ListedEntry]) -> nodes.Element:
        made = super().labelled_list(entries)
        made.insert(0, nodes.paragraph())  # this builder leaves no space before the first paragraph of a block
        return made

    def link(self, url: str, children: list[nodes.Node]) -> nodes.Node:
        # Sphinx puts the address between apostrophes, unescaped.
        return super().link(url.replace("'", "%27"), children)


class TexinfoWriter(_TerminalWriter):
    """For the texinfo builder."""
