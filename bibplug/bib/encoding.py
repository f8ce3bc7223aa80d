"""Bytes to text, whichever way an editor or a reference manager saved them."""

import codecs
import re
import unicodedata

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Without a mark, the wide encodings show by where the zero bytes of ASCII characters fall.
_ZEROS = (
    (rb"(?:[^\0]\0\0\0){2}", "utf-32-le"),
    (rb"(?:\0\0\0[^\0]){2}", "utf-32-be"),
    (rb"(?:[^\0]\0){2}", "utf-16-le"),
    (rb"(?:\0[^\0]){2}", "utf-16-be"),
)
# JabRef, TeXShop and Emacs name the encoding in a comment at the top.
_DECLARED = rb"(?im)^%.*?coding *[:=] *([\w-]+)"
# Windows-1252 text such as É” or ß“ happens to be valid UTF-8, for letters that no bibliography holds.
_ACCIDENT = "[\u0240-\u027f\u0700-\u07ff]"
_UTF_8_LETTER = "[^\0-\x7f\udc80-\udcff]"
# Text in some other code page comes out as long runs of accents, or with symbols and capitals inside its words.
_NOT_WESTERN = r"[^\0-\x7f]{4}|\ufffd|[A-Za-z][¡-¬¯±³µ¶¸¹¼-¿ƒ†‡ˆ‰Ÿ][^\W\d]|[a-z][ŠŒŽÀ-ÖØ-Þ][a-z]"
_TO_LOWER = {code: code + 32 for code in range(ord("A"), ord("Z") + 1)}


def decode(data: bytes) -> str:
    """The text of a file, with LF for every line ending and no byte-order mark."""
    return decode_with_doubt(data)[0]


def decode_with_doubt(data: bytes) -> tuple[str, int | None]:
    """The text, and the line of the first character that may have been guessed wrong."""
    text, doubt = _decode(data)
    line = None if doubt is None else _tidy(text[:doubt]).count("\n") + 1
    return _tidy(text), line


def compose(text: str) -> str:
    """The text in Unicode's composed form, NFC."""
    if text.isascii() or unicodedata.is_normalized("NFC", text):
        return text
    # In pieces, because normalizing takes time by the square of a run of combining marks.
    return re.sub(r"[\0-\x7f]?[^\0-\x7f]{1,500}", lambda run: unicodedata.normalize("NFC", run[0]), text)


def lower_ascii(text: str) -> str:
    """Lower case as BibTeX has it: only A to Z change."""
    return text.lower() if text.isascii() else text.translate(_TO_LOWER)


def _tidy(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "")


def _decode(data: bytes) -> tuple[str, int | None]:
    wide = _wide_encoding(data)
    try:
        return data.decode(wide or "utf-8"), None
    except UnicodeDecodeError:
        if not wide:
            return _decode_legacy(data)
    text = data.decode(wide, "replace")
    return text, text.find("\ufffd")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" not in data[:2]:
        return None
    return next((encoding for zeros, encoding in _ZEROS if re.match(zeros, data)), None)


def _decode_legacy(data: bytes) -> tuple[str, int | None]:
    """A file that is not UTF-8 is in the encoding that it names, or in Windows-1252 wherever it is not UTF-8."""
    if declared := re.search(_DECLARED, data[:1000]):
        try:
            name = codecs.lookup(declared[1].decode()).name
            if not re.search("utf|escape|8859-1$|1252", name):
                return data.decode(name), None
        except (LookupError, ValueError):
            pass
    escaped = data.decode("utf-8", "surrogateescape")
    escaped = re.sub(_ACCIDENT, lambda found: found[0].encode().decode("ascii", "surrogateescape"), escaped)
    windows = bytes(range(0x80, 0x100)).decode("cp1252", "replace")
    text = escaped.translate(dict(enumerate(windows, 0xDC80)))
    doubt = (
        re.search("[\udc80-\udcff]", escaped) if re.search(_UTF_8_LETTER, escaped) else re.search(_NOT_WESTERN, text)
    )
    return text, doubt.start() if doubt else None
