"""The site's own "and", "et al." and "n.d.". A pybtex style has its words built in, so we replace them in its text."""

import re
from collections.abc import Collection

from bibplug.citing.formatters.python.entries import Work
from bibplug.richtext import RichText, plain_text
from bibplug.richtext.operations import merged, sliced
from bibplug.settings.words import Words

# pybtex prints "and others" as one more name. It is given this private-use character instead, which we can find again.
_OTHERS = "\U000ffff3"
_AND_OTHERS = rf"[,;]?\s*(?:(?<!\S)(?:and|&|und|et|y)\s)?{_OTHERS}\.?"
_USUAL_SPELLINGS = {"et al.": r"\bet\sal\b\.?", "n.d.": r"\bn\.d\."}


def mark_others(work: Work, shortened_roles: Collection[str], words: Words) -> None:
    """Mark each "and others" that is to read "et al.". One that was typed stays, unless the site has set that word."""
    for role, persons in work.entry.persons.items():
        if persons and str(persons[-1]) == "others" and (role in shortened_roles or "et al." in words):
            persons[-1].last_names = [_OTHERS]


def with_words(body: RichText, work: Work, words: Words) -> RichText:
    """What the style wrote for a work, with the words that the site has set."""
    for persons in work.entry.persons.values():
        if "and" in words and len(persons) > 1 and persons[-1].last_names != [_OTHERS]:
            # A title can have an "and" too. The one in a list of names comes a few words before the last surname.
            surname = plain_text(work.carrier.from_style(persons[-1].rich_last_names[0]))
            body = _replaced(body, rf",? (?:and|&) (?=(?:\S+\s){{0,5}}?{re.escape(surname)})", f" {words['and']} ")
    for word, pattern in _USUAL_SPELLINGS.items():
        if word in words:
            body = _replaced(body, pattern, words[word])
    for _ in range(plain_text(body).count(_OTHERS)):
        body = _replaced(body, _AND_OTHERS, f" {words['et al.']}")
    return body


def _replaced(body: RichText, pattern: str, text: str) -> RichText:
    """The body with this text in place of the first match."""
    found = re.search(pattern, plain_text(body))
    return merged([*sliced(body, 0, found.start()), text, *sliced(body, found.end())]) if found else body
