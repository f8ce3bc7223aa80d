"""Single names whose parts BibTeX would take for other parts."""

from bibplug.bib.forgiving.repairs.names.initials import SHORT_GIVEN_NAMES, is_no_word, spelled_out, with_stops
from bibplug.bib.forgiving.repairs.names.parts import (
    given_names,
    is_capitals,
    is_initials,
    is_organization,
    is_particle,
    is_plain,
    is_suffix,
    letters,
    may_be_organization,
    split,
    split_commas,
    split_words,
    with_given_names,
)
from bibplug.bib.forgiving.standard import words as word_set
from bibplug.patterns import lazy

_AFTER_A_COMPANY = word_set("Inc Inc. Incorporated Ltd Ltd. Limited LLC GmbH Corp. plc")
_NUMERALS = word_set("II III IV")
# After these, "da" or "bin" is the end of a given name.
_EAST_ASIAN = word_set(
    "Chen Gao Guo He Hu Huang Kim Lee Li Lin Liu Luo Ma Park Sun Wang Wu Xu Yang Zhang Zhao Zhou Zhu"
)
_HYPHEN = lazy(r"[{}]|(?<!\\)-")


def mend_names(names: list[str]) -> list[str]:
    """Each name of a list in a form that BibTeX reads as it was meant."""
    unusual = {name for name in names if not is_plain(name)}
    # Where one name is surely typed so, as "JP Moreau" is, the "MA" of another is initials too.
    given = [word for name in unusual for word in given_names(name)]
    runs_initials = any(len(word) == 2 and is_capitals(word) and is_no_word(word) for word in given)
    mended = [_mend(name, runs_initials) if name in unusual else name for name in names]
    has_new_stops = "".join(mended).count(".") > "".join(names).count(".")
    return [with_given_names(name, with_stops) for name in mended] if has_new_stops else mended


def _mend(name: str, runs_initials: bool) -> str:
    parts = split_commas(name)
    if not all(parts) or len(parts) > 3:
        return name
    words = split_words(name)
    is_company = len(parts) > 1 and parts[-1] in _AFTER_A_COMPANY
    is_body = len(parts) == 1 and len(words) > 1 and is_organization(name)
    if is_company or is_body or "\\&" in words:  # Whatever a name with "&" is, it is not one person
        return f"{{{name}}}"
    name = with_given_names(name, lambda word: word.replace("{-}", "-"))  # DBLP's braces would hide an initial
    parts = split_commas(name)
    surname, *rest = _mend_inverted(parts, runs_initials) if len(parts) > 1 else _mend_direct(name, runs_initials)
    mended = [_with_hyphens(surname), *rest]
    return name if mended == parts else ", ".join(mended)


def _with_hyphens(surname: str) -> str:
    """BibTeX takes the "al" of "al-Marwi" for a particle, and drops the hyphen. In braces it is no particle."""
    if "-" not in surname:
        return surname
    *leading, last = split(surname, _HYPHEN)
    halves = []
    for half, following in zip(leading, [*leading[1:], last], strict=False):
        *before, word = split_words(half) or [""]
        # A hyphen inside a row of particles is safe.
        is_exposed = _is_small(word) and not (_is_small(following) and " " in following)
        halves.append(" ".join([*before, f"{{{word}}}"]) if is_exposed else half)
    return "-".join([*halves, last]) if halves != leading else surname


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
    if particles := _trailing_particles(surname, words):
        del words[-len(particles) :]
        surname = " ".join([*particles, surname]).replace("' ", "'")
    # Beside a surname that has small letters, capitals are not just emphasis.
    is_likely = runs_initials or not letters(surname).isupper()
    if not is_capitals(surname.rpartition(" ")[2]) or letters(surname).isupper():  # Not "Wei LI, Bo WU"
        words = [spelled_out(word) if _is_run_of_initials(word, is_likely) else word for word in words]
    return [surname, *suffix, given if words == typed else " ".join(words)]


def _trailing_particles(surname: str, given: list[str]) -> list[str]:
    """Zotero and Mendeley write "Tolk, Sanne van der", and a style would cut those to initials."""
    start = len(given)
    while start and given[start - 1].islower():
        start -= 1
    if start in (0, len(given)) or surname in _EAST_ASIAN:
        return []
    return given[start:] if is_particle(given[start]) or given[start] == "d'" else []


def _is_run_of_initials(word: str, is_likely: bool) -> bool:
    """Of a word among the given names. Where initials are likely, they may also spell a word, as "PAM" does."""
    if not is_capitals(word):
        return False
    capitals = word.removesuffix(".")
    return is_no_word(word) or (is_likely and len(capitals) < 4 and capitals not in SHORT_GIVEN_NAMES)


def _mend_direct(name: str, runs_initials: bool) -> list[str]:
    """The parts of a name that has no comma."""
    typed = split_words(name)
    if len(typed) < 2 or may_be_organization(name):
        return [name]
    words = typed.copy()
    suffix = words.pop() if len(words) > 2 and is_suffix(words[-1]) else ""
    for index, word in enumerate(words[:-1]):
        if index == 0 and len(word) > 2 and not runs_initials:
            continue  # As likely "NHS England" as "JRR Tolkien"
        if _is_run_of_initials(word, is_likely=runs_initials and index == 0):
            words[index] = spelled_out(word)
    if suffix:
        return _with_suffix(words, suffix) or [name]
    # BibTeX takes the "ting" of "Yu-ting Chen" for a particle, unless the name has a comma.
    halves = [split(word, _HYPHEN) for word in words[:-1]]
    if not _is_small(words[0]) and any(len(each) > 1 and any(map(_is_small, each)) for each in halves):
        return list(_surname_and_given(words))
    return [name if words == typed else " ".join(words)]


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


def _surname_and_given(words: list[str]) -> tuple[str, str]:
    """The surname starts at the first word in lower case or like "Smith-van", or is the last word."""
    start = len(words) - 1
    for index, word in enumerate(words):
        _, _, second_half = word.partition("-")
        if _is_small(word) or (index and second_half.islower() and is_particle(second_half)):
            start = index
            break
    return " ".join(words[start:]), " ".join(words[:start])


def _is_small(word: str) -> bool:
    return letters(word)[:1].islower()
