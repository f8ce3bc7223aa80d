"""The one object through which a host reaches the core."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache

from bibplug.bib.forgiving.database import Database
from bibplug.citing.citations import citation_text
from bibplug.citing.lists import ListMaker
from bibplug.citing.model import Citation, Reference
from bibplug.citing.sources import OnLost, is_url, load_sources, source_path
from bibplug.citing.styled import StyledDatabase
from bibplug.citing.works import Works
from bibplug.diagnostics import Code, Diagnostic, Report, Severity, did_you_mean, once
from bibplug.richtext import Ref, RichText
from bibplug.richtext.operations import substituted
from bibplug.settings import Settings
from bibplug.styles import StyleFile, find_style

# What the standard styles and their descendants say of entries that lack nothing that is required.
_ADVICE = re.compile(r"to sort, need |can't use both |there's a \w+ but no |need .* to crossref ")


class Library:
    """A site's .bib files and styles, each read once, for one build.

    ``sources`` are paths and URLs; paths and styles are relative to ``base``. ``report`` hears once of each problem in
    them. A missing file or style, a style that makes no list and a broken limit raise BibplugError, here or later.
    With ``on_lost``, the error of a source that cannot be had goes there instead, and the other sources are kept.

    A style's mere advice is reported only on request, so that it fails no strict build.
    """

    def __init__(
        self,
        sources: Sequence[str],
        base: str,
        settings: Settings,
        report: Report,
        *,
        advice: bool = False,
        on_lost: OnLost | None = None,
    ) -> None:
        def report_faults(diagnostic: Diagnostic) -> None:
            if diagnostic.severity is not Severity.NOTE and (advice or not _ADVICE.match(diagnostic.message)):
                report(diagnostic)

        self.settings = settings
        self._base = base
        self._report = once(report_faults)
        self._local_sources = [source_path(source, base) for source in sources if not is_url(source)]
        self._style_files: dict[str, StyleFile] = {}
        self._styled = cache(self._compile)
        self._alone = cache(self._format_alone)
        self._hint = cache(lambda key: did_you_mean(key, self.database.keys))
        self.files = load_sources(sources, base, settings.encoding, self._report, on_lost)
        self.database = Database(self.files)
        self.works = Works(self.database, settings, self._report)
        self._lists = ListMaker(self.database, self.works, settings, self._report)
        self.style_file(settings.style)
        for diagnostic in self.database.diagnostics:
            self._report(diagnostic)

    @property
    def watched_paths(self) -> list[str]:
        """The files that the results so far depend on."""
        return self._local_sources + [file.name for file in self._style_files.values() if not file.built_in]

    def style_file(self, name: str) -> StyleFile:
        """Find a style, without compiling it."""
        if name not in self._style_files:
            self._style_files[name] = find_style(name, [self._base] if self._base else [])
        return self._style_files[name]

    def resolve(self, key: str, report: Report) -> str | None:
        """A cited key as the .bib files spell it. The host adds the citation's place to what ``report`` gets."""
        found = self.database.find(key)
        if found is None:
            report(Diagnostic(Code.KEY_NOT_FOUND, f'could not find bibtex key "{key}"{self._hint(key)}', key=key))
        elif found != key and found.casefold() == key.casefold():
            report(Diagnostic(Code.KEY_CASE, f'the key "{key}" is spelled "{found}" in the .bib file', key=found))
        return found

    def resolve_all(self, keys: Iterable[str]) -> list[str]:
        """The keys that exist, resolved, for a caller with no pages. As in ``\\nocite``, ``*`` stands for all."""
        found = (self.database.keys if key == "*" else [self.resolve(key, self._report)] for key in keys)
        return list(dict.fromkeys(key for each in found for key in each if key is not None))

    def make_list(
        self,
        keys: Sequence[str],
        style: str | None = None,
        *,
        closed: bool = False,
        cited: bool = True,
        start: int = 1,
        label_prefix: str = "",
    ) -> list[Reference]:
        """The references for resolved keys, which come in citation order, in the style's order.

        As in LaTeX, works that these crossref often enough, or cite, join the list. They do not join a ``closed`` one.
        A list that is not ``cited`` gets no letters, as in 2002a, that neither its style nor the settings ask for.
        """
        if not keys:
            return []
        styled = self._styled(style or self.settings.style)
        return self._lists.make(
            styled, list(dict.fromkeys(keys)), closed=closed, cited=cited, start=start, label_prefix=label_prefix
        )

    def alone(self, key: str, style: str | None = None) -> Reference:
        """A reference that stands by itself, as a footnote must: it leans on no other entry, and has no ``Ref``."""
        return self._alone(key, style or self.settings.style)

    def cite(self, citation: Citation, lookup: Callable[[str], Reference | None]) -> RichText:
        """The text of a citation. Each ``Ref`` in it has a key as the citation has it, and as ``lookup`` gets it."""
        return citation_text(citation, lookup, self.settings, self.works.author_year)

    def bbl(self, keys: Sequence[str]) -> str:
        """What the style writes for resolved keys, in BibTeX's lines, before anything is added to it."""
        return self._styled(self.settings.style).bbl(keys, self.settings.min_crossrefs, wrap=True)

    def _compile(self, style: str) -> StyledDatabase:
        return StyledDatabase(self.style_file(style), self.database, self.works, self.settings, self._report)

    def _format_alone(self, key: str, style: str) -> Reference:
        reference = next(iter(self.make_list([key], style, closed=True)), Reference(key, (key,), (key,)))
        body = substituted(reference.body, lambda node: node.children if isinstance(node, Ref) else None)
        return replace(reference, body=body)
