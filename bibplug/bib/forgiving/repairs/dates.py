"""Every spelling of a month, and biblatex's ``date`` as a year and a month."""

import re
from collections.abc import Callable

from bibplug.bib.forgiving.repairs.fields import is_within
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
_FULL_DATE = lazy(r"\d{4}([-/.])\d\d?\1\d\d?(?:[T ][\d:.+Z-]+)?")
_YEAR_LAST = lazy(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})")
# The year may be "2004/05".
_AROUND_A_YEAR = lazy(r"((?:\D|\d\d?(?!\d)){0,30})(\d{4}(?:[-/–]+\d{2,4})?)\b((?:\D|\d\d?(?!\d)){0,30})")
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
    if len(fields.get("year", "")) > 4:
        _take_month_from_year(fields, month_name)
    year, date = fields.get("year", ""), fields.get("date", "")
    if len(year) > 4 and _FULL_DATE.fullmatch(_year_first(year)):
        date, year = year, ""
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


def _take_month_from_year(fields: dict[str, str], month_name: MonthName) -> None:
    """From "May 2004", "9 October 2014", "10/2014" or "Winter 2004", all but the year becomes the month."""
    found = _AROUND_A_YEAR.fullmatch(fields["year"].replace("{", "").replace("}", ""))
    if not found:
        return
    month = re.sub(r" (?:de|of) *\Z", "", f"{found[1]} {found[3]}").strip(" ~,./-")
    names = [_macro(word) or word.title() in ("Fall", *_SEASONS.values()) for word in _WORD.findall(month)]
    is_a_month = all(names) if names else _macro(month) and not found[3]
    # No style has the comma of "October 9, 2014", so the day goes first.
    month = respell_month(re.sub(r"\A(\D+)[ ~](\d\d?)\Z", r"\2 \1", month), month_name)
    if is_a_month and is_within(fields.get("month", ""), month):
        fields.update(year=found[2], month=month)


def _year_first(date: str) -> str:
    """ "9.10.2014" and "10/25/2014" in ISO's order. "9/10/2014" has two readings, and stays as it is."""
    if found := _YEAR_LAST.fullmatch(date):
        first, mark, second, year = found.groups()
        if int(second) > 12:
            return f"{year}-{first}-{second}"
        if int(first) > 12 or mark == ".":
            return f"{year}-{second}-{first}"
    return date


def _macro(spelling: str) -> str | None:
    return _MACROS.get(spelling.strip(" .").lower())


def _parse(date: str, month_name: MonthName) -> dict[str, str]:
    def month(number: str | None) -> str:
        macro = _macro(number or "")
        return month_name(macro) if macro else _SEASONS.get(number or "", "")

    iso = _DATE.fullmatch(_year_first(date))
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
