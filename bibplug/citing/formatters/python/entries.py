"""Our entries as pybtex has them. A style knows fields that we do not, so each stays under its own name."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from pybtex.database import Entry as PybtexEntry
from pybtex.database import Person

from bibplug.bib.forgiving.repairs import repair
from bibplug.bib.forgiving.standard import LINK_FIELDS, STANDARD
from bibplug.bib.model import Entry
from bibplug.bst.names import split_names
from bibplug.citing.formatters.python.text import Carrier
from bibplug.citing.works.people import NAME_FIELDS
from bibplug.citing.works.works import Works
from bibplug.diagnostics import Code
from bibplug.urls import bare_doi

_NAME_PARTS = ("first_names", "middle_names", "prelast_names", "last_names", "lineage_names")
# One word in a field of the style's own may be an address, a path or a number. The repairs for TeX would spoil it.
_VERBATIM = re.compile(r"[^\s\\$]*")


class Work:
    """One entry, for one run of a style. ``standard`` is the entry as a .bst style gets it."""

    def __init__(self, standard: Entry, works: Works, quiet_works: Works) -> None:
        self.key, self._standard, self._works, self._quiet_works = standard.key, standard, works, quiet_works
        self.carrier = Carrier(self._report_bad_link)
        written = works.database.written(self.key)
        self._typed = dict(written.fields)
        #: The fields under the names that they were typed with, and with their TeX repaired.
        self.repaired = standard._replace(fields=self._repaired_fields())
        #: What the style is given, and may change.
        self.entry: Any = PybtexEntry(written.type)
        self.entry.key = self.key
        self.set_fields(self.repaired.fields)

    def set_fields(self, fields: Mapping[str, str]) -> None:
        """Give the style's entry these fields, which are TeX."""
        for name, tex in fields.items():
            if name in NAME_FIELDS:
                if tex:
                    self.entry.persons[name] = [self._person(name, each) for each in split_names(tex)]
            elif name == "doi":
                self.entry.fields[name] = bare_doi(tex) or tex
            elif name in LINK_FIELDS or name.endswith("url"):
                self.entry.fields[name] = tex
            elif name not in STANDARD.fields and _VERBATIM.fullmatch(self._typed.get(name, tex)):
                self.entry.fields[name] = self._typed.get(name, tex)
            else:
                is_as_typed = name in self._typed and tex == self.repaired.fields.get(name)
                self.entry.fields[name] = self._text(name, self._typed[name] if is_as_typed else tex, tex)

    def supply_field(self, name: str) -> None:
        """For a field that the style needs: take it from the standard entry, or else warn and leave it empty."""
        if tex := self._standard.fields.get(name):
            self.set_fields({name: tex})
            return
        self._works.warn(self.key, Code.MISSING_FIELD, f"empty {name} in {self.key}")
        if name in NAME_FIELDS:
            self.entry.persons[name] = []
        else:
            self.entry.fields[name] = ""

    def take_nearest_type(self) -> None:
        """For a type that the style lacks: become the standard entry, or else warn and become a @misc."""
        nearest = "inproceedings" if self._standard.type == "conference" else self._standard.type
        if nearest == self.entry.type:
            self._works.warn(self.key, Code.UNKNOWN_TYPE, f"the style has no format for @{nearest}")
            nearest = "misc"
        self.entry.type = nearest
        own = self.repaired.fields
        self.set_fields({name: tex for name, tex in self._standard.fields.items() if tex != own.get(name)})

    def _repaired_fields(self) -> dict[str, str]:
        """Those that were typed, with what the entry inherits, and with the year of biblatex's ``date``."""
        fields = {name: repair(name, text)[0] for name, text in self._typed.items()}
        supplied = self._standard.fields
        fields |= {name: supplied[name] for name in (*NAME_FIELDS, "url") if name in fields and name in supplied}
        if "crossref" in fields or "xdata" in fields:
            return dict(self._works.database.entry(self.key).fields) | fields
        dates = () if "year" in fields else ("year", "month")
        return {name: supplied[name] for name in dates if name in supplied} | fields

    def _person(self, role: str, name: str) -> Any:
        try:
            person = Person(name)
        except Exception:  # pybtex refuses some names that BibTeX reads.
            person = Person()
            person.last_names = [name]
        for part in _NAME_PARTS:
            setattr(person, part, [self._text(role, word, word) for word in getattr(person, part)])
        return person

    def _text(self, name: str, typed: str, repaired: str) -> str:
        # Most styles never print an abstract, so its faults are not worth a warning.
        is_printed = name in STANDARD.fields and name != "annote"
        works = self._works if is_printed else self._quiet_works
        return self.carrier.for_style(typed, repaired, partial(works.read_field, self.key))

    def _report_bad_link(self, address: str) -> None:
        message = f'"{address}" in {self.key} is not linked: it is no relative, http, https, ftp or mailto address'
        self._works.warn(self.key, Code.STYLE_WARNING, message)
