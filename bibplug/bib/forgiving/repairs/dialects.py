"""The types and fields of biblatex and of reference managers, in the terms of a style that does not know them."""

from collections.abc import Mapping

from bibplug.bib.forgiving.repairs.fields import append, fill, is_within
from bibplug.bib.forgiving.repairs.identifiers import settle_isbn
from bibplug.bib.forgiving.repairs.notes import collaboration_name
from bibplug.bib.forgiving.repairs.pages import ARTICLE_NUMBERS
from bibplug.bib.forgiving.standard import words
from bibplug.bib.model import Schema
from bibplug.patterns import lazy

# For each type, others that will do, best first. Those that are not standard are for the styles that have them.
_STAND_INS = {
    "online electronic www webpage web-page website": ("online", "electronic", "webpage", "www", "misc"),
    "software softwareversion softwaremodule codefragment computer-program": ("software", "misc"),
    "dataset data": ("dataset", "misc"),
    """patent standard preprint artwork audio image jurisdiction legal legislation letter movie music performance
    video commentary bibnote presentation generic bill case film hearing statute television-broadcast""": ("misc",),
    "report working-paper": ("techreport",),
    "collection mvcollection reference mvreference": ("collection", "book", "proceedings"),
    "mvproceedings periodical": ("proceedings",),
    "mvbook": ("book",),
    "bookinbook suppbook suppcollection inreference book-section book-chapter encyclopedia-article": ("incollection",),
    "review suppperiodical journal-article magazine-article newspaper-article": ("article",),
    "conference conference-paper conference-proceedings proceedings-article": ("inproceedings",),
    "masterthesis mscthesis bachelorthesis bachelorsthesis": ("mastersthesis",),
    "thesis dissertation": ("phdthesis",),
}
_TYPES = {kind: stand_ins for kinds, stand_ins in _STAND_INS.items() for kind in kinds.split()}
_SYNONYMS = {
    "journaltitle": "journal",
    "shortjournal": "journal",
    "location": "address",
    "issue": "number",
    "city": "address",
    "place": "address",
    "annotation": "annote",
    "pubmed": "pmid",
    "eprinttype": "archiveprefix",
    "eprintclass": "primaryclass",
}
# What follows each title, and the mark that comes between them.
_ADDITIONS = {
    "subtitle": ("title", ":"),
    "titleaddon": ("title", "."),
    "booksubtitle": ("booktitle", ":"),
    "booktitleaddon": ("booktitle", "."),
    "journalsubtitle": ("journal", ":"),
    "addendum": ("note", "."),
}
# biblatex's names for the phrases that it translates. An empty phrase is what a style says by itself.
_PHRASES = {
    "phdthesis": "",
    "mathesis": "",
    "mastersthesis": "",
    "techreport": "",
    "bathesis": "Bachelor's thesis",
    "candthesis": "Candidate thesis",
    "resreport": "Research report",
    "software": "Computer software",
    "patent": "Patent",
    "patentde": "German patent",
    "patenteu": "European patent",
    "patentfr": "French patent",
    "patentuk": "British patent",
    "patentus": "U.S. patent",
    "patreq": "Patent request",
    "patreqde": "German patent request",
    "patreqeu": "European patent request",
    "patreqfr": "French patent request",
    "patrequk": "British patent request",
    "patrequs": "U.S. patent request",
    "inpreparation": "In preparation",
    "submitted": "Submitted",
    "forthcoming": "Forthcoming",
    "inpress": "In press",
    "prepublished": "",
    "published": "",
}
_THESES = words("phdthesis mastersthesis")
_PARTS = words("incollection inproceedings conference")
_LESSER_DEGREE = lazy(r"(?i)mathesis|bathesis|master|bachelor|diplom|\bm\.? ?(?:sc?|a)\b")
_EDITION = lazy(r"(?i)(\d{1,3})\.?|([\w ,.]{1,60}?),?[ ~](?:ed\.?|edn\.?|edition)")
_RARE = frozenset({*_SYNONYMS, *_ADDITIONS, *words("edition pubstate arxiv arxivid collaboration group-author isbn")})
# A parent's title names the whole, and these would be taken for the part's.
_OF_THE_WHOLE = words("subtitle titleaddon shorttitle")
_DATES = words("date year month day")

