"""The types and fields of biblatex and of reference managers, in the terms of a style that does not know them."""

import re
from collections.abc import Mapping

from bibplug.bib.forgiving.standard import words
from bibplug.bib.model import Schema
from bibplug.bib.patterns import lazy

# For each type, others that will do, best first. Those that are not standard are for the styles that have them.
_STAND_INS = {
    "online electronic www webpage website": ("online", "electronic", "webpage", "www", "misc"),
    "software softwareversion softwaremodule codefragment": ("software", "misc"),
    "dataset data": ("dataset", "misc"),
    """patent standard preprint artwork audio image jurisdiction legal legislation letter movie music performance
    video commentary bibnote presentation generic""": ("misc",),
    "report": ("techreport",),
    "collection mvcollection reference mvreference": ("collection", "book", "proceedings"),
    "mvproceedings periodical": ("proceedings",),
    "mvbook": ("book",),
    "bookinbook suppbook suppcollection inreference book-section book-chapter": ("incollection",),
    "review suppperiodical journal-article": ("article",),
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
    "eid": "pages",
    "article-number": "pages",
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
}
_THESES = words("phdthesis mastersthesis")
_PARTS = words("incollection inproceedings conference")
_LESSER_DEGREE = lazy(r"(?i)mathesis|bathesis|master|bachelor|diplom|\bm\.? ?(?:sc?|a)\b")
_EDITION = lazy(r"(?i)(\d{1,3})\.?|(\w+) (?:ed\.?|edn\.?|edition)")
_RARE = frozenset({*_SYNONYMS, *_ADDITIONS, *words("edition pubstate arxiv arxivid eventtitle type version")})

#: The fields that a declared field may be made from.
SOURCES = _RARE | words("""
    date year month title booktitle journal note institution school organization publisher holder number
""")
# The fields that translation leaves alone, unless an entry has one of these others.
_CHANGED_BY = {
    "author": (),
    "editor": (),
    "doi": (),
    "url": (),
    "volume": (),
    "abstract": (),
    "pmid": ("eprinttype", "pubmed"),
    "eprint": ("arxiv", "arxivid"),
    "archiveprefix": ("arxiv", "arxivid", "eprinttype"),
    "journal": ("journaltitle", "shortjournal", "journalsubtitle"),
}


def may_change(name: str, fields: Mapping[str, str]) -> bool:
    """False if translation is sure to leave this field as it is. Every listed entry is asked for those of links."""
    return name not in _CHANGED_BY or not fields.keys().isdisjoint(_CHANGED_BY[name])


def translate(kind: str, fields: dict[str, str], schema: Schema) -> str:
    """Fill in the fields that the style knows from those that it does not, and return the type that it should use."""
    if not _RARE.isdisjoint(fields):
        _translate_fields(fields, schema)
    known = kind if kind in schema.types else _stand_in(kind.replace(" ", "-"), fields, schema)
    # In biblatex and in publishers' exports, @inbook is a part with a title of its own.
    if known == "inbook" and "incollection" in schema.types and _has_own_title(fields):
        known = "incollection"
    if known in _THESES:
        _fill(fields, "school", "institution")
    elif known == "techreport":
        _fill(fields, "institution", "school", "organization", "publisher")
    elif known in _PARTS and "eventtitle" not in schema.fields:
        _fill(fields, "booktitle", "eventtitle")
    if kind != "thesis" or known != kind:
        _spell_out_type(fields, known)
    if known == "misc" and kind != known:
        _describe(kind, fields)
    if fields.get("version") and "version" not in schema.fields and known in ("misc", "manual", "techreport"):
        version = fields["version"]
        _append(fields, "note", ".", version if version.lower().startswith("version") else f"Version {version}")
    return known


def inherit(kind: str, fields: dict[str, str], parent: dict[str, str]) -> dict[str, str]:
    """A child's fields with its parent's. As in biblatex, the title of a whole is the booktitle of its parts."""
    merged = parent | fields
    whole = "booktitle" if kind in _PARTS else "journal" if kind == "article" else None
    if whole and whole not in merged and "title" in parent:
        merged[whole] = parent["title"]
    return merged


