"""DOIs, URLs and identifiers, without the TeX escapes that exporters put in them."""

import re

from bibplug.bib.forgiving.repairs.formulas import BACKSLASH
from bibplug.bib.forgiving.scanner import balance
from bibplug.patterns import lazy
from bibplug.urls import bare_doi

#: The groups are the number and its version.
ARXIV_ID = r"(\d{4}\.\d{4,5}|[a-z][a-z\-]{1,15}(?:\.[a-z]{2})?/\d{7})(v\d+)?(?!\d)"
_ARXIV_PREFIX = r"arxiv[:.]?\s*|(?:https?://)?(?:www\.)?arxiv\.org/(?:abs|pdf)/|abs/"
#: A whole field that names a preprint.
ARXIV_FIELD = lazy(rf"(?i)(?:{_ARXIV_PREFIX})?{ARXIV_ID}(?:\.pdf|\s*\[[\w.\-]+\])?\.?")
#: Mendeley and EndNote keep the line breaks between several identifiers, in one of these spellings.
LINE_BREAK = rf"(?:{BACKSLASH}|\\|%5[Cc])[nr]|%0[AaDd]"

_SPELLED = {
    "textunderscore": "_",
    "textasciitilde": "~",
    "texttildelow": "~",
    "sim": "~",
    "textasciicircum": "^",
    "textless": "<",
    "less": "<",
    "textgreater": ">",
    "greater": ">",
    "mathsemicolon": ";",
    "textendash": "-",
    "textquotesingle": "'",
    "textdollar": "$",
    "url": "",
    "doi": "",
    "path": "",
    "nolinkurl": "",
    "allowbreak": "",
    "string": "",
}
_ESCAPE = lazy(rf"(\$)?\\(?:([_%&#$~^])|({'|'.join(_SPELLED)}) ?|-)(?(1)\$)|\$([<>])\$")
_HREF = lazy(r"\\href *\{([^{}]*)\}")
_ANOTHER = lazy(
    rf"[;,]?(?:(?:[ ;]|%20|{LINE_BREAK}){{1,4}}(?=[a-z][a-z0-9]{{2,9}}://)| (?=www\.)|(?:{LINE_BREAK}){{1,4}}\Z)"
)
# PubMed writes "S0140 [pii]; 10.1000/x [doi]", and Web of Science "Artn 17 Doi 10.1000/x".
_BESIDE_A_DOI = lazy(rf"(?i){LINE_BREAK}|\[(?:pii|doi)\]|[;,.] |[;, ](?=10\.\d{{4,9}}/|https?://)| (?=\(|epub|pmid)")
# Each match of those two has one of these characters.
_IN_A_GAP = frozenset(" ,;%[\\")


def repair_address(name: str, text: str) -> str:
    """The address itself."""
    if "\\" in text or "$" in text:
        href = _HREF.match(text)
        text = href[1] if href else re.sub(rf"(?:{BACKSLASH}|\\)+", r"\\", text)
        text = _ESCAPE.sub(_unescape, text)
    text = text.replace("{", "").replace("}", "").replace("&amp;", "&").strip()
    if name == "doi":
        return _repair_doi(text)
    return text[1:-1] if text.startswith("<") and text.endswith(">") else text


def _repair_doi(text: str) -> str:
    text = text.replace("&lt;", "<").replace("&gt;", ">")
    if len(text) >= 1000:
        return text
    pieces = [text] if _IN_A_GAP.isdisjoint(text) else _BESIDE_A_DOI.split(text)
    doi = next(filter(None, map(bare_doi, pieces)), text)
    # A resolver's URL may spell a brace as %7B.
    return balance(doi)


def split_addresses(urls: str) -> list[str]:
    """Mendeley and others put several URLs in one field, which a style would make into one broken link."""
    if _IN_A_GAP.isdisjoint(urls):
        return [urls]
    return [address for address in _ANOTHER.split(urls) if address] or [""]


def _unescape(found: re.Match[str]) -> str:
    return found[2] or found[4] or _SPELLED.get(found[3], "")
