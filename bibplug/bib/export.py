"""One entry as BibTeX that stands alone, for a reader to copy."""

import re

from bibplug.bib.database import Database
from bibplug.bib.repairs import dialects
from bibplug.bib.standard import MONTHS, words

# What reference managers keep for the owner of a library, and what points to other entries of it.
_LEFT_OUT = words("""
    added-at annotation annote biburl citeulike-article-id comment comments creationdate crossref date-added
    date-modified file files groups ids interhash intrahash localfile local-url modificationdate owner pdf
    posted-at printed priority qualityassured ranking rating read readstatus relevance review timestamp xdata
""")
_LEFT_OUT_PREFIXES = ("bdsk-", "mendeley-", "citeulike-", "comment-", "local-", "__", "opt")
_LOCAL_PATH = re.compile(r"(?i)(?:\\url\{|[{:])*(?:file:|[a-z]\\?:[\\/]|~/|/(?:home|users|mnt|media|volumes|tmp)/)")
# A parent's title names the whole, and its subtitle would be taken for the part's.
_NOT_INHERITED = words("subtitle titleaddon shorttitle")
_MONTH_MACROS = {name: macro for macro, name in MONTHS.items()}


def to_bibtex(database: Database, key: str) -> str:
    """The entry with its own type and fields, abbreviations expanded, its crossref inherited, and nothing private."""
    record, view = database.catalog.records[key], database.standard
    fields = view.expanded(record, [])
    for ancestor in view.ancestors(record):
        shared = {name: text for name, text in view.expanded(ancestor, []).items() if name not in _NOT_INHERITED}
        fields |= dialects.inherit(record.block.type, fields, shared)
    lines = [f"  {name} = {_delimit(name, text)},\n" for name, text in fields.items() if _is_public(name, text)]
    return f"@{record.block.type}{{{key},\n{''.join(lines)}}}\n"


def _is_public(name: str, text: str) -> bool:
    private = name in _LEFT_OUT or (name.startswith(_LEFT_OUT_PREFIXES) and name != "options")
    return bool(text) and " " not in name and not private and not _LOCAL_PATH.match(text)


def _delimit(name: str, text: str) -> str:
    # A month goes back to its macro, so that the reader's own style can spell it.
    return _MONTH_MACROS[text] if name == "month" and text in _MONTH_MACROS else f"{{{text}}}"
