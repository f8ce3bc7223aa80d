"""A footnote citation under a style that writes no notes itself: the marks in the text, and a note with locators."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

from bibplug.citing.model import Citation, Cited, Reference
from bibplug.citing.text.citations import FIRST_IN_SENTENCE, citation_text, missing, note_mark
from bibplug.citing.text.punctuation import Punctuation
from bibplug.citing.works.works import Works
from bibplug.richtext import Font, Link, Node, Ref, RichText, Span, plain_text
from bibplug.richtext.operations import capitalised, joined, merged, stripped, substituted, unlinked, without_full_stop
from bibplug.settings import ReferenceStyle

#: For each work's key, the name and the number of its note.
Marks: TypeAlias = Mapping[str, tuple[str, int]]

#: For each form of footnote citation, the form of the words before its mark.
FOOTNOTE_FORMS = {"p": "empty", "ps": "empty", "t": "author", "ts": "authors", "ct": "cauthor", "cts": "cauthors"}


def plain_marks(citation: Citation, references: Mapping[str, Reference], marks: Marks, works: Works) -> RichText:
    """A mark for each note, as typed and with nothing between them. In a sentence, each follows its authors."""
    form = FOOTNOTE_FORMS[citation.form]
    keys = list(dict.fromkeys(work.key for work in citation.works))
    last_of_note = {marks[key]: key for key in keys if key in marks}
    parts = []
    for key in keys:
        if key not in references:
            parts.append(missing(key))
            continue
        words = citation_text(Citation((Cited(key),), form), references.get, works.settings, works.author_year)
        parts.append(merged([*unlinked(words), *(note_mark(*marks[key]) if last_of_note[marks[key]] == key else ())]))
        form = form.removeprefix("c")  # Only the first name gets the capital that a form such as "cauthor" asks for.
    if form == "empty":
        return joined(parts, "")
    return joined(parts, ", " if works.settings.separator is None else works.settings.separator)


def raised_marks(citation: Citation, references: Mapping[str, Reference], marks: Marks, works: Works) -> RichText:
    """The marks as a superscript citation, which the settings can sort and compress.

    Works that go by author and year keep their usual citation before the marks.
    """
    if any(reference.reference_style.by_author for reference in references.values()):
        words = unlinked(citation_text(citation, references.get, works.settings, works.author_year))
        numbers = [(Ref(name, (str(number),)),) for name, number in dict.fromkeys(marks.values())]
        return (*words, Span(Font.SUPERSCRIPT, joined(numbers, ",")))
    # The notes hold the prefixes and locators, and works that share a note share its mark.
    by_note: dict[object, Cited] = {}
    for work in citation.works:
        bare = Cited(work.key, suppress_author=work.suppress_author)
        by_note.setdefault(marks.get(work.key, work.key), bare if work.key in marks else work)
    numbered = {key: _numbered(references[key], number) for key, (_, number) in marks.items()}
    form = "t" if citation.form == FIRST_IN_SENTENCE and len(by_note) == 1 else citation.form
    text = citation_text(Citation(tuple(by_note.values()), form), numbered.get, works.settings, works.author_year)

    def to_note(node: Node) -> RichText | None:
        return (Ref(marks[node.key][0], node.children),) if isinstance(node, Ref) else None

    return substituted(text, to_note)


def located_note(
    cited: Sequence[Cited], references: Mapping[str, Reference], earlier: Mapping[str, str], works: Works
) -> RichText:
    """Such as "See Berg and Wu, 2002, p. 12." ``earlier`` has the name of the first note of each work that has one."""
    punctuation = Punctuation().under(works.settings)
    parts, shown = [], set(earlier)
    for work in dict.fromkeys(cited):
        reference = references[work.key]
        links: RichText = ()
        if work.key in shown:
            named = reference.author_year or works.author_year(work.key)
            text = punctuation.names_and_year(named, no_year=(works.settings.words["n.d."],))
            text = (Ref(earlier[work.key], unlinked(text)),) if work.key in earlier else text
        else:
            text, links = _apart_from_links(reference.body)
        shown.add(work.key)
        parts.append(joined([punctuation.with_notes(work.prefix, text, work.suffix), links], ". "))
    note = joined(parts, "; ")
    has_ended = plain_text(note).rstrip("”’\"')").endswith((".", "?", "!"))
    return merged([*(capitalised(note) if cited[0].prefix else note), "" if has_ended else "."])


def _numbered(reference: Reference, number: int) -> Reference:
    return Reference(reference.key, (str(number),), (), ReferenceStyle.SUPER, number, True, reference.author_year)


def _apart_from_links(entry: RichText) -> tuple[RichText, RichText]:
    """An entry, and the links that it ends with, each without its last stop. A locator goes between them."""
    for index, (before, node) in enumerate(pairwise(entry), 1):
        if isinstance(node, Link) and isinstance(before, str) and before.endswith(". ") and _is_address(node):
            return without_full_stop(stripped(entry[:index])), without_full_stop(entry[index:])
    return stripped(without_full_stop(entry), " ,;"), ()


def _is_address(link: Link) -> bool:
    """A title can be a link too."""
    return " " not in plain_text(link.children)
