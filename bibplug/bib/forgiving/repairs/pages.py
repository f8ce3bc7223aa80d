"""Pages, and the article numbers that stand in for them."""

from bibplug.bib.forgiving.repairs.fields import append, is_within
from bibplug.bib.model import Schema
from bibplug.patterns import lazy

#: What publishers and indexes call an article's number.
ARTICLE_NUMBERS = ("eid", "articleno", "article-number", "article_number", "art_number", "artnum", "elocation-id")

_DASH = lazy(" ?[\u2010-\u2015\u2212]+ ?")
_SPACED_RANGE = lazy(r"(\w+) ?--? ?(\w+)")
_PAGE_WORD = lazy(r"\App?\.[ ~]?(?=\d)")
_FROM_ONE = lazy(r"1 ?[-–]+ ?(\d+)")
# Google Scholar cuts a preprint's number down to what looks like a range: "arXiv--2403", "hep--th" or "2023--01".
_STUB = lazy(r"(?i)e?arxiv[-–]+\d{4}|[a-z]{3,7}[-–]+(?:ph|th|ex|qc|mat|lat|bio)|20\d\d[-–]+[01]\d")
# What Wiley and the ACM write for an article that has no pages, volume or issue.
_NOTHING = frozenset({"n/a", "n/a-n/a", "n/a--n/a", "n/a–n/a", "null", "-", "--"})


def repair_pages(text: str) -> str:
    """A range with TeX's dash, by which styles tell "page" from "pages", and without that word."""
    if not text.isascii():
        text = _DASH.sub("--", text)
    if text.startswith("p"):
        text = _PAGE_WORD.sub("", text)
    if " " in text and (pages := _SPACED_RANGE.fullmatch(text)):
        return f"{pages[1]}--{pages[2]}"
    return text


def show_article_number(kind: str, fields: dict[str, str], schema: Schema) -> None:
    """Put an article's number in the style's own field for that, or else in ``pages``."""
    for name in ("pages", "volume", "number"):
        if fields.get(name) in _NOTHING:
            del fields[name]
    _drop_preprint_number(fields)
    if fields.keys().isdisjoint(ARTICLE_NUMBERS):
        return
    number = next(filter(None, map(fields.get, ARTICLE_NUMBERS)), "")
    # bioRxiv's is only the end of its DOI, and numbers nothing within a volume.
    if not number or (not fields.get("volume") and fields.get("doi", "").endswith(number)):
        return
    # Styles that declare such a field print it for articles only, unless it is the ACM's.
    own = [name for name in ARTICLE_NUMBERS if name in schema.fields]
    if fields.get("pages"):
        pages = _FROM_ONE.fullmatch(fields["pages"])
        if pages and fields.get("articleno") == number and "articleno" not in own:
            fields["pages"] = f"{number}:1--{number}:{pages[1]}"  # As the ACM cites its own journals
    elif own and (kind == "article" or "articleno" in own):
        if not any(map(fields.get, own)):
            fields[own[0]] = number
    else:
        fields["pages"] = number
        for name in own:
            fields.pop(name, None)


def _drop_preprint_number(fields: dict[str, str]) -> None:
    """ADS and Google Scholar give a preprint's number as its page."""
    journal = fields.get("journal", "")
    for name in ("pages", "eid"):
        text = fields.get(name, "")
        if text.startswith("arXiv:"):
            del fields[name]
            if not fields.get("eprint") and not is_within(text.removeprefix("arXiv:"), journal):
                append(fields, "note", ".", text)
        elif "rxiv" in (journal + text).lower() and _STUB.fullmatch(text):
            del fields[name]
