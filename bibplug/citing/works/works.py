"""What can be said of a work from its entry alone, under any style and in any list."""

from collections.abc import Sequence
from functools import cache, partial

from bibplug.bib.forgiving.database import Database
from bibplug.bib.forgiving.repairs import repair
from bibplug.bib.forgiving.repairs.addresses import repair_address
from bibplug.bib.forgiving.standard import LINK_FIELDS
from bibplug.bib.model import Entry
from bibplug.bst.names import split_names
from bibplug.citing.works import people
from bibplug.citing.works.capitals import LANGUAGE_FIELDS, protected_title
from bibplug.citing.works.details import ACCESS_FIELDS, date_of_access, standard_numbers
from bibplug.citing.works.link_targets import FINDERS, address_url, destination
from bibplug.citing.works.links import first_link, with_linked_title, with_links, with_sentence
from bibplug.citing.works.site_files import SiteFiles, is_path
from bibplug.diagnostics import Code, Diagnostic, Harmless, Report
from bibplug.patterns import lazy
from bibplug.richtext import RichText, plain_text
from bibplug.settings import Detail, LinkKind, Settings, TitleCase
from bibplug.settings.words import TYPE_HEADINGS
from bibplug.tex import TexReader
from bibplug.tex.model import AuthorYear, Item

# Types that share a heading with another, and that the standard types have no name for.
_SAME_TYPE = {
    "conference": "inproceedings",
    "data": "dataset",
    "electronic": "online",
    "webpage": "online",
    "website": "online",
    "www": "online",
}
_PREPRINT_TYPES = ("article", "misc", "online", "preprint", "unpublished", "techreport")
# DBLP calls it CoRR.
_ARXIV_VENUE = lazy(r"(?i)arxiv|^corr\b|^computing research repository|^preprint$")


