"""Braces for the capitals of a title that a style must not lower.

Only capitals go into braces, never whole words, so a style still sorts a title, and sets it in upper case, as before.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from bibplug.bib.forgiving.repairs import accents
from bibplug.bib.forgiving.standard import is_english
from bibplug.bib.forgiving.standard import words as word_set
from bibplug.bst.braces import top_level
from bibplug.patterns import lazy
from bibplug.settings import TitleCase

#: The fields that say what language a title is in, best first.
LANGUAGE_FIELDS = ("langid", "hyphenation", "language")

# Title Case leaves these in lower case, so they are no sign of a title in sentence case.
_MINOR_WORDS = word_set("""
    a about above across after against along among amongst an and are around as at before behind below between beyond
    but by despite during for from in inside into is its like near nor not of off on onto or out over per since than
    that the their through throughout to toward towards under until up upon using versus via vs when where which with
    within without yet based der del des van von hoc initio novo posteriori priori silico situ vitro vivo
""")
# Title Case hides which words are names. These are common in the titles of papers, and never anything else.
_PROPER_NOUNS = word_set("""
    alzheimer banach bayes bayesian bernoulli bessel boltzmann boolean bose brownian carlo cartesian cauchy chebyshev
    coulomb crohn dirac dirichlet doppler einstein euclidean euler eulerian fermi feynman fock fourier galerkin gauss
    gaussian gibbs hamiltonian hartree hermitian hessian higgs hilbert hubbard hubble ising jacobi jacobian kalman
    krylov kutta lagrange lagrangian langevin laplace laplacian lyapunov markov markovian maxwell monte navier newtonian
    pareto parkinson planck poisson raman rayleigh reynolds riemann riemannian runge schrödinger stein stokes turing
    voronoi wasserstein wiener fortran haskell julia linux python unix
    africa african america american antarctic antarctica asia asian atlantic australia australian british chinese
    english europe european french greenland india indian japanese mediterranean spanish jupiter saturn venus
    january february april june july september october november december iax ibc ibn icn
""")
# Any other word of two letters is a symbol or a name: Fe, Ia, Xa, Wu.
_SHORT_WORDS = word_set("""
    ab ad al am an as at au be bi by co da de di do du el en et ex go he if il im in is it la le me my no of oh on or
    re so to um un up us vs we zu
""")
_ABBREVIATIONS = word_set("al approx ca cf co dr etc fig inc mr mrs no prof sp spp st var vol vs")
# An underscore stands in the mask for what braces or TeX hide.
_WORD = lazy(r"\w+(?:['’]\w+)*")
_TEX = lazy(r"\\(?:[A-Za-z]+|[^ ,;&])|\$[^$]*\$")
# How a group starts if it holds text: with a font or a box, if not with an accented letter.
_TEXT_GROUP = (
    r"\{(?:\\(?:em|emph|it|sl|bf|sc|tt|rm|sf|[hm]box|relax|text(?:[a-z]{2}|su[a-z]+)?|[a-z]{2}(?:shape|series|family))"
    r"(?![A-Za-z]))"
)
_VERBATIM = r"\$|\\(?:ensuremath|ce|url|href|cite)(?![A-Za-z])"
_NUMBER_FOLLOWS = lazy(r"-\d|\+\+|\*")


class _Word(NamedTuple):
    text: str
    start: int
    #: What stands between the word before and this one.
    gap: str
    previous: str


def protected_title(fields: Mapping[str, str], title_case: TitleCase, name: str = "title") -> str:
    """An entry's title, or another of its fields, with braces round the capitals that ``title_case`` spares."""
    title = fields.get(name, "")
    if title_case is TitleCase.STYLE or title[1:] == title[1:].lower():
        return title
    parts = top_level(title)
    mask = _mask(parts)
    if mask[1:] == mask[1:].lower() and "{\\" not in title:
        return title
    language = next(filter(None, map(fields.get, LANGUAGE_FIELDS)), "")
    keeps_all = title_case is TitleCase.KEEP or (language and not is_english(language))
    spared = [(0, len(mask))] if keeps_all else list(_meant(mask))
    return _with_braces(parts, mask, spared) if spared or "{\\" in title else title


def _mask(parts: list[str]) -> str:
    """The title's own length, with each accented letter as one character, and the rest of its TeX as underscores."""
    masked = []
    for index, part in enumerate(parts):
        masked.append(accents.in_braces(part).ljust(len(part), "_") if index % 2 else part)
    mask = "".join(masked)
    return _TEX.sub(lambda tex: "_" * len(tex[0]), mask) if "\\" in mask or "$" in mask else mask


def _meant(mask: str) -> Iterator[tuple[int, int]]:
    """The start and end of each stretch whose capitals the author plainly meant."""
    words = _words(mask)
    if _is_in_sentence_case(words):
        yield 0, len(mask)
        return
    is_all_capitals = _is_all_capitals(words)
    for word in words:
        if word.text.islower():
            continue
        end = word.start + len(word.text)
        if is_all_capitals and word.text.isalpha() and word.text.isupper() and len(word.text) > 1:
            is_name = False
        else:
            is_name = _is_name(word, mask[end : end + 2])
        if is_name:
            yield word.start, end
        elif _starts_a_sentence(word) or _is_proper_noun(word.text):
            yield word.start, word.start + 1


