"""Lists of names in BibTeX's own form.

Valid BibTeX is changed only where no other reading is plausible. `doubts` describes the rest.
"""

from bibplug.bib.forgiving.repairs.names.lists import separate
from bibplug.bib.forgiving.repairs.names.parts import is_plain, split_names
from bibplug.bib.forgiving.repairs.names.persons import mend_names
from bibplug.bib.forgiving.repairs.tex import repair_tex
from bibplug.patterns import lazy

# DataCite's export of a person who has only a given name.
_GIVEN_ONLY = lazy(r"(?<![^ ])\{, (?=[^{}, ])")
# DBLP numbers its namesakes.
_HOMONYM_NUMBER = lazy(r" 0[0-9]{3}(?=,| and |\Z)")


def repair_names(text: str) -> tuple[str, str]:
    """The list, and what was wrong with it that its author should hear of, or ""."""
    if not text or all(map(is_plain, text.split(" and "))):
        return text, ""
    if "{, " in text:
        text = _GIVEN_ONLY.sub("{", text)
    if " 0" in text:
        text = _HOMONYM_NUMBER.sub("", text)
    text = repair_tex(text, in_name=True)
    typed = split_names(text.replace("\xa0", " "))
    names, slip = separate(typed)
    names = mend_names(names)
    if names == typed and "\xa0" not in text:
        return text, slip
    # Again, for the accents that are now inside braces.
    return repair_tex(" and ".join(names), in_name=True), slip
