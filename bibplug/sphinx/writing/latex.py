"""Lists that stay where they stand, and links that survive a caption. ``bibplug.sty`` defines the commands."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.writers.latex import LaTeXTranslator

from bibplug.bib.encoding import compose
from bibplug.bst import Alphabet
from bibplug.citing.model import Reference
from bibplug.planning.results import ListedEntry
from bibplug.richtext import Font, Span, plain_text
from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.writing.base import Writer

_PACKAGE = Path(__file__).with_name("bibplug.sty")
_FONT_COMMANDS = {Font.SMALL_CAPS: r"\textsc", Font.UNDERLINE: r"\underline", Font.SUPERSCRIPT: r"\textsuperscript"}
# A longer label pushes its own entry's first line along, rather than narrowing every entry.
_WIDEST_LABEL = 12


class bibplug_command(nodes.inline):
    """Content between an ``opening`` and a ``closing`` piece of LaTeX, or a link to a ``label``."""


class bibplug_environment(nodes.container):
    """The same for blocks."""


def register(app: Sphinx) -> None:
    """Teach the LaTeX builder these nodes, and have it load the package."""
    for kind in (bibplug_command, bibplug_environment):
        app.add_node(kind, override=True, latex=(_visit, _depart))
    app.add_latex_package(_PACKAGE.stem)


def _visit(translator: LaTeXTranslator, node: nodes.Element) -> None:
    label = "{" + translator.idescape(node["label"]) + "}" if "label" in node else ""
    translator.body.append(node["opening"].replace("{LABEL}", label))


def _depart(translator: LaTeXTranslator, node: nodes.Element) -> None:
    translator.body.append(node["closing"])


def _command(opening: str, *children: nodes.Node, closing: str = "}", **attributes: str) -> nodes.Element:
    return bibplug_command("", "", *children, opening=opening, closing=closing, **attributes)


class LatexWriter(Writer):
    """For the LaTeX builder."""

    def __init__(self, builder: Builder, plan: SitePlan) -> None:
        super().__init__(builder, plan)
        #: The package supplies those of these that pdfLaTeX lacks.
        self._characters: set[str] = set()

    def text(self, text: str) -> nodes.Node:
        composed = compose(text)
        if not text.isascii():
            # The copies of a heading are not composed, and LaTeX sets a chapter's in capitals.
            self._characters.update(text, composed, composed.upper())
        return super().text(composed)

    def span(self, font: Font, children: list[nodes.Node]) -> nodes.Node:
        if font is Font.UNDERLINE and len(children) == 1 and isinstance(children[0], nodes.Text):
            # LaTeX breaks no line inside \underline.
            words = (
                _command(r"\underline{", nodes.Text(word), closing="}\\allowbreak{}")
                for word in re.findall(r"\S+\s*", children[0])
            )
            return _command("", *words, closing="")
        if font in _FONT_COMMANDS:
            return _command(_FONT_COMMANDS[font] + "{", *children)
        return super().span(font, children)

    def link_to(self, entry: ListedEntry, children: list[nodes.Node]) -> list[nodes.Node]:
        if not self.address(entry):
            return children
        return [_command(r"\bibplugref{LABEL}{", *children, label=_label(entry))]

    def anchor(self, entry: ListedEntry) -> list[nodes.Node]:
        return [_command(r"\bibpluganchor{LABEL}", closing="", label=_label(entry))]

    def labelled_list(self, entries: Sequence[ListedEntry]) -> nodes.Element:
        labels = [self.label(entry.reference) for entry in entries]
        fitting = (label for label in labels if len(plain_text(label)) <= _WIDEST_LABEL)
        width = Alphabet.UNICODE.letters.width
        widest = max(fitting, key=lambda label: width(plain_text(label)), default=())
        content = super().labelled_list(entries).children
        start = _command("\n\\begin{bibpluglist}{", *self.convert(widest))
        return bibplug_environment("", start, *content, opening="", closing="\n\\end{bibpluglist}\n")

    def entry(self, entry: ListedEntry) -> list[nodes.Element]:
        first, *fields = self.entry_paragraphs(entry)
        item = _command("\n\\bibplugitem{", *self.convert(self.label(entry.reference)))
        return [_command("", item, *first.children, closing="\n"), *fields]

    def fill_footnote(self, footnote: nodes.Element, reference: Reference, *, is_linked: bool) -> None:
        first, *fields = self.paragraphs(reference, None)
        if is_linked:
            first.insert(0, _command(r"\bibpluganchor{LABEL}", closing="", label=f"{self.page}:{footnote['ids'][0]}"))
        footnote.extend([first, *fields])

    def link_to_note(self, name: str, children: list[nodes.Node]) -> list[nodes.Node]:
        if name not in self.note_anchors:
            return children
        return [_command(r"\bibplugref{LABEL}{", *children, label=f"{self.page}:{self.note_anchors[name]}")]

    def part_marks(self, marks: Sequence[nodes.Element]) -> None:
        """Footnotes 1 and 2 side by side would read as 12, since LaTeX drops even a space that was typed there."""
        for block in {mark.parent.parent for mark in marks}:
            earlier: list[nodes.Node] = []  # A mark, and the spaces after it
            for node in list(_marks_and_words(block)):
                if isinstance(node, nodes.footnote_reference):
                    for space in earlier[1:]:
                        space.parent.replace(space, [])
                    if earlier:
                        node.parent.replace(node, [*self.convert((Span(Font.SUPERSCRIPT, (",",)),)), node])
                    earlier = [node]
                elif earlier and isinstance(node, nodes.Text) and not node.astext().strip():
                    earlier.append(node)
                else:
                    earlier = []

    def finish(self) -> None:
        from bibplug.sphinx.writing.latex_characters import declarations

        source = _PACKAGE.read_text("utf-8") + declarations(self._characters)
        Path(self.builder.outdir, _PACKAGE.name).write_text(source, "utf-8")


def _marks_and_words(block: nodes.Element) -> Iterator[nodes.Node]:
    """The children of a block, with each citation opened up."""
    for child in block.children:
        yield from child.children if isinstance(child, nodes.inline) else [child]


def _label(entry: ListedEntry) -> str:
    return f"{entry.bibliography.page}:{entry.anchor}"
