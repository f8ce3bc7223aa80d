"""The one object through which a host reaches the core."""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from bibplug.bib.forgiving.database import Database
from bibplug.bib.model import BibFile
from bibplug.citing.formatters.bst import Styled, StyledDatabase
from bibplug.citing.formatters.finder import StyleFinder
from bibplug.citing.lists.maker import ListMaker
from bibplug.citing.model import Citation, Reference
from bibplug.citing.text.citations import citation_text
from bibplug.citing.works.sources import OnLost, load_sources, source_path
from bibplug.citing.works.untidy import is_untidy
from bibplug.citing.works.works import Works
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, Severity, did_you_mean, once
from bibplug.patterns import lazy
from bibplug.richtext import Ref, RichText
from bibplug.richtext.operations import substituted
from bibplug.settings import Settings
from bibplug.url_names import is_url

# What the standard styles and their descendants say of entries that lack nothing that is required.
_ADVICE = lazy(r"to sort, need |can't use both |there's a \w+ but no |need .* to crossref ")


def source_identity(source: str, base: str) -> str:
    """The same for all the names of one file. It does not give away the secrets in a URL."""
    if not is_url(source):
        return os.path.realpath(source_path(source, base))
    from hashlib import sha256

    return sha256(source.encode(errors="replace")).hexdigest()