#: The fields that a declared field may be made from.
SOURCES = _RARE.union(ARTICLE_NUMBERS, words("date year month title booktitle journal note type eventtitle series"))
# The fields that translation leaves alone, unless an entry has one of these others.
_CHANGED_BY = {
    "author": ("collaboration", "group-author"),
    "title": ("subtitle", "titleaddon"),
    "pmid": ("eprinttype", "pubmed"),
    "doi": ("isbn",),
    "eprint": ("arxiv", "arxivid", "isbn"),
    "archiveprefix": ("arxiv", "arxivid", "eprinttype"),
    "journal": ("journaltitle", "shortjournal", "journalsubtitle"),
    "note": ("addendum", "pubstate"),
}
# The other fields that it may write.
_TRANSLATED = frozenset(_SYNONYMS.values()) | words(
    "year month day booktitle edition type school institution pages isbn"
)


def may_change(name: str, fields: Mapping[str, str]) -> bool:
    """False if translation is sure to leave this field as it is. A filter asks every entry for one field."""
    if name in _CHANGED_BY:
        return not fields.keys().isdisjoint(_CHANGED_BY[name])
    return name in _TRANSLATED


def translate(kind: str, fields: dict[str, str], schema: Schema) -> str:
    """Fill in the fields that the style knows from those that it does not, and return the type that it should use."""
    if not _RARE.isdisjoint(fields):
        _translate_fields(fields, schema)
    known = kind if kind in schema.types else _stand_in(kind, fields, schema)
    if kind != "thesis" or known != kind:
        _spell_out_type(fields, known)
    return known


def fill_synonyms(kind: str, fields: dict[str, str]) -> None:
    """For an entry that is asked for a field by name: the standard fields, from their likes in biblatex."""
    if kind in _THESES:
        fill(fields, "school", "institution", "university")
    elif kind == "techreport":
        fill(fields, "institution", "school", "organization", "publisher")
    elif kind in _PARTS:
        fill(fields, "booktitle", "eventtitle")
    fill(fields, "pages", *ARTICLE_NUMBERS)


def inherit(kind: str, fields: dict[str, str], parent: dict[str, str]) -> dict[str, str]:
    """A child's fields with its parent's. As in biblatex, the title of a whole is the booktitle of its parts."""
    withheld = set(_OF_THE_WHOLE) if "title" in fields else set()
    if _has_own_date(fields, parent):
        withheld |= _DATES
    elif "month" in fields:
        withheld.add("day")
    merged = fields | {name: text for name, text in parent.items() if name not in withheld and name not in fields}
    whole = _field_of_the_whole(kind, merged, parent.get("title", ""))
    if whole and whole not in merged and "title" in parent:
        merged[whole] = parent["title"]
    return merged


def settle_inbook(kind: str, fields: dict[str, str], schema: Schema) -> str:
    """In biblatex and in publishers' exports, @inbook is a part with a title of its own."""
    if kind != "inbook" or "incollection" not in schema.types:
        return kind
    book = fields.get("booktitle")
    has_own_title = book and fields.get("title", book) != book
    return "incollection" if has_own_title else kind


def _has_own_date(fields: dict[str, str], parent: dict[str, str]) -> bool:
    """A year that is the parent's too is no other date, and gets the parent's month as in BibTeX."""
    parents_year = parent.get("year") or parent.get("date", "")[:4]
    return "date" in fields or (bool(parents_year) and fields.get("year", parents_year) != parents_year)


def _field_of_the_whole(kind: str, fields: dict[str, str], parents_title: str) -> str | None:
    if kind == "article":
        return "journal"
    # In BibTeX, an @inbook has the title of its book, or names its set of volumes as a series.
    if kind == "inbook" and fields.get("title") != parents_title:
        return None if is_within(parents_title, fields.get("series", "")) else "booktitle"
    return "booktitle" if kind in _PARTS else None


