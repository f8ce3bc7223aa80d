"""Repairs for what reference managers export and people type.

A repair changes valid BibTeX only where no other reading is plausible.
"""

from bibplug.bib.encoding import compose
from bibplug.bib.forgiving.repairs.addresses import LINE_BREAK, repair_address
from bibplug.bib.forgiving.repairs.formulas import restore_accents, restore_formulas
from bibplug.bib.forgiving.repairs.markup import html_to_tex
from bibplug.bib.forgiving.repairs.names import repair_names
from bibplug.bib.forgiving.repairs.pages import repair_pages
from bibplug.bib.forgiving.repairs.tex import repair_tex
from bibplug.bib.forgiving.standard import LINK_FIELDS, words
from bibplug.patterns import lazy

_NAME_FIELDS = words("author editor translator bookauthor editora editorb editorc")
_KEY_FIELDS = words("crossref xref ids entryset related file")
_CONTROLS = lazy("[\0-\x1f\x7f-\x9f\u2028\u2029]+")
_LINE_BREAKS = lazy(LINE_BREAK)
# The spaces in "{ Title }", which would stand before the style's full stop.
_PADDING = lazy(r"(?<=\A\{) ++|(?<![\\{ ]) ++(?=\}++(?:[,.;:]| and |\Z))")


def repair(name: str, text: str) -> tuple[str, str]:
    """A field's text as a style should get it, and the slip in it that the author should hear of, or ""."""
    if name in _KEY_FIELDS:
        return text, ""
    if not text.isprintable():
        text = _CONTROLS.sub(" ", text)
    text = compose(text)
    if name in LINK_FIELDS or name.endswith("url"):
        return repair_address(name, text), ""
    text = html_to_tex(text)
    if " }" in text or "{ " in text:
        text = _PADDING.sub("", text)
    if name in _NAME_FIELDS:
        return repair_names(restore_accents(text, in_name=True))
    if name in ("isbn", "issn"):
        text = _LINE_BREAKS.sub(" ", text)
    if name == "pages":
        text = repair_pages(text)
    return repair_tex(restore_accents(restore_formulas(text), in_name=False)), ""
