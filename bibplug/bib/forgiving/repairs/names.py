"""Lists of names in BibTeX's own form: biblatex's extended names, and the usual slips with commas."""

import re

from bibplug.bib.forgiving.repairs.tex import repair_tex
from bibplug.bib.patterns import lazy

_WORTH_A_LOOK = lazy(r"(?i)[=;&\xa0]|,(?:(?! and )[^,])*+,|, ?(?:and |\Z)|\A(?:,|and )| and(?: and |\Z)|et\.?[ ~]al")
_AND = lazy(r"(?i)[{}]|(?<![^ ])and(?![^ ])")
_COMMA = lazy(r"[{}]|(?<!\\),")
_OTHER_AND = lazy(r"[{}]|(?<!\\);| \\?& ")
_ET_AL = lazy(r"(?i)(?:,? and|,)? et\.?[ ~]al\.?\Z")
_SUFFIX = lazy(r"\{?(?:[JS]n?r\.?|II|III|IV)\}?")
_INITIALS = lazy(r"(?:\w\.[ ~-]?)+|[A-Z]{1,3}")
_PUBMED = lazy(r"((?:[^\W\d]|[ '’-]){2,60}) ([A-Z]{1,3})")
# DataCite's export of a person who has only a given name.
_GIVEN_ONLY = lazy(r"(?<![^ ])\{, (?=[^{}, ])")
# DBLP numbers its namesakes.
_HOMONYM_NUMBER = lazy(r" 0[0-9]{3}(?=,| and |\Z)")
_KEYED = lazy(r'"?\s*([a-z-]+)\s*=\s*(.*?)"?')


def repair_names(text: str) -> tuple[str, str]:
    """The list, and what was wrong with it that its author should hear of, or ""."""
    slip = ""
    if "{, " in text:
        text = _GIVEN_ONLY.sub("{", text)
    if " 0" in text:
        text = _HOMONYM_NUMBER.sub("", text)
    if text[-1:].isupper():
        text = _from_pubmed(text)
    if _WORTH_A_LOOK.search(text):
        typed = _split(_ET_AL.sub(" and others", text.replace("\xa0", " ")), _AND)
        mended = [_mend(name) for name in typed]
        slip = next((slip for _, slip in mended if slip), "")
        if [names for names, _ in mended] != [[name] for name in _split(text, _AND)]:
            text = " and ".join(name for names, _ in mended for name in names)
    return repair_tex(text, in_name=True), slip


def _from_pubmed(text: str) -> str:
    """BibTeX would take the initials in "Smith JA and Wu B" for surnames. One such name alone may be "Siemens AG"."""
    names = [_PUBMED.fullmatch(name) for name in re.split(",? and |[,;] ", text)]
    if len(names) < 2 or not all(name and not _SUFFIX.fullmatch(name[2]) for name in names):
        return text
    return " and ".join(f"{name[1]}, {'. '.join(name[2])}." for name in names if name)


def _mend(name: str) -> tuple[list[str], str]:
    """The names in what stands between one "and" and the next."""
    parts = _split(name, _COMMA)
    if not any(parts):
        return [], "has an empty name"
    keyed = [found for part in parts if (found := _KEYED.fullmatch(part))]
    if len(keyed) == len(parts) and (extended := _extended({found[1]: found[2] for found in keyed})):
        return [extended], ""
    several = [piece for piece in _split(name, _OTHER_AND) if piece]
    if len(several) > 1 and (len(parts) > 2 or (";" in name and "&" not in name)):
        return [one for piece in several for one in _by_commas(piece)[0]], 'has names that are not separated by "and"'
    return _by_commas(name)


def _by_commas(name: str) -> tuple[list[str], str]:
    typed = _split(name, _COMMA)
    parts = [part for part in typed if part]
    if len(parts) == 3 and _SUFFIX.fullmatch(parts[2]) and not _SUFFIX.fullmatch(parts[1]):
        return [f"{parts[0]}, {parts[2]}, {parts[1]}"], ""
    whole_names = all(" " in part and not _INITIALS.fullmatch(part) for part in parts)
    # "Ann Lee, Bo Wu," before an "and" is a list; without that last comma it could be one name.
    if len(parts) > 3 or (whole_names and len(parts) > 1 and len(typed) > 2):
        return parts if whole_names else _pairs(parts), 'has names that are separated by commas and not by "and"'
    if not (typed[0] and typed[-1]) or len(typed) > 3:
        return [", ".join(parts)] if parts else [], "has an extra comma"
    return [name], ""


def _pairs(parts: list[str]) -> list[str]:
    """The names in "Lee, A., Wu, B.". A list that is not of that form is taken for one name a part."""
    if len(parts) % 2 == 0 and sum(" " in part for part in parts[::2]) * 2 <= len(parts) / 2:
        return [f"{family}, {given}" for family, given in zip(parts[::2], parts[1::2], strict=True)]
    return parts


def _extended(parts: dict[str, str]) -> str:
    """A name from biblatex's ``family=Berg, given=Jan, prefix=van``."""
    family, given = parts.get("family", ""), parts.get("given") or parts.get("given-i", "")
    if not family:
        return given and f"{{{given}}}"
    if " " in family and family[0] != "\\" and (not given or family[0].islower() or " and " in family):
        family = f"{{{family}}}"
    surname = f"{parts.get('prefix', '')} {family}".strip()
    return ", ".join(filter(None, (surname, given and parts.get("suffix"), given)))


def _split(text: str, separator: re.Pattern[str]) -> list[str]:
    """The pieces between the separators that stand outside braces. The pattern also matches each brace."""
    pieces, depth, start = [], 0, 0
    for found in separator.finditer(text):
        if found[0] in "{}":
            depth += 1 if found[0] == "{" else -1
        elif not depth:
            pieces.append(text[start : found.start()].strip())
            start = found.end()
    return [*pieces, text[start:].strip()]
