"""Where a work appeared, put in the field that styles print for its type.

A value is moved and not copied, so that a style that prints both fields does not show it twice.
"""

import re

from bibplug.bib.forgiving.repairs.fields import append, fill, is_within, move
from bibplug.bib.forgiving.standard import words
from bibplug.bib.model import Schema
from bibplug.patterns import lazy

_WHOLES = ("journal", "booktitle", "maintitle", "eventtitle")
_BODIES = ("holder", "organization", "institution", "school", "university", "publisher")
# For each type, the field that every style prints, and those that can stand in for it, best first.
_VENUES = {
    "article": ("journal", (*_WHOLES, "howpublished", "series", *_BODIES, "reportnumber")),
    "inproceedings": ("booktitle", (*_WHOLES, "howpublished")),
    "conference": ("booktitle", (*_WHOLES, "howpublished")),
    "incollection": ("booktitle", (*_WHOLES, "howpublished")),
    "book": ("publisher", (*_BODIES, "howpublished")),
    "inbook": ("publisher", (*_BODIES, "howpublished")),
    "manual": ("organization", (*_BODIES, "howpublished", *_WHOLES)),
    "techreport": ("institution", (*_BODIES, "howpublished", *_WHOLES)),
    "phdthesis": ("school", ("university", *_BODIES, "howpublished", "journal")),
    "mastersthesis": ("school", ("university", *_BODIES, "howpublished", "journal")),
}
_PARTS = words("inproceedings conference incollection")
_PUBLISHED_ALONE = words("techreport manual book phdthesis mastersthesis")
# The types that have only ``howpublished``, as has any that the style does not know.
_LOOSE = words("misc booklet")
# Types that some styles add, each with its own idea of what to print.
_OWN_TYPES = words("online electronic webpage www software dataset patent")
_MARKS_OF_GBT_7714 = words("mark medium")
_ONLY_AN_ADDRESS = lazy(r"(?:\\url ?\{|\{?(?:https?://|www\.))\S*")

#: The fields that are read here.
SOURCES = frozenset(
    {*_WHOLES, *_BODIES, *words("howpublished reportnumber series volume number pages type author editor key")}
)


def show_venue(typed_kind: str, kind: str, fields: dict[str, str], schema: Schema) -> str:
    """Change the fields of an entry that a style will get as `kind`, and return the type that it should get now."""
    _drop_repeats(kind, fields)
    if kind in ("book", "inbook") and fields.get("journal"):
        kind = _settle_book(kind, fields, schema)
    if kind in _PUBLISHED_ALONE:
        kind = _settle_journal(kind, fields, schema)
    if kind in _VENUES:
        _fill_venue(kind, fields, schema)
    elif kind == "proceedings":
        if not fields.get("organization"):
            move(fields, "publisher", *_BODIES, "howpublished")
    elif schema.fields >= _MARKS_OF_GBT_7714:
        pass  # These print the publisher of any work, and neither ``howpublished`` nor a note.
    elif kind == "unpublished":
        _lead_note_with_venue(kind, fields)
    elif (kind in _LOOSE or kind not in schema.types) and "howpublished" in schema.fields:
        _fill_howpublished(typed_kind, fields)
    elif kind in _OWN_TYPES:
        _fill_own_type(kind, fields, schema)
    elif kind == "thesis" and not fields.get("institution"):
        move(fields, "school", "university", "publisher")
    if kind == "article" and _is_preprint(fields) and "eprint" not in schema.fields and "misc" in schema.types:
        return "misc"
    return kind


def _drop_repeats(kind: str, fields: dict[str, str]) -> None:
    if kind in _PARTS and "organization" in fields and fields["organization"] == fields.get("publisher"):
        del fields["organization"]
    repeats_booktitle = "series" in fields and fields["series"] == fields.get("booktitle")
    if repeats_booktitle and not fields.get("volume") and not fields.get("number"):
        del fields["series"]


def _settle_book(kind: str, fields: dict[str, str], schema: Schema) -> str:
    """Scopus gives a chapter as a @book whose ``journal`` is the book. Without pages, that is a series."""
    if is_within(fields["journal"], fields.get("title", "")):
        del fields["journal"]
    elif "-" in fields.get("pages", "").replace("–", "-") and fields.get("author") and "incollection" in schema.types:
        return "incollection"
    else:
        move(fields, "series", "journal")
    return kind


def _settle_journal(kind: str, fields: dict[str, str], schema: Schema) -> str:
    """Mendeley gives many an article as a @techreport whose ``booktitle`` is the journal."""
    whole = "journal" if fields.get("journal") else "booktitle"
    is_in_a_volume = fields.get("volume") and not is_within(fields.get(whole, ""), fields.get("title", ""))
    has_an_issuer = any(map(fields.get, ("type", "institution", "organization")))
    if is_in_a_volume and kind in ("techreport", "manual") and not has_an_issuer:
        return "article"
    if schema.fields >= _MARKS_OF_GBT_7714:
        return kind
    if is_in_a_volume and "-" in fields.get("pages", "").replace("–", "-"):
        numbering = _take_numbering({name: fields.pop(name) for name in ("volume", "pages")})
        append(fields, "note", ".", fields.pop(whole) + numbering)
    if kind == "manual":
        append(fields, "note", ".", _take_number(fields, ""))
    return kind


