"""An entry as a CSL reference: the variables of CSL JSON, with Pandoc's inlines for rich text."""

import re
from collections.abc import Callable, Mapping
from typing import TypeAlias

from bibplug.bib.forgiving.standard import is_english
from bibplug.bib.model import Entry
from bibplug.bst.names import format_name, split_names
from bibplug.csl import dates, variants, vocabulary
from bibplug.csl.inlines import NO_PARTICLE, PandocInlines
from bibplug.csl.pandoc import Json
from bibplug.csl.titles import title_inlines
from bibplug.richtext import Link, RichText, plain_text
from bibplug.richtext.operations import joined
from bibplug.urls import bare_doi

Reference: TypeAlias = dict[str, Json]

#: The last name of a list that goes on. Pandoc puts the locale's "et al." for it.
OTHERS = {"literal": "others"}
_NAME_PARTS = {"given": "{ff}", "non-dropping-particle": "{vv}", "family": "{ll}", "suffix": "{jj}"}
_PARTS_OF_BOOKS = ("chapter", "paper-conference", "entry-encyclopedia")
_PLACES_OF_PREPRINTS = ("journal", "shortjournal", "howpublished", "volume", "pages")
_CLOSE_INITIALS = re.compile(r"(?<=\.)(?=\w)")
_EDITION = re.compile(r"(\d+)(?:st|nd|rd|th)")


