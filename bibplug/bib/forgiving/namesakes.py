"""Two entries under one key: whether they are one work, and what the second adds to the first."""

import re
import unicodedata
from collections.abc import Mapping

from bibplug.bib.forgiving.repairs.addresses import repair_address, split_addresses
from bibplug.urls import bare_doi, doi_url

Fields = Mapping[str, str]

# Each group is taken whole, if the first entry has nothing of it.
_LINKS = (
    ("doi",),
    ("url", "urldate"),
    ("eprint", "archiveprefix", "primaryclass", "eprinttype", "eprintclass", "arxiv", "arxivid"),
    ("pmid", "pubmed"),
    ("pmcid",),
    ("isbn",),
)
_PLACE = ("journal", "journaltitle", "booktitle", "publisher", "volume", "number", "pages")


def is_same_work(first: Fields, second: Fields) -> bool:
    """By a shared identifier, or else by title, first author and year."""
    for name in ("doi", "eprint"):
        if _identifier(first, name) and _identifier(first, name) == _identifier(second, name):
            return True
    if not _have_one_title(first.get("title", ""), second.get("title", "")):
        return False
    if _differ(_identifier(first, "eprint"), _identifier(second, "eprint")):
        return False
    mine, theirs = _words_of_first_name(first), _words_of_first_name(second)
    if mine and theirs and mine.isdisjoint(theirs):
        return False
    # A preprint has its own DOI, and is often a year older than the article.
    if _is_preprint(first) or _is_preprint(second):
        return True
    if _differ(_identifier(first, "doi"), _identifier(second, "doi")) or _differ(_year(first), _year(second)):
        return False
    return not any(_differ(first.get(name, ""), second.get(name, "")) for name in ("volume", "edition"))


def additions(first: Fields, second: Fields) -> dict[str, str]:
    """The links that only the second has. Also its volume, pages and so on, if the two agree on the rest of those."""
    added: dict[str, str] = {}
    for group in _LINKS:
        if not any(first.get(name) for name in group):
            added |= {name: second[name] for name in group if second.get(name)}
    places_differ = any(_differ(first.get(name, ""), second.get(name, "")) for name in _PLACE)
    if not places_differ and not _differ(_year(first), _year(second)):
        added |= {name: second[name] for name in _PLACE if second.get(name) and not first.get(name)}
    return added


def with_addresses(first: Fields, second: Fields) -> str:
    """The first's ``url`` with each address of the second that it lacks, as several addresses in one field."""
    addresses = split_addresses(repair_address("url", first.get("url", "")))
    addresses += split_addresses(repair_address("url", second.get("url", "")))
    doi = bare_doi(repair_address("doi", second.get("doi", "")))
    if doi and doi.lower() != _identifier(first, "doi"):
        addresses.append(doi_url(doi))
    return " ".join(dict.fromkeys(filter(None, addresses)))


def _identifier(fields: Fields, name: str) -> str:
    text = repair_address(name, fields.get(name, "")).lower()
    return re.sub(r"\Aarxiv:|v[0-9]{1,3}\Z", "", text) if name == "eprint" else text


def _have_one_title(first: str, second: str) -> bool:
    """One of them may lack the subtitle."""
    if not _letters(first) or not _letters(second):
        return False
    if _letters(first) in (_letters(second), _letters(second.partition(":")[0])):
        return True
    return _letters(second) == _letters(first.partition(":")[0])


def _words_of_first_name(fields: Fields) -> set[str]:
    name = (fields.get("author") or fields.get("editor", "")).partition(" and ")[0]
    surname = name.partition(",")[0] if "," in name else name.rpartition(" ")[2]
    return set(filter(None, map(_letters, re.split("[ ~-]", surname))))


def _is_preprint(fields: Fields) -> bool:
    venue = fields.get("journal") or fields.get("journaltitle") or fields.get("booktitle") or fields.get("publisher")
    if venue:
        return "rxiv" in venue.lower() or venue == "CoRR"
    return bool(fields.get("eprint")) or "rxiv" in (fields.get("url", "") + fields.get("doi", "")).lower()


def _year(fields: Fields) -> str:
    return fields.get("year") or fields.get("date", "")[:4]


def _differ(first: str, second: str) -> bool:
    """Whether both are given, and they are not the same."""
    return bool(first and second) and _letters(first) != _letters(second)


def _letters(text: str) -> str:
    """Without accents, commands, punctuation or letter case."""
    text = re.sub(r"\\(?![ijlo]\b)[A-Za-z]+|</?\w+>", "", text[:1000])
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text))).casefold()
