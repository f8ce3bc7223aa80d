"""The people behind a work: naming them in a citation, cutting and formatting their list, and picking one out."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from bibplug.bib.model import Entry
from bibplug.bst.names import format_name, split_names
from bibplug.patterns import lazy
from bibplug.richtext import Font, RichText, Span, plain_text
from bibplug.richtext.operations import joined, wrapped
from bibplug.settings.formats import NAME_FORMATS
from bibplug.settings.words import Words
from bibplug.tex.model import AuthorYear

NAME_FIELDS = ("author", "editor")
_OTHERS = "others"
#: The marks of shared authorship, as they are printed and as they can be typed.
_MARKS = "*∗⁎⋆†‡§¶"
_TYPED_MARK = lazy(rf"\\?[{_MARKS}]|\\(?:d?dag(?:ger)?|text(?:dagger(?:dbl)?|asteriskcentered)|ast|star)(?![A-Za-z])")
_EMPTY_SUPERSCRIPT = lazy(r"\$[\^{},\s]*+\$|\\textsuperscript\{[{},\s]*\}|\s+\{\}")

#: Reads a piece of TeX from an entry.
ReadTex = Callable[[str], RichText]


def author_year(entry: Entry, read: ReadTex, words: Words) -> AuthorYear:
    """How to name a work whose style does not say: by its authors, or else by the next best thing."""
    fields = entry.fields
    year = read(fields.get("year", ""))
    if people := surnames(fields.get("author") or fields.get("editor") or "", read):
        everyone = _listed(people, words)
        return AuthorYear(everyone if len(people) <= 2 else _listed([people[0], (_OTHERS,)], words), everyone, year)
    stand_in = read(fields.get("organization") or fields.get("key", ""))
    if not stand_in and (title := read(fields.get("title", ""))):
        stand_in = (Span(Font.EMPHASIS, title),)
    return AuthorYear(stand_in or (entry.key,), stand_in or (entry.key,), year)


def surnames(names: str, read: ReadTex) -> list[RichText]:
    """With their particles: "van der Meer"."""
    return list(map(read, formatted(names, "{vv{ } }{ll}")))


def formatted(names: str, pattern: str) -> list[str]:
    """Each name of a list in one of BibTeX's patterns, as TeX."""
    return [format_name(name, pattern) for name in split_names(names)]


def _listed(people: list[RichText], words: Words) -> RichText:
    *leading, last = people
    if leading and last == (_OTHERS,):
        return joined([joined(leading, ", "), (words["et al."],)], " ")
    # "A, B, and C" is English. Other languages have no comma there.
    comma = "," if len(people) > 2 and words["and"] == "and" else ""
    return joined([joined(leading, ", "), last], f"{comma} {words['and']} ")


def changed_names(entry: Entry, most: int, name_format: str) -> dict[str, str]:
    """The lists of names, cut after ``most`` unless that is 0, and in ``name_format`` unless that is "".

    Every style turns "and others" into its own et al., and prints a name that is all in braces as it stands.
    """
    changed = {}
    for field in NAME_FIELDS:
        names = list(split_names(entry.fields.get(field, "")))
        is_cut = 0 < most < len(names)
        if is_cut:
            names[most:] = [_OTHERS]
        if name_format:
            names = [_in_braces(name, NAME_FORMATS.get(name_format, name_format)) for name in names]
        if names and (is_cut or name_format):
            changed[field] = " and ".join(names)
    return changed


def _in_braces(name: str, pattern: str) -> str:
    if name == _OTHERS:
        return name
    # A pattern may ask only for parts that an organization's name does not have.
    text = format_name(name, pattern).strip(" ~,") or name
    # A group that starts with a backslash would be one accented letter to the style.
    return f"{{{{{text}}}}}" if text.startswith("\\") else f"{{{text}}}"


class Person(NamedTuple):
    """A name as plain words."""

    given: Sequence[str]
    particles: Sequence[str]
    family: Sequence[str]

    @classmethod
    def parse(cls, name: str, read: ReadTex) -> "Person":
        """From one name in any of BibTeX's forms. A mark of shared authorship is no part of it."""
        name = _EMPTY_SUPERSCRIPT.sub("", _TYPED_MARK.sub("", name))
        parts = (plain_text(read(format_name(name, pattern))) for pattern in ("{ff}", "{vv}", "{ll}"))
        return cls(*(re.findall(r"[^\s.\-]+", part) for part in parts))

    def shares_family_name(self, other: "Person") -> bool:
        """Whatever the accents and letter case."""
        return bool(self.family) and list(map(folded, self.family)) == list(map(folded, other.family))

    def may_be(self, other: "Person") -> bool:
        """Whether the family names agree, and the given names as far as both go: "A. Lee" may be "Ann B. Lee"."""
        return self.shares_family_name(other) and all(
            mine == theirs or (min(len(mine), len(theirs)) == 1 and mine[:1] == theirs[:1])
            for mine, theirs in zip(map(folded, self.given), map(folded, other.given), strict=False)
        )

    def pattern(self) -> re.Pattern[str]:
        """Matches the name in any of the ways in which styles print it."""
        return re.compile(rf"(?<![\w\-])(?:{'|'.join(self._printed_forms())})(?![\w\-])", re.IGNORECASE)

    def _printed_forms(self) -> Iterator[str]:
        particles, family = (r"[\s.\-]*".join(map(re.escape, words)) for words in (self.particles, self.family))
        surname = rf"{particles}\.?\s*{family}" if particles else family
        if not self.given:
            yield surname
            return
        first, *later = (rf"(?:{re.escape(word)}|(?-i:{re.escape(word[0])}))" for word in self.given)
        # A full stop belongs to an initial, but not to a whole name that ends a sentence.
        given = first + "".join(rf"(?:[\s.\-]*{word})?" for word in later) + r"(?:(?<=(?-i:[^\Wa-z]))\.)?"
        yield rf"{given}[\s{_MARKS}]*{surname}"
        yield rf"{surname}[{_MARKS}]*,?\s+(?:\w+\.?,\s+)??{given}"
        yield rf"{family},?\s+{given}\s+{particles}"


def folded(word: str) -> str:
    """Without accents or letter case."""
    # Letter by letter, because normalizing takes time by the square of a run of combining marks.
    parts = (part for letter in word for part in unicodedata.normalize("NFKD", letter))
    return "".join(part for part in parts if not unicodedata.combining(part)).casefold()


def highlighted(body: RichText, entry: Entry, wanted: Sequence[Person], parse: Callable[[str], Person]) -> RichText:
    """The body with those of the entry's people picked out who may be one of the wanted."""
    names = (name for field in NAME_FIELDS for name in split_names(entry.fields.get(field, "")))
    text, position = plain_text(body), 0
    for person in map(parse, names):
        # Namesakes are stepped over too, or "B. Lee, A. Wu" would pass for "Lee, A.".
        if any(map(person.shares_family_name, wanted)) and (found := person.pattern().search(text, position)):
            position = found.end()
            if any(map(person.may_be, wanted)):
                body = wrapped(body, *found.span(), lambda name: Span(Font.HIGHLIGHT, name))
    return body
