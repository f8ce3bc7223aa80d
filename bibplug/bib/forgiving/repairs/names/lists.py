"""Where one name ends and the next starts, in a list that does not put "and" between them all."""

import re

from bibplug.bib.forgiving.repairs.names.east_asian import east_asian_names
from bibplug.bib.forgiving.repairs.names.initials import is_no_word, space_initials, spelled_out
from bibplug.bib.forgiving.repairs.names.parts import (
    LEGAL_FORMS,
    is_capitals,
    is_initials,
    is_one_group,
    is_organization,
    is_particle,
    is_plain,
    is_suffix,
    may_be_organization,
    split,
    split_commas,
    split_names,
    split_words,
)
from bibplug.patterns import lazy

_ET_AL = lazy(r"(?i)(?:[,;]? |\A)(?:et\.?[ ~]al\.?|(?:\\emph|\\textit)?\{(?:\\em |\\it )?et\.?[ ~]al\.?\}\.?),?\Z")
_OTHERS = lazy(r"(?i)\{*(?:(?:and )?others|al\.?, et)\.?\}*[.,]?")
_PUNCTUATION = lazy(r"[{}]|(?<!\\)[,;]| \\& ")
_SEMICOLON = lazy(r"[{}]|(?<!\\);")
_AMPERSAND = lazy(r"[{}]| \\& ")
_KEYED = lazy(r'"?\s*([a-z-]+)\s*=\s*(.*?)"?')

_COMMAS = 'has names that are separated by commas and not by "and"'
_OTHER_MARKS = 'has names that are not separated by "and"'


def separate(typed: list[str]) -> tuple[list[str], str]:
    """The names in the pieces between a list's "and"s, and what was wrong with them, or ""."""
    typed = _without_outer_braces(typed)
    is_cut_short = len(typed) > 1 and bool(_OTHERS.fullmatch(typed[-1]))
    if is_cut_short:
        typed = typed[:-1]
    elif (et_al := _find_et_al(typed[-1])) and (et_al.start() or len(typed) > 1):
        is_cut_short = True
        typed = [name for name in (*typed[:-1], typed[-1][: et_al.start()]) if name]
    ending = ["others"] if is_cut_short else []
    if names := _surnames_first(typed, is_cut_short):
        return names + ending, ""
    first_slip = ""
    for piece, following in zip(typed, [*typed[1:], ""], strict=False):
        found, slip = _names_in(piece, following)
        names += found
        first_slip = first_slip or slip
    return names + ending, first_slip


def _find_et_al(name: str) -> re.Match[str] | None:
    return _ET_AL.search(name) if "al" in name[-6:].lower() else None


def _without_outer_braces(typed: list[str]) -> list[str]:
    """Web of Science puts a second pair round every field, which would make one name of a whole list."""
    if len(typed) > 1 or " and " not in typed[0] or not is_one_group(typed[0]):
        return typed
    names = split_names(typed[0][1:-1])
    for name in names:
        parts = split_commas(name)
        is_person = len(parts) > 1 and all(parts) and not is_organization(name)
        if not is_person and name != "others":
            return typed
    return names


def _surnames_first(typed: list[str], is_cut_short: bool) -> list[str]:
    """The names of PubMed's "Novak JA, Berg B" or Scopus's "Novak J.A., Berg B.". Nothing for any other list.

    "Wei LI and Bo WU" and "Siemens AG and Airbus SAS" have the same shape, and are left alone.
    """
    if not typed or is_plain(typed[0]):
        return []
    pieces = _join_suffixes([piece for piece in split(", ".join(typed), _PUNCTUATION) if piece])
    # A sole name needs full stops, as in "Novak J.A.", since "Smith JA" has two readings.
    is_alone = len(pieces) + is_cut_short < 2
    if is_alone and ("," in typed[0] or may_be_organization(typed[0]) or "." not in typed[0].rpartition(" ")[2]):
        return []
    has_commas = len(pieces) > len(typed) or is_cut_short
    names = []
    runs = []
    for piece in pieces:
        if is_organization(piece) or is_one_group(piece):
            names.append(piece if is_one_group(piece) else f"{{{piece}}}")
            continue
        surname, initials, suffix = _surname_and_initials(piece)
        if not surname:
            return []
        given = " ".join(map(spelled_out, initials))
        names.append(", ".join(filter(None, (surname, suffix, given))))
        runs.append("".join(initials))
    are_most_persons = 2 * len(runs) > len(pieces)
    return names if are_most_persons and _are_initials(runs, has_commas) else []


def _surname_and_initials(piece: str) -> tuple[str, list[str], str]:
    """The parts of "van Berg JA Jr". The surname is empty if the piece has some other form."""
    words = split_words(piece)
    suffix = words.pop() if len(words) > 2 and is_suffix(words[-1]) else ""
    initials = [words.pop()] if words and is_capitals(words[-1]) else []
    while words and is_initials(words[-1]):
        initials.insert(0, words.pop())
    if not initials or any(map(is_initials, words)):
        return "", [], ""
    return " ".join(words), initials, suffix


def _are_initials(runs: list[str], has_commas: bool) -> bool:
    """Of the capitals that end each name. With commas BibTeX's reading makes no sense, so less will do."""
    companies = [run for run in runs if run.replace(".", "") in LEGAL_FORMS | {"UK", "US", "USA"}]
    words = [run for run in runs if run not in companies and is_capitals(run) and not is_no_word(run)]
    if has_commas:
        return len(companies) < len(runs) and len(words) < len(runs)
    numerals = [run for run in runs if run in ("I", "V", "X")]  # As in "Malcolm X and Charles V"
    return 2 * (len(companies) + len(words) + len(numerals)) <= len(runs)


