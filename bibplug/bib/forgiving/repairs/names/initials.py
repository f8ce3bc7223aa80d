"""Initials that run together, of which BibTeX would keep only the first."""

from bibplug.bib.forgiving.repairs.names.parts import (
    is_capitals,
    is_initials,
    letters,
    may_be_organization,
    split,
    split_commas,
    split_names,
    split_words,
    with_given_names,
)
from bibplug.bib.forgiving.standard import words
from bibplug.patterns import lazy

#: Given names that are sometimes typed in capitals, and are as short as initials.
SHORT_GIVEN_NAMES = words("""
    BO LI QI WU XI XU YI YU ALI AMY ANA ANN BEN BOB DAN EVA FEI GUY HAO HUI IAN JAN JIE JOE JON JUN KAI KIM LEI LEO LIN
    MAX MIN ROY SAM TAO TIM TOM WEI XIN YAN
""")
# Surnames, particles, numerals and acronyms of two letters.
_OTHER_WORDS = words("""
    AI AL AN AU BA BI CU DA DE DI DO DU EK EL EU FU GE GU HA HE HO HU II IM IP IV IX JI JO KE KO LA LE LO LU LY MA ML MO
    MU NA NG NI NO OH ON OU OZ PU QU RO RU SI SO SU SY TA TO TU UK UM UN US VI VO VU YE YO ZU
""")
_VOWELS = frozenset("AEIOUY")
_JOINED = lazy(r"\.(?:\\,|[^\W\d]|\{)")
# ADS writes "J. -P.", and BibTeX keeps only the first of the two separators.
_LOOSE_HYPHEN = lazy(r"(?<=\w\.) -(?=\w\.)")
_AFTER_STOP = lazy(r"[{}]|(?<=[^\\]\.)(?:\\,|(?=[^\W\d]|\{\\))")


def is_no_word(capitals: str) -> bool:
    """Whether a run of capitals, such as "JP" or "RTB", cannot be a name."""
    capitals = capitals.removesuffix(".")
    if not capitals.isascii() or capitals in SHORT_GIVEN_NAMES or capitals in _OTHER_WORDS:
        return False
    return len(capitals) == 2 or _VOWELS.isdisjoint(capitals)


def spelled_out(word: str) -> str:
    """ "JP" as "J. P."."""
    return " ".join(f"{letter}." for letter in word.removesuffix(".")) if is_capitals(word) else with_stops(word)


def with_stops(word: str) -> str:
    """ "J" as "J.", and "J-P" as "J.-P."."""
    return f"{word.replace('-', '.-')}." if is_initials(word) and "." not in word else word


def space_initials(text: str) -> str:
    """A list of names with "A. B." for "A.B.", and "A. Lee" for "A.Lee"."""
    text = _LOOSE_HYPHEN.sub("-", text) if ". -" in text else text
    if not _JOINED.search(text):
        return text
    typed = split_names(text)
    names = [_space_name(name) for name in typed]
    return text if names == typed else " and ".join(names)


def _space_name(name: str) -> str:
    if len(split_commas(name)) > 1:
        return with_given_names(name, _space_word)
    if not _JOINED.search(name) or may_be_organization(name):
        return name
    *given, last = split_words(name)
    # Initials in a surname's place are an abbreviation, as in "Nestlé S.A.".
    return " ".join([*map(_space_word, given), last if is_initials(last) else _space_word(last)])


def _space_word(word: str) -> str:
    *leading, last = split(word, _AFTER_STOP)
    run = "".join(leading)
    if is_initials(run + last) or (is_initials(run) and letters(last)[:1].isupper() and "." not in last):
        return " ".join([*leading, last])
    return word
