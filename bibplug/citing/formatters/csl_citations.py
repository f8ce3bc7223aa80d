"""Our citations as Pandoc's, for a CSL style to write, and its answers as rich text."""

import re
from collections.abc import Callable, Mapping, Sequence

from bibplug.citing.model import Citation, Cited, InNote, PlacedCitation, StyledCitation
from bibplug.citing.text.citations import FIRST_IN_SENTENCE, FORMS, FORMS_WITH_NOTES
from bibplug.citing.text.locators import is_locator, needs_separator
from bibplug.citing.text.punctuation import Punctuation
from bibplug.csl.inlines import PandocInlines
from bibplug.csl.pandoc import Json, cite, paragraph, work
from bibplug.csl.traits import CitationKind
from bibplug.richtext import Ref, RichText, plain_text, walk
from bibplug.richtext.operations import capitalised, joined, merged, sliced, stripped, substituted, uncited, unlinked
from bibplug.tex.model import AuthorYear

# A note is the same whether or not a role asks for all the authors or for brackets, but in the text CSL has only these.
_FORMS_IN_TEXT = ("p", "t", "ct", FIRST_IN_SENTENCE)
_IN_BRACKETS = ("p", "ps", "alp", "alps")
_OTHER_WORDS = "\u2060"
_EMPTY = re.compile(r"(?:^| )\(\)$|(?<=\(); ")


