"""From placeholders to the nodes that a builder writes."""

from sphinx.builders import Builder

from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.writing.base import Writer
from bibplug.sphinx.writing.html import HtmlWriter
from bibplug.sphinx.writing.latex import LatexWriter
from bibplug.sphinx.writing.markdown import MarkdownWriter
from bibplug.sphinx.writing.terminal import ManWriter, TexinfoWriter, TextWriter

_BY_FORMAT = {
    "html": HtmlWriter,
    "latex": LatexWriter,
    "man": ManWriter,
    "markdown": MarkdownWriter,
    "texinfo": TexinfoWriter,
    "text": TextWriter,
}


def writer_for(builder: Builder, plan: SitePlan) -> Writer:
    """A builder that we do not know gets standard nodes only."""
    return _BY_FORMAT.get(builder.format, Writer)(builder, plan)
