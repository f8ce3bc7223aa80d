"""Plain text, man pages and Texinfo. None of them can set a formula, so each shows its stand-in."""

from collections.abc import Sequence

from docutils import nodes

from bibplug.planning.results import ListedEntry
from bibplug.richtext import Math, plain_text
from bibplug.sphinx.writing.base import Writer

# Beside a wider label there would be too little of a line left for the entry.
_WIDEST_LABEL = 24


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
        label = plain_text(self.label(entry.reference))
        # This builder indents a docutils citation or an enumerated item by its label, and leaves both in place.
        if label.startswith("[") and label.endswith("]") and len(label) <= _WIDEST_LABEL:
            return [nodes.citation("", nodes.label("", "", self.text(label[1:-1])), *self.entry_paragraphs(entry))]
        if label == f"{entry.reference.number}.":
            return [self._enumerated([entry], "arabic")]
        return super().entry(entry)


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