def _fill_venue(kind: str, fields: dict[str, str], schema: Schema) -> None:
    name, sources = _VENUES[kind]
    if kind == "manual":
        fill(fields, name, "publisher")  # Copied, since apacite prints that and no organization
    if not fields.get(name) and name in schema.fields and not _prints_its_own_source(fields, schema):
        move(fields, name, *(source for source in sources if not _is_named_by_a_link(fields.get(source, ""), fields)))
    if kind in _PARTS and not fields.get("publisher"):
        if kind == "incollection":
            move(fields, "publisher", *_BODIES)
        elif not fields.get("organization"):
            move(fields, "publisher", "institution", "school", "university")


def _prints_its_own_source(fields: dict[str, str], schema: Schema) -> bool:
    return any(source in schema.fields and fields.get(source) for source in ("university", "eventtitle"))


def _lead_note_with_venue(kind: str, fields: dict[str, str]) -> None:
    note = fields.get("note", "")
    venue = _take_venue(fields, with_number=kind != "patent")  # A style's own patent has a place for its number
    if not is_within(venue, note):
        fields["note"] = venue
        append(fields, "note", ".", note)


def _fill_own_type(kind: str, fields: dict[str, str], schema: Schema) -> None:
    """All such styles print a note. Those that urlbst made, which declare ``lastchecked``, print little else."""
    trusted = () if "lastchecked" in schema.fields else ("organization", "howpublished")
    kept = {name: fields.pop(name) for name in trusted if name in fields}
    for name in (*_WHOLES, *_BODIES):
        if name in fields and is_within(fields[name], ", ".join(kept.values())):
            del fields[name]
    _lead_note_with_venue(kind, fields)
    fields |= kept


def _fill_howpublished(typed_kind: str, fields: dict[str, str]) -> None:
    has_creator = fields.get("author") or fields.get("editor") or fields.get("key")
    if fields.get("organization") and not has_creator:
        fields["author"] = f"{{{fields.pop('organization')}}}"
    if typed_kind in ("patent", "standard") and not fields.get("howpublished"):
        what = fields.get("type") or ("Patent" if typed_kind == "patent" else "")
        fields["howpublished"] = f"{what} {fields.get('number', '')}".strip()
    if venue := _take_venue(fields, with_number=True):
        fields["howpublished"] = venue


def _take_venue(fields: dict[str, str], *, with_number: bool) -> str:
    """Remove the fields that say where a work appeared, and return one phrase that has them all."""
    how = fields.pop("howpublished", "")
    is_address = bool(_ONLY_AN_ADDRESS.fullmatch(how))
    phrases = [] if is_address else [how]
    creator = fields.get("author") or fields.get("editor", "")
    for name in (*_WHOLES, *_BODIES):
        text = fields.pop(name, "")
        if not text or is_within(text, ", ".join(phrases)) or is_within(text, fields.get("note", "")):
            continue
        is_the_creator = is_within(text, creator) and is_within(creator, text)
        if is_the_creator or _is_named_by_a_link(text, fields):
            continue
        if name in _WHOLES:
            phrases.append(text + _take_numbering(fields))
        else:
            phrases.append(text)
    if with_number:
        phrases.append(_take_number(fields, " ".join([how, *phrases])))
    if is_address:
        phrases.append(how)
    return ", ".join(filter(None, phrases))


def _take_numbering(fields: dict[str, str]) -> str:
    """As in ", 3(2):1--9"."""
    issue = fields.pop("volume", "")
    if fields.get("number"):
        issue += f"({fields.pop('number')})" if issue else _take_number(fields, "")
    numbering = ":".join(filter(None, (issue, re.sub("-+", "--", fields.pop("pages", "")))))
    return numbering and f", {numbering}"


def _take_number(fields: dict[str, str], venue: str) -> str:
    """Remove the number that identifies a work, and return it unless the entry shows it in some other place."""
    name = "number" if fields.get("number") else "reportnumber"
    number = fields.get(name, "")
    shown = " ".join([venue, *(fields.get(other, "") for other in ("title", "note", "eprint", "doi"))])
    if is_within(number.removeprefix("arXiv:"), shown):
        return ""
    del fields[name]
    return f"No.~{number}" if number.isdecimal() else number


def _is_named_by_a_link(venue: str, fields: dict[str, str]) -> bool:
    """The publisher "arXiv" would stand right before "arXiv:2101.00001"."""
    if venue.strip("{}").lower() not in ("arxiv", "arxiv.org"):
        return False
    return bool(fields.get("eprint")) or "arxiv" in (fields.get("doi", "") + fields.get("url", "")).lower()


def _is_preprint(fields: dict[str, str]) -> bool:
    """Of an @article. INSPIRE gives that type to papers that no journal has printed yet."""
    if fields.get("journal") or any(map(fields.get, ("volume", "number", "pages", "crossref"))):
        return False
    return _is_named_by_a_link("arXiv", fields)
