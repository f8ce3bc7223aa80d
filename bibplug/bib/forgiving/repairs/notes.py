"""The ``note`` field: an exporter's bookkeeping taken out, and what a style has no other place for put in."""

from bibplug.bib.forgiving.repairs.fields import append, is_within
from bibplug.bib.forgiving.repairs.names import repair_names
from bibplug.bib.forgiving.repairs.names.parts import split_commas, split_names
from bibplug.bib.forgiving.standard import words
from bibplug.bib.model import Schema
from bibplug.patterns import lazy

# Scopus, Web of Science and Publish or Perish, between semicolons.
_COUNTED = lazy(
    r"(?i)(?:cited by|times cited)(?: \(since \d+\))?:? ?\d+|\d+ cites: \S+|(?:export|query) date: [\w :-]{6,30}"
    r"|cited references?(?: count)?: ?\d+|conference code: ?\d+|coden: \w+|conference date: [\w ]{6,60}"
    r"|all open access(?:, [\w ]{4,30} open access){0,6}|(?:hybrid )?(?:gold|green|bronze)[\w ]{0,12} open access"
)
_CONFERENCE = lazy(r"(?i)conference (?:name:|of) (.+)")
# Zotero writes the lines of its Extra field one after another.
_ZOTERO_LABELS = (
    r"Publisher|Conference Name|Publication Title|Number|ISSN|OCLC|ZSCC|Google-Books-ID|ADS Bibcode|Citation Key"
    r"|Library Catalog|MAG ID|S2ID|Open Library ID|Page Version ID|Place|Pages|Section|Type|_?\\?_eprint|tex\.\w+"
    r"|Bandiera\\?_abtest|Cg\\?_type|Primary\\?_atype|Subject\\?_term(?:\\?_id)?|Cc\\?_license\\?_type"
    r"|event-place|publisher-place|container-title|arXiv|PMID|PMCID|DOI|ISBN|Version Number|Series Title|Issue|Volume"
)
_ZOTERO_LINE = lazy(rf"(?<![^ ])({_ZOTERO_LABELS}): ")
_ONE_WORD_OF_BOOKKEEPING = words("""
    OCLC ZSCC Google-Books-ID ADSBibcode CitationKey LibraryCatalog MAGID S2ID OpenLibraryID eprint PageVersionID
    Bandieraabtest
""")
_BOOKKEEPING = words("Cgtype Primaryatype Subjectterm Subjecttermid Cclicensetype")
_SENTENCE_BREAK = lazy(r"\w{4}[.;] ")
_NAMES_A_GROUP = lazy(r"(?i)collaborat|consorti|group|team|project|experiment|committee|network")
# A style would add "edition" or "ed." to these.
_WHOLE_EDITION = lazy(r"(?i)aufl\b|auflage|ausg\b|ausgabe|[ée]di[tczç]|\b[ée]dn?\b|uitgave|\bdruk\b|\bwyd|изд|版")

#: The fields that are read here.
SOURCES = words("note collaboration translator version edition")


def mend_note(kind: str, fields: dict[str, str], schema: Schema) -> None:
    """Change the fields of an entry that a style will get as `kind`."""
    if fields.get("note"):
        _drop_bookkeeping(kind, fields)
    if "note" not in schema.fields:
        return
    if fields.get("edition") and _WHOLE_EDITION.search(fields["edition"]):
        append(fields, "note", ".", fields.pop("edition"))
    version = fields.get("version")
    if version and "version" not in schema.fields and kind in ("misc", "manual", "techreport"):
        append(fields, "note", ".", version if version.lower().startswith("version") else f"Version {version}")
    if (
        fields.get("translator")
        and "translator" not in schema.fields
        and "transl" not in fields.get("note", "").lower()
    ):
        append(fields, "note", ".", f"Translated by {_in_prose(fields['translator'])}")
    collaboration = fields.get("collaboration")
    said = f"{fields.get('author', '')} {fields.get('note', '')}"
    if collaboration and "collaboration" not in schema.fields and not is_within(collaboration, said):
        append(fields, "note", ".", collaboration_name(collaboration))


def collaboration_name(text: str) -> str:
    """INSPIRE leaves out the word: "ATLAS" is the ATLAS Collaboration."""
    if _NAMES_A_GROUP.search(text):
        return text
    return f"{text} Collaborations" if "," in text else f"{text} Collaboration"


def _drop_bookkeeping(kind: str, fields: dict[str, str]) -> None:
    note = fields["note"]
    if _COUNTED.match(note):
        note = _without_counts(note, fields)
    elif ": " in note[:30] and _ZOTERO_LINE.match(note):
        note = _without_zotero_lines(note, kind, fields)
    venue = fields.get("journal") if kind == "article" else None
    if note and note not in (venue, fields.get("howpublished")):
        fields["note"] = note
    else:
        del fields["note"]


def _without_counts(note: str, fields: dict[str, str]) -> str:
    if "{" in note and any(part.count("{") != part.count("}") for part in note.split(";")):
        return note
    kept = []
    for part in map(str.strip, note.split(";")):
        if conference := _CONFERENCE.fullmatch(part):
            if not fields.get("booktitle") and not fields.get("journal"):
                fields["booktitle"] = conference[1]
            elif not is_within(conference[1], f"{fields.get('booktitle', '')} {fields.get('journal', '')}"):
                kept.append(conference[1])
        elif part and not _COUNTED.fullmatch(part.removesuffix(".")):
            kept.append(part)
    return "; ".join(kept)


def _without_zotero_lines(note: str, kind: str, fields: dict[str, str]) -> str:
    _, *pieces = _ZOTERO_LINE.split(note)
    lines = list(zip(pieces[::2], map(str.strip, pieces[1::2]), strict=True))
    if any(value.count("{") != value.count("}") for _, value in lines):
        return note
    kept = [f"{label}: {value}" for label, value in lines if not _is_bookkeeping(label, value, kind, fields)]
    return note if len(kept) == len(lines) else " ".join(kept)


def _is_bookkeeping(label: str, value: str, kind: str, fields: dict[str, str]) -> bool:
    """Of one line from Zotero. A value that runs on may end in the owner's own remark, and stays."""
    label = label.translate(str.maketrans("", "", "\\_ "))
    if label in _BOOKKEEPING or label.startswith("tex."):
        return True
    if label in _ONE_WORD_OF_BOOKKEEPING:
        return " " not in value.replace(", ", "")
    if label in ("Publisher", "Place") and kind == "article" and fields.get("journal"):
        return not _SENTENCE_BREAK.search(value)
    repeated = {"ConferenceName": ("journal", "booktitle"), "Number": ("number",), "Issue": ("number",)}
    return any(is_within(value, fields.get(name, "")) for name in repeated.get(label, ()))


def _in_prose(names: str) -> str:
    """ "Ann Lee, Bo Wu and Cy Xu"."""
    people = []
    for name in split_names(repair_names(names)[0]):
        surname, *suffix_and_given = split_commas(name)
        given, suffix = suffix_and_given[-1:], suffix_and_given[:-1]
        people.append(" ".join([*given, surname, *suffix]))
    if len(people) == 1:
        return people[0]
    return f"{', '.join(people[:-1])} and {people[-1]}"
