"""Pandoc's citation syntax in MyST pages and notebooks.

MyST takes no plugins, so citations are found in the doctree. By then code, formulas and links are nodes of their own.
"""

from functools import cached_property
from itertools import count
from typing import Any

from docutils import nodes
from docutils.utils.smartquotes import educate_tokens
from sphinx import addnodes
from sphinx.transforms import SphinxSmartQuotes, SphinxTransform

from bibplug.citing.text.syntax import Syntax
from bibplug.sphinx.domains import CiteDomain
from bibplug.sphinx.placeholders import KEPT_SCHEME, KEYS_ASKED, UNREAD, ancestors, is_citation
from bibplug.sphinx.reading.myst_text import CHILD, Run, escaped_signs
from bibplug.sphinx.reading.recording import is_myst_page, source_place

_NOT_PROSE = (
    nodes.FixedTextElement,
    nodes.literal,
    nodes.math,
    nodes.reference,
    nodes.system_message,
    addnodes.literal_emphasis,
    addnodes.literal_strong,
    addnodes.manpage,
    addnodes.pending_xref,
    addnodes.desc_signature,
)


class FindCitations(SphinxTransform):
    """Leaves the same placeholders as the roles. While the setting is off, it only notes what it would have found."""

    # After the translation of a page, and before a table of contents copies a heading or smart quotes change a key.
    default_priority = 230

    def apply(self, **kwargs: Any) -> None:
        site = CiteDomain.of(self.env).site
        if site is None or not site.has_myst:
            return
        asked: dict[str, bool] = {}

        def exists(key: str) -> bool:
            return site.reads_pandoc_citations and asked.setdefault(key, bool(site.library.database.find(key)))

        syntax = Syntax(exists, lambda text: text.replace(CHILD, ""))
        # Some builders merge the pages, so each address has its page's name. No writer escapes hexadecimal digits.
        addresses = (f"{KEPT_SCHEME}{self.env.docname.encode().hex()}-{number}" for number in count())
        unread = []
        for run in self._runs():
            found = syntax.find(run.view, textual=site.reads_pandoc_citations)
            if not site.reads_pandoc_citations:
                unread += [(work.key, run.place(each.start)) for each in found for work in each.works]
            elif found:
                run.mark(found, self.env.docname, addresses.__next__, self._with_smart_quotes)
        self.document[KEYS_ASKED], self.document[UNREAD] = asked, unread

    def _with_smart_quotes(self, note: str) -> str:
        """Sphinx curls the quotes of the page later, when the note is no longer a node of it."""
        if ("'" not in note and '"' not in note) or not SphinxSmartQuotes(self.document, None).is_available():
            return note
        return "".join(educate_tokens([("plain", note)], "q", self.document.settings.language_code))

    def _runs(self) -> list[Run]:
        """The elements whose own text could cite. Inner ones come first, since a note may hold another citation."""
        parents = {id(text.parent): text.parent for text in self.document.findall(nodes.Text) if "@" in text}
        runs, escapes = [], {}
        for parent in parents.values():
            around = [parent, *ancestors(parent)]
            if any(isinstance(each, _NOT_PROSE) or is_citation(each) for each in around):
                continue
            if self._is_markdown(source_place(parent).file):
                block = next((each for each in around if not isinstance(each, nodes.Inline)), parent)
                if id(block) not in escapes:
                    escapes[id(block)] = escaped_signs(block)
                runs.append(Run(parent, block, escapes[id(block)]))
        return sorted(runs, key=lambda run: -len(list(ancestors(run.element))))

    def _is_markdown(self, source: str) -> bool:
        """A page can take in a docstring, or a file that is written in the other language."""
        if source.endswith(".rst") or "docstring of" in source:
            return False
        return source.endswith(".md") or self._is_myst_page

    @cached_property
    def _is_myst_page(self) -> bool:
        return is_myst_page(self.env)
