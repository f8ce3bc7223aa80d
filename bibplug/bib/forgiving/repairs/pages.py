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
_ARXIV = lazy(r"arXiv:(\S+)")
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
    for name in ("pages", "eid"):
        if name in fields and fields[name].startswith("arXiv:"):
            _move_arxiv_number(name, fields)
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


def _move_arxiv_number(name: str, fields: dict[str, str]) -> None:
    """ADS gives a preprint's number as its page."""
    arxiv = _ARXIV.fullmatch(fields[name])
    if not arxiv:
        return
    del fields[name]
    if not fields.get("eprint") and not is_within(arxiv[1], fields.get("journal", "")):
        append(fields, "note", ".", arxiv[0])