class Library:
    """A site's .bib files and styles, each read once, for one build.

    ``sources`` are paths and URLs; paths and styles are relative to ``base``. ``report`` hears once of each problem in
    them. A missing file or style, a style that makes no list and a broken limit raise BibplugError, here or later.
    With ``on_lost``, the error of a source that cannot be had goes there instead, and the other sources are kept.

    Unless ``everything`` is to be reported, a style's mere advice is dropped, and untidy entries are only counted.
    """

    def __init__(
        self,
        sources: Sequence[str],
        base: str,
        settings: Settings,
        report: Report,
        *,
        everything: bool = False,
        on_lost: OnLost | None = None,
        styles: StyleFinder | None = None,
    ) -> None:
        self.settings = settings
        self.styles = styles or StyleFinder(base, report, configured=[settings.style])
        self._reports_everything = everything
        self._local_sources = [source_path(source, base) for source in sources if not is_url(source)]
        self._untidy: set[object] = set()
        self._styled = cache(self._open_style)
        self._alone = cache(self._format_alone)
        self._hint = cache(lambda key: did_you_mean(key, self.database.keys))
        self.keys_in = cache(self._read_keys)

        by_identity: dict[str, str] = {}
        for source in sources:
            by_identity.setdefault(source_identity(source, base), source)
        self._files: dict[str, BibFile] = {}
        for identity, source in by_identity.items():
            for file in load_sources([source], base, settings.encoding, report, on_lost):
                self._files[identity] = file
        #: False if entries were lost to an error that has been reported, so that a missing key is no news.
        self.is_complete = len(self._files) == len(by_identity)
        self.database = Database(list(self._files.values()))

        self._report = once(self._without_advice(self.sifted(report)))
        self._works_under = cache(lambda settings: Works(self.database, settings, self._report))
        self.works = self._works_under(settings)
        self.styles.require(settings.style)
        for diagnostic in self.database.diagnostics:
            self._report(diagnostic)

    @property
    def watched_paths(self) -> list[str]:
        """The files that the results so far depend on."""
        return self._local_sources + self.styles.paths

    def sifted(self, report: Report) -> Report:
        """``report``, less the problems that leave an entry reading well. Those are counted for ``information``."""
        if self._reports_everything or self.settings.strict_entries:
            return report

        def report_or_count(diagnostic: Diagnostic) -> None:
            if is_untidy(diagnostic, self.database):
                self._untidy.add(diagnostic.key or diagnostic.location)
            else:
                report(diagnostic)

        return report_or_count

    def information(self) -> list[str]:
        """The lines that a build ends with, which are no warnings."""
        lines = [
            f"the style {name} comes from the TeX installation; to build without TeX, copy {path} to the site"
            for name, path in self.styles.from_tex.items()
        ]
        count = len(self._untidy)
        if count == 1:
            lines.append("1 entry is untidy but reads well; `bibplug check` lists its faults")
        elif count:
            lines.append(f"{count} entries are untidy but read well; `bibplug check` lists their faults")
        return lines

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
        resolved: list[str] = []
        for key in keys:
            if key == "*":
                resolved += self.database.keys
            elif found := self.resolve(key, self._report):
                resolved.append(found)
        return list(dict.fromkeys(resolved))

    def prepare(self, lists: Sequence[Sequence[str]], style: str, settings: Settings) -> None:
        """Hear of the lists to come, and of each ``alone`` as a list of one. A CSL style takes them at once."""
        if self.styles.is_csl(style):
            self._styled(style, settings).prepare(lists)

    def make_list(
        self,
        keys: Sequence[str],
        style: str | None = None,
        *,
        closed: bool = False,
        cited: bool = True,
        start: int = 1,
        label_prefix: str = "",
        settings: Settings | None = None,
        group_by: str | None = None,
        descending: bool = False,
    ) -> list[Reference]:
        """The references for resolved keys, which come in citation order, in the style's order.

        As in LaTeX, works that these crossref often enough, or cite, join the list. They do not join a ``closed`` one.
        A list that is not ``cited`` gets no letters, as in 2002a, that neither its style nor the settings ask for.
        ``settings`` are the list's own. For ``group_by`` and ``descending``, see ``ListMaker.make``.
        """
        if not keys:
            return []
        settings = settings or self.settings
        maker = ListMaker(self.database, self._works_under(settings), settings, self._report)
        return maker.make(
            self._styled(style or settings.style, settings),
            list(dict.fromkeys(keys)),
            closed=closed,
            cited=cited,
            start=start,
            label_prefix=label_prefix,
            group_by=group_by,
            descending=descending,
        )

    def alone(self, key: str, style: str | None = None) -> Reference:
        """A reference that stands by itself, as a footnote must: it leans on no other entry, and has no ``Ref``."""
        return self._alone(key, style or self.settings.style)

    def cite(
        self, citation: Citation, lookup: Callable[[str], Reference | None], *, sorts_numbers: bool = False
    ) -> RichText:
        """The text of a citation. Each ``Ref`` in it has a key as the citation has it, and as ``lookup`` gets it."""
        return citation_text(citation, lookup, self.settings, self.works.author_year, sorts_numbers=sorts_numbers)

    def bbl(self, keys: Sequence[str]) -> str:
        """What the style writes for resolved keys, in BibTeX's lines, before anything is added to it."""
        styled = self._styled(self.settings.style, self.settings)
        if not isinstance(styled, StyledDatabase):
            raise BibplugError(Code.BAD_SETTING, "only a .bst style writes a .bbl; choose another format")
        return styled.bbl(keys, self.settings.min_crossrefs, wrap=True)

    def _without_advice(self, report: Report) -> Report:
        def report_faults(diagnostic: Diagnostic) -> None:
            is_unwanted_advice = _ADVICE.match(diagnostic.message) and not self._reports_everything
            if diagnostic.severity is not Severity.NOTE and not is_unwanted_advice:
                report(diagnostic)

        return report_faults

    def _read_keys(self, identity: str) -> frozenset[str] | None:
        """The keys of the file with this ``source_identity``, or None if the site has no such file."""
        if identity not in self._files:
            return None
        own_keys = Database([self._files[identity]]).keys
        return frozenset(filter(None, map(self.database.find, own_keys)))

    def _open_style(self, style: str, settings: Settings) -> Styled:
        works = self._works_under(settings)
        if not self.styles.is_csl(style):
            return StyledDatabase(self.styles.bst(style), self.database, works, settings, self._report)
        from bibplug.citing.formatters.csl import CslStyledDatabase

        csl = self.styles.csl(style)
        return CslStyledDatabase(csl, self.styles.language, self.database, works, settings, self._report)

    def _format_alone(self, key: str, style: str) -> Reference:
        maker = ListMaker(self.database, self.works, self.settings, self._report)
        styled = self._styled(style, self.settings)
        made = maker.make(styled, [key], closed=True, cited=True, start=1, label_prefix="", alone=True)
        reference = made[0] if made else Reference(key, (key,), (key,))
        body = substituted(reference.body, lambda node: node.children if isinstance(node, Ref) else None)
        return reference._replace(body=body)
