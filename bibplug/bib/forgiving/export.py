"""One entry as BibTeX that stands alone, for a reader to copy."""

from collections.abc import Mapping

from bibplug.bib.forgiving.database import Database
from bibplug.bib.forgiving.repairs import dialects
from bibplug.bib.forgiving.standard import MONTHS, words
from bibplug.patterns import lazy

# What reference managers keep for the owner of a library, and what points to other entries of it.
_LEFT_OUT = words("""
    added-at annotation annote biburl citeulike-article-id comment comments creationdate crossref date-added
    date-modified file files groups ids interhash intrahash localfile local-url modificationdate owner pdf
    posted-at printed priority qualityassured ranking rating read readstatus relevance review timestamp xdata
""")
_LEFT_OUT_PREFIXES = ("bdsk-", "mendeley-", "citeulike-", "comment-", "local-", "__", "opt")
_LOCAL_PATH = lazy(r"(?i)(?:\\url\{|[{:])*(?:file:|[a-z]\\?:[\\/]|~/|/(?:home|users|mnt|media|volumes|tmp)/)")
_MONTH_MACROS = {name: macro for macro, name in MONTHS.items()}


def to_bibtex(database: Database, key: str) -> str:
    """The entry with its own type and fields, abbreviations expanded, its crossref inherited, and nothing private."""
    raw, view = database.catalog.raw_entries[key], database.standard
    fields = view.expanded(raw, [])
    for ancestor in view.ancestors(raw):
        fields = _with_parent(raw.block.type, fields, view.expanded(ancestor, []))
    return entry_text(raw.block.type, key, {name: text for name, text in fields.items() if _is_public(name, text)})


def entry_text(kind: str, key: str, fields: Mapping[str, str]) -> str:
    """An entry with one field on each line."""
    lines = [f"  {name} = {_delimit(name, text)},\n" for name, text in fields.items()]
    return f"@{kind}{{{key},\n{''.join(lines)}}}\n"


def _with_parent(kind: str, fields: dict[str, str], parent: dict[str, str]) -> dict[str, str]:
    merged = dialects.inherit(kind, fields, parent)
    is_named_by_parents_title = "booktitle" in merged and "booktitle" not in fields and "booktitle" not in parent
    if is_named_by_parents_title and "subtitle" in parent:
        merged["booksubtitle"] = parent["subtitle"]
    return merged


def _is_public(name: str, text: str) -> bool:
    private = name in _LEFT_OUT or (name.startswith(_LEFT_OUT_PREFIXES) and name != "options")
    return bool(text) and " " not in name and not private and not _LOCAL_PATH.match(text)


def _delimit(name: str, text: str) -> str:
    # A month goes back to its macro, so that the reader's own style can spell it.
    return _MONTH_MACROS[text] if name == "month" and text in _MONTH_MACROS else f"{{{text}}}"
