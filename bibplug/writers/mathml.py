"""Formulas as MathML, which browsers show without a script."""

from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from bibplug.patterns import lazy
from bibplug.richtext import Math
from bibplug.writers.delimiters import text_html

_MATHML_TAG = lazy(r"m[a-z]+|none")
_UNSAFE_ATTRIBUTE = lazy(r"href|style|class|id|xmlns|on.*|.*[^a-z].*")


def to_mathml(formula: Math) -> str:
    """A ``math`` element, or the formula's plain text if it cannot be converted."""
    try:
        return _serialised(convert_to_element(formula.tex))
    except Exception:  # latex2mathml's errors have no common base, and bad input raises IndexError and its like too
        return text_html(formula.text)


def _serialised(element: Element) -> str:
    """latex2mathml's own serialiser unescapes its text, which would let ``\\text{<script>}`` through."""
    if not _MATHML_TAG.fullmatch(element.tag) or (element.text or "").startswith("\\"):
        raise ValueError("not MathML, or a command that latex2mathml does not know")
    text = unescape(element.text or "")
    if "\\" in text[:-1] or text.count("$") > 1:
        raise ValueError("MathJax or KaTeX would find a formula in this text, and MathML allows no span to part it")
    attributes = "".join(
        f' {name}="{escape(value)}"' for name, value in element.items() if not _UNSAFE_ATTRIBUTE.fullmatch(name)
    )
    content = escape(text, quote=False) + "".join(map(_serialised, element))
    return f"<{element.tag}{attributes}>{content}</{element.tag}>"
