"""The ``cite`` and ``footcite`` roles."""

from docutils import nodes
from sphinx.util.docutils import ReferenceRole

from bibplug.sphinx.placeholders import citation
from bibplug.sphinx.records import Request


class CiteRole(ReferenceRole):
    """Leaves a placeholder and nothing else, since autosummary and gettext parse text that they then throw away."""

    def __init__(self, form: str, *, is_footnote: bool = False) -> None:
        super().__init__()
        self._form, self._is_footnote = form, is_footnote

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        if self.disabled:
            return [nodes.inline(self.rawtext, self.text[1:])], []
        request = Request(self._form, " ".join(self.target.split()), self._is_footnote)
        # The id of a section is made from this text, so it must not depend on the label.
        node = citation(request, self.env.docname, self.rawtext, "" if self._is_footnote else self.title)
        self.set_source_info(node)
        return [node], []
