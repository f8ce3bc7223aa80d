"""The ``bibliography`` and ``footbibliography`` directives."""

import os
import re
from collections.abc import Iterator

from docutils import nodes
from docutils.parsers.rst import directives
from docutils.parsers.rst.states import RSTState
from docutils.statemachine import StringList, string2lines
from sphinx.util.docutils import SphinxDirective

from bibplug.citing.works.sources import source_identity
from bibplug.diagnostics import Code, Diagnostic
from bibplug.planning.list_options import SHARED_LIST_OPTIONS
from bibplug.planning.records import ListRecord
from bibplug.sphinx.placeholders import LIST, NOTES, PAGE
from bibplug.sphinx.records import ListDirective, SourcePlace
from bibplug.url_names import is_url, public_name

#: The filter that each flag stands for, the strongest first.
_FLAGS = {"all": "True", "notcited": "not cited", "cited": "cited"}
#: The values that each option may have, the default first.
_CHOICES = {
    "list": ("citation", "bullet", "enumerated"),
    "enumtype": ("arabic", "loweralpha", "upperalpha", "lowerroman", "upperroman"),
}
#: Each under its own name, and with hyphens as reStructuredText's options have them.
_SHARED_OPTIONS = {name: name for name in SHARED_LIST_OPTIONS}
_SHARED_OPTIONS |= {name.replace("_", "-"): name for name in SHARED_LIST_OPTIONS}


def _start(value: str) -> int | None:
    return None if value == "continue" else directives.positive_int(value)


class _PlaceholderDirective(SphinxDirective):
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


class BibliographyDirective(_PlaceholderDirective):
    """Stands for a reference list, whose entries are known only when every page has been read."""

    optional_arguments = 1
    final_argument_whitespace = True
    has_content = True
    option_spec = {  # noqa: RUF012
        **dict.fromkeys(_FLAGS, directives.flag),
        **dict.fromkeys(("filter", "style", "list", "enumtype", "labelprefix", "keyprefix"), directives.unchanged),
        **dict.fromkeys(_SHARED_OPTIONS, directives.unchanged),
        "start": _start,
    }

    def run(self) -> list[nodes.Node]:
        source, line = self.get_source_info()
        place = SourcePlace(os.path.abspath(source), line)
        kind = self._choice("list")
        shared = [(_SHARED_OPTIONS[name], text) for name, text in self.options.items() if name in _SHARED_OPTIONS]
        record = ListRecord(
            place,
            filter=self._filter(),
            keys=tuple(self._keys(place)),
            files=tuple(map(self._file, "".join(self.arguments).split())),
            style=self.options.get("style", ""),
            start=self.options.get("start", 1),
            series=kind,
            is_citable=kind == "citation",
            label_prefix=self.options.get("labelprefix", ""),
            key_prefix=self.options.get("keyprefix", ""),
            options=tuple(shared),
        )
        node = self._placeholder()
        node[LIST] = ListDirective(record, self._choice("enumtype"), tuple(self._problems(place)))
        return [*self._header(self.config.bibtex_bibliography_header), node]

    def _filter(self) -> str | None:
        flagged = next((expression for flag, expression in _FLAGS.items() if flag in self.options), "cited")
        expression: str = self.options.get("filter", flagged)
        return None if expression == "cited" else expression

    def _file(self, name: str) -> tuple[str, str]:
        """The URL itself is not kept, since it may hold a secret."""
        if is_url(name):
            return f'"{public_name(name)}" is not in bibtex_bibfiles', source_identity(name, "")
        path = str(self.env.relfn2path(name)[1])
        return f'"{name}" is not in bibtex_bibfiles: looked for {path}', source_identity(path, "")

    def _keys(self, place: SourcePlace) -> Iterator[tuple[str, SourcePlace]]:
        # MyST counts a directive's content from the directive, and docutils from the top of its input.
        offset = self.content_offset + 1 - (self.lineno if isinstance(self.state, RSTState) else 0)
        for number, text in enumerate(self.content, (place.line or 0) + offset):
            yield from ((key, place._replace(line=number)) for key in re.findall(r"[^\s,]+", text))

    def _choice(self, name: str) -> str:
        return str(self.options[name]) if self.options.get(name) in _CHOICES[name] else _CHOICES[name][0]

    def _problems(self, place: SourcePlace) -> Iterator[Diagnostic]:
        for flag in _FLAGS:
            if flag in self.options and "filter" in self.options:
                yield place.problem(Code.FILTER_OVERRIDES, f":filter: overrides :{flag}:")
        for name, choices in _CHOICES.items():
            if (value := self.options.get(name, choices[0])) not in choices:
                message = f'unknown bibliography list type "{value}": :{name}: must be one of {", ".join(choices)}'
                yield place.problem(Code.LIST_TYPE_ERROR, message)


class FootBibliographyDirective(_PlaceholderDirective):
    """Stands for the notes of the footnote citations before it. Until these are known, it holds only its header."""

    def run(self) -> list[nodes.Node]:
        node = self._placeholder()
        node[NOTES] = 0
        node += self._header(self.config.bibtex_footbibliography_header)
        return [node]
