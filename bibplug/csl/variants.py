"""The copies of a style that Pandoc is given."""

from copy import deepcopy
from enum import Enum, auto
from xml.etree.ElementTree import Element, SubElement, tostring

from bibplug.csl.traits import DASHES

#: A variable of ours, for a work whose authors end in "and others".
HAS_OTHERS = "bibplug-others"


class Variant(Enum):
    """How a copy differs from the style."""

    AS_IT_IS = auto()
    #: Every entry has its names, where the style would put "———" for repeated ones.
    WITHOUT_DASHES = auto()
    #: No work affects another, so that one document can hold many that will each be shown by itself.
    EACH_ALONE = auto()


def written(style: Element, locale: str, variant: Variant, *, has_others: bool) -> bytes:
    """The XML of a copy. ``has_others`` tells whether it will get a work whose authors end in "and others"."""
    root = deepcopy(style)
    # Pandoc would fetch a parent that is named there.
    for info in root.findall("info"):
        info.clear()
    root.attrib.pop("default-locale", None)
    root.set("xmlns", "http://purl.org/net/xbiblio/csl")
    _shorten(root, locale)
    if has_others:
        _allow_for_others(root)
    if variant is not Variant.AS_IT_IS:
        for bibliography in root.findall("bibliography"):
            bibliography.attrib.pop(DASHES, None)
    if variant is Variant.EACH_ALONE:
        _tell_nothing_apart(root)
    return tostring(root, encoding="unicode").encode()


def _shorten(root: Element, locale: str) -> None:
    """Pandoc reads the style anew for each list, so it is spared the indentation and the words of other languages."""
    for words in root.findall("locale"):
        if words.get("xml:lang", locale).partition("-")[0] != locale.partition("-")[0]:
            root.remove(words)
    for element in root.iter():
        element.tail = None
        if len(element):
            element.text = None


def _tell_nothing_apart(root: Element) -> None:
    for citation in root.findall("citation"):
        citation.attrib = {name: value for name, value in citation.items() if not name.startswith("disambiguate-")}
    for test in root.findall(".//*[@disambiguate='true']"):
        del test.attrib["disambiguate"]
        test.set("variable", f"{test.get('variable', '')} bibplug-never".strip())


def _allow_for_others(root: Element) -> None:
    """Where a style cuts a list but for its last name, as APA does, Pandoc would take "others" for that name."""
    if root.find(".//*[@et-al-use-last='true']") is None:
        return
    for parent in [element for element in root.iter() if element.tag != "substitute"]:
        for position, names in enumerate(parent):
            if names.tag == "names" and names.find("name") is not None:
                with_et_al = deepcopy(names)
                for name in with_et_al.iter("name"):
                    name.set("et-al-use-last", "false")
                    if name.get("delimiter-precedes-last") == "always":
                        name.set("delimiter-precedes-et-al", "always")
                choice = parent[position] = Element("choose")
                SubElement(choice, "if", variable=HAS_OTHERS).append(with_et_al)
                SubElement(choice, "else").append(names)
