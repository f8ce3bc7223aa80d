"""An entry's ISBN and date of access, as sentences to add where the style printed none."""

import re
from collections.abc import Iterator, Sequence

from bibplug.bib.forgiving.repairs.identifiers import ISSN, are_issns
from bibplug.citing.works.link_targets import Field
from bibplug.settings import Detail
from bibplug.settings.words import Words

_MOST_NUMBERS = 10
ACCESS_FIELDS = ("urldate", "lastchecked", "lastaccessed", "accessed", "accessdate")
# Most entries have no details, so these are compiled only when they are first used.
_SAYS_ACCESSED = r"(?i)\b(?:accessed|retrieved|visited|last checked|viewed|cited)\b\D{0,20}\d"
_LEADING_WORD = r"(?i)^(?:IS[BS]N(?:-1[03])?|(?:last )?(?:accessed|visited|retrieved)(?: on)?):? ?"
_ISBN = r"(?:97[89])?\d{9}[\dX]"


def standard_numbers(text: str, field: Field, details: Sequence[Detail], words: Words) -> Iterator[str]:
    """A sentence such as "ISBN 978-0-00-000000-2" for each number that is wanted and not yet in the text."""
    for detail in (Detail.ISBN, Detail.ISSN):
        written = field(detail) if detail in details else None
        if not written:
            continue
        numbers = [number for number in _numbers(written) if _digits(number) not in _digits(text)]
        # Exporters put a journal's ISSN in the field for an ISBN.
        issns = list(filter(are_issns, numbers))
        if others := [number for number in numbers if number not in issns]:
            yield f"{words[detail]} {', '.join(others)}"
        if issns:
            yield f"{words[Detail.ISSN]} {', '.join(issns)}"


def date_of_access(text: str, field: Field, words: Words) -> str:
    """A sentence such as "Accessed 2024-05-06", or "" if the entry has no such date or the text gives one."""
    written = next(filter(None, map(field, ACCESS_FIELDS)), "")
    # Zotero gives that date to every work, but it says nothing of one that is found only by its DOI.
    if not written or (field("doi") and not field("url")):
        return ""
    date = re.sub(r"(?<=\d)[T ]\d\d:\d\d.*", "", re.sub(_LEADING_WORD, "", written))
    if not date or re.search(_SAYS_ACCESSED, text) or (len(date) > 4 and date in text.replace("–", "-")):
        return ""
    phrase = words["accessed"]
    return phrase.replace("{date}", date) if "{date}" in phrase else f"{phrase} {date}"


def _numbers(written: str) -> list[str]:
    """Zotero parts several by spaces, which can also stand inside one."""
    written = re.sub(_LEADING_WORD, "", written).replace("–", "-").rstrip(".")
    parts = list(dict.fromkeys(ISSN.findall(written) if are_issns(written) else re.findall(r"[^\s,;]+", written)))
    if len(parts) <= _MOST_NUMBERS and all(_is_standard_number(part) for part in parts):
        return parts
    return [written]


def _is_standard_number(text: str) -> bool:
    return bool(re.fullmatch(_ISBN, _digits(text)) or ISSN.fullmatch(text))


def _digits(text: str) -> str:
    return re.sub(r"[^0-9X]", "", text.upper())
