"""What a style's XML declares."""

from collections.abc import Collection, Iterator
from enum import Enum, auto
from xml.etree.ElementTree import Element

DASHES = "subsequent-author-substitute"


class CitationKind(Enum):
    """What stands for a work in the text."""

    NUMBER = auto()
    LABEL = auto()
    #: The authors, mostly with the year.
    NAMES = auto()
    NOTE = auto()


def citation_kind(style: Element) -> CitationKind:
    if style.get("class") == "note":
        return CitationKind.NOTE
    printed = printed_variables(style, "citation")
    if "citation-number" in printed:
        return CitationKind.NUMBER
    if "citation-label" in printed and "issued" not in printed:
        return CitationKind.LABEL
    return CitationKind.NAMES


def printed_variables(style: Element, part: str) -> set[str]:
    """Those that the ``citation`` or the ``bibliography`` can print."""
    elements = [element for layout in style.findall(f"{part}/layout") for element in _reachable(style, layout)]
    printing = [element for element in elements if element.tag in ("text", "number", "date", "names")]
    return {name for element in printing for name in element.get("variable", "").split()}


def variables(style: Element) -> set[str]:
    """All that the style shows or tests."""
    return {name for element in style.iter() for name in element.get("variable", "").split()}


def has_dashes(style: Element) -> bool:
    """Whether an entry with the authors of the one before it shows something else in their place."""
    return style.find(f"bibliography[@{DASHES}]") is not None


def tests_for(style: Element, types: Collection[str]) -> bool:
    """Whether the style asks anywhere if a work has one of these types."""
    return any(name in types for test in style.iter() for name in test.get("type", "").split())


def sorts_list(style: Element) -> bool:
    """Whether the list has another order than that of citation."""
    key = style.find("bibliography/sort/key")
    return key is not None and not any(each.get("variable") == "citation-number" for each in _reachable(style, key))


def _reachable(root: Element, start: Element) -> Iterator[Element]:
    """An element, all inside it, and all in the macros that those call."""
    macros = {macro.get("name"): macro for macro in root.findall("macro")}
    waiting = [start]
    while waiting:
        for element in waiting.pop().iter():
            yield element
            if element.get("macro") in macros:
                waiting.append(macros.pop(element.get("macro")))
