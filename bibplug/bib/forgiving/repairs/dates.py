"""Every spelling of a month, and biblatex's ``date`` as a year and a month."""

import re
from collections.abc import Callable

from bibplug.bib.forgiving.standard import MONTHS
from bibplug.bib.model import Schema
from bibplug.patterns import lazy

#: Gives the style's text for a month's macro, such as "jan".
MonthName = Callable[[str], str]

# English, German, French, Spanish, Italian, Portuguese and Dutch. Any start of three letters or more will do.
_SPELLINGS = {
    "jan": "january januar jänner janvier enero gennaio janeiro januari",
    "feb": "february februar février fevrier febrero febbraio fevereiro februari",
    "mar": "march märz maerz mrz mars marzo março maart mrt",
    "apr": "april avril abril aprile",
    "may": "may mai mayo maggio maio mei",
    "jun": "june juni juin junio giugno junho",
    "jul": "july juli juillet julio luglio julho",
    "aug": "august août aout agosto augustus",
    "sep": "september septembre septiembre settembre setembro",
    "oct": "october oktober octobre octubre ottobre outubro",
    "nov": "november novembre noviembre novembro",
    "dec": "december dezember décembre decembre diciembre dicembre dezembro",
}
_MACROS = {
    spelling[:length]: macro
    for macro, spellings in _SPELLINGS.items()
    for spelling in spellings.split()
    for length in range(3, len(spelling) + 1)
} | {f"{number:{width}}": macro for number, macro in enumerate(MONTHS, 1) for width in ("", "02")}
_SEASONS = {"21": "Spring", "22": "Summer", "23": "Autumn", "24": "Winter"}
_RANGE = lazy(r" ?(--?|[/–]) ?")
_WORD = lazy(r"[^\W\d]{3,}\.?")
_ISO = r"(-?\d{3,4})(?:[-/.](\d\d?)(?:[-/.](\d\d?)(?:[T ][\d:.+Z-]+)?)?)?[?~%]?"
_DATE = lazy(rf"(?:\.\./|/)?{_ISO}(?:/(?:{_ISO}|\.\.)?)?")
_FULL_DATE = lazy(r"\d{4}([-/])\d\d\1\d\d")
_MONTH_AND_YEAR = lazy(r"([^\W\d]{3,10})\.?,?[ ~]\d{4}|\d{4},?[ ~]([^\W\d]{3,10})\.?")
_YEAR = lazy(r"(?<!\d)\d{4}(?!\d)")


def is_month(text: str) -> bool:
    """Whether the text is a month or a range of months."""
    return all(map(_macro, _RANGE.split(text)[::2]))


def respell_month(text: str, month_name: MonthName) -> str:
    """A month, a range of months, or a month with its day, as the style spells it. Anything else is left alone."""
    if len(text) > 40:
        return text
    bare = text.replace("{", "").replace("}", "")
    pieces = _RANGE.split(bare)
    macros = [macro for piece in pieces[::2] if (macro := _macro(piece))]
    if len(macros) == len(pieces[::2]) <= 2:
        return "".join(pieces[1:2]).join(map(month_name, macros))
    words = _WORD.findall(bare)
    if len(pieces) == 1 and len(words) == 1 and (macro := _macro(words[0])):
        is_with_a_day = re.fullmatch(r"[\d ~,.]+", bare.replace(words[0], ""))
        is_english = MONTHS[macro].lower().startswith(words[0].lower().removesuffix("."))
        if is_with_a_day and is_english:  # Another language has its own way with the day, as in "10. Oktober"
            return bare.replace(words[0], month_name(macro))
    return text


def split_date(fields: dict[str, str], schema: Schema, month_name: MonthName) -> None:
    """Fill in the year, month and day from ``date``, or from a whole date in ``year``."""
    year = fields.get("year", "")
    if len(year) > 4 and _is_whole_date(year, has_month=bool(fields.get("month"))):
        date, year = year, ""
    else:
        date = fields.get("date", "")
    # Styles that declare a date still sort and label by the year, so they get that and nothing else.
    leaves_the_rest = "date" in schema.fields and "date" in fields
    if not date or (leaves_the_rest and year):
        return
    if date.count("{") == 1 and date.startswith("{") and date.endswith("}"):
        date = date[1:-1]
    parts = _parse(date, month_name)
    if not year:
        fields["year"] = parts["year"]
    if leaves_the_rest or fields["year"] != parts["year"]:
        return
    for name, text in parts.items():
        if text and not fields.get(name):
            fields[name] = text


def _is_whole_date(year: str, has_month: bool) -> bool:
    """Whether a ``year`` is "2004-05-17" or "May 2004"."""
    if _FULL_DATE.fullmatch(year):
        return True
    words = _MONTH_AND_YEAR.fullmatch(year)
    return bool(words and _macro(words[1] or words[2])) and not has_month


def _macro(spelling: str) -> str | None:
    return _MACROS.get(spelling.strip(" .").lower())


def _parse(date: str, month_name: MonthName) -> dict[str, str]:
    def month(number: str | None) -> str:
        macro = _macro(number or "")
        return month_name(macro) if macro else _SEASONS.get(number or "", "")

    iso = _DATE.fullmatch(date)
    if not iso:
        year = _YEAR.search(date)
        named = next(filter(_macro, _WORD.findall(date[:100])), None)
        if not year:
            return {"year": date}
        return {"year": year[0], "month": month(named)}
    first, last = str(int(iso[1])), str(int(iso[4] or iso[1]))
    if first != last:
        return {"year": f"{first}--{last}"}
    months = dict.fromkeys(filter(None, (month(iso[2]), month(iso[5]))))
    day = iso[3] if iso[3] and not iso[4] else ""
    return {"year": first, "month": "--".join(months), "day": day.lstrip("0")}