def _words(mask: str) -> list[_Word]:
    words = []
    end, previous = 0, ""
    for found in _WORD.finditer(mask):
        words.append(_Word(found[0], found.start(), mask[end : found.start()], previous))
        end, previous = found.end(), found[0]
    return words


def _is_in_sentence_case(words: list[_Word]) -> bool:
    """Whether the words that Title Case would capitalise are in lower case, but for a few names."""
    telling = [word.text for word in words if _tells_the_case(word)]
    lower = sum(text.islower() for text in telling)
    if not lower:
        return False
    # "Monte Carlo methods for Markov chains" has more names than other words. Title Case never ends in lower case.
    return telling[-1].islower() or 3 * lower >= len(telling) - lower


def _tells_the_case(word: _Word) -> bool:
    text = word.text
    if len(text) < 3 or text[0] == "_" or not word.previous or text.lower() in _MINOR_WORDS:
        return False
    # Either case is usual after a hyphen, and at the start of a subtitle.
    if not word.gap.endswith((" ", " (", "~")) or ":" in word.gap or _starts_a_sentence(word):
        return False
    return text[1:].islower() and text.replace("_", "").replace("'", "").isalpha()


def _is_all_capitals(words: list[_Word]) -> bool:
    """One word alone, such as LAPACK, is more likely a name. A stray "pH" or "of" changes nothing."""
    spelled = [word.text for word in words if len(word.text) > 1 and word.text.isalpha()]
    capitals = sum(text.isupper() for text in spelled)
    has_ordinary_word = any(len(text) > 3 and text[1:].islower() for text in spelled)
    return capitals > 1 and capitals > 2 * (len(spelled) - capitals) and not has_ordinary_word


def _is_name(word: _Word, following: str) -> bool:
    """RNA, scTool, 3D, Cas9, Sentinel-1, R."""
    text = word.text
    if text == "A":  # The article of "Towards A Theory", unlike "Vitamin A".
        return not (word.previous.lower() in _MINOR_WORDS and following[:1] == " " and following[1:].isalpha())
    if len(text) == 1 or text[1:] != text[1:].lower() or text[1:] in ("'s", "’s"):
        return True
    return text[0].isupper() and (any(map(str.isdigit, text)) or bool(_NUMBER_FOLLOWS.match(following)))


def _is_proper_noun(text: str) -> bool:
    word = text.replace("_", "").lower().removesuffix("'s").removesuffix("’s")
    return word in _PROPER_NOUNS or (len(text) == len(word) == 2 and word.isascii() and word not in _SHORT_WORDS)


def _starts_a_sentence(word: _Word) -> bool:
    if word.gap == " ":
        return False
    if word.gap and not word.previous:  # BibTeX spares only the first character, which may be a quotation mark.
        return True
    if any(mark in word.gap for mark in ("?", "!", " - ", " -- ", " – ", "---", "—")):
        return True
    is_initial = len(word.previous) == 1 and word.previous.isalpha() and word.previous not in "IVX"
    return ". " in word.gap and not is_initial and word.previous.lower() not in _ABBREVIATIONS


def _with_braces(parts: list[str], mask: str, spared: list[tuple[int, int]]) -> str:
    keeps = [False] * len(mask)
    for start, end in spared:
        keeps[start:end] = map(str.isupper, mask[start:end])
    # Styles keep the first letter anyway, and look there for a "The " to leave out when they sort.
    if not any(keeps[1:2]):
        keeps[0] = False
    pieces = []
    start = 0
    for index, part in enumerate(parts):
        own = keeps[start : start + len(part)]
        pieces.append(_protected_group(part, own[0]) if index % 2 else _protected_text(part, own))
        start += len(part)
    return "".join(pieces)


def _protected_text(text: str, keeps: list[bool]) -> str:
    pieces: list[str] = []
    end = 0
    for run in re.finditer(b"\1+", bytes(keeps)):
        pieces += text[end : run.start()], "{", text[run.start() : run.end()], "}"
        end = run.end()
    return "".join(pieces) + text[end:]


def _protected_group(group: str, is_kept_letter: bool) -> str:
    """BibTeX lowers what is in a group that starts with a backslash, such as ``{\\"U}`` or ``{\\it Drosophila}``."""
    if is_kept_letter:
        return f"{{{accents.in_braces(group)}}}"
    if not group.startswith("{\\") or accents.in_braces(group) or group.islower():
        return group
    if re.search(_VERBATIM, group):
        return f"{{{group}}}"
    if not (re.match(_TEXT_GROUP, group) or accents.ONE_LETTER.match(group, 1)):
        return group
    # A second pair of braces would put the "it" of the command into the key for sorting.
    return re.sub(rf"({accents.LETTER})|\\[A-Za-z]+|\w", _made_capital, group)


def _made_capital(found: re.Match[str]) -> str:
    letter = accents.to_unicode(found[1]) if found[1] else found[0]
    return f"\\MakeUppercase{{{found[0]}}}" if letter[0].isupper() else found[0]
