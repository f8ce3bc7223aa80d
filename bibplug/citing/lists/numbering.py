"""From a draft to the references that a page shows: numbers, labels, links and the other additions."""

from collections.abc import Sequence

from bibplug.citing.lists.labels import templated_labels
from bibplug.citing.lists.maker import Draft
from bibplug.citing.model import Reference, StyledCitation
from bibplug.citing.text.inner import with_inner_citations
from bibplug.citing.text.punctuation import Punctuation
from bibplug.richtext import Link, RichText, walk
from bibplug.richtext.operations import merged, uncited
from bibplug.settings import ReferenceStyle


def numbered(draft: Draft, start: int = 1) -> list[Reference]:
    """The references of a list whose lowest number is ``start``."""
    request, works, written = draft.request, draft.works, draft.written
    # A style's own brackets would not suit another way of citing.
    is_own_form = draft.reference_style is draft.style.reference_style
    punctuation = draft.style.punctuation if is_own_form else Punctuation()
    labels = _labels(draft, punctuation.under(request.settings))
    numbers = range(start, start + len(written.items))
    references = {}
    for item, number in zip(written.items, reversed(numbers) if request.descending else numbers, strict=True):
        key, label = item.key, labels[item.key]
        full_body = written.full_bodies.get(key)
        references[key] = Reference(
            key,
            merged([request.label_prefix, *label]) if label else (f"{request.label_prefix}{number}",),
            _finished(draft, key, item.body),
            draft.reference_style,
            number,
            numbered=not label,
            author_year=item.author_year,
            shown_fields=works.shown_fields(key),
            bibtex=works.bibtex(key),
            group=draft.headings.get(key, ""),
            punctuation=punctuation,
            full_body=uncited(_finished(draft, key, full_body)) if full_body else (),
            label_brackets=("[", "]") if request.settings.label_template else written.label_brackets,
            is_label_asked_for=bool(request.settings.label_template),
        )
    return [with_inner_citations(reference, references, works) for reference in references.values()]


def styled_citations(draft: Draft, start: int = 1) -> Sequence[StyledCitation | None]:
    """What the style wrote for the list's citations, or nothing if a setting asks for what it cannot say."""
    request, settings = draft.request, draft.request.settings
    if draft.style.is_overruled_by(settings):
        return ()
    if draft.reference_style.by_author:
        return draft.written.citations
    has_other_numbers = start != 1 or request.descending or settings.order or request.group_by
    return () if has_other_numbers or request.label_prefix else draft.written.citations


def _finished(draft: Draft, key: str, body: RichText) -> RichText:
    settings, style = draft.request.settings, draft.style
    details = style.details if settings.details is None else settings.details
    links = settings.links
    if links is None:
        has_its_link = style.adds_no_second_link and any(isinstance(node, Link) for node in walk(body))
        links = () if has_its_link else style.links
    return draft.works.finished(key, body, details, links)


def _labels(draft: Draft, punctuation: Punctuation) -> dict[str, RichText | None]:
    """From the template, or else from the style. An entry without one is numbered."""
    settings, items = draft.request.settings, draft.written.items
    templated = templated_labels(items, settings.label_template, draft.works) if settings.label_template else {}
    is_auto = settings.reference_style is ReferenceStyle.AUTO
    # Only what the style itself has said of a work can be its label.
    by_author = draft.is_named_by_style and (draft.reference_style.by_author or is_auto)
    labels = {}
    for item in items:
        label = (templated[item.key],) if item.key in templated else item.label
        if by_author and not label and item.author_year:
            label = punctuation.names_and_year(item.author_year)
        labels[item.key] = label
    return labels
