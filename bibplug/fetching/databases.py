"""A .bib file from a URL."""

import codecs
import re

from bibplug.bib import grammar
from bibplug.bib.encoding import decode, decode_with_doubt
from bibplug.bib.forgiving.blocks import find_blocks
from bibplug.bib.forgiving.scanner import scan
from bibplug.bib.model import BibFile
from bibplug.diagnostics import Code, Report
from bibplug.fetching import zotero
from bibplug.fetching.download import download
from bibplug.fetching.model import Download, Wanted
from bibplug.fetching.pages import WEB_PAGE
from bibplug.url_names import public_name

# JSON, a web page, XML and an archive can all have an entry somewhere inside.
_WRAPPER = re.compile(r'(?i)\A\s*+[\[{][\s\[{]*+"|^\ *+<(?:!doctype|\?xml|html|head|body)\b|\0', re.M)
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
# What servers say of a file when nobody has told them its encoding.
_DEFAULT_CHARSETS = ("iso8859-1", "cp1252")


def holds_entries(data: bytes) -> bool:
    """Whether this is a database. One with only @string or @preamble commands is, since another file may need it."""
    text = grammar.plain_white(decode(data))
    for block in find_blocks("", text):
        is_filled = block.type == "preamble" or "=" in text[block.body : block.stop]
        if is_filled and scan(block)[0]:
            return not (WEB_PAGE.match(text) or _WRAPPER.search(text, 0, block.start))
    return False


def _ends_inside_an_entry(data: bytes) -> bool:
    """Whether the last entry is left open, or the text ends with the start of another, such as ``@art``."""
    text = grammar.plain_white(decode(data))
    last = find_blocks("", text)[-1]
    end = re.sub(r"(?m)^ *%.*", "", text[last.start :])
    opener = "(" if last.closer == ")" else "{"
    return end.count(opener) > end.count(last.closer) or bool(re.search(r"(?<![^\s})])@\w*+\s*+\Z", end))


DATABASE = Wanted("a .bib file with entries", holds_entries, Code.BIBFILE_ERROR, _ends_inside_an_entry)


def download_database(url: str, encoding: str | None, report: Report) -> tuple[BibFile, str | None]:
    """The file, and the encoding to read it in: the one that its server names, or else the site's ``encoding``."""
    fetched = download(url, DATABASE, report)
    if zotero.is_library(url):
        return BibFile(public_name(url), zotero.with_unique_keys(fetched.data)), None
    return BibFile(public_name(url), fetched.data), _encoding(fetched, encoding)


def _encoding(fetched: Download, setting: str | None) -> str | None:
    """A server's word counts only where the bytes bear it out. None leaves the choice to the reader."""
    data = fetched.data
    if data.startswith(_MARKS):
        return None
    try:
        charset = codecs.lookup(fetched.charset).name
        if re.search("escape|idna|punycode", charset):  # Python has these, but no file is in them
            return setting
        named_text = data.decode(charset)
    except (LookupError, ValueError):
        return setting
    if charset in _DEFAULT_CHARSETS and setting not in (None, "utf-8", "utf-8-sig"):
        return setting
    if "@" not in named_text or (not data.isascii() and _is_utf_8(data)):
        return None
    if charset in _DEFAULT_CHARSETS:
        _, doubt = decode_with_doubt(data)
        return "cp1252" if doubt else None
    return charset


def _is_utf_8(data: bytes) -> bool:
    """Text in another encoding is almost never valid UTF-8."""
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True
