"""The one object through which a host reaches the core."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from typing import Final

from bibplug.bib.forgiving.database import Database
from bibplug.citing.formatters.finder import StyleFinder
from bibplug.citing.formatters.interface import Job
from bibplug.citing.lists.maker import ListMaker, ListRequest
from bibplug.citing.lists.numbering import numbered
from bibplug.citing.lists.ordering import sorted_keys
from bibplug.citing.model import Citation, Reference
from bibplug.citing.text.citations import citation_text
from bibplug.citing.works.identifiers import (
    DatabaseWithIdentifiers,
    cited_identifier,
    has_identifier_prefix,
    without_list_prefix,
)
from bibplug.citing.works.site_files import SiteFiles
from bibplug.citing.works.sources import OnLost, load_sources, source_identity, source_path
from bibplug.citing.works.works import Works
from bibplug.diagnostics import Code, Diagnostic, Report, Severity, did_you_mean, once
from bibplug.patterns import lazy
from bibplug.richtext import Ref, RichText
from bibplug.richtext.operations import substituted
from bibplug.settings import Settings
from bibplug.url_names import is_url
from bibplug.urls import bare_doi

# What the standard styles and their descendants say of entries that lack nothing that is required.
_ADVICE = lazy(r"to sort, need |can't use both |there's a \w+ but no |need .* to crossref ")


def is_advice(diagnostic: Diagnostic) -> bool:
    """Whether this is a style's remark about an entry that has no fault."""
    return bool(_ADVICE.match(diagnostic.message))


class Library:
    """A site's .bib files and styles, each read once, for one build.

    ``sources`` are paths and URLs; paths and styles are relative to ``base``. ``report`` hears once of each problem in
    them. A missing file or style, a style that makes no list and a broken limit raise BibplugError, here or later.
    With ``on_lost``, the error of a source that cannot be had goes there instead, and the other sources are kept.
    None stands for sources that the site has failed to name, which the host has reported.

    Unless ``everything`` is to be reported, a style's mere advice is dropped, and untidy entries are only counted.
    """

    def __init__(
        self,
        sources: Sequence[str] | None,
        base: str,
        settings: Settings,
        report: Report,
        *,
        everything: bool = False,
        on_lost: OnLost | None = None,
        styles: StyleFinder | None = None,
        site_files: SiteFiles | None = None,
    ) -> None:
        self.settings, self.site_files = settings, site_files
        self.styles = styles or StyleFinder(base, report, configured=[settings.style])
        self._reports_everything = everything
        self._local_sources = [source_path(source, base) for source in sources or () if not is_url(source)]
        self._untidy: set[object] = set()
        self.start_alone = cache(self._start_alone)
        self._hint = cache(self._hint_for)
        self.keys_in = cache(self._read_keys)

        identities = {source_identity(source, base) for source in sources or ()}
        self._files = load_sources(sources or (), base, settings.encoding, report, on_lost)
        self.database = DatabaseWithIdentifiers(list(self._files.values()))
        #: False if entries were lost to an error that has been reported, so that a missing key is no news.
        self.is_complete: Final = sources is not None and len(self._files) == len(identities)

        self._report = once(self._without_advice(self.sifted(report)))
        self._works_under = cache(lambda settings: Works(self.database, settings, self._report, site_files))
        self.works = self._works_under(settings)
        self.styles.find(settings.style)
        for diagnostic in self.database.diagnostics:
            self._report(diagnostic)

    @property
    def watched_paths(self) -> list[str]:
        """The files that the results so far depend on."""
        return self._local_sources + [path for style in self.styles.found.values() for path in style.paths]

    def sifted(self, report: Report) -> Report:
        """``report``, less the problems that leave an entry reading well. Those are counted for ``information``."""
        if self._reports_everything or self.settings.strict_entries:
            return report

        def report_or_count(diagnostic: Diagnostic) -> None:
            from bibplug.citing.works.untidy import is_untidy

            if is_untidy(diagnostic, self.database):
                self._untidy.add(diagnostic.key or diagnostic.location)
            else:
                report(diagnostic)

        return report_or_count

    def information(self) -> list[str]:
        """The lines that a build ends with, which are no warnings."""
        lines = list(dict.fromkeys(style.remark for style in self.styles.found.values() if style.remark))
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
        elif found != key and found.casefold() == key.casefold() and not has_identifier_prefix(key):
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

    def start_list(self, request: ListRequest) -> ListMaker:
        """Begin a list. A caller with many begins them all before it finishes any, so a style can do them together."""
        return ListMaker(request, self.styles.find(request.style), self._works_under(request.settings))

    def make_list(
        self, keys: Sequence[str], style: str | None = None, *, closed: bool = False, cited: bool = True
    ) -> list[Reference]:
        """One list under the site's settings, numbered from 1. See ``ListRequest``."""
        request = ListRequest(keys, style or self.settings.style, self.settings, closed, cited)
        return numbered(self.start_list(request).finish())

    def cite(
        self, citation: Citation, lookup: Callable[[str], Reference | None], *, sorts_numbers: bool = False
    ) -> RichText:
        """The text of a citation. Each ``Ref`` in it has a key as the citation has it, and as ``lookup`` gets it."""
        return citation_text(citation, lookup, self.settings, self.works.author_year, sorts_numbers=sorts_numbers)

    def bbl(self, keys: Sequence[str]) -> str:
        """What the style writes for resolved keys, in BibTeX's lines, before anything is added to it."""
        order = self.settings.order
        arrange = partial(sorted_keys, order=order, works=self.works) if order else None
        return self.styles.find(self.settings.style).bbl(
            Job(self.works, tuple(keys), self.settings.min_crossrefs, arrange)
        )

    def _hint_for(self, key: str) -> str:
        """The end of the warning for an unknown key. A DOI that is nearly right is that of another work."""
        cited = without_list_prefix(key) or key
        if cited_identifier(cited) and not self.database.find(cited):
            return "; no entry has this identifier, and `bibplug fetch` prints one to add"
        if not has_identifier_prefix(key):
            doi = bare_doi(key)
            return f'; cite a DOI as "doi:{doi}"' if doi else did_you_mean(key, self.database.keys)
        return did_you_mean(key, self.database.keys) or "; it is not a well-formed DOI or arXiv number"

    def _without_advice(self, report: Report) -> Report:
        def report_faults(diagnostic: Diagnostic) -> None:
            is_unwanted_advice = is_advice(diagnostic) and not self._reports_everything
            if diagnostic.severity is not Severity.NOTE and not is_unwanted_advice:
                report(diagnostic)

        return report_faults

    def _read_keys(self, identity: str) -> frozenset[str] | None:
        """The keys of the file with this ``source_identity``, or None if the site has no such file."""
        if identity not in self._files:
            return None
        own_keys = Database([self._files[identity]]).keys
        return frozenset(filter(None, map(self.database.find, own_keys)))

    def _start_alone(self, key: str, style: str) -> Callable[[], Reference]:
        """Begin a reference that stands by itself, as a footnote must. It leans on no other, and has no ``Ref``."""
        maker = self.start_list(ListRequest([key], style, self.settings, closed=True))

        @cache
        def finish() -> Reference:
            reference = next(iter(numbered(maker.finish())), None) or Reference.bare(key)
            body = substituted(reference.body, lambda node: node.children if isinstance(node, Ref) else None)
            return reference._replace(body=body)

        return finish
