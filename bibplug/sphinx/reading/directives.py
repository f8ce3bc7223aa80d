"""The ``bibliography`` and ``footbibliography`` directives."""

import os
import re
from collections.abc import Iterator

from docutils import nodes
from docutils.parsers.rst import directives
from docutils.parsers.rst.states import RSTState
from docutils.statemachine import StringList, string2lines
from sphinx.util.docutils import SphinxDirective

from bibplug.citing.sources import is_url
from bibplug.diagnostics import Code, Diagnostic
from bibplug.sphinx.placeholders import LIST, NOTES, PAGE
from bibplug.sphinx.records import ListOptions, Place

#: The filter that each flag stands for, the strongest first.
_FLAGS = {"all": "True", "notcited": "not cited", "cited": "cited"}
#: The values that each option may have, the default first.
_CHOICES = {
    "list": ("citation", "bullet", "enumerated"),
    "enumtype": ("arabic", "loweralpha", "upperalpha", "lowerroman", "upperroman"),
}


def _start(value: str) -> int | None:
    return None if value == "continue" else directives.positive_int(value)


class _ListDirective(SphinxDirective):
    def _placeholder(self) -> nodes.container:
        node = nodes.container()
        node[PAGE] = self.env.docname
        self.set_source_info(node)
        return node

    def _header(self, markup: object) -> list[nodes.Node]:
        if not (markup and isinstance(markup, str)):
            return []
        if not isinstance(self.state, RSTState) and markup.lstrip().startswith(".. "):
            # One header serves a site of both reStructuredText and MyST pages.
            markup = f"````{{eval-rst}}\n{markup}\n````"
        source, line = self.get_source_info()
        lines = string2lines(markup, convert_whitespace=True)
        parent = nodes.Element()
        self.state.nested_parse(StringList(lines, items=[(source, line - 1)] * len(lines)), self.lineno - 1, parent)
        return list(parent.children)


class BibliographyDirective(_ListDirective):
    """Stands for a reference list, whose entries are known only when every page has been read."""

    optional_arguments = 1
    final_argument_whitespace = True
    has_content = True
    option_spec = {  # noqa: RUF012
        **dict.fromkeys(_FLAGS, directives.flag),
        **dict.fromkeys(("filter", "style", "list", "enumtype", "labelprefix", "keyprefix"), directives.unchanged),
        "start": _start,
    }

    def run(self) -> list[nodes.Node]:
        source, line = self.get_source_info()
        place = Place(os.path.abspath(source), line)
        flagged = next((expression for flag, expression in _FLAGS.items() if flag in self.options), "cited")
        node = self._placeholder()
        node[LIST] = ListOptions(
            filter=self.options.get("filter", flagged),
            files=tuple((name, self._path(name)) for name in "".join(self.arguments).split()),
            keys=tuple(self._keys(place)),
            style=self.options.get("style", ""),
            kind=self._choice("list"),
            enumtype=self._choice("enumtype"),
            start=self.options.get("start", 1),
            label_prefix=self.options.get("labelprefix", ""),
            key_prefix=self.options.get("keyprefix", ""),
            problems=tuple(self._problems(place)),
        )
        return [*self._header(self.config.bibtex_bibliography_header), node]

    def _path(self, name: str) -> str:
        return name if is_url(name) else self.env.relfn2path(name)[1]

    def _keys(self, place: Place) -> Iterator[tuple[str, Place]]:
        # MyST counts a directive's content from the directive, and docutils from the top of its input.
        offset = self.content_offset + 1 - (self.lineno if isinstance(self.state, RSTState) else 0)
        for number, text in enumerate(self.content, (place.line or 0) + offset):
            yield from ((key, place._replace(line=number)) for key in re.findall(r"[^\s,]+", text))

    def _choice(self, name: str) -> str:
        return str(self.options[name]) if self.options.get(name) in _CHOICES[name] else _CHOICES[name][0]

    def _problems(self, place: Place) -> Iterator[Diagnostic]:
        for flag in _FLAGS:
            if flag in self.options and "filter" in self.options:
                yield place.problem(Code.FILTER_OVERRIDES, f":filter: overrides :{flag}:")
        for name, choices in _CHOICES.items():
            if (value := self.options.get(name, choices[0])) not in choices:
                message = f'unknown bibliography list type "{value}": :{name}: must be one of {", ".join(choices)}'
                yield place.problem(Code.LIST_TYPE_ERROR, message)


class FootBibliographyDirective(_ListDirective):
    """Stands for the notes of the footnote citations before it. Until these are known, it holds only its header."""

    def run(self) -> list[nodes.Node]:
        node = self._placeholder()
        node[NOTES] = ""
        node += self._header(self.config.bibtex_footbibliography_header)
        return [node]
