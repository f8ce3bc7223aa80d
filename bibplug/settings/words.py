"""Every word that bibplug itself writes on a page, and what a site has in its place."""

import re
from collections.abc import Mapping

from bibplug.diagnostics import did_you_mean
from bibplug.settings.readers import FIELD_NAME, ExplainedError

#: Each word's name, its English, and where it stands. Sites use the names, so a name never changes.
WORDS = {
    "and": ("and", "Before the last of several names"),
    "et al.": ("et al.", "For the names that are left out"),
    "n.d.": ("n.d.", "For a missing year"),
    "isbn": ("ISBN", "Before an ISBN"),
    "issn": ("ISSN", "Before an ISSN"),
    "accessed": ("Accessed", "Before the date of access, or around it if it has `{date}`"),
    "backlink": ("Back to the citation", "What a screen reader says for a back-link"),
    "copy": ("Copy BibTeX", "On the copy button"),
    "copied": ("Copied", "On the copy button, after copying"),
    "copy_failed": ("Could not copy", "On the copy button, if the browser refused"),
    "other": ("Other", "Over the entries that lack the field that a list is grouped by"),
}

#: Over each group of a list that is grouped by type.
TYPE_HEADINGS = {
    "article": "Journal articles",
    "book": "Books",
    "booklet": "Booklets",
    "dataset": "Data sets",
    "inbook": "Book chapters",
    "incollection": "Book chapters",
    "inproceedings": "Conference papers",
    "manual": "Manuals",
    "mastersthesis": "Master’s theses",
    "misc": "Miscellaneous",
    "online": "Web pages",
    "patent": "Patents",
    "phdthesis": "PhD theses",
    "preprint": "Preprints",
    "proceedings": "Proceedings",
    "software": "Software",
    "techreport": "Reports",
    "unpublished": "Unpublished works",
}

_CAPTIONS = {"annote": "Annotation", "arxiv": "arXiv"}
_ACRONYMS = ("doi", "html", "pdf", "pmid", "url")
# Any other field is named with "field." in front, so that a misspelled word can be told from a field.
_USUAL_FIELDS = """
    abstract addendum annotation award blog code comment data demo keywords note poster project review slides summary
    supplement talk video website
"""


class Words(dict[str, str]):
    """The words that a site has changed. Looking up any other gives the English."""

    def __missing__(self, name: str) -> str:
        return WORDS[name][0]

    def caption(self, field: str) -> str:
        """What stands before a shown field: "Abstract"."""
        name = field.lower()
        if name in WORDS:
            return self[name]
        usual = name.upper() if name in _ACRONYMS else name.replace("_", " ").capitalize()
        return self._own("field", name) or _CAPTIONS.get(name, usual)

    def link_text(self, field: str) -> str:
        """What a link to the address in a field reads."""
        return self._own("field", field.lower()) or field

    def type_heading(self, kind: str) -> str:
        """What stands over the entries of one type."""
        own = self._own("type", kind)
        if kind in ("inbook", "incollection"):  # They share a heading, unless each is given its own.
            own = own or self._own("type", "inbook") or self._own("type", "incollection")
        return own or TYPE_HEADINGS.get(kind, kind.replace("_", " ").capitalize())

    def _own(self, family: str, name: str) -> str | None:
        return self.get(f"{family}.{name}") or self.get(name)


def read_words(value: object) -> Words:
    """A mapping from the names of words to their text."""
    if not isinstance(value, Mapping) or not all(isinstance(part, str) for pair in value.items() for part in pair):
        raise ValueError('a mapping from the names of words to their text, such as {"and": "und"}')
    words = Words()
    for name, text in value.items():
        if not text.strip():
            raise ExplainedError(f'has no text for "{name}"')
        words[_known_name(name)] = re.sub(r"\s+", " ", text, flags=re.ASCII).strip()
    return words


def _known_name(name: str) -> str:
    """The name as the tables spell it: ``et_al`` is "et al."."""
    if re.fullmatch(rf"(?:field|type)\.{FIELD_NAME}", name.lower()):
        return name.lower()
    names = [*WORDS, *TYPE_HEADINGS, *_CAPTIONS, *_ACRONYMS, *_USUAL_FIELDS.split()]
    for known in names:
        if _letters(known) == _letters(name):
            return known
    hint = did_you_mean(name, names) or "."
    raise ExplainedError(
        f'has no word "{name}"{hint} For a field or a type of that name, write field.NAME or type.NAME'
    )


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