def _translate_fields(fields: dict[str, str], schema: Schema) -> None:
    if fields.get("eprinttype", "").lower() in ("pubmed", "pmid"):
        _fill(fields, "pmid", "eprint")
    # A style that knows "arxiv" prints it, and would print it again as an eprint.
    arxiv = fields.get("arxivid") or ("arxiv" not in schema.fields and fields.get("arxiv"))
    if arxiv and not fields.get("eprint"):
        fields.update(eprint=arxiv, archiveprefix="arXiv")
    for name, synonym in _SYNONYMS.items():
        if name in fields and name not in schema.fields:
            _fill(fields, synonym, name)
    if fields.get("archiveprefix") == "arxiv" == fields.get("eprinttype"):
        fields["archiveprefix"] = "arXiv"
    for name, (title, mark) in _ADDITIONS.items():
        if name in fields and name not in schema.fields:
            _append(fields, title, mark, fields[name])
    if "pubstate" in fields and "pubstate" not in schema.fields:
        _append(fields, "note", ".", _PHRASES.get(fields["pubstate"], fields["pubstate"]))
    if edition := _EDITION.fullmatch(fields.get("edition", "")):
        number = edition[1] or edition[2]
        fields["edition"] = _ordinal(int(number)) if number.isdecimal() and len(number) < 4 else number


def _stand_in(kind: str, fields: dict[str, str], schema: Schema) -> str:
    if kind == "thesis" and _LESSER_DEGREE.search(fields.get("type", "")):
        stand_ins: tuple[str, ...] = ("mastersthesis",)
    else:
        stand_ins = _TYPES.get(kind, ())
    if "collection" in stand_ins and not (fields.get("publisher") and (fields.get("editor") or fields.get("author"))):
        stand_ins = ("collection", "proceedings", "book")  # A book requires those; biblatex's collection does not.
    known = next((stand_in for stand_in in stand_ins if stand_in in schema.types), kind)
    if known in _THESES and kind != known:
        typed = fields.get("type") or {"t": "Thesis", "b": "Bachelor's thesis"}.get(kind[0], "")
        # Styles lower the case of a type, which biblatex does not, and "PhD" would suffer.
        fields["type"] = f"{{{typed}}}" if typed[1:] != typed[1:].lower() and typed[0] not in "{\\" else typed
    return known


def _has_own_title(fields: dict[str, str]) -> bool:
    return bool(fields.get("booktitle")) and fields.get("title", fields["booktitle"]) != fields["booktitle"]


def _spell_out_type(fields: dict[str, str], kind: str) -> None:
    typed = fields.get("type")
    if typed in _PHRASES and kind != "patent":
        own = typed != "phdthesis" and kind == "phdthesis" and typed.endswith("thesis")
        fields["type"] = _PHRASES[typed] or ("Master's thesis" if own else "")
        if not fields["type"]:
            del fields["type"]


def _describe(kind: str, fields: dict[str, str]) -> None:
    """@misc shows few fields, so say in ``howpublished`` what would be lost."""
    if fields.get("howpublished"):
        return
    number = fields.get("number", "")
    what = fields.get("type") or ("Patent" if kind == "patent" else "")
    source = next(filter(None, map(fields.get, ("holder", "organization", "institution", "publisher"))), "")
    numbered = f"{what} {number}".strip() if kind in ("patent", "standard") else ""
    if described := ", ".join(filter(None, (numbered, source))):
        fields["howpublished"] = described


def _fill(fields: dict[str, str], name: str, *sources: str) -> None:
    if not fields.get(name) and (text := next(filter(None, map(fields.get, sources)), None)):
        fields[name] = text


def _append(fields: dict[str, str], name: str, mark: str, addition: str) -> None:
    text = fields.get(name, "")
    if not addition or addition in text:
        return
    if text and text.rstrip("}").endswith((".", ":", "?", "!")):
        mark = ""
    # Styles keep a capital after a colon, and after no other mark.
    if text and name != "note" and mark != ":" and addition[0].isupper():
        word = re.match(r"\w+", addition)
        addition = f"{{{word[0]}}}{addition[word.end() :]}" if word else addition
    fields[name] = f"{text}{mark} {addition}" if text else addition


def _ordinal(number: int) -> str:
    suffix = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{suffix}"
