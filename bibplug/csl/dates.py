"""Dates as CSL has them."""

import re
from collections.abc import Mapping

from bibplug.bib.forgiving.standard import MONTHS
from bibplug.csl.pandoc import Json

_ISO = r"(-?\d{3,4})(?:[-/.](\d\d?)(?:[-/.](\d\d?)(?:[T ][\d:.+Z-]+)?)?)?[?~%]?"
_ISO_RANGE = re.compile(rf"{_ISO}(?:/{_ISO})?")
_YEARS = re.compile(r"(\d{1,4})[a-z]?(?: ?[-–/] ?(\d{4}))?")
_MONTH = re.compile("|".join(MONTHS))
_DAY = re.compile(r"(?<!\d)\d\d?(?!\d)")
_SEASONS = {"spring": 21, "summer": 22, "autumn": 23, "fall": 23, "winter": 24}


def iso_date(text: str) -> Json:
    """From biblatex's ``2002-03-04`` or ``2002/2004``. Any other text is shown as it is."""
    found = _ISO_RANGE.fullmatch(text)
    if not found:
        return {"literal": text}
    start, end = _parts(*found.groups()[:3]), _parts(*found.groups()[3:])
    return {"date-parts": [start, end] if end else [start]}


def issued(fields: Mapping[str, str]) -> Json:
    """From the plain text of year, month, day and date; None if there is no year. As in BibTeX, the year wins."""
    year, month = fields["year"], fields["month"].lower()
    years = _YEARS.fullmatch(year)
    if not years:
        return {"literal": year} if year else None
    date = iso_date(fields["date"])
    if "date-parts" in date and date["date-parts"][0][0] == int(years[1]) and not month:
        return date
    if years[2]:
        return {"date-parts": [[int(years[1])], [int(years[2])]]}
    months = [str(list(MONTHS).index(name) + 1) for name in _MONTH.findall(month)]
    if not months:
        return {"date-parts": [_parts(years[1], str(_SEASONS.get(month, 0)))]}
    if len(months) > 1:
        return {"date-parts": [_parts(years[1], months[0]), _parts(years[1], months[-1])]}
    day = _DAY.search(fields["day"] or month)
    return {"date-parts": [_parts(years[1], months[0], day[0] if day else None)]}


def _parts(year: str | None, month: str | None, day: str | None = None) -> list[int]:
    """As far as they make sense."""
    if not year:
        return []
    month_number, day_number = int(month or 0), int(day or 0)
    if month_number in _SEASONS.values():
        return [int(year), month_number - 8]  # Pandoc counts the seasons on from December.
    if not 1 <= month_number <= 12:
        return [int(year)]
    if not 1 <= day_number <= 31:
        return [int(year), month_number]
    return [int(year), month_number, day_number]
