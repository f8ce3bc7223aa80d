"""Citations and list commands in HTML that no inline processor sees: a figure's caption, and a notebook's cells."""

import re
from html import unescape
from xml.etree.ElementTree import Element

from markdown.util import AtomicString

from bibplug.citing.text.syntax import Syntax
from bibplug.markdown.project import Project
from bibplug.markdown.reading import tokens
from bibplug.markdown.reading.blocks import read_options
from bibplug.markdown.reading.inline import replaced, token_cuts
from bibplug.patterns import lazy

# A citation does not run on past one of these.
_BLOCK_TAG = lazy(r"(</?(?:blockquote|d[dlt]|div|fig\w+|h[1-6]|li|[ou]l|p|t[abdhr]\w*)(?=[\s>])[^<>]*+>)")
_NOT_TEXT = lazy(
    r"<(code|math|pre|script|style)\b(?:(?!</?\1\b).)*+</\1>|<!--(?:(?!<!--|-->).)*+-->|<[a-zA-Z/][^<>]*+>"
    r"|\\\((?:(?!\\[()]).)*+\\\)|\\\[(?:(?!\\[\[\]]).)*+\\\]",
    re.DOTALL,
)
# The innermost element of a Markdown cell, as nbconvert writes it.
_CELL_START = lazy(r'<div [^<>]*\bclass="[^"<>]*\bjp-RenderedMarkdown\b[^<>]*>')
_DIV_TAG = lazy(r"<(/?)div[\s>]")
_PARAGRAPH = lazy(r"<p>([^<]*+)</p>")


def mark_captions(root: Element, project: Project) -> None:
    """Put tokens in the captions of figures that have the ``markdown`` attribute, whose own text stays raw."""
    for caption in root.iter("figcaption"):
        if isinstance(caption.text, AtomicString) and "@" in caption.text:
            caption.text = AtomicString(_with_citations(caption.text, project))


def mark_notebook(html: str, project: Project) -> str:
    """A notebook's HTML with tokens in its Markdown cells."""
    pieces, position = [], 0
    for start in _CELL_START.finditer(html):
        if start.start() < position:
            continue
        end = _end_of_div(html, start.end())
        cell = _PARAGRAPH.sub(lambda found: _list_token(found[1], project) or found[0], html[start.end() : end])
        pieces += [html[position : start.end()], _with_citations(cell, project)]
        position = end
    return "".join([*pieces, html[position:]])


def _end_of_div(html: str, start: int) -> int:
    depth = 1
    for tag in _DIV_TAG.finditer(html, start):
        depth += -1 if tag[1] else 1
        if depth == 0:
            return tag.start()
    return len(html)


def _list_token(paragraph: str, project: Project) -> str | None:
    text, settings = unescape(paragraph).strip(), project.settings
    command = text.partition("\n")[0].rstrip()
    if command not in (settings.bib_command, settings.full_bib_command):
        return None
    options, end = read_options(text, len(text.partition("\n")[0]))
    if text[end:].strip():
        return None
    typed = tokens.TypedList(command == settings.full_bib_command, tuple(options.items()), None)
    return f"<div>{tokens.write(tokens.Kind.LIST, command, typed)}</div>"


def _with_citations(html: str, project: Project) -> str:
    settings = project.settings
    syntax = Syntax(project.library.database.find, unescape)
    pieces = _BLOCK_TAG.split(html)
    for index, piece in enumerate(pieces):
        if index % 2 == 0 and "@" in piece:
            view = _NOT_TEXT.sub(lambda found: "\x02" * len(found[0]), piece)
            found = syntax.find(
                view, textual=settings.enable_inline_citations, locators=not settings.full_inline_citations
            )
            pieces[index] = replaced(piece, token_cuts(piece, found, unescape, None))
    return "".join(pieces)
