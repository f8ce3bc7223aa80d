"""From a registry's BibTeX to an entry that is fit for a .bib file, and that needs none of our repairs."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from itertools import chain, count
from string import ascii_lowercase

from pylatexenc.latexencode import UnicodeToLatexEncoder

from bibplug.bib.forgiving.database import Database
from bibplug.bib.forgiving.repairs import accents, repair
from bibplug.bib.forgiving.scanner import balance
from bibplug.bib.forgiving.standard import STANDARD, words
from bibplug.bib.model import BibFile, Entry
from bibplug.citing.works.capitals import protected_title
from bibplug.citing.works.identifiers import identifier
from bibplug.citing.works.works import Works
from bibplug.fetching.model import FetchError
from bibplug.fetching.resolver import Resolver
from bibplug.settings import Settings, TitleCase

ARXIV_DOI = "10.48550/arXiv."
# The fields that are kept, in this order. A registry's ``url`` leads where the DOI does.
_FIELDS = """author editor title booktitle journal howpublished type school institution organization publisher address
    edition series volume number chapter pages month year note isbn eprint archiveprefix doi"""
_SMALL_WORDS = words("a an the on of in to for and from with at by is are der die das ein eine le la les el")
_WORD_WITH_BRACES = re.compile(r"(?<![\\\w{}^])(?:[^\W_]*+\{[^\W_]++\})++[^\W_]*+")
# LaTeX would print "~5 nm" without its tilde, and "<" as "¡". The first two choices pass over commands and formulas.
_SIGN = re.compile(r"\\.|\$[^$]*\$|[<>]|(?<![^\s(])~")
_SIGN_AS_TEX = {"<": r"{\textless}", ">": r"{\textgreater}", "~": r"{\textasciitilde}"}
_NOT_ASCII = re.compile(r"[^\0-\x7f]")
_ENCODER = UnicodeToLatexEncoder(replacement_latex_protection="braces-all", unknown_char_warning=False)


def fetch_entry(resolver: Resolver, doi: str, is_taken: Callable[[str], object]) -> Entry:
    """The work with this DOI, under a key that is not taken. Raises FetchError."""
    database = Database([BibFile("", resolver.bibtex(doi))])
    if len(database.keys) != 1:
        raise FetchError("the reply is not one entry")
    (key,) = database.keys
    (entry,) = database.read(STANDARD, [key], lambda _: None).entries
    kind, fields = entry.type if entry.type in STANDARD.types else "misc", dict(entry.fields)
    if not (fields.get("title") or fields.get("author")):
        raise FetchError("its entry has neither title nor author")

    # A DOI can be an alias of another, and the entry must be found by the one that is cited.
    if identifier(fields.get("doi", "")) != identifier(doi):
        fields["doi"] = balance(doi)
    fields["isbn"] = database.field(key, "isbn") or ""
    if doi.startswith(ARXIV_DOI):
        kind = "misc"
        fields |= _arxiv_fields(doi)
    elif kind == "article":
        fields.pop("publisher", None)
        fields |= _missing_from_article(resolver, doi, fields.get("pages"), database.field(key, "journal"))
    new_key = _new_key(Works(database, Settings(), lambda _: None), key, is_taken)
    return entry._replace(type=kind, key=new_key, fields=_fit_for_bibtex(fields))


def _arxiv_fields(doi: str) -> dict[str, str]:
    """BibTeX's standard styles print ``howpublished``, and newer ones link ``eprint``."""
    number = doi.removeprefix(ARXIV_DOI)
    dropped = {"journal": "", "publisher": ""}
    return dropped | {"howpublished": f"arXiv:{number}", "eprint": number, "archiveprefix": "arXiv", "doi": doi}


def _missing_from_article(resolver: Resolver, doi: str, pages: str | None, journal: str | None) -> dict[str, str]:
    """Crossref's BibTeX leaves out an article's number, and the server that holds a preprint. Its JSON has both."""
    if pages and journal:
        return {}
    record, missing = resolver.csl_record(doi), {}
    if not pages and isinstance(number := record.get("article-number"), str | int):
        missing["pages"] = str(number)
    match record.get("institution"):
        case [{"name": str(server)}, *_] | {"name": str(server)} if not journal:
            missing["journal"] = server
    return {name: repair(name, balance(text))[0] for name, text in missing.items()}


def _fit_for_bibtex(fields: dict[str, str]) -> dict[str, str]:
    """The fields that are kept, spelled so that BibTeX and LaTeX print what the registry meant."""
    kept = {name: fields[name] for name in _FIELDS.split() if fields.get(name)}
    if "title" in kept:
        kept["title"] = _SIGN.sub(lambda sign: _SIGN_AS_TEX.get(sign[0], sign[0]), _with_capitals_kept(fields))
    for name in kept.keys() & {"author", "editor"}:
        # BibTeX works on bytes. It would cut a letter of several bytes in two for an initial, and sort it last.
        kept[name] = _NOT_ASCII.sub(_latin_letter_as_tex, kept[name])
    return kept


def _with_capitals_kept(fields: Mapping[str, str]) -> str:
    """Any capital may be that of a name, so all are kept. ``{Nile}`` is easier to edit than ``{N}ile``."""
    title = protected_title(fields, TitleCase.KEEP)
    return _WORD_WITH_BRACES.sub(lambda word: "{" + re.sub("[{}]", "", word[0]) + "}", title)


def _latin_letter_as_tex(letter: re.Match[str]) -> str:
    """pylatexenc spells a few letters wrongly, such as ű, so a spelling is used only if it reads back as the letter."""
    tex: str = _ENCODER.unicode_to_latex(letter[0])
    return tex if accents.in_braces(tex) == letter[0] else letter[0]


def _new_key(works: Works, key: str, is_taken: Callable[[str], object]) -> str:
    """Such as ``berg2002tides``, and then ``berg2002tidesb``."""
    surname, year = _in_ascii(works.surname(key)), _in_ascii(works.text(key, "year"))
    title_words = map(_in_ascii, re.split(r"[\s/]", works.text(key, "title")))
    word = next((each for each in title_words if each and each not in _SMALL_WORDS), "")
    parts = (surname, year, word) if surname else (word or "work", year)
    stem = "".join(part[:20] for part in parts)
    candidates = (f"{stem}{suffix}" for suffix in chain([""], ascii_lowercase[1:], count(27)))
    return next(candidate for candidate in candidates if not is_taken(candidate))


def _in_ascii(text: str) -> str:
    """The letters and digits of a text. TeX spells ł and ø, which have no accent to drop, as \\l and \\o."""
    spelled = _NOT_ASCII.sub(_latin_letter_as_tex, unicodedata.normalize("NFKD", text.casefold()))
    return re.sub("[^a-z0-9]", "", spelled)
