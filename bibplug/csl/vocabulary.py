"""The types and fields of BibTeX and biblatex, and CSL's names for them."""

from bibplug.bib.forgiving.standard import STANDARD, words
from bibplug.bib.model import Schema

_TYPES_BY_CSL_NAME = {
    "article-journal": "article suppperiodical",
    "article": "preprint",
    "book": "book mvbook collection mvcollection reference mvreference proceedings mvproceedings manual commentary",
    "chapter": "inbook incollection bookinbook suppbook suppcollection",
    "dataset": "dataset data",
    "entry-encyclopedia": "inreference",
    "graphic": "artwork image",
    "legal_case": "jurisdiction",
    "legislation": "legislation",
    "manuscript": "unpublished",
    "motion_picture": "movie video",
    "pamphlet": "booklet",
    "paper-conference": "inproceedings conference",
    "patent": "patent",
    "performance": "performance",
    "periodical": "periodical",
    "personal_communication": "letter",
    "report": "report techreport",
    "review": "review",
    "software": "software softwareversion softwaremodule codefragment",
    "song": "audio music",
    "speech": "presentation",
    "standard": "standard",
    "thesis": "phdthesis mastersthesis",
    "treaty": "legal",
    "webpage": "online electronic www webpage website",
    "": "misc",
}
#: @thesis and the spellings of other programs are left out, since the database puts those in these terms.
TYPES = {kind: csl_type for csl_type, kinds in _TYPES_BY_CSL_NAME.items() for kind in kinds.split()}
#: The types that came with CSL 1.0.2, and what a style that knows none of them expects in their place.
OLDER_TYPES = {"software": "book", "standard": "report", "performance": "speech", "periodical": "article-journal"}
ARTICLE_SUBTYPES = {"magazine": "article-magazine", "newspaper": "article-newspaper"}
#: What a type says of itself if the entry has no ``type`` field.
GENRES = {"phdthesis": "PhD thesis", "mastersthesis": "Master’s thesis"}

#: Fields and their variables.
NAMES = {
    "author": "author",
    "editor": "editor",
    "translator": "translator",
    "bookauthor": "container-author",
    "director": "director",
}
DATES = {"urldate": "accessed", "eventdate": "event-date", "origdate": "original-date"}
TEXTS = {
    "address": "publisher-place",
    "annote": "annote",
    "abstract": "abstract",
    "chapter": "chapter-number",
    "eventtitle": "event",
    "note": "note",
    "origlocation": "original-publisher-place",
    "origpublisher": "original-publisher",
    "origtitle": "original-title",
    "pagetotal": "number-of-pages",
    "series": "collection-title",
    "shortjournal": "container-title-short",
    "type": "genre",
    "venue": "event-place",
    "version": "version",
    "volume": "volume",
    "volumes": "number-of-volumes",
}
IDENTIFIERS = {"isbn": "ISBN", "issn": "ISSN", "pmid": "PMID", "pmcid": "PMCID"}
PUBLISHERS = ("school", "institution", "organization", "howpublished", "publisher")

_OTHER_FIELDS = words(
    "date day entrysubtype holder hyphenation langid language maintitle pubstate shorthand shorttitle"
)
# By these the repairs know a style that prints the publisher of any work, and so do not move that into a note.
_PRINTS_ANY_PUBLISHER = words("mark medium")
#: What we ask of the database, as a .bst style would.
SCHEMA = Schema(
    STANDARD.fields.union(NAMES, DATES, TEXTS, IDENTIFIERS, _OTHER_FIELDS, _PRINTS_ANY_PUBLISHER),
    frozenset(TYPES),
    STANDARD.macros,
)
#: These are read, and their faults reported, only under a style that has them.
PROSE = words("abstract annote note")

STATES = {
    "inpreparation": "in preparation",
    "inpress": "in press",
    "prepublished": "advance online publication",
}
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
