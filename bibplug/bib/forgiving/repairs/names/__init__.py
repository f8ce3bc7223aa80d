"""Lists of names in BibTeX's own form.

Valid BibTeX is changed only where no other reading is plausible. `doubts` describes the rest.
"""

from bibplug.bib.forgiving.repairs.names.lists import separate
from bibplug.bib.forgiving.repairs.names.parts import ORGANIZATION_WORDS, split_names
from bibplug.bib.forgiving.repairs.names.persons import mend_names
from bibplug.bib.forgiving.repairs.tex import repair_tex
from bibplug.bib.patterns import lazy

# Most lists are plain words and initials in BibTeX's forms, and need none of the work below.
_WORD = r"(?![JS]n?r\b|Ph\.?D|Corp\b|Incorporated|Limited|GmbH)[A-ZÀ-ÖØ-Þ][a-zß-öø-ÿ]++(?:-?[A-Z][a-zß-öø-ÿ]++)?+"
_GIVEN = rf"(?:{_WORD}|[A-Z](?:\.(?:-[A-Z]\.)?+)?+)"
_PLAIN_NAME = rf"(?:{_WORD}, {_GIVEN}(?:[ ~]{_GIVEN}){{0,3}}|(?:{_GIVEN}[ ~]){{0,4}}{_WORD}|others)"
_PLAIN_LIST = lazy(rf"(?!.*(?:And|Et Al)\b)(?:{_PLAIN_NAME}(?: and (?=.)|\Z)|)++")
# DataCite's export of a person who has only a given name.
_GIVEN_ONLY = lazy(r"(?<![^ ])\{, (?=[^{}, ])")
# DBLP numbers its namesakes.
_HOMONYM_NUMBER = lazy(r" 0[0-9]{3}(?=,| and |\Z)")


def repair_names(text: str) -> tuple[str, str]:
    """The list, and what was wrong with it that its author should hear of, or ""."""
    if _is_plain(text):
        return text, ""
    if "{, " in text:
        text = _GIVEN_ONLY.sub("{", text)
    if " 0" in text:
        text = _HOMONYM_NUMBER.sub("", text)
    text = repair_tex(text, in_name=True)
    typed = split_names(text.replace("\xa0", " "))
    names, slip = separate(typed)
    names = mend_names(names)
    if names == typed and "\xa0" not in text:
        return text, slip
    # Again, for the accents that are now inside braces.
    return repair_tex(" and ".join(names), in_name=True), slip


def _is_plain(text: str) -> bool:
    if not _PLAIN_LIST.fullmatch(text):
        return False
    return ORGANIZATION_WORDS.isdisjoint(text.lower().replace("~", " ").split())
