"""An entry's ISBN and date of access, as sentences to add where the style printed none."""

import re
from collections.abc import Iterator, Sequence

from bibplug.citing.link_targets import Field
from bibplug.settings import Detail, Words

#: What a site gets by default under the styles that have no place for these.
USUAL_DETAILS = (Detail.ISBN, Detail.URLDATE)
_ACCESS_FIELDS = ("urldate", "lastchecked", "lastaccessed", "accessed", "accessdate")
_SAYS_ACCESSED = re.compile(r"\b(?:accessed|retrieved|visited|last checked|viewed|cited)\b\D{0,20}\d", re.IGNORECASE)
_LEADING_WORD = re.compile(r"^(?:IS[BS]N(?:-1[03])?|(?:last )?(?:accessed|visited|retrieved)(?: on)?):? ?", re.I)
_ISBN = re.compile(r"(?:97[89])?\d{9}[\dX]")
_ISSN = re.compile(r"\d{4}-?\d{3}[\dX]")


def standard_numbers(text: str, field: Field, details: Sequence[Detail], words: Words) -> Iterator[str]:
    """ "ISBN 978-0-00-000000-2", and the like, for each number that is wanted and not yet in the text."""
    for detail in (Detail.ISBN, Detail.ISSN):
        written = field(detail) if detail in details else None
        if not written:
            continue
        numbers = [number for number in _numbers(written) if _digits(number) not in _digits(text)]
        # Exporters put a journal's ISSN in the field for an ISBN.
        is_issn = all(map(_ISSN.fullmatch, numbers))
        if numbers:
            yield f"{words[Detail.ISSN if is_issn else detail]} {', '.join(numbers)}"


def date_of_access(text: str, field: Field, words: Words) -> str:
    """ "Accessed 2024-05-06", or "" if the entry has no such date or the text gives one."""
    written = next(filter(None, map(field, _ACCESS_FIELDS)), "")
    date = re.sub(r"(?<=\d)[T ]\d\d:\d\d.*", "", _LEADING_WORD.sub("", written))
    if not date or _SAYS_ACCESSED.search(text) or (len(date) > 4 and date in text.replace("–", "-")):
        return ""
    phrase = words["accessed"]
    return phrase.replace("{date}", date) if "{date}" in phrase else f"{phrase} {date}"


def _numbers(written: str) -> list[str]:
    """Zotero parts several by spaces, which can also stand inside one."""
    written = _LEADING_WORD.sub("", written).replace("–", "-").rstrip(".")
    parts = re.findall(r"[^\s,;]+", written)
    if all(_ISBN.fullmatch(_digits(part)) or _ISSN.fullmatch(part) for part in parts):
        return parts
    return [written]


def _digits(text: str) -> str:
    return re.sub(r"[^0-9X]", "", text.upper())