class CitationWriter:
    """Writes the citations of one document. ``ids`` has the id of each key's reference there."""

    def __init__(
        self,
        kind: CitationKind,
        prints_locators: bool,
        ids: Mapping[str, str],
        inlines: PandocInlines,
        authors: Callable[[str], RichText],
    ) -> None:
        self._kind, self._prints_locators, self._ids = kind, prints_locators, ids
        self._inlines, self._authors = inlines, authors
        self._keys = {id: key for key, id in ids.items()}

    def can_write(self, citation: Citation) -> bool:
        """Whether CSL has this form of citation."""
        forms = FORMS_WITH_NOTES if self._kind is CitationKind.NOTE else _FORMS_IN_TEXT
        if self._kind is CitationKind.NUMBER and not self._prints_locators and len(citation.works) > 1:
            # Such a style would run the numbers and the pages together, as in "(1, p. 1,2, p. 2)".
            return citation.form in forms and not any(is_locator(plain_text(each.suffix)) for each in citation.works)
        return citation.form in forms

    def block(self, placed: PlacedCitation) -> Json:
        """The paragraph for a citation."""
        content = self._content(placed.citation, placed.note_number)
        if placed.in_note is InNote.NO or self._kind is not CitationKind.NOTE:
            return paragraph(*content)
        # Pandoc punctuates a citation in a note by the words round it, for which an invisible character stands.
        words = self._inlines.write((_OTHER_WORDS,))
        lead = words if placed.in_note is InNote.LATER else []
        return paragraph({"t": "Note", "c": [paragraph(*lead, *content, *words)]})

    def read(self, placed: PlacedCitation, block: Json, previous: Sequence[Cited]) -> StyledCitation | None:
        """What Pandoc made of ``block``, or None if it left no trace. ``previous`` has the last citation's works."""
        citation = placed.citation
        text, note = self._inlines.read_citation(block, self._keys)
        text = _without_empty_brackets(text)
        if placed.in_note is not InNote.NO and self._kind is CitationKind.NOTE:
            text, note = stripped(note, f" {_OTHER_WORDS}"), ()
        if not (text or note or citation.works[0].suppress_author):
            return None
        if locator := _lost_locator(citation.works, previous, (*text, *note)):
            text, note = (text, _ending_with(note, locator, ".")) if note else (_ending_with(text, locator, ")]"), ())
        if citation.form in FORMS and FORMS[citation.form].capital:
            text = capitalised(text)
        is_linked = self._kind is CitationKind.NOTE or any(isinstance(node, Ref) for node in walk(text))
        if text and not is_linked:
            # In a sentence, MLA leaves only the authors' names, which Pandoc does not link.
            text = (Ref(citation.works[0].key, unlinked(text)),)
        return StyledCitation(text, note)

    def questions(self, key: str, note_number: int) -> list[Json]:
        """Paragraphs that ask how the style names one work. Our own code needs that for what CSL cannot say."""
        by_itself = paragraph(cite([work(self._ids[key])], note_number + 2))
        if self._kind is not CitationKind.NAMES:
            return [by_itself]
        return [paragraph(cite([work(self._ids[key], "AuthorInText")], note_number)), by_itself]

    def mark(self, block: Json) -> RichText:
        """What stands for the work inside the brackets of a plain citation: "Berg02", or "Berg and Wu 2002a"."""
        links = [node for node in walk(self._inlines.read_citation(block, self._keys)[0]) if isinstance(node, Ref)]
        text = unlinked(uncited(links[0].children)) if links else ()
        return stripped(text, "[]") if self._kind is CitationKind.LABEL else text

    def author_year(self, answers: Sequence[Json], own: AuthorYear) -> AuthorYear:
        """From the answers to ``questions``. ``own`` names the work without the style."""
        in_sentence = _without_empty_brackets(self._inlines.read_citation(answers[0], self._keys)[0])
        year = self.mark(answers[0])
        names_end = plain_text(in_sentence).rfind(plain_text(year))
        short = stripped(unlinked(uncited(sliced(in_sentence, 0, names_end))), " ([,:;\xa0") or own.short
        if own.year and not any(map(str.isdigit, plain_text(year))) and plain_text(own.year)[:1].isdigit():
            year = ()  # MLA has a title there, if anything.
        # CSL has no citation with all the names, so those are ours unless the style has left none out.
        is_whole = own.long == own.short or _last_word(own.long) == _last_word(short)
        return AuthorYear(short, short if is_whole else own.long, stripped(year, " ()[],"), self.mark(answers[1]))

    def _content(self, citation: Citation, note_number: int) -> list[Json]:
        works = list(dict.fromkeys(citation.works))
        if citation.form in _IN_BRACKETS:
            return [cite(list(map(self._work, works)), note_number)]
        if citation.form == FIRST_IN_SENTENCE or len(works) == 1:
            return self._in_sentence(works, note_number)
        if self._kind is CitationKind.NOTE:
            names = joined([self._authors(each.key) for each in works], ", ")
            return [*self._inlines.write(names), cite(list(map(self._work, works)), note_number)]
        content = []
        for each in works:
            content += [*self._inlines.write((", ",)), *self._in_sentence([each], note_number)]
        return content[2:]

    def _in_sentence(self, works: Sequence[Cited], note_number: int) -> list[Json]:
        first, *others = works
        if first.suppress_author:
            return [cite(list(map(self._work, works)), note_number)]
        if self._kind in (CitationKind.NAMES, CitationKind.NOTE) and not first.prefix:
            return [cite([self._work(first, "AuthorInText"), *map(self._work, others)], note_number)]
        # Pandoc would lose the authors under a numeric style, and the prefix under any.
        names = self._inlines.write((*self._authors(first.key), " "))
        without_names = first._replace(suppress_author=self._kind is CitationKind.NAMES)
        return [*names, cite(list(map(self._work, [without_names, *others])), note_number)]

    def _work(self, cited: Cited, mode: str = "NormalCitation") -> Json:
        if cited.suppress_author and self._kind in (CitationKind.NAMES, CitationKind.NOTE):
            mode = "SuppressAuthor"
        return work(self._ids[cited.key], mode, self._inlines.write(cited.prefix), self._suffix(cited))

    def _suffix(self, cited: Cited) -> list[Json]:
        if not cited.suffix:
            return []
        plain = (", ", *cited.suffix) if needs_separator(plain_text(cited.suffix)) else cited.suffix
        if not self._prints_locators and any(map(str.isalnum, plain_text(plain))):
            # An empty locator comes first, so that Pandoc takes none from the suffix and then drops it.
            is_typed_bare = cited.typed_suffix and not is_locator(plain_text(cited.suffix))
            rest = cited.typed_suffix if is_typed_bare and "{" not in plain_text(cited.typed_suffix) else plain
            return self._inlines.write(("{}",)) + self._inlines.write(rest)
        return self._inlines.write(cited.typed_suffix or plain)


def _lost_locator(works: Sequence[Cited], previous: Sequence[Cited], written: RichText) -> RichText:
    """Some styles print a locator only in a short form. Where it repeats the last one, "ibid." stands for it."""
    cited = works[0]
    number = re.search(r"\d+", plain_text(cited.suffix))
    if len(works) > 1 or not number or number[0] in plain_text(written):
        return ()
    return () if any((each.key, each.suffix) == (cited.key, cited.suffix) for each in previous) else cited.suffix


def _ending_with(text: RichText, locator: RichText, closers: str) -> RichText:
    """With the locator before the bracket or the full stop that closes the text."""
    end = len(plain_text(text).rstrip(closers))
    return merged([*Punctuation().with_notes((), sliced(text, 0, end), locator), *sliced(text, end)])


def _without_empty_brackets(text: RichText) -> RichText:
    """Where MLA has nothing to add to the names, Pandoc 3 still writes the brackets round an empty link."""
    return substituted(text, lambda node: (_EMPTY.sub("", node),) if isinstance(node, str) else None)


def _last_word(names: RichText) -> list[str]:
    return plain_text(names).split()[-1:]