def _names_in(piece: str, following: str) -> tuple[list[str], str]:
    """The names in what stands between one "and" and the next."""
    if not piece.strip(", "):
        return [], "has an empty name"
    if names := east_asian_names(piece):
        return names, ""
    if "=" in piece and (extended := _extended(piece)):
        return [extended], ""
    several = _by_other_marks(piece) if ";" in piece or "&" in piece else [piece]
    if several == [piece]:
        return _by_commas(piece, following)
    for one, after in zip(several, [*several[1:], following], strict=False):
        names += _by_commas(one, after)[0]
    return names, _OTHER_MARKS


def _by_other_marks(piece: str) -> list[str]:
    """Split at ";", and at an "&" that is not part of a name such as "Johnson & Johnson"."""
    pieces = []
    for between_semicolons in filter(None, split(piece, _SEMICOLON)):
        *sides, last = split(between_semicolons, _AMPERSAND)
        if sides and all(map(_is_whole_person, (*sides, last))):
            # Such a list is prose, in which "Ann Lee, Bo Wu" is two people.
            pieces += [f"{side}," for side in sides]
            pieces.append(last)
        else:
            pieces.append(between_semicolons)
    return pieces


def _is_whole_person(text: str) -> bool:
    words = _words(text)
    return len(words) > 1 and "of" not in words and not may_be_organization(text)


def _by_commas(piece: str, following: str) -> tuple[list[str], str]:
    typed = split_commas(piece)
    if len(typed) == 1:
        return [piece], ""
    parts = [part for part in typed if part]
    # The comma of "Ann Lee, Bo Wu, and Cy Xu".
    is_serial = not typed[-1] and bool(following) and len(split_commas(following)) == 1
    items = _join_suffixes(parts)
    if _is_list(items, is_serial):
        return _group_parts(items), _COMMAS
    if not (typed[0] and typed[-1]) or len(typed) > 3:
        name = ", ".join(parts if len(parts) <= 3 else items)
        return [name] if name else [], "has an extra comma"
    return [piece], ""


def _join_suffixes(parts: list[str]) -> list[str]:
    """A "Jr." between commas belongs to what stands before it."""
    items: list[str] = []
    for part in parts:
        if items and is_suffix(part):
            items[-1] += f" {part}"
        else:
            items.append(part)
    return items


def _is_list(items: list[str], is_serial: bool) -> bool:
    """Whether the parts between commas are more than one name. Two may be "Brinch Hansen, Per Olaf"."""
    if len(items) < 2:
        return False
    if len(items) > 3:
        return True
    if len(items) == 3:
        is_inverted_then_direct = _is_only_initials(items[1]) and _has_initial(items[2])
        return is_serial or is_inverted_then_direct or all(map(_is_whole_name, items))
    first, second = items
    if not _is_whole_name(first) or not _is_whole_name(second):
        return False
    if _has_initial(first) and (_has_initial(second) or is_initials(_words(first)[0])):
        return True
    return is_serial


def _words(part: str) -> list[str]:
    """An initial that runs into its surname, as in "B.Wu", is a word of its own."""
    return split_words(space_initials(part))


def _is_whole_name(part: str) -> bool:
    """Whether this could be a given name and a surname."""
    words = [word for word in _words(part) if not is_suffix(word)]
    if len(words) < 2 or is_initials(words[-1]):
        return False
    # "Di", "Al" and "Le" are given names too.
    return not (is_particle(words[0]) and (words[0].islower() or len(words[0]) > 2 or words[0] == "De"))


def _has_initial(part: str) -> bool:
    return _is_whole_name(part) and any(map(is_initials, _words(part)))


def _is_only_initials(part: str) -> bool:
    words = split_words(part)
    return all(is_initials(word) or is_capitals(word) or is_suffix(word) for word in words)


def _group_parts(items: list[str]) -> list[str]:
    """The names in "Ann Lee, Bo Wu", in "Lee, A., Wu, B." and in "Lee, Ann, Bo Wu"."""
    if len(items) % 2 and not any(len(_words(item)) > 1 or _is_only_initials(item) for item in items):
        return items  # Surnames alone
    surnames = items[::2]
    all_in_pairs = len(items) % 2 == 0 and 2 * sum(map(_is_whole_name, surnames)) < len(surnames)
    names = []
    waiting = items[::-1]
    while waiting:
        name = waiting.pop()
        if waiting and _is_given_name(waiting[-1], name, all_in_pairs):
            name += f", {waiting.pop()}"
        names.append(name)
    return names


def _is_given_name(part: str, previous: str, all_in_pairs: bool) -> bool:
    if _is_only_initials(part):
        return True
    if _has_initial(previous) or is_one_group(previous):
        return False
    return all_in_pairs or not (_is_whole_name(previous) or _is_whole_name(part))


def _extended(piece: str) -> str:
    """A name from biblatex's ``family=Berg, given=Jan, prefix=van``, or ""."""
    parts = {}
    for part in split_commas(piece):
        keyed = _KEYED.fullmatch(part)
        if not keyed:
            return ""
        parts[keyed[1]] = keyed[2]
    family = parts.get("family", "")
    given = parts.get("given") or parts.get("given-i", "")
    if not family:
        return given and f"{{{given}}}"
    if names := east_asian_names(f"{family}, {given}"):
        return names[0]
    if " " in family and family[0] != "\\" and (not given or family[0].islower() or " and " in family):
        family = f"{{{family}}}"
    surname = f"{parts.get('prefix', '')} {family}".strip()
    return ", ".join(filter(None, (surname, given and parts.get("suffix"), given)))