class Works:
    """The entries of a database, read as text."""

    def __init__(self, database: Database, settings: Settings, report: Report, files: SiteFiles | None = None) -> None:
        self.database, self.settings, self.report = database, settings, report
        self._files = files
        self._tex = TexReader(settings.macros)
        self.author_year = cache(self._author_year)
        #: One field as TeX, repaired and inherited.
        self.field = database.field
        self._finished: dict[str, tuple[object, RichText]] = {}
        self._read_quietly = cache(self._read_fragment)
        self._person = cache(partial(people.Person.parse, read=self._read_quietly))
        # A name from a setting or a filter is repaired as the entries' own are, so both are cut into the same parts.
        self._wanted_person = cache(lambda name: self._person(repair("author", name)[0]))

    def warn(self, key: str, code: Code, message: str) -> None:
        """Report a problem at an entry's place in its file."""
        entry = self.database.written(key)
        self.report(Diagnostic(code, message, entry.file, entry.line, key=key))

    def report_no_item(self, key: str, style: str) -> None:
        """Report that a style has left out an entry that it was given."""
        self.warn(key, Code.NO_LIST, f'the style {style} wrote no item for "{key}"')

    def read_field(self, key: str, tex: str) -> RichText:
        """Some TeX from an entry, whose faults are reported at that entry."""
        return self._tex.read_text(tex, self._report_at_entry, preamble=self.database.preamble, key=key)

    def read_bbl(self, bbl: str) -> list[Item]:
        """The items that a style wrote."""
        return self._tex.read_bbl(bbl, self._report_at_entry)

    def plain(self, tex: str) -> str:
        """The characters that some TeX stands for."""
        return plain_text(self._read_quietly(tex))

    def rare_fields(self, key: str, *names: str) -> dict[str, str]:
        """Like ``field``, but quicker when the entry lacks them. It is only for fields that no repair fills in."""
        typed = self.database.catalog.raw_entries[key].typed
        if typed.keys().isdisjoint((*names, "crossref", "xdata")):
            return {}
        return {name: text for name in names if (text := self.field(key, name))}

    def protected_titles(self, entry: Entry, names: Sequence[str]) -> dict[str, str]:
        """Those of these fields that ``title_case`` changes."""
        if self.settings.title_case is TitleCase.STYLE:
            return {}
        fields = {**self.rare_fields(entry.key, *LANGUAGE_FIELDS), **entry.fields}
        changed = {}
        for name in names:
            if name in fields and (title := protected_title(fields, self.settings.title_case, name)) != fields[name]:
                changed[name] = title
        return changed

    def text(self, key: str, name: str) -> str:
        """One field as plain text, or ""."""
        value = self.field(key, name) or ""
        return self.plain(value).strip() if value and name not in LINK_FIELDS else value

    def kind(self, key: str) -> str:
        """The entry's type as a reader would class it: @software is not @misc, but @conference is @inproceedings."""
        written = self.database.written(key).type
        if written in TYPE_HEADINGS:
            return written
        return _SAME_TYPE.get(written) or self.database.entry(key).type

    def surname(self, key: str) -> str:
        """That of the first author, or else of the first editor, or else the organization, or ""."""
        names = self.field(key, "author") or self.field(key, "editor") or ""
        surnames = people.surnames(names, self._read_quietly)
        return plain_text(surnames[0]) if surnames else self.text(key, "organization")

    def has_person(self, key: str, field: str, name: str) -> bool:
        """Whether one of the names in a field may be this person, as "W. Li" may be "Wei Li"."""
        wanted, names = self._wanted_person(name), self.field(key, field) or ""
        # Cutting every name of a large database into its parts is slow, and most can be ruled out at a glance.
        is_plain = names.isascii() and "\\" not in names and "{" not in names
        if not wanted.family or (is_plain and people.folded(wanted.family[-1]) not in names.lower()):
            return False
        return any(self._person(each).may_be(wanted) for each in split_names(names))

    def filed_names(self, key: str, name: str) -> list[str]:
        """The names in one field, surname first. Editors stand in for authors."""
        names = self.field(key, name) or self.field(key, "editor") or ""
        return [self.plain(each) for each in people.formatted(names, "{vv{ } }{ll{ }}{, ff{ }}")]

    def preprint(self, key: str) -> str:
        """The arXiv number of a work that has appeared nowhere else, or ""."""
        venue = self.text(key, "journal") or self.text(key, "howpublished") or self.text(key, "publisher")
        if self.kind(key) not in _PREPRINT_TYPES or (venue and not _ARXIV_VENUE.search(venue)):
            return ""
        doi = (self.field(key, "doi") or "").lower()
        if doi and "10.48550/arxiv" not in doi:
            return ""
        mentions = " ".join([venue, self.text(key, "note"), self.text(key, "number")])
        for target in FINDERS[LinkKind.ARXIV](partial(self._link_field, key), mentions):
            if target.url:
                return target.name
        places = [destination(address_url(each) or each) for each in (doi, self.field(key, "url") or "") if each]
        return next((place.removeprefix("arxiv:") for place in places if place.startswith("arxiv:")), "")

    def finished(self, key: str, body: RichText, details: Sequence[Detail], links: Sequence[str]) -> RichText:
        """A style's text for a work, with the site's highlights, and with these details and kinds of link."""
        known = self._finished.get(key)
        if known is None or known[0] != (body, details, links):
            known = self._finished[key] = (body, details, links), self._finish(key, body, details, links)
        return known[1]

    def with_venue(self, key: str, body: RichText, venue: str) -> RichText:
        """The repairs gather where a @misc appeared in ``howpublished``, which a few journals' styles never print."""
        if "howpublished" in self.database.catalog.raw_entries[key].typed:
            return body
        first_word = "".join(people.folded(self.plain(venue)).replace(",", " ").split()[:1])
        if first_word in people.folded(plain_text(body)):
            return body
        return with_sentence(body, self._read_quietly(venue))

    def shown_fields(self, key: str) -> tuple[tuple[str, RichText], ...]:
        """The fields that the site shows under this entry."""
        shown = []
        for name in map(str.lower, self.settings.show_fields):
            if value := self.field(key, name):
                shown.append((name, self.read_field(key, value)))
        return tuple(shown)

    def bibtex(self, key: str) -> str:
        """The text for a "Copy BibTeX" button, if the site has them."""
        if not self.settings.copy_bibtex:
            return ""
        from bibplug.bib.forgiving.export import to_bibtex

        return to_bibtex(self.database, key)

    def _finish(self, key: str, body: RichText, details: Sequence[Detail], links: Sequence[str]) -> RichText:
        settings = self.settings
        if not self.rare_fields(key, *details, *ACCESS_FIELDS):
            details = ()
        printed = plain_text(body) if details else ""
        text_of = partial(self._detail, key)
        if wanted := list(map(self._wanted_person, settings.highlight_names)):
            body = people.highlighted(body, self.database.entry(key), wanted, self._person)
        for number in standard_numbers(printed, text_of, details, settings.words):
            body = with_sentence(body, (number,))
        body = with_links(body, partial(self._link_field, key), links, settings.words, partial(self._site_file, key))
        if settings.link_titles:
            body = self._with_linked_title(key, body)
        if Detail.URLDATE in details and (accessed := date_of_access(printed, text_of, settings.words)):
            body = with_sentence(body, (accessed,))
        return body

    def _detail(self, key: str, name: str) -> str:
        return self.text(key, name) if self.rare_fields(key, name) else ""

    def _with_linked_title(self, key: str, body: RichText) -> RichText:
        # With no links at the end of its entries, a site can still have the one on each title.
        kinds = self.settings.links or tuple(LinkKind)
        link = first_link(body, partial(self._link_field, key), kinds, partial(self._site_file, key))
        return with_linked_title(body, self.text(key, "title"), link, self.text(key, "author")) if link else body

    def _site_file(self, key: str, field: str, address: str) -> str | None:
        # Zotero and JabRef use "file" for a path on their user's own machine.
        if self._files is None or field == "file" or not is_path(address):
            return None
        path = self._files.find(address)
        if path is None and not address_url(address):
            message = f'{field} of "{key}" names "{address}", which is no file that the site can link to'
            line = self.database.field_line(key, field)
            self.report(Harmless(Code.FILE_NOT_FOUND, message, self.database.written(key).file, line, key=key))
        return path

    def _link_field(self, key: str, name: str) -> str | None:
        """Any field can be asked for as an address, which the repairs for TeX would spoil."""
        if name in LINK_FIELDS or name in ("journal", "volume"):
            return self.field(key, name)
        return repair_address(name, self.database.written(key).fields.get(name, ""))

    def _author_year(self, key: str) -> AuthorYear:
        return people.author_year(self.database.entry(key), self._read_quietly, self.settings.words)

    def _read_fragment(self, tex: str) -> RichText:
        # Faults in the text are reported when its entry is listed.
        return self._tex.read_text(tex, lambda _: None, preamble=self.database.preamble)

    def _report_at_entry(self, diagnostic: Diagnostic) -> None:
        if diagnostic.key and (key := self.database.find(diagnostic.key)):
            entry = self.database.written(key)
            diagnostic = diagnostic._replace(file=entry.file, line=entry.line)
        self.report(diagnostic)