class ReferenceMaker:
    """Makes the reference for one entry. ``read`` reads its TeX."""

    def __init__(self, entry: Entry, read: Callable[[str], RichText], inlines: PandocInlines, locale: str) -> None:
        self._kind = entry.type
        self._fields: Mapping[str, str] = {name: text for name, text in entry.fields.items() if text}
        self._read = read
        self._inlines = inlines
        self._locale = locale
        self._reference: Reference = {}

    def make(self, unshown: frozenset[str], preprint: str) -> Reference:
        """Every variable that the entry has a value for, but for the ``unshown``.

        ``preprint`` is the arXiv number of a work that has appeared nowhere else, or "".
        """
        self._reference["type"] = self._type()
        if preprint:
            self._make_preprint(preprint)
        for field, variable in vocabulary.TEXTS.items():
            if variable not in unshown:
                self._put(variable, self._text(field))
        if "note" in unshown and self._fields.keys().isdisjoint(("title", "booktitle", "journal")):
            self._put("title", self._text("note"))  # It is all that the entry says.
        for field, variable in vocabulary.IDENTIFIERS.items():
            self._put(variable, self._plain(field))
        self._add_names()
        self._add_titles()
        self._add_dates()
        self._add_numbers()
        self._add_publisher()
        self._add_addresses()
        self._put("genre", vocabulary.GENRES.get(self._kind))
        self._put("citation-label", self._plain("shorthand") or self._label_without_people())
        return self._reference

    def _make_preprint(self, number: str) -> None:
        """Exporters put arXiv's name and the number in many fields. CSL has one place for each."""
        self._reference |= {"type": "article", "publisher": "arXiv", "number": f"arXiv:{number}"}
        fields = {name: text for name, text in self._fields.items() if name not in _PLACES_OF_PREPRINTS}
        if number in fields.get("note", "") and re.fullmatch(r"(?i)arxiv:? ?\S+( \[.*\])?\.?", fields["note"]):
            del fields["note"]
        self._fields = {"url": f"https://arxiv.org/abs/{number}", **fields}

    def _text(self, field: str) -> RichText:
        return self._read(self._fields[field]) if field in self._fields else ()

    def _plain(self, field: str) -> str:
        return plain_text(self._text(field))

    def _put(self, variable: str, value: RichText | Json) -> None:
        """The first value that is not empty stays."""
        if not value or variable in self._reference:
            return
        self._reference[variable] = tuple(self._inlines.write(value)) if isinstance(value, tuple) else value

    def _type(self) -> str:
        if self._kind == "article":
            return vocabulary.ARTICLE_SUBTYPES.get(self._plain("entrysubtype"), "article-journal")
        if self._kind == "unpublished" and not self._fields.keys().isdisjoint(("eventtitle", "eventdate", "venue")):
            return "speech"
        if self._kind == "inbook" and "booktitle" not in self._fields:
            return "book"  # In BibTeX, its title is that of the whole book.
        return vocabulary.TYPES.get(self._kind, "")

    def _add_names(self) -> None:
        for field, variable in vocabulary.NAMES.items():
            names = [name for name in map(self._name, split_names(self._fields.get(field, ""))) if name]
            self._put(variable, names)
            if OTHERS in names:
                self._put(variants.HAS_OTHERS, "true")

    def _name(self, name: str) -> dict[str, str]:
        if name == "others":
            return OTHERS
        name = name.replace(". -", ".-")  # ADS writes "J. -G.", and BibTeX would drop that hyphen.
        parts = {}
        for part, pattern in _NAME_PARTS.items():
            if tex := format_name(name, pattern):
                parts[part] = plain_text(self._read(tex)).replace("\xa0", " ")
        parts = {part: text for part, text in parts.items() if text}
        if len(parts) == 1 or (parts and "family" not in parts):
            return {"literal": " ".join(parts.values())}
        if "given" in parts:
            parts["given"] = _CLOSE_INITIALS.sub(" ", parts["given"])
        if parts.get("family", "")[:1].islower():
            parts["family"] = parts["family"].replace(" ", f"{NO_PARTICLE} ", 1)
        return parts

    def _label_without_people(self) -> str:
        """Pandoc makes a label such as "Berg02" only from family names."""
        names = self._reference.get("author") or self._reference.get("editor") or [{}]
        if "family" in names[0]:
            return ""
        words = names[0].get("literal") or self._plain("key") or self._plain("title")
        year = self._plain("year")
        return re.sub(r"\W", "", words)[:4] + (year[-2:] if year.isdigit() else "")

    def _add_titles(self) -> None:
        language = self._plain("langid") or self._plain("hyphenation") or self._plain("language")
        in_english = is_english(language or self._locale)
        if language:
            # Pandoc asks only whether a title is in English, which alone has Title Case.
            self._put("language", "en" if in_english else "und")
        self._add_title("title", "title", lower=in_english)
        self._add_title("title-short", "shorttitle", lower=in_english)
        csl_type = self._reference["type"]
        if csl_type in _PARTS_OF_BOOKS:
            # The name of a conference is a proper name, and no BibTeX style has taught its author to protect it.
            lower = in_english and csl_type != "paper-conference"
            self._add_title("container-title", "booktitle", lower=lower)
        for field in ("maintitle", "journal", "shortjournal"):
            self._add_title("container-title", field, lower=False)
        if csl_type != "book":
            self._add_title("container-title", "booktitle", lower=False)
        # CSL 1.0.2 renamed it.
        if "event" in self._reference:
            self._reference["event-title"] = self._reference["event"]

    def _add_title(self, variable: str, field: str, *, lower: bool) -> None:
        if field not in self._fields or variable in self._reference:
            return
        if title := title_inlines(self._fields[field], self._read, self._inlines, lower=lower):
            self._reference[variable] = tuple(title)

    def _add_dates(self) -> None:
        self._put("issued", dates.issued({name: self._plain(name) for name in ("year", "month", "day", "date")}))
        for field, variable in vocabulary.DATES.items():
            if text := self._plain(field):
                self._put(variable, dates.iso_date(text))
        state = self._plain("pubstate")
        self._put("status", vocabulary.STATES.get(state, state))

    def _add_numbers(self) -> None:
        csl_type = self._reference["type"]
        if csl_type.startswith("article-") or csl_type in ("review", "periodical"):
            self._put("issue", self._text("number"))
        elif csl_type in ("book", *_PARTS_OF_BOOKS) and self._kind != "manual":
            self._put("collection-number", self._text("number"))
        else:
            self._put("number", self._text("number"))
        self._put("page", re.sub(" ?[–—] ?", "-", self._plain("pages")))
        # A style words a bare number as its locale does: "2nd ed.", "2. Aufl.".
        edition = self._plain("edition")
        if edition.lower() in vocabulary.ORDINALS:
            edition = str(vocabulary.ORDINALS.index(edition.lower()) + 1)
        elif ordinal := _EDITION.fullmatch(edition):
            edition = ordinal[1]
        self._put("edition", edition)

    def _add_publisher(self) -> None:
        sources = {field: self._text(field) for field in vocabulary.PUBLISHERS}
        match sources["howpublished"]:
            case (Link(url),) if self._fields.get("url", url) == url:
                self._put("URL", url)
                del sources["howpublished"]
        self._put("publisher", joined(dict.fromkeys(sources.values()), "; ") or self._text("holder"))

    def _add_addresses(self) -> None:
        """These fields are not TeX."""
        doi = self._fields.get("doi", "")
        self._put("DOI", bare_doi(doi) or doi)
        self._put("URL", self._fields.get("url"))
        eprint = self._fields.get("eprint", "")
        if eprint and self._fields.get("archiveprefix", "").lower() == "arxiv":
            self._put("URL", "https://arxiv.org/abs/" + re.sub("(?i)^arxiv:", "", eprint))
