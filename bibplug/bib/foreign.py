"""Other formats of references, which people give in place of a .bib file."""

import re
import shlex

from bibplug.url_names import is_url

# Zotero's own JSON has no CSL variable in these spellings.
_CSL_JSON = r'\A\s*+[\[{]\s*+[{"](?!(?s:.*)"itemType")(?=(?s:.*)"(?:issued|author|title)"\s*+:)'
_RIS = r"(?m)^TY {1,2}- "
_CFF = r"""(?m)^["']?cff-version["']? *:"""


def conversion_advice(text: str, name: str = "FILE") -> str:
    """As in "RIS, not BibTeX; convert it with ...", or "" for text in no format that we know."""
    file = "FILE" if is_url(name) else shlex.quote(name)
    # The file itself may be named refs.bib, and must not be overwritten.
    output = "-o " + ("converted-2.bib" if name.endswith("converted.bib") else "converted.bib")
    # Pandoc 2's BibTeX writer leaves out DOIs and URLs, and its biblatex writer keeps them.
    if re.match(_CSL_JSON, text):
        is_one_item = text.lstrip().startswith("{") and '"items"' not in text
        first = "put [ ] round it, and " if is_one_item else ""
        return f"CSL-JSON, not BibTeX; {first}convert it with `pandoc {file} -f csljson -t biblatex {output}`"
    if re.search(_RIS, text):
        return f"RIS, not BibTeX; convert it with `pandoc {file} -f ris -t biblatex {output}` (Pandoc 2.18 or later)"
    if re.search(_CFF, text):
        return f"a CITATION.cff, not BibTeX; convert it with `cffconvert -i {file} -f bibtex {output}`"
    return ""
