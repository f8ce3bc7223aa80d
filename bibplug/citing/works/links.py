"""Adding links to an entry: each once, where the style printed none, and one on the title."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from bibplug.citing.works.link_targets import FINDERS, Field, Target, address_url, addresses, destination
from bibplug.richtext import Cite, FileLink, Link, RichText, plain_text, walk
from bibplug.richtext.operations import joined, merged, unlinked, wrapped
from bibplug.settings import LinkKind
from bibplug.settings.words import Words

#: From the name of a field and an address in it, to the path of the site's file that the address names, if any.
FindFile = Callable[[str, str], str | None]


def with_links(body: RichText, field: Field, kinds: Sequence[str], words: Words, find_file: FindFile) -> RichText:
    """The body with a link to each target that has none: on its name if that is in the text, or else at the end."""
    text = plain_text(body)
    found = {kind: list(FINDERS[kind](field, text)) for kind in kinds if kind in FINDERS}
    names = _unlinked([target for each in found.values() for target in each], body)
    added: list[RichText] = []
    for kind in kinds:
        if kind not in found:
            added += _field_links(field(kind.lower()) or "", words.link_text(kind), partial(find_file, kind.lower()))
        for target in found.get(kind, ()):
            if target in names:
                link = Link(target.url, ()) if target.url else None
                if kind == LinkKind.URL and (path := find_file(kind, target.name)):
                    link = FileLink(path, ())
                body, addition = _placed(target, link, names.pop(target), body, text)
                added.append(addition)
    return with_sentence(body, joined(added, ", "))


def with_sentence(body: RichText, sentence: RichText) -> RichText:
    """The body followed by a sentence, each with its full stop."""
    if not sentence:
        return body
    has_ended = plain_text(body).rstrip("”’\"')").endswith((".", "?", "!", ",", ";"))
    stop = "" if plain_text(sentence).endswith((".", "。")) else "."
    return joined([body, merged([*sentence, stop])], " " if has_ended else ". ")


def first_link(body: RichText, field: Field, kinds: Sequence[str], find_file: FindFile) -> Link | None:
    """The first of these kinds of link that the entry has, still without its text."""
    text = plain_text(body)
    for kind in map(str.lower, kinds):
        if kind in FINDERS and kind != LinkKind.URL:
            links = [Link(target.url, ()) for target in FINDERS[kind](field, text) if target.url]
        else:
            links = list(
                filter(None, [_link_to(each, partial(find_file, kind)) for each in addresses(field(kind) or "")])
            )
        if links:
            return links[0]
    return None


def with_linked_title(body: RichText, title: str, link: Link, byline: str) -> RichText:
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

    def around(text: RichText) -> Link:
        inside.append(text)
        return replace(link, children=text)

    linked = wrapped(body, *place.span(), around)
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


def _link_to(address: str, find_file: Callable[[str], str | None]) -> Link | None:
    if path := find_file(address):
        return FileLink(path, ())
    url = address_url(address)
    return Link(url, ()) if url else None


def _field_links(written: str, caption: str, find_file: Callable[[str], str | None]) -> list[RichText]:
    """For the addresses in a field that the site has named. One that leads nowhere is shown as text."""
    links: list[RichText] = []
    for address in addresses(written):
        link = _link_to(address, find_file)
        if isinstance(link, FileLink):
            link = replace(link, stand_in=f": {address}")
        links.append((replace(link, children=(caption,)),) if link else (f"{caption}: {address}",))
    return links


def _placed(
    target: Target, link: Link | None, names: Sequence[str], body: RichText, text: str
) -> tuple[RichText, RichText]:
    """The body, and what to add at its end. If the body prints one of the names, the link goes there instead."""
    if link is None:
        return body, () if _span_of(target.name, text) else (target.prefix + target.name,)
    for name in names:
        if (span := _span_of(name, text)) and not _is_in_a_link(name, body):
            return wrapped(body, *span, lambda printed: replace(link, children=unlinked(printed))), ()
    return body, (replace(link, children=(target.prefix + target.name,)),)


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
