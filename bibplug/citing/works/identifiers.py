"""DOIs and arXiv numbers as keys: ``doi:10.1000/abc`` means the entry that has that DOI."""

from collections.abc import Iterator
from functools import cached_property, partial

from bibplug.bib.forgiving.database import Database
from bibplug.bib.forgiving.repairs.addresses import repair_address
from bibplug.citing.works.link_targets import FINDERS, address_url, destination
from bibplug.patterns import lazy
from bibplug.settings import LinkKind
from bibplug.urls import bare_doi

_PREFIXES = ("doi:", "arxiv:")
_ARXIV_ADDRESS = "https://arxiv.org/abs/"
_IDENTIFIER_IN_KEY = lazy(r"(?i)(?:doi:10\.|arxiv:).*")
# math.GT/0309136 and math/0309136 are one paper.
_SUBJECT_CLASS = lazy(r"\.[a-z]{2}(?=/)")
# Exports and people put an identifier in these when they have no field for it.
_MENTIONING_FIELDS = ("howpublished", "note", "volume", "number", "pages", "eid")


def has_identifier_prefix(key: str) -> bool:
    """Whether a key is meant as an identifier. It may still be malformed."""
    return key[:6].lower().startswith(_PREFIXES)


def without_list_prefix(key: str) -> str | None:
    """The identifier in a key that may start with the key prefix of a list, as it was typed."""
    found = _IDENTIFIER_IN_KEY.search(key)
    return found[0] if found else None


def identifier(text: str) -> str | None:
    """One spelling, ``doi:10.1000/abc`` or ``arxiv:2101.01234``, for all those of a DOI or an arXiv number."""
    if bare_doi(text):
        place = destination(text)
    else:
        text = text.lower()
        is_address = "arxiv.org/" in text
        place = destination((address_url(text) or "") if is_address else _ARXIV_ADDRESS + text.removeprefix("arxiv:"))
    if place.startswith("arxiv:"):
        return _SUBJECT_CLASS.sub("", place)
    return place if place.startswith("doi:") else None


def cited_identifier(key: str) -> str | None:
    """The identifier that a key names. In "as in @doi:10.1000/abc." the stop belongs to the sentence."""
    return identifier(key) if has_identifier_prefix(key) and not key.endswith((".", ",", ";")) else None


class DatabaseWithIdentifiers(Database):
    """Also finds an entry by its identifier, if no entry has a key of that spelling."""

    def find(self, key: str) -> str | None:
        found = super().find(key)
        if found is None and (wanted := cited_identifier(key)):
            return self._keys_by_identifier.get(wanted)
        return found

    @cached_property
    def _keys_by_identifier(self) -> dict[str, str]:
        """This reads every entry, so it waits until an identifier is cited."""
        # A chapter inherits the DOI of its book, so the book must come first.
        keys = sorted(self.keys, key=lambda key: "crossref" in self.written(key).fields)
        index: dict[str, str] = {}
        for spellings in (self._stated, self._mentioned):
            for key in keys:
                for found in filter(None, map(identifier, spellings(key))):
                    index.setdefault(found, key)
        return index

    def _stated(self, key: str) -> Iterator[str]:
        """The addresses that the entry's own fields for links give."""
        for find_targets in FINDERS.values():
            yield from (target.url for target in find_targets(partial(self.field, key), "") if target.url)

    def _mentioned(self, key: str) -> Iterator[str]:
        """What may be an identifier elsewhere in the entry. A note can also name another work, so these come second."""
        fields = self.written(key).fields
        yield key
        for text in (fields[name] for name in _MENTIONING_FIELDS if name in fields):
            if "/" in text:
                yield repair_address("url", text)
            yield from (target.url for target in FINDERS[LinkKind.ARXIV](lambda _: None, text) if target.url)
