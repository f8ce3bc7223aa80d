"""What can be told of a style from its XML."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

DASHES = "subsequent-author-substitute"


def reachable(root: Element, start: Element) -> Iterator[Element]:
    """An element, all inside it, and all in the macros that those call."""
    macros = {macro.get("name"): macro for macro in root.findall("macro")}
    waiting = [start]
    while waiting:
        for element in waiting.pop().iter():
            yield element
            if element.get("macro") in macros:
                waiting.append(macros.pop(element.get("macro")))


def has_dashes(style: Element) -> bool:
    """Whether an entry with the authors of the one before it shows something else in their place."""
    return style.find(f"bibliography[@{DASHES}]") is not None


def variables(style: Element) -> set[str]:
    """All that the style shows or tests."""
    return {name for element in style.iter() for name in element.get("variable", "").split()}


def knows_software(style: Element) -> bool:
    """Styles from before CSL 1.0.2 expect a program to be a book with a version."""
    return any("software" in test.get("type", "").split() for test in style.iter())


def citation_order(style: Element) -> int:
    """1 if a list is in the order of citation, -1 if in the reverse, and 0 if the style sorts it."""
    key = style.find("bibliography/sort/key")
    if key is None:
        return 1
    if not any(element.get("variable") == "citation-number" for element in reachable(style, key)):
        return 0
    return -1 if key.get("sort") == "descending" else 1


def name_rule(style: Element) -> str:
    """Which names get initials if a namesake is cited anywhere in the list: "all", "primary" or ""."""
    citation = style.find("citation[@disambiguate-add-givenname='true']")
    rule = "" if citation is None else citation.get("givenname-disambiguation-rule", "")
    scope = rule.partition("-")[0]
    return scope if scope in ("all", "primary") else ""
