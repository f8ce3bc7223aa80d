"""Formulas as MathML, which browsers show without a script."""

import re
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from bibplug.richtext import Math

_MATHML_TAG = re.compile(r"m[a-z]+|none")
_UNSAFE_ATTRIBUTE = re.compile(r"href|style|class|id|xmlns|on.*|.*[^a-z].*")


def to_mathml(formula: Math) -> str:
    """A ``math`` element, or the formula's plain text if it cannot be converted."""
    try:
        return _serialised(convert_to_element(formula.tex))
    except Exception:  # latex2mathml's errors have no common base, and bad input raises IndexError and its like too
        return escape(formula.text, quote=False)


def _serialised(element: Element) -> str:
    """latex2mathml's own serialiser unescapes its text, which would let ``\\text{<script>}`` through."""
    if not _MATHML_TAG.fullmatch(element.tag) or (element.text or "").startswith("\\"):
        raise ValueError("not MathML, or a command that latex2mathml does not know")
    attributes = "".join(
        f' {name}="{escape(value)}"' for name, value in element.items() if not _UNSAFE_ATTRIBUTE.fullmatch(name)
    )
    content = escape(unescape(element.text or ""), quote=False) + "".join(map(_serialised, element))
    return f"<{element.tag}{attributes}>{content}</{element.tag}>"
