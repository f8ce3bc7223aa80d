"""The style as Pandoc gets it. Each variant is a copy, changed so that we can take its output apart."""

from copy import deepcopy
from xml.etree.ElementTree import Element, SubElement, tostring

from bibplug.csl.traits import DASHES, name_rule, reachable

#: A variable of ours. It tells one group's citations from another's, and stands between their names and their year.
GROUP = "bibplug-group"
#: A variable of ours, for a work whose authors end in "and others".
HAS_OTHERS = "bibplug-others"
_NOTHING = "bibplug-nothing"


def for_samples(style: Element) -> bytes:
    """For citations alone, with every author named."""
    root = _copy(style)
    for element in root.iter():
        for name in [name for name in element.attrib if name.startswith("et-al-")]:
            del element.attrib[name]
    for bibliography in root.findall("bibliography"):
        bibliography.attrib.pop(DASHES, None)
    return _written(root)


def for_lists(style: Element, *, is_note: bool, with_dashes: bool, with_name_rule: bool) -> bytes:
    """For entries without numbers, and citations without brackets.

    ``with_dashes`` keeps the style's "———" for a repeated author, and so each group of works together.
    ``with_name_rule`` keeps a ``name_rule``.
    """
    root = _copy(style)
    if name_rule(root) and not with_name_rule:
        for citation in root.findall("citation"):
            citation.set("disambiguate-add-givenname", "false")
    for layout in root.findall("citation/layout"):
        layout.insert(0, Element("text", variable=GROUP))
        # A font for the whole citation would also hide the group's mark inside it.
        kept = ("suffix", "locale") if is_note else ("locale",)
        layout.attrib = {name: value for name, value in layout.attrib.items() if name in kept}
    if not is_note:
        _cite_as_if_repeated(root)
    _allow_for_others(root)
    for bibliography in root.findall("bibliography"):
        _hide_numbers(root, bibliography)
        sort = bibliography.find("sort")
        if not with_dashes:
            bibliography.attrib.pop(DASHES, None)
        elif sort is not None:
            sort.insert(0, Element("key", variable=GROUP))
    return _written(root)


def _copy(style: Element) -> Element:
    root = deepcopy(style)
    # Pandoc would fetch a parent that is named there.
    for info in root.findall("info"):
        info.clear()
    root.attrib.pop("default-locale", None)
    root.set("xmlns", "http://purl.org/net/xbiblio/csl")
    return root


def _written(root: Element) -> bytes:
    return tostring(root, encoding="unicode").encode()


def _cite_as_if_repeated(root: Element) -> None:
    """Some styles name more authors the first time. A work has one short form here, which is that of later times."""
    for element in [*root.findall("citation"), *root.iter("name")]:
        for name in ("min", "use-first"):
            if later := element.get(f"et-al-subsequent-{name}"):
                element.set(f"et-al-{name}", later)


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


def _hide_numbers(root: Element, bibliography: Element) -> None:
    """Each list has numbers of its own, which the planner gives."""
    for layout in bibliography.findall("layout"):
        numbers = [element for element in reachable(root, layout) if element.get("variable") == "citation-number"]
        for number in numbers:
            if number.tag in ("text", "number"):
                number.set("variable", _NOTHING)
                bibliography.attrib.pop("second-field-align", None)
