"""Adding links to an entry: each once, where the style printed none, and one on the title."""

import re
from collections.abc import Sequence
from functools import partial

from bibplug.citing.works.link_targets import FINDERS, Field, Target, address_url, addresses, destination
from bibplug.richtext import Cite, Link, RichText, plain_text, walk
from bibplug.richtext.operations import joined, merged, unlinked, wrapped
from bibplug.settings import Words

_ENGLISH = Words()


def with_links(body: RichText, field: Field, kinds: Sequence[str], words: Words = _ENGLISH) -> RichText:
    """The body with a link to each target that has none: on its name if that is in the text, or else at the end."""
    text = plain_text(body)
    found = {kind: list(FINDERS[kind](field, text)) for kind in kinds if kind in FINDERS}
    names = _unlinked([target for each in found.values() for target in each], body)
    added: list[RichText] = []
    for kind in kinds:
        if kind not in found:
            added += _field_links(field(kind.lower()) or "", words.link_text(kind))
        for target in found.get(kind, ()):
            if target in names:
                body, addition = _placed(target, names.pop(target), body, text)
                added.append(addition)
    return with_sentence(body, joined(added, ", "))


def with_sentence(body: RichText, sentence: RichText) -> RichText:
    """The body followed by a sentence, each with its full stop."""
    if not sentence:
        return body
    has_ended = plain_text(body).rstrip("”’\"')").endswith((".", "?", "!", ",", ";"))
    stop = "" if plain_text(sentence).endswith((".", "。")) else "."
    return joined([body, merged([*sentence, stop])], " " if has_ended else ". ")


def first_link(body: RichText, field: Field, kinds: Sequence[str]) -> str | None:
    """The address of the first of these kinds of link that the entry has."""
    text = plain_text(body)
    for kind in kinds:
        if kind in FINDERS:
            urls = [target.url for target in FINDERS[kind](field, text)]
        else:
            urls = [address_url(address) for address in addresses(field(kind.lower()) or "")]
        if url := next(filter(None, urls), None):
            return url
    return None


def with_linked_title(body: RichText, title: str, url: str, byline: str) -> RichText:
    """The body with its title as a link, in whatever letter case the style has set it, unless it holds a link already.

    ``byline`` is the text of the names, which may hold the title too, as "The NumPy team" holds "NumPy".
    """
    words = title.rstrip(". ").split()
    if not words:
        return body
    pattern = re.compile(r"(?<!\w)" + r"\s+".join(map(re.escape, words)) + r"(?!\w)", re.IGNORECASE)
    places = list(pattern.finditer(plain_text(body)))
    if not places:
        return body
    place = places[min(len(pattern.findall(byline)), len(places) - 1)]
    inside: list[RichText] = []

    def link(text: RichText) -> Link:
        inside.append(text)
        return Link(url, text)

    linked = wrapped(body, *place.span(), link)
    return body if any(isinstance(node, Link | Cite) for node in walk(inside[0])) else linked


def _unlinked(targets: Sequence[Target], body: RichText) -> dict[Target, list[str]]:
    """The first target for each thing that the body has no link to, with all the names of that thing.

    A preprint, for one, goes by its number and by its DOI.
    """
    if not targets:
        return {}
    linked = [node.url for node in walk(body) if isinstance(node, Link)]
    if len(targets) == 1 and not linked:
        return {targets[0]: [targets[0].name]}
    alike: dict[str, list[Target]] = {}
    for target in targets:
        alike.setdefault(destination(target.url) if target.url else target.name, []).append(target)
    for url in linked:
        alike.pop(destination(url), None)
    return {same[0]: [target.name for target in same] for same in alike.values()}


def _field_links(written: str, caption: str) -> list[RichText]:
    """For the addresses in a field that the site has named. One that is no link, such as a path, is shown."""
    links: list[RichText] = []
    for address in addresses(written):
        url = address_url(address)
        links.append((Link(url, (caption,)),) if url else (f"{caption}: {address}",))
    return links


def _placed(target: Target, names: Sequence[str], body: RichText, text: str) -> tuple[RichText, RichText]:
    """The body, with the link if one of the target's names is printed in it, and else what to add at its end."""
    if target.url is None:
        return body, () if _span_of(target.name, text) else (target.prefix + target.name,)
    for name in names:
        if (span := _span_of(name, text)) and not _is_in_a_link(name, body):
            return wrapped(body, *span, partial(_link, target.url)), ()
    return body, (Link(target.url, (target.prefix + target.name,)),)


def _link(url: str, text: RichText) -> Link:
    return Link(url, unlinked(text))


def _is_in_a_link(name: str, body: RichText) -> bool:
    return any(isinstance(node, Link) and name in plain_text(node.children) for node in walk(body))


def _span_of(name: str, text: str) -> tuple[int, int] | None:
    start = text.find(name)
    end = start + len(name)
    if start < 0 or text[start - 1 : start].isalnum() or text[end : end + 1].isalnum():
        return None
    # A number could be a page or a year, unless the text says what it is.
    if name.isdigit() and not re.search(r"PMID|PubMed|JSTOR|SSRN", text[max(0, start - 12) : start], re.IGNORECASE):
        return None
    return start, end
