"""Single names whose parts BibTeX would take for other parts."""

from bibplug.bib.forgiving.repairs.names.initials import SHORT_GIVEN_NAMES, is_no_word, spelled_out
from bibplug.bib.forgiving.repairs.names.parts import (
    LEGAL_FORMS,
    is_capitals,
    is_initials,
    is_organization,
    is_particle,
    is_plain,
    is_suffix,
    letters,
    may_be_organization,
    split_commas,
    split_words,
)
from bibplug.bib.forgiving.standard import words as word_set

_AFTER_A_COMPANY = word_set("Inc Inc. Incorporated Ltd Ltd. Limited LLC GmbH Corp. plc")
_NUMERALS = word_set("II III IV")


def mend_names(names: list[str]) -> list[str]:
    """Each name of a list in a form that BibTeX reads as it was meant."""
    if len(names) == 1 and (turned := _initials_last(names[0])):
        return [turned]
    unusual = {name for name in names if not is_plain(name)}
    runs_initials = any(map(_has_run_of_initials, unusual))
    return [_mend(name, runs_initials) if name in unusual else name for name in names]


def _has_run_of_initials(name: str) -> bool:
    """Where one name is surely typed so, as "JP Moreau" is, the "MA" of another is initials too."""
    *surname, given = split_commas(name)
    words = split_words(given)
    if not surname:
        words = words[:-1]
    return any(len(word) == 2 and is_capitals(word) and is_no_word(word) for word in words)


def _mend(name: str, runs_initials: bool) -> str:
    parts = split_commas(name)
    if not all(parts) or len(parts) > 3:
        return name
    if parts[-1] in _AFTER_A_COMPANY and len(parts) > 1:
        return f"{{{name}}}"
    if "\\&" in name and "\\&" in split_words(name):
        return f"{{{name}}}"  # Whatever it is, it is not one person
    if len(parts) == 1 and is_organization(name) and len(split_words(name)) > 1:
        return f"{{{name}}}"
    if len(parts) == 1:
        return _mend_direct(name, runs_initials)
    mended = _mend_inverted(parts, runs_initials)
    return name if mended == parts else ", ".join(mended)


def _mend_inverted(parts: list[str], runs_initials: bool) -> list[str]:
    """A name that has commas."""
    surname, *suffix, given = parts
    if is_suffix(given) and suffix and not is_suffix(suffix[0]):
        given, suffix = suffix[0], [given]
    elif is_suffix(given) and not suffix and given not in ("II", "IV") and " " in surname:
        return _with_suffix(split_words(surname), given) or parts
    typed = split_words(given)
    words = typed.copy()
    if len(words) > 1 and is_suffix(words[-1]) and not suffix:
        suffix = [words.pop()]
    # Beside a surname that has small letters, capitals are not just emphasis.
    is_likely = runs_initials or not letters(surname).isupper()
    if not is_capitals(surname.rpartition(" ")[2]) or letters(surname).isupper():  # Not "Wei LI, Bo WU"
        words = [spelled_out(word) if _is_run_of_initials(word, is_likely) else word for word in words]
    return [surname, *suffix, given if words == typed else " ".join(words)]


def _is_run_of_initials(word: str, is_likely: bool) -> bool:
    """Of a word among the given names. Where initials are likely, they may also spell a word, as "PAM" does."""
    if not is_capitals(word):
        return False
    capitals = word.removesuffix(".")
    return is_no_word(word) or (is_likely and len(capitals) < 4 and capitals not in SHORT_GIVEN_NAMES)


def _mend_direct(name: str, runs_initials: bool) -> str:
    """A name that has no comma."""
    typed = split_words(name)
    if len(typed) < 2 or may_be_organization(name):
        return name
    words = typed.copy()
    suffix = words.pop() if len(words) > 2 and is_suffix(words[-1]) else ""
    for index, word in enumerate(words[:-1]):
        if index == 0 and len(word) > 2 and not runs_initials:
            continue  # As likely "NHS England" as "JRR Tolkien"
        if _is_run_of_initials(word, is_likely=runs_initials and index == 0):
            words[index] = spelled_out(word)
    if suffix and (parts := _with_suffix(words, suffix)):
        return ", ".join(parts)
    if _has_small_half(words[:-1]) and not suffix:
        return ", ".join(_surname_and_given(words))
    if suffix or words == typed:
        return name
    return " ".join(words)


def _initials_last(name: str) -> str:
    """Scopus's sole author "Novak J.A." as "Novak, J.A.", or "". Among names of other forms it is left as typed."""
    if "," in name or may_be_organization(name):
        return ""
    words = split_words(name)
    count = len(words)
    while count and is_initials(words[count - 1]):
        count -= 1
    surname, initials = words[:count], words[count:]
    run = "".join(initials)
    if not surname or "." not in run or any(map(is_initials, surname)):
        return ""
    if run.replace(".", "") in LEGAL_FORMS | {"UK", "US", "USA"}:
        return ""
    return f"{' '.join(surname)}, {' '.join(initials)}"


def _with_suffix(words: list[str], suffix: str) -> list[str]:
    """The parts of "Carl T. Novak" and "Jr.". Nothing if the words are a surname alone."""
    surname, given = _surname_and_given(words)
    if not given or is_particle(words[0]) or is_initials(words[-1]):
        return []
    # A numeral stays beside the surname, where it is cited and where no style puts a comma before it.
    if suffix in _NUMERALS:
        *particles, family = split_words(surname)
        return [" ".join([given, *particles, f"{{{family} {suffix}}}"])]
    return [surname, suffix, given]


def _has_small_half(words: list[str]) -> bool:
    """BibTeX takes the "ting" of "Yu-ting Chen" for a particle. In "Ann Smith-van Berg" it is right."""
    if not words or letters(words[0])[:1].islower():
        return False
    for index, word in enumerate(words):
        first, _, second = letters(word).partition("-")
        if first[:1].isupper() and second[:1].islower() and (index == 0 or not is_particle(second)):
            return True
    return False


def _surname_and_given(words: list[str]) -> tuple[str, str]:
    """The surname starts at the first word in lower case, or is the last word."""
    start = len(words) - 1
    for index, word in enumerate(words):
        if letters(word)[:1].islower():
            start = index
            break
    return " ".join(words[start:]), " ".join(words[:start])
