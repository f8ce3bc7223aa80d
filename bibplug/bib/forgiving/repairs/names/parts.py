"""The pieces of a list of names, and what each can be told to be by itself."""

import re
from collections.abc import Callable

from bibplug.bib.forgiving.repairs import accents
from bibplug.bib.forgiving.standard import words
from bibplug.bib.grammar import is_balanced
from bibplug.patterns import lazy

_AND = lazy(r"(?i)[{}]|(?<![^ ])and(?![^ ])")
_COMMA = lazy(r"[{}]|(?<!\\),")
_SPACE = lazy(r"[{}]|(?<!\\)[ ~]")
_SPECIAL_GROUP = lazy(r"\{\\(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\}){1,40}+\}")
_SUFFIX = lazy(r"\{?(?:[JS]n?r\.?|II|III|IV|Ph\.?D\.?|2nd|3rd|[4-9]th)\}?")
# "A.", "J.-P.", "A.B" and "Yu.Zh.", with A for any capital and a for any small letter.
_DOTTED_INITIALS = lazy(r"(?:Aa?\.-?|A-){0,5}(?:A\.?|(?<=-)a\.|(?<=[.-])Aa\.)")
_SMALL_LETTERS = r"""(?:[a-zß-ÿ]++|\{\\[`'^"][a-z]\}){1,9}"""
_WORD = f"(?>[A-ZÀ-Þ]{_SMALL_LETTERS}(?:-?[A-Z][a-z]++)?)"
_GIVEN = rf"(?>{_WORD}|[A-Z](?:\.(?:-[A-Z]\.)?)?)"
_IN_BRACES = r"\{[A-Z][A-Za-z -]*+\}"
_PLAIN = lazy(
    r"(?!\{?Others)"
    rf"(?:{_GIVEN}[ ~]){{0,4}}(?:{_WORD}|{_IN_BRACES})|(?:{_WORD}|{_IN_BRACES}),(?:[ ~]{_GIVEN}){{1,4}}|others"
)

#: Forms of company that stand last in its name, without their full stops.
LEGAL_FORMS = words("AB AG ASA AS BV CO GMBH INC KG KK LLC LLP LP LTD NV OY PLC SA SAS SE SL SPA SRL")
# Words that are in no person's name.
_ORGANIZATION_WORDS = words("""
    academy administration agency alliance association authority authors collaboration collaborators commission
    committee community consortium contributors corporation department developers division facility federation
    foundation gmbh government group inc initiative institut institute institution international investigators
    laboratories laboratory labs library llc ltd ministry network observatory organisation organization partnership
    program programme project research services society software survey systems team technologies university
""")
# Words that suggest an organization, but are also surnames or stand in names such as "Pliny the Elder".
_DOUBTFUL_WORDS = words("board bureau college company council for force nations office on the union")
_NOT_PLAIN = _ORGANIZATION_WORDS | words("and et jr jnr sr snr corp incorporated limited")
_PARTICLES = words("af al bin da das de del della den der di do dos du el ibn la le op ten ter van vom von y zu zur")


def is_plain(name: str) -> bool:
    """Whether a name is only words and initials in one of BibTeX's forms. Most are, and no repair need look at them."""
    return bool(_PLAIN.fullmatch(name)) and _NOT_PLAIN.isdisjoint(name.lower().replace("~", " ").split())


def split(text: str, separator: re.Pattern[str]) -> list[str]:
    """The pieces between the separators that stand outside braces. The pattern also matches each brace."""
    if "{" not in text and "}" not in text:
        return [piece.strip() for piece in separator.split(text)]
    pieces, depth, start = [], 0, 0
    for found in separator.finditer(text):
        if found[0] == "{":
            depth += 1
        elif found[0] == "}":
            depth -= 1
        elif not depth:
            pieces.append(text[start : found.start()].strip())
            start = found.end()
    return [*pieces, text[start:].strip()]


def split_names(text: str) -> list[str]:
    """What stands between one "and" and the next."""
    return split(text, _AND)


def split_commas(name: str) -> list[str]:
    return split(name, _COMMA) if "," in name else [name]


def split_words(name: str) -> list[str]:
    return [word for word in split(name, _SPACE) if word]


def given_names(name: str) -> list[str]:
    """The words after the last comma, or else all but the last word."""
    *surname, given = split_commas(name)
    return split_words(given) if surname else split_words(given)[:-1]


def with_given_names(name: str, change: Callable[[str], str]) -> str:
    """The name with a change to each of those words."""
    typed = given_names(name)
    changed = list(map(change, typed))
    if changed == typed:
        return name
    *surname, given = split_commas(name)
    return ", ".join([*surname, " ".join(changed + split_words(given)[len(typed) :])])


def is_one_group(text: str) -> bool:
    """Whether braces enclose all of the text."""
    return text.startswith("{") and text.endswith("}") and is_balanced(text[1:-1])


def letters(word: str) -> str:
    """The word with each of TeX's accented letters as one character."""
    if "\\" not in word:
        return word
    return _SPECIAL_GROUP.sub(lambda found: accents.in_braces(found[0]) or found[0], word)


def is_suffix(word: str) -> bool:
    """Whether this is "Jr.", "III" or the like."""
    return bool(_SUFFIX.fullmatch(word))


def is_particle(word: str) -> bool:
    """Whether this is "van", "De" or the like."""
    return word.lower() in _PARTICLES


def is_initials(word: str) -> bool:
    """Whether a word can be nothing but initials: "A", "A.B.", "J-P". Not "AB"."""
    word = letters(word)
    if len(word) > 18:
        return False
    return bool(_DOTTED_INITIALS.fullmatch("".join(map(_case_of, word))))


def is_capitals(word: str) -> bool:
    """Whether a word is two to four capitals, which may be initials, a short name or an acronym."""
    word = word.removesuffix(".")
    return 2 <= len(word) <= 4 and word.isalpha() and word.isupper()


def is_organization(name: str) -> bool:
    """Whether some word outside braces belongs in no person's name."""
    return not _ORGANIZATION_WORDS.isdisjoint(word.strip(".,()") for word in split_words(name.lower()))


def may_be_organization(name: str) -> bool:
    """Also true of "US Census Bureau", but not of "J.P. Bureau"."""
    name_words = split_words(name)
    is_doubtful = len(name_words) > 2 and not is_initials(name_words[1]) and "," not in name
    return is_organization(name) or (is_doubtful and any(word.lower() in _DOUBTFUL_WORDS for word in name_words[1:]))


def _case_of(character: str) -> str:
    if character.isupper():
        return "A"
    return "a" if character.islower() else character