def _translate_fields(fields: dict[str, str], schema: Schema) -> None:
    if fields.get("eprinttype", "").lower() in ("pubmed", "pmid"):
        fill(fields, "pmid", "eprint")
    # A style that knows "arxiv" prints it, and would print it again as an eprint.
    arxiv = fields.get("arxivid") or ("arxiv" not in schema.fields and fields.get("arxiv"))
    if arxiv and not fields.get("eprint"):
        fields.update(eprint=arxiv, archiveprefix="arXiv")
    if "isbn" in fields:
        settle_isbn(fields, schema)
    for name, synonym in _SYNONYMS.items():
        if name in fields and name not in schema.fields:
            fill(fields, synonym, name)
    if fields.get("archiveprefix") == "arxiv" == fields.get("eprinttype"):
        fields["archiveprefix"] = "arXiv"
    for name, (title, mark) in _ADDITIONS.items():
        if name in fields and name not in schema.fields:
            append(fields, title, mark, fields[name])
    if "pubstate" in fields and "pubstate" not in schema.fields:
        _translate_pubstate(fields)
    if fields.get("collaboration") and not fields.get("author") and "collaboration" not in schema.fields:
        fields["author"] = f"{{{collaboration_name(fields['collaboration'])}}}"
    if fields.get("group-author") and not fields.get("author"):
        fields["author"] = f"{{{fields['group-author']}}}"
    if "edition" in fields and (edition := _EDITION.fullmatch(fields["edition"])):
        number = edition[1] or edition[2]
        fields["edition"] = _ordinal(int(number)) if number.isdecimal() and len(number) < 4 else number


def _translate_pubstate(fields: dict[str, str]) -> None:
    state = _PHRASES.get(fields["pubstate"].lower(), fields["pubstate"])
    is_dated = fields.get("year") or fields.get("crossref")
    if state and not is_dated and len(state) < 20:
        fields["year"] = state[0].lower() + state[1:]
    else:
        append(fields, "note", ".", state[:1].upper() + state[1:])


def _stand_in(typed_kind: str, fields: dict[str, str], schema: Schema) -> str:
    kind = typed_kind.replace(" ", "-").replace("_", "-")
    stand_ins = _TYPES.get(kind, ())
    if kind == "thesis" and _LESSER_DEGREE.search(fields.get("type", "")):
        stand_ins = ("mastersthesis",)
    has_creator = fields.get("editor") or fields.get("author")
    if "collection" in stand_ins and not (fields.get("publisher") and has_creator):
        stand_ins = ("collection", "proceedings", "book")  # A book requires those; biblatex's collection does not.
    known = next((stand_in for stand_in in stand_ins if stand_in in schema.types), typed_kind)
    if known in _THESES:
        _name_the_thesis(kind, fields)
    return known


def _name_the_thesis(kind: str, fields: dict[str, str]) -> None:
    name = fields.get("type", "")
    if not name and kind == "thesis":
        name = "Thesis"
    elif not name and kind.startswith("bachelor"):
        name = "Bachelor's thesis"
    # Styles lower the case of a type, which biblatex does not, and "PhD" would suffer.
    has_later_capitals = name[1:] != name[1:].lower()
    if has_later_capitals and name[0] not in "{\\":
        name = f"{{{name}}}"
    fields["type"] = name


def _spell_out_type(fields: dict[str, str], kind: str) -> None:
    typed = fields.get("type")
    if typed not in _PHRASES or kind == "patent":
        return
    if _PHRASES[typed]:
        fields["type"] = _PHRASES[typed]
    elif kind == "phdthesis" and typed in ("mathesis", "mastersthesis"):
        fields["type"] = "Master's thesis"
    else:
        del fields["type"]


def _ordinal(number: int) -> str:
    if number % 100 in (11, 12, 13):
        return f"{number}th"
    suffix = {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{suffix}"
